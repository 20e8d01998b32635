"""Telling a file that has arrived from one that is still being copied."""

import signal
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

SETTLE_SECONDS = 2.0  # the coarsest clock that file systems keep
STALL_SECONDS = 120.0  # after this, whoever still has the file open is an editor, not a copy


class Stamp(NamedTuple):
    """Changes when a file is written to or removed. It has no inode number: network drives invent those."""

    size: int
    modified: float

    @classmethod
    def of(cls, path: Path) -> "Stamp":
        try:
            status = path.stat()
        except OSError:
            return cls(0, 0.0)
        return cls(status.st_size, status.st_mtime)

    @property
    def age(self) -> float:
        """A file server's clock may run ahead of ours."""
        return max(time.time() - self.modified, 0.0)


def let_settle(stamps: Iterable[Stamp]) -> None:
    """Wait until the newest of these files has had time to show whether it still grows."""
    time.sleep(max([0.0, *(SETTLE_SECONDS - stamp.age for stamp in stamps)]))


def is_arriving(path: Path, seen: Stamp) -> bool:
    return Stamp.of(path) != seen or (seen.age < STALL_SECONDS and _is_open_for_writing(path))


def _is_open_for_writing(path: Path) -> bool:
    """Catches a copy that has stalled, on the systems that can tell."""
    try:
        with path.open("rb") as file:
            if sys.platform == "linux":
                import fcntl

                # A read lease is refused while the file has a writer. Should one come in the instant
                # that we hold it, we are sent a signal: choose one that is ignored.
                fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)
                fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except BlockingIOError:
        return True
    except PermissionError:  # Windows lets nobody read a file that it is copying
        return sys.platform == "win32"
    except OSError:
        return False
    return False
