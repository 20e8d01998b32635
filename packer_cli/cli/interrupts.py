"""Ctrl-C and SIGTERM: tidy up, then leave at once."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

from packer_cli.cli.feedback import said
from packer_cli.reports.console import echo
from packer_cli.wording import phrase

T = TypeVar("T")

_POLL_SECONDS = 0.1  # Windows delivers Ctrl-C only between waits


@contextmanager
def stopping_on_signals() -> Iterator[None]:
    """A signal unwinds the stack, then ends the process with 128 plus the signal's number."""
    received: list[int] = []

    def stop(number: int, _frame: object) -> None:
        received.append(number)
        if not isinstance(sys.exception(), KeyboardInterrupt):  # a second one must not cut the tidying short
            raise KeyboardInterrupt

    previous = {number: signal.signal(number, stop) for number in _stop_signals()}
    try:
        yield
    finally:
        if received:  # whatever a library has turned the interrupt into
            with suppress(OSError):  # the terminal may be gone
                echo(said(phrase("command.stopped")), err=True)
            os._exit(128 + received[0])  # a normal exit would wait for threads that still search or compile
        for number, handler in previous.items():
            signal.signal(number, handler)


def interruptibly(work: Callable[[], T]) -> T:
    """Do the work on another thread. Only the main one gets signals, and not while it is in compiled code."""
    from concurrent.futures import ThreadPoolExecutor, wait

    pool = ThreadPoolExecutor(1)
    outcome = pool.submit(work)
    pool.shutdown(wait=False)
    while wait([outcome], _POLL_SECONDS).not_done:
        pass
    return outcome.result()


def _stop_signals() -> list[int]:
    if threading.current_thread() is not threading.main_thread():
        return []
    hang_ups = [getattr(signal, name) for name in ("SIGHUP", "SIGBREAK") if hasattr(signal, name)]
    heeded = [number for number in hang_ups if signal.getsignal(number) != signal.SIG_IGN]  # not under nohup
    return [signal.SIGINT, signal.SIGTERM, *heeded]
