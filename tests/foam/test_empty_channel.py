"""The stream of a channel with no ship, solved by OpenFOAM."""

import pytest
from studies import QUICK, write_study

from narrows.foam.empty_channel import speed_ratio
from narrows.foam.install import find_openfoam
from narrows.foam.programs import Runner
from narrows.sweep.plan import make_plan

pytestmark = pytest.mark.openfoam

# Narrow beside its length, so that the stream outside the boundary layers is nearly uniform.
WIDTH, DEPTH, UPSTREAM, SPEED, VISCOSITY = 0.8, 0.4, 2.4, 0.629, 1.1386e-6


def ratio(folder, walls):
    channel = {"width": WIDTH, "depth": DEPTH, "walls": walls, "upstream": UPSTREAM}
    study = write_study(folder, **QUICK, channel=channel, sweeps={"a": {}})
    plan = make_plan(study, folder / "out")
    found = speed_ratio(folder, plan.recipe(plan.cases[0]), Runner(find_openfoam()))
    assert not (folder / "empty-channel").exists()
    return found


def test_the_stream_is_displaced_as_by_turbulent_flat_plates(tmp_path):
    # The one-seventh power law (Schlichting, Boundary-Layer Theory).
    displacement = 0.046 * UPSTREAM / (SPEED * UPSTREAM / VISCOSITY) ** 0.2
    expected = WIDTH * DEPTH / ((WIDTH - 2 * displacement) * (DEPTH - displacement))
    assert ratio(tmp_path, "no-slip") - 1 == pytest.approx(expected - 1, rel=0.15)


def test_moving_walls_leave_the_stream_as_it_is(tmp_path):
    assert ratio(tmp_path, "moving") == pytest.approx(1, abs=1e-5)
