"""The BR classes: ours with and without support, and the peer, on the same problems and time."""

from statistics import fmean

import click

from benchmarks import peer
from benchmarks.instances import BR_CONTAINER, br_problem
from benchmarks.measuring import percent, print_header, print_row, timed_plan
from packer_cli.model.settings import Settings

GROUPS = {"BR1-7": range(1, 8), "BR8-15": range(8, 16), "BR1-15": range(1, 16)}


@click.command()
@click.option(
    "--problems", default=(1, 5), nargs=2, show_default=True, help="First and last. Tune above 100."
)
@click.option("--seconds", default=10.0, show_default=True)
@click.option("--support", "supports", default=(1.0, 0.0), multiple=True, show_default=True)
@click.option("--peer/--no-peer", "with_peer", default=peer.IS_INSTALLED, help="Default: if it is installed.")
def br(problems: tuple[int, int], seconds: float, supports: tuple[float, ...], with_peer: bool) -> None:
    """Fill on Bischoff and Ratcliff's problems, beside PackingSolver's."""
    columns = [f"pack, support {support:g}" for support in supports]
    columns += ["PackingSolver", "its floating pieces"] * with_peer
    print_header(f"Problems {problems[0]} to {problems[1]}, {seconds:g} s each, in %", "Class", *columns)
    means, longest = {}, 0.0
    for br_class in GROUPS["BR1-15"]:
        rows = []
        for number in range(problems[0], problems[1] + 1):
            manifest = br_problem(br_class, number)
            runs = [timed_plan(manifest, _settings(support, seconds)) for support in supports]
            theirs = peer.run_peer(manifest, BR_CONTAINER, seconds) if with_peer else ()
            rows.append([*(run.plan.utilization for run in runs), *theirs])
            longest = max(longest, *(run.seconds for run in runs))
        means[br_class] = [fmean(column) for column in zip(*rows, strict=True)]
        print_row([f"BR{br_class}", *(percent(mean, 2) for mean in means[br_class])])
    for name, classes in GROUPS.items():
        by_column = zip(*(means[br_class] for br_class in classes), strict=True)
        print_row([name, *(percent(fmean(column), 2) for column in by_column)])
    click.echo(f"\nOur longest run took {longest:.2f} s.")


def _settings(support: float, seconds: float) -> Settings:
    return Settings(container_types=(BR_CONTAINER,), support=support, time_limit=seconds, geometry_only=True)
