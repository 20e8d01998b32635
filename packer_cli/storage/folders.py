"""Which folder a manifest's outputs go in. Two manifests never share one, and each keeps its own."""

import hashlib
import os
import re
import sys
import unicodedata
from collections.abc import Collection, Mapping
from pathlib import Path, PurePath

from packer_cli.storage.names import OUTPUT_FILES, PLAN, RECORD, SUMMARY_FILES
from packer_cli.storage.records import FolderRecord
from packer_cli.storage.staging import OutputError
from packer_cli.wording import phrase

MAX_NAME_BYTES = 150
# Excel and most other programs on Windows open no file whose whole path is longer.
MAX_PATH = 259 if sys.platform == "win32" else sys.maxsize
_SHORTEST_STEM = 8
_FORBIDDEN = re.compile(r'[\x00-\x1f\x7f-\x9f\ud800-\udfff<>:"/\\|?*]')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def assign_folders(output: Path, manifests: Mapping[Path, PurePath]) -> dict[Path, Path]:
    """A folder in `output` for each manifest, named after its label: its path within the inbox."""
    paths = {manifest: recorded_path(manifest, output) for manifest in manifests}
    room = MAX_PATH - len(str(output.resolve() / max(OUTPUT_FILES, key=len))) - 1
    choices = {manifest: _names(label, paths[manifest], room) for manifest, label in manifests.items()}
    names: dict[Path, str] = {}
    for manifest, label in manifests.items():
        # A folder that it already has stays its own, however long the name.
        for name in dict.fromkeys(choices[manifest] + _names(label, paths[manifest], sys.maxsize)):
            if (record := FolderRecord.read(output / name)) and record.manifest == paths[manifest]:
                names[manifest] = name
                break
    taken = {_folded(name) for name in (*names.values(), *SUMMARY_FILES)}
    for manifest in [manifest for manifest in manifests if manifest not in names]:
        untaken = (name for name in choices[manifest] if _folded(name) not in taken)
        names[manifest] = next((name for name in untaken if _is_free(output / name, manifest)), "")
        if not names[manifest]:
            raise OutputError(phrase("storage.no_free_folder", output=output, manifest=manifest))
        taken.add(_folded(names[manifest]))
    return {manifest: output / names[manifest] for manifest in manifests}


def our_files(folder: Path) -> Collection[str]:
    """What we wrote in a manifest's folder, and so may delete."""
    if record := FolderRecord.read(folder):
        return [name for name in OUTPUT_FILES if name in record.files]
    has_lost_its_record = os.path.lexists(folder / RECORD) or _is_our_plan(folder / PLAN)
    return OUTPUT_FILES if has_lost_its_record else ()


def recorded_path(manifest: Path, output: Path) -> str:
    """The manifest's path as a folder's record holds it: from the output folder, if there is a way."""
    path = manifest.parent.resolve() / manifest.name
    try:
        return PurePath(os.path.relpath(path, output.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()


def _names(label: PurePath, path: str, room: int) -> list[str]:
    """The names to try in turn, each cut to `room` characters."""
    stem = _safe("__".join((*label.parent.parts, label.stem)))
    kind = f"-{_safe(label.suffix[1:9])}" if label.suffix else ""
    digest = hashlib.sha256(path.encode("utf-8", "backslashreplace")).hexdigest()
    endings = ("", kind, f"{kind}-{digest[:6]}", f"{kind}-{digest[:16]}")
    return [_safe(stem[: max(room - len(ending), _SHORTEST_STEM)]) + ending for ending in endings]


def _safe(name: str) -> str:
    """A name that Windows accepts too, as the folder may be shared."""
    name = _FORBIDDEN.sub("_", name).encode()[:MAX_NAME_BYTES].decode(errors="ignore").strip(". ")
    return f"_{name}" if not name or _WINDOWS_DEVICE.match(name) else name


def _folded(name: str) -> str:
    """Windows and macOS take names that differ only in case, or in Unicode form, for one."""
    return unicodedata.normalize("NFC", name).casefold()


def _is_free(folder: Path, manifest: Path) -> bool:
    if not os.path.lexists(folder):
        return True
    if not folder.is_dir() or (manifest.name in OUTPUT_FILES and folder.samefile(manifest.parent)):
        return False
    if record := FolderRecord.read(folder):
        owner = folder.parent / record.manifest
        has_moved = owner.name == manifest.name and not os.path.lexists(owner)
        return has_moved or _is_same_entry(owner, manifest)
    return bool(our_files(folder)) or not any(os.path.lexists(folder / name) for name in OUTPUT_FILES)


def _is_same_entry(first: Path, second: Path) -> bool:
    """One file under two spellings, as on a drive that ignores case."""
    try:
        one, other = first.lstat(), second.lstat()
    except OSError:
        return False
    # Some shares give every file the inode number 0.
    return _folded(first.name) == _folded(second.name) and bool(one.st_ino) and os.path.samestat(one, other)


def _is_our_plan(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return re.match(rb'\{\s*"format": \d+,\s*"source":', file.read(100)) is not None
    except OSError:
        return False
