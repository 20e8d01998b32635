import os
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import pytest

from packer_cli.batch.inbox import find_manifests
from packer_cli.storage.records import FolderRecord, SummaryRecord
from tests.cli.office import manifest, posix_only


def found(*names, recursive=True, besides=()):
    for name in names:
        manifest(Path("inbox", name))
    paths = find_manifests(Path("inbox"), recursive=recursive, besides=besides, on_error=pytest.fail)
    return [path.relative_to("inbox").as_posix() for path in paths]


def test_manifests_come_in_natural_order_whatever_the_case_of_their_suffix():
    assert found("b10.csv", "b2.XLSX", "A.ods", "photo.jpg") == ["A.ods", "b2.XLSX", "b10.csv"]


def test_lock_files_and_hidden_files_are_passed_over():
    assert found("a.xlsx", "~$a.xlsx", "._a.xlsx", ".trash/b.csv", "c.csv.part") == ["a.xlsx"]


def test_subfolders_only_when_recursive():
    assert found("a.csv", "old.csv/b.csv", recursive=False) == ["a.csv"]
    assert found() == ["a.csv", "old.csv/b.csv"]


def test_output_folder_and_log_are_passed_over():
    besides = [Path("inbox/plans").absolute(), Path("inbox/../inbox/log.csv")]
    assert found("a.csv", "plans/copy.xlsx", "log.csv", besides=besides) == ["a.csv"]


def test_outputs_are_known_by_their_records_and_not_by_their_names():
    names = ["old/a/copy.xlsx", "old/a/report.xlsx", "old/summary.csv", "report.xlsx", "summary.csv"]
    assert found(*names) == names
    FolderRecord(files=["report.xlsx"]).write(Path("inbox/old/a"))
    SummaryRecord().write(Path("inbox/old"))
    assert found() == ["old/a/copy.xlsx", "report.xlsx", "summary.csv"]


@posix_only
def test_loop_of_links_and_a_pipe_cannot_hang_a_run_and_a_dead_link_is_kept_for_reporting():
    Path("inbox/loop").symlink_to(".")
    Path("inbox/dead.csv").symlink_to("nowhere")
    os.mkfifo("inbox/pipe.csv")
    assert found("a.csv") == ["a.csv", "dead.csv"]


def test_folder_that_cannot_be_listed_is_reported():
    errors = []
    assert find_manifests(Path("gone"), recursive=False, besides=(), on_error=errors.append) == []
    assert [Path(error.filename) for error in errors] == [Path("gone")]


def test_a_junction_is_a_link_and_is_not_followed(monkeypatch):
    class Junction:
        """As Windows lists one: a folder that is no symbolic link, with a reparse tag."""

        name = "loop"

        def is_dir(self, follow_symlinks):
            return True

        def stat(self, follow_symlinks):
            return SimpleNamespace(st_reparse_tag=0xA0000003)

    manifest("inbox/loop/a.csv")
    listings = {Path("inbox"): nullcontext([Junction()]), Path("inbox/loop"): os.scandir("inbox/loop")}
    with monkeypatch.context() as patch, listings[Path("inbox/loop")]:
        patch.setattr(os, "scandir", listings.get)
        assert find_manifests(Path("inbox"), recursive=True, besides=(), on_error=pytest.fail) == []
