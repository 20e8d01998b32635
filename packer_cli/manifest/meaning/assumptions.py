"""Notes on what a manifest leaves unsaid, and what the plan makes of that."""

from collections.abc import Iterable, Sequence

from packer_cli.manifest.findings import Findings, rows_named
from packer_cli.manifest.layout.choice import Layout
from packer_cli.manifest.layout.rows import Rows, Skip
from packer_cli.manifest.meaning.measures import Measured
from packer_cli.manifest.meaning.rules import Rules
from packer_cli.manifest.meaning.sense import Cargo, Scale
from packer_cli.manifest.options import ReadOptions
from packer_cli.model.cargo import Position

Described = Sequence[tuple[Measured, Rules]]


def _note_rows(findings: Findings, rows: Iterable[int], en: str, zh: str) -> None:
    """`{rows}` in a sentence stands for the rows. With none, there is nothing to say."""
    if rows := list(rows):
        named = rows_named(rows)
        findings.note(en.format(rows=named.en), zh.format(rows=named.zh))


def note_rows(layout: Layout, rows: Rows, findings: Findings) -> None:
    _note_rows(
        findings,
        rows.unlabelled_totals,
        "Taken for totals, though not labelled so: {rows}.",
        "{rows}没有品名，已按合计行处理。",
    )
    _note_rows(
        findings,
        rows.of_kind(Skip.ZERO),
        "Left out, as the quantity is 0: {rows}.",
        "{rows}的件数为 0，未计入。",
    )
    _note_rows(
        findings,
        (row for entry in rows.entries if len(entry) > 1 for row in entry),
        "Articles in {rows} share packages, which were counted once.",
        "{rows}的货品合装，包装只计一次。",
    )
    _note_rows(
        findings,
        (entry[0] for entry in rows.entries if entry[0] in layout.table.sheet.hidden_rows),
        "Hidden cargo was read like the rest: {rows}. Delete what is not to be shipped.",
        "隐藏的{rows}已照常计入。如不发货，请删除这些行。",
    )
    _note_rows(
        findings,
        rows.of_kind(Skip.HIDDEN),
        "Hidden cargo was left out, as the sheet's total leaves it out: {rows}.",
        "表中合计不含隐藏的{rows}，故未计入。",
    )


def note_weights(cargo: Cargo, scale: Scale, lines: Described, findings: Findings) -> None:
    if not cargo.weighed:
        findings.note(
            "No weights are given, so payload and top loads cannot be checked, and balance goes by volume.",
            "清单没有重量：无法校验载重和承重，重心按体积估算。",
        )
        return
    _note_rows(
        findings,
        (line.rows[0] for line, _ in lines if line.weight is None),
        "The weight is blank or 0 in {rows}. Those pieces count as weightless for payload, top loads and "
        "balance, so the real load is heavier.",
        "{rows}的重量为空或 0。计算载重、承重和重心时按 0 计，实际装载会更重。",
    )
    _note_rows(
        findings,
        cargo.shares if scale.basis == "line" else (),
        "One weight is merged over {rows}, and was shared among those lines by volume.",
        "{rows}共用合并的重量，已按体积分摊。",
    )


def note_defaults(lines: Described, options: ReadOptions, findings: Findings) -> None:
    unturned = [line.rows[0] for line, rules in lines if rules.rotations is None and not options.orientation]
    if len(unturned) == len(lines):
        findings.note(
            "No orientation is given, so pieces stay upright. If they may be tipped, use --orientation any.",
            "未注明码放要求，货物一律正放。如可侧放或立放，请加 --orientation any。",
        )
    else:
        _note_rows(
            findings,
            unturned,
            "No orientation is given in {rows}, so those stay upright. --orientation any changes that.",
            "{rows}未注明码放要求，按正放处理。可用 --orientation any 更改。",
        )
    unpacked = [line.rows[0] for line, rules in lines if rules.package is None]
    if len(unpacked) == len(lines):
        findings.note(
            "No kind of package is given, so pieces are planned as cartons.",
            "未注明包装类别，一律按纸箱处理。",
        )
    else:
        _note_rows(
            findings,
            unpacked,
            "No kind of package is given in {rows}, so those pieces are planned as cartons.",
            "{rows}未注明包装类别，按纸箱处理。",
        )
    _note_rows(
        findings,
        (line.rows[0] for line, _ in lines if line.is_round),
        "Round pieces are planned as the box around them: {rows}.",
        "{rows}的圆形货物按外接长方体计算。",
    )


def note_blank_stops(lines: Described, findings: Findings) -> None:
    if not any(rules.stop for _, rules in lines):
        return
    blank = [(line.rows[0], rules.position is Position.DOOR) for line, rules in lines if rules.stop is None]
    _note_rows(
        findings,
        (row for row, at_door in blank if not at_door),
        "No stop is given in {rows}, so that cargo stays on board to the end and is loaded first.",
        "{rows}未填卸货顺序，视为最后卸货，最先装箱。",
    )
    _note_rows(
        findings,
        (row for row, at_door in blank if at_door),
        "No stop is given in {rows}, but that cargo is wanted at the door, so it is unloaded first.",
        "{rows}未填卸货顺序，但要求靠门，视为最先卸货。",
    )
