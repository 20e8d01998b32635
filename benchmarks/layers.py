"""The layer solver on random cartons and pallets."""

import random
import time
from collections.abc import Iterator

import click

from benchmarks.measuring import print_header, print_row
from packer_cli.solvers.layers.pattern import best_layer, most_pieces, pieces_in, plain_patterns

_DECKS = ((1200, 800), (1200, 1000), (1100, 1100), (1219, 1016))  # mm
_LAYERS = 1000


@click.command()
def layers() -> None:
    """How often one layer of up to 100 cartons meets its upper bound, and how long it takes."""
    best_layer(43, 26, 7, 3)  # loads the kernels
    columns = ("Cartons a layer", "Layers", "Meet the bound", "Beat two grids", "Mean, s", "Slowest, s")
    print_header(f"{_LAYERS:,} random layers", *columns)
    results = [_measured(sizes) for sizes in _random_layers()]
    for least, most in ((1, 50), (51, 100), (1, 100)):
        _, met, gained, seconds = zip(*(row for row in results if least <= row[0] <= most), strict=True)
        times = (f"{sum(seconds) / len(seconds):.3f}", f"{max(seconds):.2f}")
        print_row([f"{least}-{most}", len(met), sum(met), sum(gained), *times])


def _measured(sizes: tuple[int, int, int, int]) -> tuple[int, bool, bool, float]:
    started = time.process_time()
    pieces = pieces_in(best_layer(*sizes))
    seconds = time.process_time() - started
    return (
        pieces,
        pieces == most_pieces(*sizes),
        pieces > max(map(pieces_in, plain_patterns(*sizes))),
        seconds,
    )


def _random_layers() -> Iterator[tuple[int, int, int, int]]:
    """Every count by area from 4 to 100 is as likely, with cartons up to 4 times as long as wide."""
    draw = random.Random(1)
    for _ in range(_LAYERS):
        length, width = draw.choice(_DECKS)
        area, ratio = length * width / draw.uniform(4, 100), draw.uniform(1, 4)
        yield length, width, int((area * ratio) ** 0.5) + 1, int((area / ratio) ** 0.5) + 1
