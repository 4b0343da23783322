"""The `solarcost` command, run as a user runs it."""

import os
import re
import subprocess
import sys
import urllib.request
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from urllib.error import HTTPError
from urllib.parse import urlencode

from tests.html_forms import fields

COMMAND = str(Path(sys.executable).with_name("solarcost"))


def environment(data_dir, **settings):
    """SQLite in `data_dir` unless told otherwise, whatever the suite itself runs on."""
    ours = ("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "SOLARCOST_", "EMAIL_")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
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


def worker_ids(process):
    """Linux only."""
    return [int(pid) for pid in Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()]


class _StayPut(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, *details):
        return None


class Visitor:
    """A browser's cookies, over real HTTP. It follows no redirect."""

    def __init__(self, address):
        self.address = address
        self._opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(), _StayPut()
        )

    def open(self, path, form=None, *, body=None, headers=None):
        body = urlencode(form).encode() if form is not None else body
        try:
            reply = self._opener.open(
                urllib.request.Request(self.address + path, body, headers or {}), timeout=120
            )
        except HTTPError as refusal:
            reply = refusal
        with reply:
            content = reply.read()
        text = content.decode(errors="replace")
        return SimpleNamespace(status=reply.status, headers=reply.headers, content=content, text=text)

    def save_study(self, example="family-house"):
        """Gives the address of the page that quotes it."""
        form = fields(self.open(f"/system/?example={example}"))
        return self.open("/system/", form | {"action": "save:quote"}).headers["Location"].partition("#")[0]

    def enquire(self, quote_path, name):
        """Gives the quotation's address, once the server has acknowledged it."""
        form = fields(self.open(quote_path)) | {"client_name": name, "client_phone": "0803 123 4567"}
        reply = self.open(quote_path, form)
        assert reply.status == 302, reply.text
        return reply.headers["Location"]
