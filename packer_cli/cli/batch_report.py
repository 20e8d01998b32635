"""What a batch prints and logs, and its exit code."""

from packer_cli.batch.log import Log
from packer_cli.batch.outcome import Outcome, Status
from packer_cli.batch.run import Batch, run_batch
from packer_cli.batch.summary import summary_language, summary_row
from packer_cli.cli.exits import Exit
from packer_cli.cli.messages import Feedback, complain, tell_cargo_left
from packer_cli.model.text import Text
from packer_cli.reports.console import echo, readable
from packer_cli.reports.summary import summary_text
from packer_cli.storage.locks import FolderBusyError

_SKIPPED = Text(
    "Skipped as unchanged: {} (--force plans them again)\n",
    "未改动而跳过：{} 份（加上 --force 可重新计算）\n",
)


class _Watcher(Feedback):
    def __init__(self, quiet: bool, log: Log) -> None:
        super().__init__(quiet)
        self._log = log

    def finished(self, outcome: Outcome) -> None:
        self._log.outcome(outcome)
        if outcome.status is Status.FAILED:
            self.clear()
            complain(outcome.named_problem)


def run_and_report(batch: Batch, *, quiet: bool, require_all: bool) -> Exit:
    log = Log(batch.log_file)
    try:
        with _Watcher(quiet, log) as watcher:
            outcomes, problems = run_batch(batch, watcher)
    except FolderBusyError as error:
        log.write("busy", str(error))
        if not quiet:  # a long run overlapping the next is nothing for cron to mail about
            echo(str(error), err=True)
        return Exit.BUSY
    if not quiet:
        _print_summary(batch, outcomes, is_written=not problems)
    for problem in problems:
        log.write(Status.FAILED, problem)
    for problem in filter(None, [*problems, log.problem]):
        complain(problem)
    has_cargo_left = require_all and _name_cargo_left(outcomes)
    if problems or log.problem or any(outcome.status is Status.FAILED for outcome in outcomes):
        return Exit.FAILED
    return Exit.CARGO_LEFT if has_cargo_left else Exit.OK


def _print_summary(batch: Batch, outcomes: list[Outcome], *, is_written: bool) -> None:
    language = summary_language(outcomes, batch.recipe.language)
    if skipped := sum(outcome.status is Status.UNCHANGED for outcome in outcomes):
        echo(_SKIPPED.say(readable(language)).format(skipped))
    echo(summary_text(list(map(summary_row, outcomes)), language, batch.output if is_written else None))


def _name_cargo_left(outcomes: list[Outcome]) -> bool:
    short = [row for row in map(summary_row, outcomes) if row.left]
    for row in short:
        tell_cargo_left(row.manifest, row.left or 0)
    return bool(short)
