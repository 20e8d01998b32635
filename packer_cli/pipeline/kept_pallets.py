"""The search of a replanning run, and what it needs where the earlier plan built pallets.

A pallet on board must not be built again. So its cartons are taken out of the manifest, and the pallet is
added as a line of its own. After the search, the plan is told again which cartons it holds.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from packer_cli.check import check_plan
from packer_cli.model.cargo import CargoLine, Manifest
from packer_cli.model.plan import BuiltPallet, KeptLoad, Palletised, Plan
from packer_cli.model.settings import Settings
from packer_cli.pipeline.replanning import Replanning, Stock
from packer_cli.wording import listing, phrase


def replanned(
    replanning: Replanning,
    manifest: Manifest,
    settings: Settings,
    search: Callable[[Manifest, Sequence[KeptLoad]], Plan],
) -> Plan:
    """`search` plans a manifest around the kept cargo. Without pallets, it gets the manifest as it is."""
    on_board = _on_board(replanning, manifest)
    taken = Counter(carton.line for pallet in on_board.elements() for carton in pallet.placements)
    lines = [replace(line, quantity=max(line.quantity - taken[line.number], 0)) for line in manifest.lines]
    ready = dict(enumerate(on_board, len(lines) + 1))
    for number, pallet in ready.items():
        piece = _reweighed(replanning.earlier, pallet, manifest)
        lines.append(replace(piece, number=number, quantity=on_board[pallet], filler=False))
    rest = replace(manifest, lines=tuple(lines))
    kept = replanning.kept_loads(rest, settings)
    plan = replanning.with_notes(search(rest, kept), kept)
    if ready and plan.palletised:
        plan = _with_cartons(plan, plan.palletised, ready, manifest)
        replanning.refuse([fault.text for fault in check_plan(plan)], "fleet.keep.broken", manifest)
    return plan


def _on_board(replanning: Replanning, manifest: Manifest) -> Counter[BuiltPallet]:
    """The kept pallets, with their cartons under the new manifest's line numbers."""
    if not (contents := replanning.earlier.palletised):
        return Counter()
    pieces, stock = replanning.kept_pieces(), Stock(contents.lines, manifest.lines)
    stock.reserve(contents.cartons({pallet.line: pieces[pallet.line] for pallet in contents.pallets}))
    replanning.refuse(stock.shortages(), "fleet.keep.missing", manifest)
    return Counter(
        replace(pallet, placements=stock.take(pallet.placements))
        for pallet in contents.pallets
        for _ in range(pieces[pallet.line])
    )


def _reweighed(earlier: Plan, pallet: BuiltPallet, manifest: Manifest) -> CargoLine:
    """The changed manifest may have corrected a weight."""
    cartons = sum(count * (manifest.lines[number - 1].weight or 0) for number, count in pallet.counts.items())
    piece = earlier.line(pallet.line)
    return replace(piece, weight=round(cartons + pallet.kind.own_weight, 6)) if cartons else piece


def _with_cartons(
    plan: Plan, contents: Palletised, ready: dict[int, BuiltPallet], manifest: Manifest
) -> Plan:
    """The search took the kept pallets for loose pieces. `ready` has them by the lines that were added."""
    kept = {line: ready[source] for line, source in contents.loose if source in ready}
    contents = replace(
        contents,
        pallets=(*contents.pallets, *(replace(pallet, line=line) for line, pallet in kept.items())),
        loose=tuple(each for each in contents.loose if each.line not in kept),
        height=max(contents.height, *(plan.line(line).size.z for line in kept)),
        lines=manifest.lines,
    )
    lines = tuple(
        replace(line, name=f"P{line.number} {line.name.partition(' ')[2]}") if line.number in kept else line
        for line in plan.lines
    )
    marks = [phrase("pallet.note.was", now=line, earlier=pallet.line) for line, pallet in kept.items()]
    notes = (phrase("pallet.note.kept", marks=listing(marks)), *plan.notes)
    return replace(plan, lines=lines, palletised=contents.with_fillers_counted(lines), notes=notes)
