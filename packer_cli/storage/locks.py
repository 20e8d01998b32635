"""Locks on an output folder."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from packer_cli.locking import Lock
from packer_cli.model.errors import PackError
from packer_cli.storage.names import BATCH_LOCK
from packer_cli.wording import phrase


class FolderBusyError(PackError):
    """Another batch run holds the output folder."""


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
            lock.wait()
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
