"""The whole pipeline on the built-in tanker, on the draft grid."""

import json

import numpy as np
import pytest
from studies import forces, write_study

from narrows import plan_study
from narrows.results.store import open_results

pytestmark = [pytest.mark.openfoam, pytest.mark.xdist_group("tanker")]

SWEEPS = {
    "width": {"drift": [10], "width": [2, 8]},
    "wall": {"drift": [10], "offset": [0, 0.003, 0.65]},
}


@pytest.fixture(scope="module")
def run(tmp_path_factory, narrows):
    folder = tmp_path_factory.mktemp("tanker")
    (folder / "tank.csv").write_text("synthetic\nbeta,Y',N'\n0,0,0\n10,0.06,0.024\n20,0.17,0.045\n")
    experiments = [{"file": "tank.csv", "label": "Synthetic tank"}]
    study = write_study(folder, sweeps=SWEEPS, experiments=experiments)
    done = narrows("run", study, "--json", cwd=folder)
    return folder / "results" / "study", done


@pytest.fixture(scope="module")
def table(run):
    return forces(run[0]).set_index(["width", "offset"])


def test_overlapping_sweeps_share_cases_and_one_mesh(run, table):
    assert list(table["status"]) == ["converged"] * 4
    assert list(table["mesh"]) == ["base", "moved", "moved", "moved"]
    assert list(table["start"]) == ["cold", "warm", "warm", "warm"]
    assert len(list(run[0].glob("*/*/log.snappyHexMesh"))) == 1


def test_output_is_one_json_object_and_plain_progress(run, table):
    cases = json.loads(run[1].stdout)["cases"]
    assert [case["Y"] for case in cases] == pytest.approx(list(table["Y"]))
    assert "[4/4]" in run[1].stderr
    assert "\x1b" not in run[1].stderr


def test_the_plan_foresees_the_cells(run, table, tmp_path):
    plan = plan_study(run[0].parents[1] / "study.yaml", out=tmp_path / "unsolved")
    assert [case["cells"] for case in plan.cases] == pytest.approx(list(table["cells"]), rel=0.3)


def test_forces_are_those_of_a_tanker(table):
    # NMRI measured 0.054 and 0.021 on the bare hull in open water; rudder and walls add to both.
    assert 0.054 < table.Y[2, 0] < 0.08
    assert 0.021 < table.N[2, 0] < 0.03


def test_forces_are_those_of_the_validated_method(table):
    """If this fails, the method has changed: run `make test-slow`, and renew the docs' figures."""
    assert (table.Y[2, 0], table.N[2, 0]) == pytest.approx((0.0622, 0.0234), rel=0.02)
    assert (table.Y[2, 0.65], table.N[2, 0.65]) == pytest.approx((0.1002, 0.0309), rel=0.02)


def test_the_turbulence_does_not_flip(run):
    results = open_results(run[0])
    for name in results.forces["case"]:
        assert results.case(name).history["residual_nuTilda"].iloc[-1] < 1e-3


def test_walls_raise_the_forces(table):
    assert table.Y[8, 0] < table.Y[2, 0] < table.Y[2, 0.65]
    assert table.N[8, 0] < table.N[2, 0] < table.N[2, 0.65]


def test_friction_is_near_the_ittc_line(table):
    friction = 0.075 / (np.log10(0.629 * 2 / 1.139e-6) - 2) ** 2
    wetted_over_ld = 27194 / (320 * 20.8)
    assert table.X_hull_friction[8, 0] == pytest.approx(-friction * wetted_over_ld, rel=0.12)


def test_three_millimetres_change_next_to_nothing(table):
    for load in "YN":
        assert table[load][2, 0.003] == pytest.approx(table[load][2, 0], rel=0.003)


def test_the_saved_flow_agrees_with_the_solver_and_parts_add_up(run):
    results = open_results(run[0])
    for row in results.forces.to_dict("records"):
        history = results.case(row["case"]).history.to_dict("list")
        assert len(history["iteration"]) == row["iterations"]
        assert history["residual_p"][-1] < history["residual_p"][0]
        for load in "XYN":
            assert row[load] == pytest.approx(history[load][-1], rel=0.005)
            parts = [
                f"{load}_{p}_{k}" for p in ("hull", "rudder") for k in ("pressure", "friction")
            ]
            assert sum(row[part] for part in parts) == pytest.approx(row[load])


def test_side_force_along_the_length_gives_force_and_moment(run):
    results = open_results(run[0])
    row = results.forces.iloc[0]
    along = results.case(row["case"]).side_force
    assert np.trapezoid(along["dY_dx"], along["x"]) == pytest.approx(row["Y"], rel=1e-4)
    # The rest of N is the moment of the lengthwise forces.
    assert np.trapezoid(along["x"] * along["dY_dx"], along["x"]) == pytest.approx(row["N"], rel=0.2)


def test_pressure_stagnates_at_the_bow(run):
    results = open_results(run[0])
    hull = results.case(results.forces["case"][0]).surface("hull")
    assert hull.cp.max() == pytest.approx(1, abs=0.2)
    assert hull.points[hull.cp.argmax(), 0] > 0.9


def test_the_gap_and_the_wall_layers_are_resolved(table):
    near = table.loc[2, 0.65]
    assert near["clearance_bow"] < 0.03
    assert near["gap_cells"] >= 8
    assert near["yplus_walls"] < 300
    assert near["layer_coverage"] > 0.85


def test_the_report_shows_the_experiment_and_the_stand_in(run):
    page = (run[0] / "report.html").read_text()
    assert "Synthetic tank" in page
    assert "stand-in" in page


@pytest.mark.slow
@pytest.mark.parametrize("points", [{"offset": [0.65]}, {"width": [2, 8]}])
def test_warm_starts_agree_with_cold_solves_three_times_as_long(table, tmp_path, narrows, points):
    sweeps = {"one": {"drift": [10], **points}}
    length = 3 * int(table["iterations"].max())
    solver = {"warm_start": False, "min_iterations": length}
    narrows("run", write_study(tmp_path, sweeps=sweeps, solver=solver), "--out", tmp_path / "out")
    cold = forces(tmp_path / "out").set_index(["width", "offset"])
    assert set(cold["start"]) == {"cold"}
    assert cold["iterations"].min() >= length
    for load in "YN":
        assert list(table[load][cold.index]) == pytest.approx(list(cold[load]), rel=0.01)


@pytest.mark.slow
def test_the_corner_between_the_floor_and_a_very_near_wall_does_not_diverge(tmp_path, narrows):
    sweeps = {"one": {"drift": [30], "offset": [0.421]}}
    study = write_study(tmp_path, sweeps=sweeps, mesh={"reuse": False})
    narrows("run", study, "--out", tmp_path / "out")
    results = open_results(tmp_path / "out")
    row = results.forces.iloc[0]
    assert row["numerics"] == "standard"
    # Clauser's outer eddy viscosity, 0.0168 U δ*, for a layer as thick as the ship is deep.
    assert results.case(row["case"]).volume["nuTilda"].max() < 0.0168 * 0.629 * 0.13


def test_the_report_is_rebuilt_from_extracts_with_no_openfoam(run, tmp_path, narrows):
    for path in run[0].rglob("*"):
        name = path.relative_to(run[0])
        if path.is_file() and (
            path.parent.name in ("extract", "hulls") or path.name == "narrows.json"
        ):
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(path.read_bytes())
    narrows("report", tmp_path, env={"PATH": "", "HOME": str(tmp_path)})
    tables = [path.relative_to(run[0]) for path in run[0].glob("[ft]*/*.csv")]
    assert len(tables) > 4
    for name in ["forces.csv", *tables]:
        assert (tmp_path / name).read_bytes() == (run[0] / name).read_bytes()
