"""One manifest, or one stored plan, to its folder."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePath

from packer_cli.batch.outputs import publish, publish_failure, write_outputs
from packer_cli.batch.recipe import Recipe, content_digest
from packer_cli.model.cargo import Manifest
from packer_cli.model.errors import ManifestError
from packer_cli.model.plan import Plan
from packer_cli.model.text import Language
from packer_cli.reports import write_reports
from packer_cli.storage.folders import assign_folders
from packer_cli.storage.locks import one_at_a_time
from packer_cli.storage.records import read_record
from packer_cli.storage.staging import OutputError, Staging, tidy, writing_to


def plan_file(
    manifest: Path, output: Path, recipe: Recipe, search: Callable[[Manifest], Plan]
) -> tuple[Plan, Path]:
    """Read, search and publish. Returns the plan and its folder."""
    content = content_digest(manifest)
    tidy(output)
    try:
        cargo = recipe.read(manifest)
    except ManifestError as error:
        _withdraw_plan(manifest, content, output, str(error))
        raise
    with writing_to(output):
        staging = Staging(output)  # before the search, so that a folder we cannot write costs no wait
    with staging:
        plan = search(cargo)
        with writing_to(_folder(manifest, output)):
            record = replace(write_outputs(plan, staging.files), content=content, options=recipe.digest)
            with one_at_a_time(output):
                folder = _folder(manifest, output)
                publish(staging, record, manifest, folder)
    return plan, folder


def write_reports_again(plan: Plan, folder: Path, language: Language) -> None:
    record = read_record(folder)
    # Only beside a manifest's folder is the parent ours to write in, which lets the two be swapped.
    parent = folder.resolve().parent if record else folder
    tidy(parent)
    with writing_to(folder), Staging(parent) as staging:
        write_reports(plan, staging.files, language)
        with one_at_a_time(parent):
            staging.publish(folder.resolve())


def _folder(manifest: Path, output: Path) -> Path:
    return assign_folders(output, {manifest: PurePath(manifest.name)})[manifest]


def _withdraw_plan(manifest: Path, content: str, output: Path, message: str) -> None:
    """A plan is withdrawn when its manifest has changed, not when an option or the path was mistyped."""
    if content:
        with suppress(OutputError):  # the manifest's own problem is the one to show
            folder = _folder(manifest, output)
            if (record := read_record(folder)) and record.content != content:
                publish_failure(message, manifest, folder)
