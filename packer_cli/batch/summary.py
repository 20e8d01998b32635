"""The summary files of a batch."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from packer_cli.batch.status import State, Status
from packer_cli.pipeline.run_config import text_digest
from packer_cli.reports.summary import SummaryRow, write_summary
from packer_cli.storage.names import FAILURE, SUMMARY_FILES, SUMMARY_RECORD
from packer_cli.storage.records import SummaryRecord
from packer_cli.storage.staging import OutputError, Staging, writing_to
from packer_cli.version import __version__
from packer_cli.wording import LANGUAGES, Language, Text, phrase


def summary_row(status: Status) -> SummaryRow:
    label, folder = status.file.label.as_posix(), status.file.folder
    if status.record:
        return replace(SummaryRow(**status.record.summary), manifest=label, folder=folder.name)
    if status.state is State.WAITING:
        return SummaryRow.waiting(label)
    has_message = os.path.lexists(folder / FAILURE)
    return SummaryRow.failed(label, status.named_problem, folder.name if has_message else "")


def summary_language(statuses: Sequence[Status], chosen: Language | None) -> Language:
    """Unless one is chosen, that of most manifests."""
    counts = Counter(status.record.language for status in statuses if status.record)
    return chosen or max(LANGUAGES, key=lambda language: counts[language])


def publish_summary(statuses: Sequence[Status], output: Path, chosen: Language | None) -> list[Text]:
    """Write the summary unless it is up to date. Returns what went wrong."""
    rows, language = list(map(summary_row, statuses)), summary_language(statuses, chosen)
    record = SummaryRecord(text_digest(repr((__version__, language, rows))))
    present = [name for name in SUMMARY_FILES if os.path.lexists(output / name)]
    if present and not os.path.lexists(output / SUMMARY_RECORD):
        return [phrase("command.batch.foreign_summary", path=output / present[0])]
    if SummaryRecord.read(output) == record and len(present) == len(SUMMARY_FILES):
        return []
    try:
        with writing_to(output), Staging(output) as staging:
            write_summary(rows, staging.files, language)
            _publish_record(SummaryRecord(), staging)
            problems = list(_publish_each(staging, output))
            if not problems:
                _publish_record(record, staging)
            return problems
    except OutputError as error:
        return [error.text]


def _publish_each(staging: Staging, output: Path) -> Iterator[Text]:
    """A summary that is open in Excel does not hold up the others."""
    for name in SUMMARY_FILES:
        try:
            with writing_to(output):
                staging.publish_file(name)
        except OutputError as error:
            yield error.text


def _publish_record(record: SummaryRecord, staging: Staging) -> None:
    record.write(staging.files)
    staging.publish_file(SUMMARY_RECORD)
