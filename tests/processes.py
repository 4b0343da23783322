"""The `solarcost` command, run as a user runs it."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

COMMAND = str(Path(sys.executable).with_name("solarcost"))


def environment(data_dir, **settings):
    """SQLite in `data_dir` unless told otherwise, whatever the suite itself runs on."""
    inherited = {k: v for k, v in os.environ.items() if k not in ("DJANGO_SETTINGS_MODULE", "DATABASE_URL")}
    return inherited | {"SOLARCOST_DATA_DIR": str(data_dir)} | settings


def run(data_dir, *arguments, **settings):
    command, env = [COMMAND, *map(str, arguments)], environment(data_dir, **settings)
    return subprocess.run(
        command, env=env, cwd=Path(data_dir).parent, capture_output=True, text=True, timeout=300
    )


@contextmanager
def serving(data_dir, *arguments, **settings):
    """A server on a free loopback port. Gives its `address` and its `process`."""
    with subprocess.Popen(
        [COMMAND, "serve", "--port", "0", *arguments],
        env=environment(data_dir, **settings),
        cwd=Path(data_dir).parent,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            found = re.search(r"http://\S+:\d+", process.stdout.readline())
            assert found, "the server did not start"
            yield SimpleNamespace(address=found[0], process=process)
        finally:
            process.terminate()
