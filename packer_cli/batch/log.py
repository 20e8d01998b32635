"""--log-file: a timestamped line for each manifest."""

from datetime import datetime
from pathlib import Path

from packer_cli.batch.status import Status
from packer_cli.batch.summary import summary_row
from packer_cli.reports.console import plain
from packer_cli.wording import Text, phrase


class Log:
    """A log that cannot be written stops nothing: `problem` says so at the end."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self.problem: Text | None = None

    def status(self, status: Status) -> None:
        if self._path:
            self.write(status.state, _details(status))

    def write(self, status: str, details: str) -> None:
        if not self._path:
            return
        now = datetime.now().astimezone().isoformat(timespec="seconds")
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            # Opened for each line, so that it can be rotated, and a killed run loses none.
            with self._path.open("a", encoding="utf-8") as file:
                file.write(f"{now} {status:<9} {plain(details)}\n")
        except OSError as error:
            self.problem = phrase("command.batch.unwritable_log", path=self._path, cause=error.strerror)


def _details(status: Status) -> str:
    row = summary_row(status)
    if row.is_planned:
        figures = f"utilization {row.utilization:.1%}, containers {row.containers}, pieces left {row.left}"
        return f"{row.manifest}: {figures}, folder {row.folder}"
    return row.problem.replace("\n", " | ") or f"{row.manifest}: still being copied"
