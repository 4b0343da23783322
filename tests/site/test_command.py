"""The `solarcost` command and its settings."""

import subprocess
import sys

import pytest

from tests.processes import run


def test_help_imports_nothing_heavy():
    code = (
        "import sys; from solarcost.cli import main; sys.argv[1:] = ['--help']; main(); "
        "print({'django', 'numpy'} & set(sys.modules))"
    )
    told = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert told.startswith("usage: solarcost")
    assert told.endswith("set()\n")


def test_the_deployment_check_is_clean(tmp_path):
    settings = {"SOLARCOST_HTTPS": "true", "SOLARCOST_HOSTS": "solar.example"}
    done = run(tmp_path / "data", "check", "--deploy", "--fail-level", "WARNING", **settings)
    assert done.returncode == 0, done.stderr
    assert "no issues (0 silenced)" in done.stdout


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("SOLARCOST_HTTPS", "perhaps"),
        ("SOLARCOST_HOSTS", "https://solar.example"),
        ("SOLARCOST_RATE_LIMITS", "pdf=3"),
        ("SOLARCOST_TIME_ZONE", "Lagos"),
        ("DATABASE_URL", "mysql://me:hunter2@localhost/solar"),
    ],
)
def test_a_wrong_setting_is_named(tmp_path, name, value):
    done = run(tmp_path / "data", "check", **{name: value})
    assert done.returncode == 2
    assert done.stderr.startswith(f"solarcost: {name}")
    assert "hunter2" not in done.stderr
