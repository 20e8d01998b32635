"""Hands jobs to the workers, and publishes what they have written."""

from collections import deque
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from packer_cli.batch.arrival import Stamp, is_arriving, let_settle
from packer_cli.batch.outcome import Job, Outcome, Status
from packer_cli.batch.outputs import current_record, publish, publish_failure
from packer_cli.batch.pool import Pool
from packer_cli.batch.recipe import Recipe
from packer_cli.batch.worker import Answer, Task
from packer_cli.model.errors import PackError
from packer_cli.storage.locks import one_at_a_time
from packer_cli.storage.staging import OutputError, Staging, writing_to


class _Running(NamedTuple):
    job: Job
    staging: Staging
    threads: int


class Dispatcher:
    """Only this process publishes, so a worker's death cannot leave anything half-written."""

    def __init__(self, recipe: Recipe, cores: int, on_outcome: Callable[[Outcome], None]) -> None:
        self._recipe, self._cores, self._on_outcome = recipe, cores, on_outcome
        self._running: dict[Path, _Running] = {}

    def run(self, jobs: Sequence[Job], output: Path, on_compile: Callable[[], None]) -> None:
        let_settle(job.stamp for job in jobs)
        waiting = deque(jobs)
        with ExitStack() as cleanup:
            cleanup.callback(self._drop_unfinished)  # after the pool has ended its workers
            pool = cleanup.enter_context(Pool(on_compile, _shared_kernels(output, cleanup)))
            while waiting or self._running:
                free = self._cores - sum(running.threads for running in self._running.values())
                if waiting and free:
                    # Each job gets one core, until there are fewer jobs than free cores.
                    self._start(pool, threads=max(free // len(waiting), 1), job=waiting.popleft())
                else:
                    self._finish(*pool.next_answer())

    def _start(self, pool: Pool, job: Job, threads: int) -> None:
        if is_arriving(job.manifest, job.stamp):
            self._on_outcome(Outcome(job, Status.WAITING))
            return
        try:
            with writing_to(job.folder):
                staging = Staging(job.folder.parent)
        except OutputError as error:
            self._on_outcome(self._failed(job, error))
            return
        self._running[job.manifest] = _Running(job, staging, threads)
        try:
            pool.submit(Task(job.manifest, self._recipe, threads, staging.files, job.folder))
        except OSError as error:
            self._finish(job.manifest, PackError(f"no worker could be started: {error.strerror}"))

    def _finish(self, manifest: Path, answer: Answer) -> None:
        job, staging, _ = self._running[manifest]
        with staging:
            outcome = self._publish(job, staging, answer)
        del self._running[manifest]
        self._on_outcome(outcome)

    def _publish(self, job: Job, staging: Staging, answer: Answer) -> Outcome:
        if Stamp.of(job.manifest) != job.stamp:  # it changed under the worker's hands
            return Outcome(job, Status.WAITING)
        if isinstance(answer, PackError):
            return self._failed(job, answer)
        record = replace(answer, content=job.content, options=self._recipe.digest)
        try:
            with writing_to(job.folder), one_at_a_time(job.folder.parent):
                return Outcome(job, Status.PLANNED, publish(staging, record, job.manifest, job.folder))
        except OutputError as error:
            return self._failed(job, error)

    def _failed(self, job: Job, error: PackError) -> Outcome:
        """The old outputs stay if it was writing that failed, or if they are still current (--force)."""
        outcome = Outcome(job, Status.FAILED, problem=str(error))
        if isinstance(error, OutputError) or current_record(job.folder, job.content, self._recipe):
            return outcome
        try:
            publish_failure(outcome.named_problem, job.manifest, job.folder)
        except OutputError as second_error:
            return replace(outcome, problem=f"{error}\n{second_error}")
        return outcome

    def _drop_unfinished(self) -> None:
        while self._running:
            self._running.popitem()[1].staging.close()


def _shared_kernels(output: Path, cleanup: ExitStack) -> dict[str, str]:
    """Where no cache can be kept, lend the workers one for this run, or each would compile its own."""
    from packer_cli.solvers.cache import cache_folder

    if cache_folder() is None:
        with suppress(OSError):
            lent = cleanup.enter_context(Staging(output)).files
            lent.parent.chmod(0o700)  # kernels are code, and the output folder may be shared
            return {"PACK_CACHE_DIR": str(lent)}
    return {}
