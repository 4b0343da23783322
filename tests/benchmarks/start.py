"""From a command to its answer, as real processes on a data folder that is thrown away."""

import tempfile
import time
from pathlib import Path

from tests.benchmarks.support import median_s
from tests.processes import Visitor, run, serving


def first_answer_s(data):
    start_s = time.perf_counter()
    with serving(data) as server:
        assert 'id="answer"' in Visitor(server.address).open("/system/?example=family-house").text
        return time.perf_counter() - start_s


def main():
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder) / "data"
        print(f"solarcost --help: {median_s(lambda: run(data, '--help')):.2f} s (target: 0.5 s)")
        print(f"Start to first answer, empty data folder: {first_answer_s(data):.1f} s (target: 10 s)")
        print(f"Start to first answer, again: {first_answer_s(data):.1f} s (target: 10 s)")


if __name__ == "__main__":
    main()
