PYTHON ?= python3
UV := $(shell command -v uv 2>/dev/null || echo .uv/bin/uv)
BIN := .venv/bin
PANGO := libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
BENCHMARKS ?= $(filter-out support,$(basename $(notdir $(wildcard tests/benchmarks/*.py))))

.PHONY: run test setup lint bench

# Options pass through ARGS, as in `make run ARGS="--port 8080"`.
run: setup
	@$(BIN)/solarcost serve $(ARGS)

test: setup
	$(BIN)/pytest $(ARGS)

setup: .venv/.installed .venv/.pango

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/django-admin makemigrations --check --dry-run --settings tests.settings

bench: setup
	@for name in $(BENCHMARKS); do echo "== $$name"; $(BIN)/python -m tests.benchmarks.$$name || exit 1; done

.venv/.installed: pyproject.toml uv.lock | $(UV)
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "SolarCost needs Python 3.11 or later. Name one, as in: make run PYTHON=python3.11")'
	$(UV) sync --frozen --python "$$($(PYTHON) -c 'import sys; print(sys.executable)')"
	@touch $@

.venv/.pango: | .venv/.installed
	@if ! $(BIN)/python -c 'import weasyprint' >/dev/null 2>&1; then \
	  if [ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null; then \
	    apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $(PANGO); \
	  else \
	    echo "PDFs need the Pango library. Install it, then run make again."; \
	    echo "  Debian, Ubuntu: sudo apt-get install $(PANGO)"; \
	    echo "  Fedora: sudo dnf install pango"; \
	    echo "  macOS: brew install pango"; \
	    exit 1; \
	  fi; \
	fi
	@touch $@

.uv/bin/uv:
	@{ $(PYTHON) -m venv .uv && .uv/bin/python -m pip install --quiet uv; } \
	  || { rm -rf .uv && $(PYTHON) -m pip install --quiet --target .uv uv; } \
	  || { echo "uv could not be fetched. It needs pip (Debian, Ubuntu: sudo apt-get install python3-venv)."; exit 1; }
