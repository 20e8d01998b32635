import os
from pathlib import PurePosixPath

import pytest
from hypothesis import given
from hypothesis import strategies as st

from packer_cli.storage.folders import assign_folders, our_files, recorded_path
from packer_cli.storage.records import FolderRecord

only_where_case_counts = pytest.mark.skipif(os.name == "nt", reason="the two names are one file")

LOOKALIKES = [
    stem + suffix
    for stem in ("a", "A", "a-csv", "a/b", "a__b", "a??b")
    for suffix in (".csv", ".CSV", ".xlsx")
]


def names_for(root, *labels):
    manifests = {root / "inbox" / label: PurePosixPath(label) for label in labels}
    return [folder.name for folder in assign_folders(root / "plans", manifests).values()]


def occupy(root, name, label):
    folder, manifest = root / "plans" / name, root / "inbox" / label
    for parent in (folder, manifest.parent):
        parent.mkdir(parents=True, exist_ok=True)
    manifest.touch()
    FolderRecord(recorded_path(manifest, folder.parent), files=["plan.json"]).write(folder)
    return folder


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (["a.csv", "a.xlsx"], ["a", "a-xlsx"]),
        pytest.param(["A.csv", "a.csv"], ["A", "a-csv"], marks=only_where_case_counts),
        (["north/a.csv", "south/a.csv"], ["north__a", "south__a"]),
        (["三月 装箱单.xlsx"], ["三月 装箱单"]),
        (["what?.csv", "con.csv", ". .csv"], ["what_", "_con", "_"]),
        (["index.html.csv"], ["index.html-csv"]),
    ],
)
def test_folder_names(tmp_path, labels, expected):
    assert names_for(tmp_path, *labels) == expected


@given(labels=st.sets(st.sampled_from(LOOKALIKES)))
def test_no_two_manifests_share_a_folder_even_where_case_is_ignored(tmp_path, labels):
    files = {tmp_path / label for label in labels}  # on Windows, A.csv is a.csv
    assert len({name.lower() for name in names_for(tmp_path, *sorted(labels))}) == len(files)


def test_manifest_keeps_its_folder_when_a_namesake_arrives(tmp_path):
    occupy(tmp_path, "a", "a.xlsx")
    assert names_for(tmp_path, "a.csv", "a.xlsx") == ["a-csv", "a"]
    assert names_for(tmp_path, "a.csv") == ["a-csv"]


def test_folders_follow_when_inbox_and_output_are_moved_together(tmp_path):
    occupy(tmp_path / "before", "a-csv", "a.csv")
    assert names_for((tmp_path / "before").rename(tmp_path / "after"), "a.csv") == ["a-csv"]


def test_folder_with_someone_elses_report_is_not_used(tmp_path):
    (tmp_path / "plans" / "a").mkdir(parents=True)
    (tmp_path / "plans" / "a" / "report.xlsx").touch()
    (tmp_path / "plans" / "b").touch()
    assert names_for(tmp_path, "a.csv", "b.csv") == ["a-csv", "b-csv"]


def test_damaged_record_costs_neither_the_folder_nor_a_crash(tmp_path):
    folder = occupy(tmp_path, "a", "a.csv")
    for damage in ("", "[]", '{"format": 1}', (folder / ".pack.json").read_text().replace('"en"', "7")):
        (folder / ".pack.json").write_text(damage)
        assert FolderRecord.read(folder) is None
        assert names_for(tmp_path, "a.csv") == ["a"]


def test_record_cannot_claim_files_that_we_never_write(tmp_path):
    FolderRecord(files=["plan.json", "notes.txt", "../a.csv", []]).write(tmp_path)
    assert set(our_files(tmp_path)) == {"plan.json"}


def test_names_are_cut_so_that_windows_can_open_every_file(tmp_path, monkeypatch):
    output, labels = tmp_path / "plans", [PurePosixPath(f"{'long name ' * 14}{n}.csv") for n in range(3)]
    manifests = {tmp_path / label: label for label in labels}
    first, earlier = next(iter(assign_folders(output, manifests).items()))
    earlier.mkdir(parents=True)
    FolderRecord(recorded_path(first, output)).write(earlier)
    monkeypatch.setattr("packer_cli.storage.folders.MAX_PATH", limit := len(str(output.resolve())) + 60)
    kept, *cut = assign_folders(output, manifests).values()
    assert (kept, len(set(cut))) == (earlier, 2)
    assert max(len(str(folder.resolve() / "packing-lists.xlsx")) for folder in cut) in (limit - 1, limit)
