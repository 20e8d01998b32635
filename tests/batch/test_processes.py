"""`pack batch` as a real process, with real signals."""

import os
import signal
from pathlib import Path

import pytest

from tests.cli.office import (
    ENDLESS,
    OUTPUTS,
    QUICK,
    Running,
    full_load,
    has_ended,
    litter,
    manifest,
    pack,
    posix_only,
    visible,
    wait_for,
)

pytestmark = [posix_only, pytest.mark.usefixtures("kernels")]


def searching_worker(run):
    """Once the small manifest is done, the only worker is in the search for the large one."""
    wait_for(Path("plans/a").exists)
    return wait_for(lambda: litter("plans")) and run.children()[0]


@pytest.fixture
def endless_run():
    manifest("inbox/a.csv")
    full_load("inbox/b.csv")
    manifest("inbox/c.csv")
    with Running("batch", "inbox", "--jobs", "1", "--quiet", *ENDLESS) as run:
        yield run


def test_crashed_worker_fails_only_its_own_file(endless_run):
    searching_worker(endless_run).kill()
    exit_code, _, errors = endless_run.finish()
    assert exit_code == 1
    assert errors.startswith("Error: b.csv: the worker that was planning it died (SIGKILL)")
    assert (visible("plans/a"), visible("plans/b"), visible("plans/c")) == (
        OUTPUTS,
        {"NOT-PLANNED.txt"},
        OUTPUTS,
    )
    assert litter("plans") == []


@pytest.mark.parametrize(
    ("send", "name"), [("kill", "SIGTERM"), ("killpg", "SIGINT")], ids=["SIGTERM", "Ctrl-C to the group"]
)
def test_signal_stops_the_run_and_its_worker(endless_run, send, name):
    worker, number = searching_worker(endless_run), getattr(signal, name)
    getattr(os, send)(endless_run.pid, number)
    assert endless_run.finish(seconds=10) == (128 + number, "", "Stopped.\n")
    assert has_ended(worker)
    assert (visible("plans"), litter("plans")) == ({"a"}, [])


def test_overlapping_run_exits_75_and_a_killed_run_leaves_no_lock_or_worker(endless_run):
    worker = searching_worker(endless_run)
    second = pack("batch", "inbox", *QUICK)
    assert second.exit_code == 75
    assert "another batch run" in second.stderr
    endless_run.kill()
    endless_run.finish()
    wait_for(lambda: has_ended(worker), seconds=10)
    assert litter("plans")
    assert pack("batch", "inbox", *QUICK).exit_code == 0
    assert (visible("plans/b") > OUTPUTS, litter("plans")) == (True, [])


def test_manifest_that_changes_while_it_is_planned_is_not_blamed_or_published(endless_run):
    worker = searching_worker(endless_run)
    manifest("inbox/b.csv")
    worker.kill()  # any answer will do
    assert endless_run.finish() == (0, "", "")
    assert not Path("plans/b").exists()


def test_crons_environment():
    manifest("inbox/三月 装箱单.csv")
    bare = {"PATH": "/nonexistent", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    bare["PACK_CACHE_DIR"] = os.environ["PACK_CACHE_DIR"]
    with Running("batch", "inbox", "--lang", "zh", "--log-file", "log", *QUICK, env=bare) as run:
        exit_code, printed, errors = run.finish()
    assert (exit_code, errors) == (0, "")
    assert "summary.csv" in printed
    assert visible("plans/三月 装箱单") == OUTPUTS
    for path in ("log", "plans/summary.csv", "plans/三月 装箱单/plan.json"):
        assert "三月 装箱单.csv" in Path(path).read_text("utf-8")
