"""Locks on an output folder. Where the system holds them, they end with their process however it dies."""

import errno
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from packer_cli.model.errors import PackError
from packer_cli.storage.names import BATCH_LOCK
from packer_cli.wording import phrase

LEASE_SECONDS = 120.0
_RENEWALS = 10  # in that time
_POLL_SECONDS = 0.05
_CANNOT_LOCK = (errno.ENOSYS, errno.ENOLCK, errno.ENOTSUP, errno.EOPNOTSUPP, errno.EINVAL)


class FolderBusyError(PackError):
    """Another batch run holds the output folder."""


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


def claim_for_batch(output: Path) -> Lock:
    """The lock that a batch holds from start to end. The caller releases it."""
    lock = Lock(output / BATCH_LOCK)
    if not lock.take():
        raise FolderBusyError(phrase("storage.busy", output=output))
    return lock


@contextmanager
def one_at_a_time(folder: Path) -> Iterator[None]:
    """Held for the moment in which a run changes what is in a folder. It must not be nested."""
    with ExitStack() as held:
        if not _lock_folder(folder, held):
            lock = Lock(folder / ".pack-publish.lock")
            while not lock.take():
                time.sleep(_POLL_SECONDS)
            held.callback(lock.release)
        yield


def _lock_folder(folder: Path, held: ExitStack) -> bool:
    """Locking the folder itself leaves no file behind, but Windows and some network drives cannot."""
    if sys.platform != "win32":
        import fcntl

        descriptor = os.open(folder, os.O_RDONLY)
        held.callback(os.close, descriptor)
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_EX)
            return True
    return False
