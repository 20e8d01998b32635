"""Which files in a folder are manifests."""

import os
import re
import stat
from collections.abc import Callable, Collection, Iterator
from pathlib import Path

from packer_cli.manifest import SUFFIXES
from packer_cli.storage.folders import our_files
from packer_cli.storage.names import OUTPUT_FILES, SUMMARY_FILES, SUMMARY_RECORD

_JUNCTION_TAG = 0xA0000003  # IO_REPARSE_TAG_MOUNT_POINT


def find_manifests(
    inbox: Path, *, recursive: bool, besides: Collection[Path], on_error: Callable[[OSError], None]
) -> list[Path]:
    """In the order that a file manager shows. `besides` names files and subfolders to pass over."""
    passed_over = {path.resolve() for path in besides}

    def walk(folder: Path, real_folder: Path) -> Iterator[Path]:
        try:
            with os.scandir(folder) as listing:
                entries = sorted(listing, key=lambda entry: _natural_order(entry.name))
        except OSError as error:
            on_error(error)
            return
        ours = _our_outputs(folder, {entry.name for entry in entries})
        for entry in entries:
            if entry.name in ours or real_folder / entry.name in passed_over or _is_hidden(entry):
                continue
            if recursive and entry.is_dir(follow_symlinks=False) and not _is_junction(entry):
                yield from walk(folder / entry.name, real_folder / entry.name)
            elif _is_manifest(folder / entry.name):
                yield folder / entry.name

    return list(walk(inbox, inbox.resolve()))


def _our_outputs(folder: Path, names: set[str]) -> set[str]:
    """They are known by their records, so those of an earlier --output are passed over too."""
    ours = set(SUMMARY_FILES if SUMMARY_RECORD in names else ())
    return ours if names.isdisjoint(OUTPUT_FILES) else ours.union(our_files(folder))


def _is_manifest(path: Path) -> bool:
    if path.suffix.lower() not in SUFFIXES:
        return False
    try:
        return stat.S_ISREG(path.stat().st_mode)
    except OSError:  # such as a link that leads nowhere: the reader will name the problem
        return True


def _is_junction(entry: os.DirEntry[str]) -> bool:
    """Windows' older kind of link to a folder, which Python takes for a real one. It may lead in a circle."""
    try:
        return getattr(entry.stat(follow_symlinks=False), "st_reparse_tag", 0) == _JUNCTION_TAG
    except OSError:
        return False


def _is_hidden(entry: os.DirEntry[str]) -> bool:
    if entry.name.startswith((".", "~$")):
        return True
    try:
        status = entry.stat(follow_symlinks=False)
    except OSError:
        return False
    on_windows = getattr(status, "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_HIDDEN
    on_macos = getattr(status, "st_flags", 0) & stat.UF_HIDDEN
    return bool(on_windows or on_macos)


def _natural_order(name: str) -> tuple[str, str]:
    """case2 before case10."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), name.casefold()), name
