"""Ten clients on a real server, on loopback, for two minutes. Linux only.

Each edits a family house with grid and generator every 5 s and fetches the charts that are in sight.
Every 10 s one more asks for a quotation and downloads its PDF. The clients share the server's cores.
"""

import random
import re
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from html.parser import HTMLParser
from pathlib import Path

import numpy as np

from tests.html_forms import fields
from tests.processes import Visitor, serving, worker_ids

CLIENTS, EDIT_EVERY_S, PDF_EVERY_S, DURATION_S = 10, 5, 10, 120
times_s = defaultdict(list)


class ChartsInSight(HTMLParser):
    """A browser fetches no chart that is folded away."""

    def __init__(self, html):
        super().__init__()
        self.paths, self._open = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "details":
            self._open.append("open" in given)
        elif tag == "img" and given["src"].startswith("/chart/") and all(self._open):
            self.paths.append(given["src"])

    def handle_endtag(self, tag):
        if tag == "details":
            self._open.pop()


@contextmanager
def timed(kind):
    start_s = time.perf_counter()
    yield
    times_s[kind].append(time.perf_counter() - start_s)


def beats(start_s, every_s, draw):
    """Once in every period, at a moment of its own, however slow the last answer was."""
    for beat in range(DURATION_S // every_s):
        time.sleep(max(start_s + every_s * (beat + draw.random()) - time.perf_counter(), 0))
        yield beat


def edit(address, number, start_s):
    client, draw = Visitor(address), random.Random(number)
    form, seen = fields(client.open("/system/?example=family-house")), set()
    for _ in beats(start_s, EDIT_EVERY_S, draw):
        with timed("edit"):
            changed = form | {"loads.0.watts": f"{draw.uniform(5, 60):.1f}"}
            reply = client.open("/system/", changed, headers={"HX-Request": "true"})
        assert 'id="answer"' in reply.text, reply.status
        for path in set(ChartsInSight(reply.text).paths) - seen:
            seen.add(path)
            with timed("chart"):
                assert client.open(path).status == 200


def quote(address, start_s):
    client = Visitor(address)
    study = client.save_study()
    for beat in beats(start_s, PDF_EVERY_S, random.Random("PDF")):
        with timed("quotation with its PDF"):
            assert client.open(client.enquire(study, f"Client {beat}") + "pdf/").content.startswith(b"%PDF")


def memory_mb(process):
    statuses = (Path(f"/proc/{pid}/status").read_text() for pid in worker_ids(process))
    return max(int(re.search(r"VmRSS:\s+(\d+)", status)[1]) for status in statuses) / 1024


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(Path(folder) / "data", "--workers", "2") as server,
        ThreadPoolExecutor(CLIENTS + 1) as pool,
    ):
        start_s = time.perf_counter() + 5  # once every client has opened the page
        jobs = [pool.submit(edit, server.address, number, start_s) for number in range(CLIENTS)]
        jobs.append(pool.submit(quote, server.address, start_s))
        sizes_mb = []
        for quarter in range(1, 5):
            time.sleep(start_s + quarter * DURATION_S / 4 - time.perf_counter())
            sizes_mb.append(f"{memory_mb(server.process):.0f}")
        for job in jobs:
            job.result()
    for kind, each in {**times_s, "all (target: p95 1 s)": np.concatenate(list(times_s.values()))}.items():
        p50, p95 = np.percentile(each, [50, 95])
        print(f"{kind}: {len(each)}, no errors, median {p50:.2f} s, p95 {p95:.2f} s")
    print(f"Larger worker, every {DURATION_S // 4} s: {', '.join(sizes_mb)} MB (target: 500 MB, not growing)")


if __name__ == "__main__":
    main()
