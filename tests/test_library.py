import re
import subprocess
import sys
from pathlib import Path

from solarcost import engine

PAGE = (Path(__file__).parents[1] / "docs" / "library.md").read_text(encoding="utf-8")
NO_DJANGO = "import sys; sys.modules.update(django=None, catalog=None)\n"


def test_the_documented_code_runs_without_django_and_prints_what_it_says(tmp_path):
    code = "".join(re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL))
    command = [sys.executable, "-X", "utf8", "-c", NO_DJANGO + code]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert run.returncode == 0, run.stderr
    assert run.stdout.splitlines() == re.findall(r"print\(.*\)  # (.*)", code) != []


def test_the_page_names_the_whole_public_surface():
    assert [name for name in engine.__all__ if name not in PAGE] == []
