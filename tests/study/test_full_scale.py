"""The prism layers and the limit of y+ at a ship's Reynolds number."""

import math

import pytest
from studies import write_study

from narrows.results.case_cautions import greatest_yplus
from narrows.sweep.plan import make_plan


def planned(folder, lpp, speed):
    keys = {"hulls": {"a": {"form": "wigley", "lpp": lpp}}, "speed": speed, "grid": "coarse"}
    plan = make_plan(write_study(folder, channel="open", **keys), out=folder / "out")
    (case,) = plan.cases
    return plan.recipe(case).variables("standard"), plan.fingerprints.of_mesh(case)


def test_a_ship_gets_a_first_layer_half_as_thick_as_a_models(tmp_path):
    def first_layer(variables):
        return variables["layer_growth"] ** (1 - variables["layers"])

    (model, _), (ship, ship_mesh) = planned(tmp_path, 7, 1.2), planned(tmp_path, 300, 5)
    assert (first_layer(model), first_layer(ship)) == (1 / 4, 1 / 8)
    assert model["inflow"]["nuTilda"] == 3 * model["nu"]
    # A mesh does not depend on the speed, unless that changes its layers.
    assert planned(tmp_path, 300, 4)[1] == ship_mesh != planned(tmp_path, 300, 0.1)[1]


@pytest.mark.parametrize("reynolds", [1e8, 1e9])
def test_the_limit_of_yplus_is_near_a_tenth_of_the_log_laws_boundary_layer(reynolds):
    """Schlichting's local friction, in the log law with Coles's wake (κ 0.41, B 5, Π 0.55)."""
    friction = (2 * math.log10(reynolds / 2) - 0.65) ** -2.3
    thickness = math.exp(0.41 * (math.sqrt(2 / friction) - 5) - 2 * 0.55)
    assert greatest_yplus(reynolds) == pytest.approx(0.1 * thickness, rel=0.35)
    assert greatest_yplus(1e7) == 300
