"""What is derived from an outcome, and what is said of the outcomes of earlier releases."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from studies import write_study

import narrows
from narrows.foam.solution import Convergence, MeshSize, Propulsion, SetUp, Solution, Usage
from narrows.results.extract import Extract
from narrows.results.families import loads
from narrows.results.outcome import Measurements, Outcome, flattened, restored
from narrows.sweep import folder
from narrows.sweep.plan import make_plan

STORED = Path(__file__).parents[1] / "released/stored-0.2/results"
# Synthetic.
SOLUTION = Solution(
    set_up=SetUp(MeshSize(1000, 1.0, 0.01), "base", non_orthogonality=60, skewness=2),
    convergence=Convergence("converged", 1e-5, 1e-5, 1e-5),
    propulsion=Propulsion(),
    iterations=100,
    averaged=0,
    limit=600,
    ranks=1,
    openfoam="v1912",
    usage=Usage(1, 1, 1, 1, 1),
)
MEASURED = Measurements(-0.02, 0.007, 0.002, {}, 0, 30, 50, yplus_walls=None, gap_cells=20)


def results_with(tmp_path, drift, **changes):
    hulls = {"w": {"form": "wigley", "lpp": 2.0}}
    study = write_study(
        tmp_path, hulls=hulls, water={"density": 1000}, sweeps={"a": {"drift": [drift]}}
    )
    plan = make_plan(study, tmp_path / "out")
    folder.write_record(plan, folder.current_record(plan))
    (case,) = plan.cases
    outcome = Outcome(plan.fingerprints.of_case(case), replace(SOLUTION, **changes), MEASURED)
    assert restored(flattened(outcome)) == outcome
    Extract(plan.layout.extract(case.name)).write_outcome(flattened(outcome))
    return narrows.open_results(tmp_path / "out")


def test_a_symmetric_case_with_a_side_force_shows_two_states_itself(tmp_path):
    results = results_with(tmp_path, drift=0)
    assert results.forces["flow_asymmetry"][0] == 0.007
    assert "two stable states" in results.warnings[-1]
    assert not any(results.cautions.values())


def test_an_oscillating_case_has_one_iteration_error_and_its_forces_in_newtons(tmp_path):
    oscillating = Convergence("oscillating", 1e-4, 1e-4, 1e-4, 2e-4, 3e-4, 4e-4, span=50)
    results = results_with(tmp_path, 5, convergence=oscillating)
    row = results.forces.iloc[0]
    assert row["N_iterative"] == loads(results.forces)["N_iterative"][0] == 4e-4
    scale = 500 * 2 * results.hulls["w"].draught * 0.629**2
    assert (row["force_Y"], row["moment_N"]) == pytest.approx((0.007 * scale, 0.004 * scale))


@pytest.mark.parametrize(
    ("planned", "study", "words"),
    [
        ({"yaw_rate": 0.2}, {}, "gave every turning case a false shear"),
        ({}, {"solver": {"time_accurate": True}}, "was not time-accurate"),
        ({}, {"channel": {"open": True, "width": 1.6, "depth": 0.18}}, "squat of open water"),
    ],
)
def test_wrong_results_of_release_0_2_say_so(tmp_path, planned, study, words):
    results = shutil.copytree(STORED, tmp_path / "results")
    record = json.loads((results / "narrows.json").read_text())
    record["cases"][0] |= planned
    record["study"] |= study
    (results / "narrows.json").write_text(json.dumps(record))
    outcome = Extract(results / "cases" / record["cases"][0]["case"] / "extract")
    outcome.write_outcome(outcome.outcome() | {"openfoam": "v2412"})
    assert words in narrows.open_results(results).forces["warnings"][0]
