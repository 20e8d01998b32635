"""A folder holds the old set of files or the new set, wherever publishing is cut off."""

import errno
import os
import signal
import sys
from itertools import count

import pytest

from packer_cli.storage import journal, staging
from packer_cli.storage.journal import exchange
from packer_cli.storage.staging import OutputError, Staging, tidy, writing_to

NOTES = {"notes.txt": "the clerk's own"}
OLD = {"plan.json": "old", "report.xlsx": "old", "leftover.xlsx": "old", **NOTES}
NEW = {"plan.json": "new", "report.xlsx": "new", "report.html": "new", **NOTES}
FILE_OPERATIONS = ("open", "os.rename", "os.remove", "os.link", "os.mkdir", "os.rmdir", "ctypes.dlopen")

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="kills a forked process")


@pytest.fixture(params=["swapping", "moving"])
def can_swap(request, monkeypatch, tmp_path_factory):
    """Windows and network drives cannot swap two folders."""
    if request.param == "moving":
        monkeypatch.setattr(staging, "exchange", lambda *_: False)
    elif not exchange(tmp_path_factory.mktemp("a"), tmp_path_factory.mktemp("b")):
        pytest.skip("this file system cannot swap folders")
    return request.param == "swapping"


def old_folder(parent):
    folder = parent / "manifest"
    folder.mkdir(parents=True)
    for name, text in OLD.items():
        (folder / name).write_text(text)
    return folder


def publish_new(folder):
    with writing_to(folder), Staging(folder.parent) as stage:
        for name in NEW.keys() - NOTES.keys():
            (stage.files / name).write_text("new")
        stage.publish(folder, obsolete=OLD.keys() - NOTES.keys())


def content(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def is_killed(step, work, *arguments):
    """Do the work in a process that gets SIGKILL at its nth file operation, if it has that many."""
    if pid := os.fork():
        exit_code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        assert exit_code in (0, -signal.SIGKILL)
        return exit_code != 0
    steps = count()

    def kill_at_step(event, _):
        if event in FILE_OPERATIONS and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    try:
        sys.addaudithook(kill_at_step)
        work(*arguments)
        os._exit(0)
    finally:
        os._exit(1)


def test_new_set_replaces_the_old_in_the_same_folder(tmp_path, can_swap):
    folder = old_folder(tmp_path)
    before = folder.stat()
    publish_new(folder)
    assert content(folder) == NEW
    assert os.path.samestat(before, folder.stat())  # a shell may stand in it
    assert list(tmp_path.glob(".pack-tmp*")) == []


@needs_fork
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_kill_at_any_step(tmp_path, can_swap):
    seen = []
    for step in count():
        folder = old_folder(tmp_path / str(step))
        if not is_killed(step, publish_new, folder):
            break
        left = content(folder)
        if can_swap or "plan.json" in left:
            assert left in (OLD, NEW)
        assert left.items() <= OLD.items() or left.items() <= NEW.items()
        tidy(folder.parent)
        seen.append(content(folder))
        assert seen[-1] in (OLD, NEW)
        assert list(folder.parent.iterdir()) == [folder]
    assert OLD in seen
    assert NEW in seen


@needs_fork
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_kill_while_tidying_after_a_kill(tmp_path, monkeypatch):
    def die_before_the_last_move(source, target):
        if source.parts[-2:] == ("new", "plan.json"):
            os.kill(os.getpid(), signal.SIGKILL)
        source.replace(target)

    for step in count():
        folder = old_folder(tmp_path / str(step))
        with monkeypatch.context() as patch:
            patch.setattr(staging, "exchange", lambda *_: False)
            patch.setattr(journal, "move", die_before_the_last_move)
            assert is_killed(-1, publish_new, folder)
        was_cut_off = is_killed(step, tidy, folder.parent)
        tidy(folder.parent)
        assert content(folder) == OLD
        if not was_cut_off:
            break
    assert step > 5


def test_report_open_in_excel_keeps_the_old_set(tmp_path, monkeypatch, can_swap):
    def move_as_on_windows(source, target):
        if source.name == "report.xlsx":
            raise PermissionError(errno.EACCES, "The file is in use", source)
        source.replace(target)

    folder = old_folder(tmp_path)
    with monkeypatch.context() as patch, pytest.raises(OutputError, match=r"manifest.report\.xlsx.*Excel"):
        patch.setattr(journal, "move", move_as_on_windows)
        publish_new(folder)
    assert content(folder) == OLD
    publish_new(folder)
    assert content(folder) == NEW


def test_folder_in_the_way_of_a_file_is_not_deleted(tmp_path, can_swap):
    folder = old_folder(tmp_path)
    (folder / "report.html").mkdir()
    (folder / "report.html" / "photo.jpg").write_text("mine")
    with pytest.raises(OutputError, match="in the way"):
        publish_new(folder)
    assert content(folder / "report.html") == {"photo.jpg": "mine"}
    assert (folder / "plan.json").read_text() == "old"


def test_tidying_spares_a_living_run(tmp_path):
    with Staging(tmp_path) as stage:
        (stage.files / "plan.json").write_text("new")
        tidy(tmp_path)
        stage.publish(tmp_path / "manifest")
    assert content(tmp_path / "manifest") == {"plan.json": "new"}
