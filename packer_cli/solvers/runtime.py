"""Numba is native code, which a computer may be unable to load."""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from packer_cli.model.errors import PackError
from packer_cli.wording import phrase


@contextmanager
def loading_native_code() -> Iterator[None]:
    try:
        yield
    except (ImportError, OSError) as error:
        if _lacks_visual_cpp():
            raise PackError(phrase("system.no_visual_cpp")) from error
        cause = str(error).strip().partition("\n")[0]
        raise PackError(phrase("system.no_numba", cause=cause)) from error


def _lacks_visual_cpp() -> bool:
    """Python brings the C runtime along, but not the C++ one."""
    if sys.platform != "win32":
        return False
    try:
        ctypes.CDLL("msvcp140.dll")
    except OSError:
        return True
    return False
