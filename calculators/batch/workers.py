"""Runs a job over many rows on several cores. New processes import this before Django is set up."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from typing import TypeVar

import django

RowT = TypeVar("RowT")
DoneT = TypeVar("DoneT")
# A process takes seconds to start, which a few rows do not repay.
_LEAST_ROWS_A_PROCESS = 4


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent deals with Ctrl-C
    django.setup()


def run_all(job: Callable[[RowT], DoneT], rows: Sequence[RowT], most: int) -> Generator[DoneT, None, None]:
    """Results as they finish, from at most so many processes."""
    count = min(most, len(rows) // _LEAST_ROWS_A_PROCESS)
    if count < 2:
        yield from map(job, rows)
        return
    # Not forked: a copy of an open database connection is unsafe.
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _start)
    try:
        for finished in as_completed([pool.submit(job, row) for row in rows]):
            yield finished.result()
    finally:
        pool.shutdown(cancel_futures=True)
