"""Several processes on one socket. One process's threads share an interpreter lock, and so one core."""

import gc
import logging
import os
import signal
import socket
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NoReturn

from django.core.handlers.wsgi import WSGIHandler
from waitress import create_server, wasyncore

from solarcost import purge
from solarcost.guards.limits import MAX_UPLOAD_REQUEST_BYTES

_log = logging.getLogger(__name__)
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_GRACE_S = 20
_RESTART_PAUSE_S = 1
CAN_FORK = hasattr(os, "fork")


def usual_count() -> int:
    """Two, so that a PDF holds no one up. Only Linux is safe to fork once system libraries are loaded."""
    return min(2, len(os.sched_getaffinity(0))) if sys.platform == "linux" else 1


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    return socket.create_server((host, port), family=family, backlog=1024)


def _serve(application: WSGIHandler, listener: socket.socket, index: int) -> None:
    """Until told to stop; then the requests in hand are finished."""
    stop_by_s: list[float] = []
    for number in _STOP_SIGNALS:
        signal.signal(number, lambda *_: stop_by_s.append(time.monotonic() + _GRACE_S))
    _hold_stop_signals(False)
    channels: dict[int, Any] = {}
    server = create_server(
        application,
        map=channels,
        sockets=[listener],
        ident="SolarCost",
        connection_limit=300,
        # Above our own limit, so that a browser gets our page in place of a broken connection.
        max_request_body_size=2 * MAX_UPLOAD_REQUEST_BYTES,
        # The settings decide whether these are believed.
        clear_untrusted_proxy_headers=False,
    )
    if index == 0:
        purge.keep_purging()
    while not stop_by_s:
        wasyncore.loop(0.5, map=channels, count=1)
    server.accepting = False
    while time.monotonic() < stop_by_s[0] and any(
        channel.requests or channel.total_outbufs_len for channel in server.active_channels.values()
    ):
        wasyncore.loop(0.05, map=channels, count=1)


def _hold_stop_signals(held: bool) -> None:
    if CAN_FORK:
        signal.pthread_sigmask(signal.SIG_BLOCK if held else signal.SIG_UNBLOCK, _STOP_SIGNALS)


def _be_worker(work: Callable[[], None], lifeline: tuple[int, int]) -> NoReturn:
    def die_with_supervisor() -> None:
        # The pipe closes only if the supervisor was killed. An orphan would keep the port from its successor.
        os.read(lifeline[0], 1)
        os._exit(1)

    os.close(lifeline[1])
    threading.Thread(target=die_with_supervisor, daemon=True).start()
    work()
    sys.exit()  # the ordinary way out, which waits for mail that is being sent


def run(application: WSGIHandler, listener: socket.socket, count: int) -> None:
    if count == 1:
        _serve(application, listener, 0)
        return
    gc.freeze()  # or the collector's marks would copy the pages that the workers share
    lifeline, indexes, stopping = os.pipe(), dict[int, int](), threading.Event()

    def start(index: int) -> None:
        # Held, so that a worker cannot miss the order to stop while it is being born.
        _hold_stop_signals(True)
        if not stopping.is_set():
            if (pid := os.fork()) == 0:
                _be_worker(lambda: _serve(application, listener, index), lifeline)
            indexes[pid] = index
        _hold_stop_signals(False)

    def stop(*_: Any) -> None:
        stopping.set()
        for pid in indexes:
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGTERM)

    for number in _STOP_SIGNALS:
        signal.signal(number, stop)
    for index in range(count):
        start(index)
    while indexes:
        pid, status = os.wait()
        if (ended := indexes.pop(pid, None)) is not None and not stopping.is_set():
            _log.error("A worker ended with status %d. Starting another.", os.waitstatus_to_exitcode(status))
            time.sleep(_RESTART_PAUSE_S)
            start(ended)
