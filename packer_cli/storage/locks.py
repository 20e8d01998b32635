"""Locks on an output folder. The system holds them, so they end with their process however it dies."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from packer_cli.model.errors import PackError
from packer_cli.storage.names import BATCH_LOCK
from packer_cli.wording import phrase


class FolderBusyError(PackError):
    """Another batch run holds the output folder."""


def claim_for_batch(output: Path) -> FileLock:
    """The lock that a batch holds from start to end. The caller releases it."""
    lock = FileLock(output / BATCH_LOCK)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise FolderBusyError(phrase("storage.busy", output=output)) from None
    return lock


@contextmanager
def one_at_a_time(folder: Path) -> Iterator[None]:
    """Held for the moment in which a run changes what is in a folder. It must not be nested."""
    if sys.platform == "win32":
        with FileLock(folder / ".pack-publish.lock"):
            yield
    else:
        import fcntl

        descriptor = os.open(folder, os.O_RDONLY)  # locking the folder itself leaves no file behind
        try:
            with suppress(OSError):  # some network drives cannot lock a folder
                fcntl.flock(descriptor, fcntl.LOCK_EX)
            yield
        finally:
            os.close(descriptor)
