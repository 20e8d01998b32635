"""Replace several files in a folder so that an interrupted replacement can be undone.

All old files leave before a new one comes, so the folder never mixes the two sets; plan.json leaves
first and comes last, so it stands only in a whole set. The change counts once the journal is deleted;
until then `undo` restores the old set, also in a later run.
"""

import ctypes
import errno
import json
import os
import sys
import time
from collections.abc import Iterable
from pathlib import Path

from packer_cli.storage.names import PLAN

NEW, _OLD, _JOURNAL = "new", "old", "journal"
_WINDOWS_RETRIES = 5

MAY_EXCHANGE = sys.platform in ("linux", "darwin")
_SWAP = 2  # RENAME_EXCHANGE on Linux, RENAME_SWAP on macOS
_FROM_WORKING_FOLDER = -100  # AT_FDCWD


def replace_files(work: Path, folder: Path, obsolete: Iterable[str]) -> None:
    """Move the files of `work/new` into a folder under `work`'s parent, and take `obsolete` ones out."""
    coming = _plan_last(path.name for path in (work / NEW).iterdir())
    leaving = [name for name in _plan_last({*coming, *obsolete}) if os.path.lexists(folder / name)]
    for name in leaving:
        if (folder / name).is_dir():
            raise IsADirectoryError(errno.EISDIR, "a folder of that name is in the way", folder / name)
    (work / _OLD).mkdir()
    entry = {"folder": folder.relative_to(work.parent).as_posix(), "coming": coming}
    (work / _JOURNAL).write_text(json.dumps(entry), encoding="ascii")
    sync(work / _JOURNAL)
    for name in reversed(leaving):
        move(folder / name, work / _OLD / name)
    for name in coming:
        move(work / NEW / name, folder / name)
    (work / _JOURNAL).unlink()


def undo(work: Path) -> None:
    """Does nothing unless a replacement is half done, and may itself be interrupted and repeated."""
    try:
        entry = json.loads((work / _JOURNAL).read_bytes())
    except (FileNotFoundError, ValueError):  # nothing moves until the journal is whole
        return
    folder = work.parent / entry["folder"]
    if folder.is_dir():
        for name in reversed(entry["coming"]):
            if not (work / NEW / name).exists():
                (folder / name).unlink(missing_ok=True)
                (work / NEW / name).touch()  # a second undo must not take the restored file for a new one
        for name in _plan_last(path.name for path in (work / _OLD).iterdir()):
            move(work / _OLD / name, folder / name)
    (work / _JOURNAL).unlink()


def _plan_last(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (name == PLAN, name))


def move(source: Path, target: Path) -> None:
    # On Windows, virus scanners and the search index hold a new file open for a moment.
    for _ in range(_WINDOWS_RETRIES if sys.platform == "win32" else 0):
        try:
            source.replace(target)
        except PermissionError:
            time.sleep(0.1)
        else:
            return
    source.replace(target)


def sync(path: Path) -> None:
    """Make a file last through a power cut. Network drives also report a full disk only now."""
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step, and return whether it was done. Windows and most shares cannot."""
    one, other = os.fsencode(first), os.fsencode(second)
    status: int = -1
    if sys.platform == "linux" and (call := getattr(ctypes.CDLL(None), "renameat2", None)):
        status = call(_FROM_WORKING_FOLDER, one, _FROM_WORKING_FOLDER, other, _SWAP)
    if sys.platform == "darwin" and (call := getattr(ctypes.CDLL(None), "renamex_np", None)):
        status = call(one, other, _SWAP)
    return status == 0
