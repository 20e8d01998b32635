"""One run over an inbox."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Protocol

from packer_cli.batch.arrival import Stamp
from packer_cli.batch.dispatch import Dispatcher
from packer_cli.batch.inbox import find_manifests
from packer_cli.batch.outcome import Job, Outcome, Status
from packer_cli.batch.outputs import current_record
from packer_cli.batch.recipe import Recipe, content_digest
from packer_cli.batch.summary import publish_summary
from packer_cli.planning import available_cores
from packer_cli.storage.folders import assign_folders
from packer_cli.storage.locks import claim_for_batch
from packer_cli.storage.staging import tidy, writing_to


@dataclass(frozen=True, kw_only=True)
class Batch:
    inbox: Path
    output: Path
    recipe: Recipe
    recursive: bool = False
    force: bool = False
    jobs: int | None = None  # None: one for each core
    log_file: Path | None = None


class Result(NamedTuple):
    outcomes: list[Outcome]  # in the inbox's order
    problems: list[str]  # those of no single manifest


class Watcher(Protocol):
    def compiling(self) -> None: ...

    def manifests(self, done: int, total: int) -> None:
        """How many are done of those that need planning."""

    def finished(self, outcome: Outcome) -> None: ...


def run_batch(batch: Batch, watcher: Watcher) -> Result:
    with writing_to(batch.output):
        batch.output.mkdir(parents=True, exist_ok=True)
        lock = claim_for_batch(batch.output)
    try:
        tidy(batch.output)
        problems: list[str] = []
        outcomes = _bring_up_to_date(batch, _find_jobs(batch, problems.append), watcher)
        return Result(outcomes, problems + publish_summary(outcomes, batch.output, batch.recipe.language))
    finally:
        lock.release()


def _find_jobs(batch: Batch, on_problem: Callable[[str], None]) -> list[Job]:
    manifests = find_manifests(
        batch.inbox,
        recursive=batch.recursive,
        besides=[path for path in (batch.output, batch.log_file) if path],
        on_error=lambda error: on_problem(f"cannot read the folder {error.filename}: {error.strerror}"),
    )
    labels = {manifest: manifest.relative_to(batch.inbox) for manifest in manifests}
    with writing_to(batch.output):
        folders = assign_folders(batch.output, labels)
    return [
        Job(path, labels[path], folders[path], Stamp.of(path), content_digest(path)) for path in manifests
    ]


def _bring_up_to_date(batch: Batch, jobs: Sequence[Job], watcher: Watcher) -> list[Outcome]:
    outcomes: dict[Job, Outcome] = {}
    for job in [] if batch.force else jobs:
        if record := current_record(job.folder, job.content, batch.recipe):
            outcomes[job] = Outcome(job, Status.UNCHANGED, record)
            watcher.finished(outcomes[job])
    unchanged = len(outcomes)
    due = [job for job in jobs if job not in outcomes]

    def finish(outcome: Outcome) -> None:
        outcomes[outcome.job] = outcome
        watcher.finished(outcome)
        watcher.manifests(len(outcomes) - unchanged, len(due))

    if due:
        watcher.manifests(0, len(due))
        cores = min(batch.jobs or available_cores(), available_cores())
        Dispatcher(batch.recipe, cores, finish).run(due, batch.output, watcher.compiling)
    return [outcomes[job] for job in jobs]
