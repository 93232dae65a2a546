"""A turning case and a propelled case, on the draft grid."""

import math

import numpy as np
import pytest
from studies import forces, kvlcc2, write_study

from narrows.foam.disk import Disk, Load
from narrows.mesh.polymesh import cell_centres
from narrows.sweep.plan import make_plan

pytestmark = [pytest.mark.openfoam, pytest.mark.xdist_group("tank")]

K_T = [0.2931, -0.2753, -0.1385]
SPEED, DIAMETER = 1.179, 0.216
PROPELLER = {"diameter": DIAMETER, "x": 0.14, "z": 0.127, "K_T": K_T}


@pytest.fixture(scope="module")
def folder(tmp_path_factory, narrows):
    folder = tmp_path_factory.mktemp("tank")
    study = write_study(
        folder,
        hulls={"tanker": {"form": "s-cb81", "lpp": 7, "propeller": PROPELLER}},
        speed=SPEED,
        channel="open",
        solver={"tolerance": 0.02},
        sweeps={
            "turn": {"yaw_rate": [0.4, -0.4]},
            "straight": {"rpm": ["self-propelled"], "rudder_angle": [0, 10]},
        },
    )
    narrows("run", study, "--out", folder / "out")
    return folder


@pytest.fixture(scope="module")
def rows(folder):
    return forces(folder / "out").to_dict("records")


def test_a_turn_is_damped_as_in_the_tank(rows):
    # Yasukawa and Yoshimura (2015): N'_r r' + N'_rrr r'³ for the KVLCC2.
    assert rows[0]["N"] == pytest.approx(-0.049 * 0.4 - 0.013 * 0.4**3, rel=0.2)
    # (Y'_r − m'_x) r' + Y'_rrr r'³, likewise.
    assert rows[0]["Y"] == pytest.approx(0.061 * 0.4 + 0.008 * 0.4**3, rel=0.2)
    assert (rows[1]["Y"], rows[1]["N"], rows[1]["mesh"]) == (
        -rows[0]["Y"],
        -rows[0]["N"],
        "mirrored",
    )


def test_the_propeller_balances_the_resistance_on_its_own_curve(rows):
    row = rows[2]
    assert abs(row["X"]) < 0.04 * row["thrust"]
    assert row["wake_fraction"] == pytest.approx(0.40, rel=0.25)  # the tank's
    rps = row["rpm"] / 60
    advance = SPEED * (1 - row["wake_fraction"]) / (rps * DIAMETER)
    thrust = math.fsum(k * advance**n for n, k in enumerate(K_T)) * rps**2 * DIAMETER**4
    assert row["thrust"] == pytest.approx(thrust / (0.5 * 7 * 0.455 * SPEED**2), rel=1e-3)


def test_a_turned_rudder_gives_the_tanks_moment_and_leaves_the_propeller_as_it_was(rows):
    straight, steered = rows[2:]
    # HMRI's KVLCC2, with a rudder of about this size: Y' −0.0085 and N' 0.0050 at 10°.
    # The stand-in on `draft` gives 31 and 44 % less; the real hull on `coarse`, 2 and 19 % less.
    assert steered["Y"] - straight["Y"] == pytest.approx(-0.0085, rel=0.35)
    assert steered["N"] - straight["N"] == pytest.approx(0.0050, rel=0.5)
    assert steered["rpm"] == straight["rpm"]
    assert steered["wake_fraction"] == pytest.approx(straight["wake_fraction"], abs=0.03)


def test_the_disk_gives_its_thrust_and_pushes_hardest_in_the_wake_above_the_shaft(folder, rows):
    row, plan = rows[2], make_plan(folder / "study.yaml", folder / "out")
    recipe, case = plan.recipe(plan.cases[2]), folder / "out/cases" / row["case"]
    disk, thrust = Disk(case, recipe), row["thrust"] * recipe.force_scale
    even = Load(row["rpm"] / 60, thrust, SPEED * (1 - row["wake_fraction"]))
    suited = disk.suited_load(even, str(row["iterations"]), thrust)
    centres = cell_centres(case)
    depths = [centres[cells, 2].mean() for cells in disk.zones.values()]
    evenly, pushes = (np.array(list(disk.body_forces(each).values())) for each in (even, suited))
    assert pushes.sum(axis=0) == pytest.approx([-thrust, 0, 0])
    assert depths @ pushes[:, 0] / -thrust < depths @ evenly[:, 0] / -thrust - 0.002 * DIAMETER


@pytest.mark.slow
def test_the_rudders_force_is_hmris_and_grows_evenly(tmp_path, narrows, reference_data):
    hull = kvlcc2(reference_data, "kvlcc2.igs") | {"lpp": 7, "draught": 0.455}
    hull |= {"rudder": {"span": 0.345, "area": 0.0658}, "propeller": PROPELLER}
    study = write_study(
        tmp_path,
        hulls={"kvlcc2": hull},
        speed=SPEED,
        channel="open",
        grid="coarse",
        solver={"turbulence": "k-omega-sst", "warm_start": False},
        sweeps={"helm": {"rudder_angle": [5, 10], "rpm": [615]}},
    )
    narrows("run", study, "--out", tmp_path / "out")
    half, whole = forces(tmp_path / "out")["Y"]
    assert whole == pytest.approx(-0.0085, rel=0.12)  # half of HMRI's change from −10° to 10°
    assert half == pytest.approx(whole / 2, rel=0.15)
