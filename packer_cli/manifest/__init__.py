"""Manifests: file -> sheets -> table -> cargo lines, and back."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from packer_cli.manifest.options import ReadOptions
from packer_cli.model.cargo import CargoLine, Manifest
from packer_cli.model.text import Language

__all__ = ["SUFFIXES", "ReadOptions", "read_manifest", "write_manifest"]

# What a folder of manifests is searched for. The format itself is told by content.
SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv")


# Both import late, so that `pack --help` pays only for the options.
def read_manifest(path: str | PathLike[str], options: ReadOptions | None = None) -> Manifest:
    """Read a packing list. A ManifestError lists every problem that stands in the way."""
    from packer_cli.manifest.reader import read

    return read(Path(path), options or ReadOptions()).manifest


def write_manifest(path: str | PathLike[str], lines: Sequence[CargoLine], language: Language) -> None:
    """Write an .xlsx or .csv file that reads back with every rule."""
    from packer_cli.manifest.writer import write

    write(Path(path), lines, language)
