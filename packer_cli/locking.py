"""A lock between processes. Where the system holds it, it ends with its process however that dies."""

import errno
import math
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

LEASE_SECONDS = 120.0
_RENEWALS = 10  # in that time
_POLL_SECONDS = 0.05
_CANNOT_LOCK = (errno.ENOSYS, errno.ENOLCK, errno.ENOTSUP, errno.EOPNOTSUPP, errno.EINVAL)


class Lock:
    """The system's lock on a file, or a lease on a drive that has no locks.

    A lease is a file that its holder keeps touching. It lapses some time after the holder is killed.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._held = ExitStack()

    def take(self) -> bool:
        """False, at once, if another holds it."""
        with ExitStack() as held:
            try:
                held.enter_context(_system_lock(self._path))
            except (BlockingIOError, TimeoutError):
                return False
            except OSError as error:
                if error.errno not in _CANNOT_LOCK:
                    raise
                try:
                    held.enter_context(_lease(self._path.with_suffix(".lease")))
                except FileExistsError:
                    return False
            self._held = held.pop_all()
        return True

    def wait(self, seconds: float = math.inf) -> bool:
        """Take it as soon as it is free. False if the time runs out first."""
        end = time.monotonic() + seconds
        while not self.take():
            if time.monotonic() >= end:
                return False
            time.sleep(_POLL_SECONDS)
        return True

    def release(self) -> None:
        self._held.close()


@contextmanager
def _system_lock(path: Path) -> Iterator[None]:
    if sys.platform == "win32":
        from filelock import FileLock

        with FileLock(path, timeout=0):
            yield
    else:
        import fcntl  # some releases of filelock take a drive without locks for a lock that is held

        with path.open("ab") as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            yield


@contextmanager
def _lease(path: Path) -> Iterator[None]:
    def touch() -> None:
        with suppress(OSError):
            os.utime(path, (time.time(),) * 2)  # by our clock, as the server's may differ

    def renew() -> None:
        while not ended.wait(LEASE_SECONDS / _RENEWALS):
            touch()

    with suppress(FileNotFoundError):
        if time.time() - path.stat().st_mtime > LEASE_SECONDS:
            path.unlink()
    path.touch(exist_ok=False)
    touch()
    ended = threading.Event()
    threading.Thread(target=renew, daemon=True).start()
    try:
        yield
    finally:
        ended.set()
        with suppress(OSError):
            path.unlink()
