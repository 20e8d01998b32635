"""Where compiled kernels are kept between runs."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import platformdirs

_SOLVERS = Path(__file__).parent


@cache
def cache_folder() -> Path | None:
    """The first writable place, or None: the kernels are then compiled in every run."""
    for root in _roots():
        folder = root / f"kernels-{_source_digest()}"
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            folder.mkdir(mode=0o700, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


def _roots() -> Iterator[Path]:
    if chosen := os.environ.get("PACK_CACHE_DIR"):
        yield Path(chosen).absolute()
    try:
        users = platformdirs.user_cache_path("pack", appauthor=False)
    except (KeyError, OSError, RuntimeError):  # no home
        users = Path()
    if users.is_absolute():
        yield users
    if temporary := _private_temporary_folder():
        yield temporary


def _private_temporary_folder() -> Path | None:
    """Cached kernels are code, so a folder that another user could have filled is not used."""
    try:
        if sys.platform == "win32":  # where each user has a temporary folder of their own
            return Path(tempfile.gettempdir(), "pack-cache")
        folder = Path(tempfile.gettempdir(), f"pack-cache-{os.getuid()}")
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
    except OSError:
        return None
    return folder if status.st_uid == os.getuid() and not status.st_mode & 0o022 else None


def _source_digest() -> str:
    """Numba misses changes to functions and constants from other files, so the folder's name covers them."""
    digest = hashlib.sha256()
    for path in sorted([*_SOLVERS.rglob("*.py"), _SOLVERS.parent / "model" / "balance.py"]):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
