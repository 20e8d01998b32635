from collections import Counter

import pytest
from hypothesis import given, settings

from packer_cli.check import check_plan
from packer_cli.model.settings import BEST, SOLVERS
from packer_cli.planning import plan_load
from tests.planning.cargo import manifests, pieces, settings_for


@pytest.mark.parametrize("solver", [*SOLVERS, BEST])
def test_every_plan_is_valid_and_loses_no_cargo(solver):
    @settings(max_examples=40)
    @given(manifests, settings_for(solver))
    def holds(manifest, chosen):
        plan = plan_load(manifest, chosen)
        assert check_plan(plan) == []
        counts = Counter(piece.line for piece in pieces(plan))
        counts.update({left.line: left.quantity for left in plan.unloaded})
        assert counts == {line.number: line.quantity for line in manifest.lines}
        if chosen.max_containers is None and all(kind.available is None for kind in chosen.container_types):
            assert all(left.reason.fits_no_container for left in plan.unloaded)

    holds()


@settings(max_examples=15)
@given(manifests, settings_for(BEST))
def test_the_number_of_threads_does_not_change_the_plan(manifest, chosen):
    assert plan_load(manifest, chosen, threads=1) == plan_load(manifest, chosen, threads=3)
