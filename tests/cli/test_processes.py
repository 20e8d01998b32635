"""`pack plan` as a real process: signals, a full disk, a terminal, and cron's bare environment."""

import os
import signal
import time
from contextlib import suppress
from pathlib import Path

import pytest

from tests.cli.office import (
    ENDLESS,
    FULL_LOAD,
    OUTPUTS,
    QUICK,
    Running,
    litter,
    manifest,
    pack,
    posix_only,
    snapshot,
    visible,
    wait_for,
)

pytestmark = [posix_only, pytest.mark.usefixtures("kernels")]


@pytest.fixture(autouse=True)
def office(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_terminal_gets_a_bar_and_ctrl_c_keeps_the_old_plan():
    import termios

    pack("plan", FULL_LOAD, *QUICK)
    before = snapshot("plans")
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    with Running("plan", FULL_LOAD, *ENDLESS, stderr=terminal) as run:
        os.close(terminal)
        shown = b""
        while b"%|" not in shown:
            shown += os.read(screen, 1000) or pytest.fail("it ended with no bar")
        run.send_signal(signal.SIGINT)
        assert run.finish(seconds=10)[0] == 130
    with suppress(OSError):
        shown += os.read(screen, 10_000)
    os.close(screen)
    assert b"Traceback" not in shown
    assert (snapshot("plans"), litter("plans")) == (before, [])


def test_first_run_with_no_home_says_that_it_compiles_and_can_be_stopped(tmp_path):
    bare = {"PATH": "/usr/bin:/bin", "HOME": os.devnull, "TMPDIR": str(tmp_path)}
    with Running("plan", manifest("a.csv"), env=bare) as run:
        assert "Compiling" in run.stderr.readline()
        time.sleep(0.3)  # into the compiler
        run.terminate()
        assert run.finish(seconds=10) == (143, "", "Stopped.\n")
    assert list(tmp_path.glob("pack-cache-*/kernels-*"))
    assert list(Path("plans").iterdir()) == []


def test_next_run_tidies_up_after_kill_9():
    with Running("plan", FULL_LOAD, *QUICK) as run:
        wait_for(lambda: any(Path(work, "new", "plan.json").exists() for work in litter("plans")))
        run.kill()  # while it writes the reports
    assert visible("plans") == set()
    assert litter("plans")
    pack("plan", FULL_LOAD, *QUICK)
    assert (visible("plans/case2") > OUTPUTS, litter("plans")) == (True, [])


def test_full_disk_keeps_the_old_set():
    import resource

    def allow_only_small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))  # plan.json fits, the reports do not

    pack("plan", manifest("a.csv"), *QUICK)
    before = snapshot("plans")
    with Running("plan", manifest("a.csv", 5), *QUICK, preexec_fn=allow_only_small_files) as run:
        exit_code, _, errors = run.finish()
    assert exit_code == 1
    assert errors.startswith("Error: cannot write plans/a")
    assert errors.count("\n") == 1
    assert (snapshot("plans"), litter("plans")) == (before, [])
