"""How cores and kernels are shared out, seen by a pool that only takes notes."""

from pathlib import Path

import pytest

from packer_cli.batch import dispatch, run
from packer_cli.model.errors import PackError
from packer_cli.solvers import cache
from tests.cli.office import litter, manifest, pack


class NotingPool:
    def __init__(self):
        self.running, self.threads, self.most_threads, self.environment = [], [], 0, None

    def __call__(self, on_compile, environment):
        self.environment = environment
        return self

    def __enter__(self):
        return self

    def __exit__(self, *_):
        pass

    def submit(self, task):
        self.running.append(task)
        self.threads.append(task.threads)
        self.most_threads = max(self.most_threads, sum(task.threads for task in self.running))

    def next_answer(self):
        return self.running.pop(0).manifest, PackError("not planned")


@pytest.fixture
def pool(monkeypatch):
    monkeypatch.setattr(dispatch, "Pool", noting := NotingPool())
    monkeypatch.setattr(run, "available_cores", lambda: 4)
    return noting


@pytest.mark.parametrize(
    ("options", "threads", "cores"),
    [
        ((), [4], 4),
        ((), [1, 1, 2], 4),
        ((), [1] * 9, 4),
        (("--jobs", 1), [1, 1], 1),
        (("--jobs", 2), [2], 2),
        (("--jobs", 64), [2, 2], 4),
    ],
)
def test_cores_are_all_used_and_never_oversubscribed(pool, options, threads, cores):
    for number in range(len(threads)):
        manifest(f"inbox/{number}.csv")
    pack("batch", "inbox", *options)
    assert (pool.threads, pool.most_threads) == (threads, cores)


def test_workers_share_one_cache_for_the_run_where_none_can_be_kept(pool, monkeypatch):
    monkeypatch.setattr(cache, "cache_folder", lambda: None)
    manifest("inbox/a.csv")
    pack("batch", "inbox")
    assert Path(pool.environment["PACK_CACHE_DIR"]).is_relative_to(Path("plans").resolve())
    assert litter("plans") == []
