"""`solarcost serve`, as real processes on loopback."""

import json
import os
import re
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException
from itertools import count

import pytest

from tests.html_forms import fields
from tests.processes import Visitor, run, serving, worker_ids
from tests.quotations.support import pages

STORED = (
    "import json; print(json.dumps([[q.get_absolute_url(), q.number, q.revisions.count()]"
    " for q in Quotation.objects.all()]))"
)


def stored(data, **database):
    return json.loads(run(data, "shell", "-v", "0", "-c", STORED, **database).stdout)


def test_two_servers_on_one_database_are_one_site(tmp_path, new_database):
    database = new_database() | {"SOLARCOST_RATE_LIMITS": "login=2"}
    # On PostgreSQL they need not even share a folder.
    folders = [tmp_path / "one", tmp_path / ("two" if "DATABASE_URL" in database else "one")]
    with serving(folders[0], **database) as one, serving(folders[1], **database) as two:
        client = Visitor(one.address)
        page = client.open("/system/?example=family-house")
        client.address = two.address
        assert client.open(re.search(r'src="(/chart/[^"]+)"', page.text)[1]).status == 200
        quote = client.open("/system/", fields(page) | {"action": "save:quote"}).headers["Location"]

        addresses, names = [one.address, two.address] * 2, ["Ada", "Ada", "Bola", "Chidi"]
        with ThreadPoolExecutor(4) as pool:
            made = list(pool.map(lambda at, name: Visitor(at).enquire(quote, name), addresses, names))
        assert made[0] == made[1]
        assert len({number for _, number, _ in stored(folders[0], **database)}) == 3

        statuses = []
        for client.address in (one.address, two.address, one.address):
            form = fields(client.open("/admin/login/")) | {"username": "nobody", "password": "wrong"}
            statuses.append(client.open("/admin/login/", form).status)
        assert statuses == [200, 200, 429]


def test_a_kill_loses_no_quotation_that_was_acknowledged(tmp_path, new_database):
    data, database, names = tmp_path / "data", new_database(), count()
    acknowledged, enough = [], threading.Event()

    def keep_enquiring(address, quote):
        try:
            while True:
                acknowledged.append(Visitor(address).enquire(quote, f"Client {next(names)}"))
                if len(acknowledged) >= 3:
                    enough.set()
        except (OSError, HTTPException):
            return
        finally:
            enough.set()

    with ThreadPoolExecutor(3) as pool, serving(data, "--workers", "1", **database) as server:
        quote = Visitor(server.address).save_study("shop-on-a-budget")
        clients = [pool.submit(keep_enquiring, server.address, quote) for _ in range(3)]
        enough.wait()
        server.process.kill()
        assert [client.result() for client in clients] == [None] * 3

    rows = stored(data, **database)
    assert len(acknowledged) >= 3
    assert set(acknowledged) <= {address for address, _, _ in rows}
    assert sorted(int(number[-4:]) for _, number, _ in rows) == list(range(1, len(rows) + 1))
    with serving(data, **database) as server:
        for address, number, revisions in rows:
            assert revisions == 1
            assert number in pages(Visitor(server.address).open(f"{address}pdf/").content)[0]


@pytest.mark.skipif(sys.platform != "linux", reason="workers are found through /proc")
def test_a_worker_that_dies_is_replaced_and_a_stop_is_clean(tmp_path):
    with serving(tmp_path / "data", "--workers", "2") as server:
        client = Visitor(server.address)
        while len(first := worker_ids(server.process)) < 2:
            assert client.open("/health").status == 200
        for pid in first:
            os.kill(pid, signal.SIGKILL)
        assert client.open("/health").status == 200
        server.process.terminate()
        assert server.process.wait(60) == 0
