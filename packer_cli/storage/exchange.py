"""Swap two folders in one step, where the system can. The standard library has no call for it."""

import ctypes
import os
import sys
from pathlib import Path

MAY_EXCHANGE = sys.platform in ("linux", "darwin")

_SWAP = 2  # RENAME_EXCHANGE on Linux, RENAME_SWAP on macOS
_FROM_WORKING_FOLDER = -100  # AT_FDCWD


def exchange(first: Path, second: Path) -> bool:
    """Return whether they were swapped. Windows and most network drives cannot, and nothing changes."""
    one, other = os.fsencode(first), os.fsencode(second)
    status: int = -1
    if sys.platform == "linux" and (call := getattr(ctypes.CDLL(None), "renameat2", None)):
        status = call(_FROM_WORKING_FOLDER, one, _FROM_WORKING_FOLDER, other, _SWAP)
    if sys.platform == "darwin" and (call := getattr(ctypes.CDLL(None), "renamex_np", None)):
        status = call(one, other, _SWAP)
    return status == 0
