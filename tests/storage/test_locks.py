"""Output folders and the kernel cache on a drive that has no locks."""

import errno
import os
import time

import pytest

from packer_cli import locking
from packer_cli.solvers import warm_up
from packer_cli.storage.locks import FolderBusyError, claim_for_batch, one_at_a_time
from packer_cli.storage.staging import Staging, tidy
from tests.cli.office import litter, wait_for


@pytest.fixture(autouse=True, params=[errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def no_locks(request, monkeypatch):
    def refuse(*_):
        raise OSError(request.param, os.strerror(request.param))

    monkeypatch.setattr("packer_cli.locking._system_lock" if os.name == "nt" else "fcntl.flock", refuse)


def test_a_second_batch_is_still_kept_out(tmp_path):
    first = claim_for_batch(tmp_path)
    with pytest.raises(FolderBusyError):
        claim_for_batch(tmp_path)
    first.release()
    claim_for_batch(tmp_path).release()


def test_the_lease_of_a_killed_run_lapses_and_that_of_a_living_one_is_renewed(tmp_path, monkeypatch):
    lease, long_ago = tmp_path / ".pack-batch.lease", (time.time() - 3600,) * 2
    lease.touch()
    os.utime(lease, long_ago)
    monkeypatch.setattr(locking, "LEASE_SECONDS", 0.2)
    living = claim_for_batch(tmp_path)
    os.utime(lease, long_ago)
    wait_for(lambda: lease.stat().st_mtime > time.time() - 60, seconds=5)
    living.release()


def test_outputs_are_published_and_a_living_runs_are_not_tidied_away(tmp_path):
    with Staging(tmp_path) as staging:
        (staging.files / "plan.json").write_text("new")
        tidy(tmp_path)
        with one_at_a_time(tmp_path):
            staging.publish(tmp_path / "a")
    assert ((tmp_path / "a/plan.json").read_text(), litter(tmp_path)) == ("new", [])


def test_processes_still_take_turns_to_compile_and_a_waiting_one_gives_up(tmp_path):
    other = locking.Lock(tmp_path / "compiling.lock")
    with warm_up._turn_to_compile(tmp_path):
        assert not other.wait(0.1)
    assert other.wait(0.1)
    other.release()
