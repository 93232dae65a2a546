"""What earlier releases offered and stored. Mend the code, never these files."""

import runpy
import shutil
from pathlib import Path

import pandas as pd
import pytest

import narrows

HERE = Path(__file__).parent


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(HERE / "format-1", tmp_path / "stored")


def test_everything_promised_is_offered_and_everything_offered_is_on_record():
    script = runpy.run_path(str(HERE.parents[1] / "scripts/record_interface.py"))
    offered, promised = script["offered"](), script["promised"]()
    lost = {name: words - offered.get(name, set()) for name, words in promised.items()}
    assert {name: words for name, words in lost.items() if words or name not in offered} == {}
    assert offered == promised, "something new is public; if that is meant, run `make reference`"


@pytest.mark.parametrize("by_study", [False, True])
def test_a_format_1_results_folder_opens_whole(stored, by_study):
    results = stored / "results"
    then = pd.read_csv(results / "forces.csv").dropna(axis=1, how="all")
    (results / "forces.csv").unlink()
    if by_study:
        state = narrows.report_study(stored / "study.yaml", out=results)
        assert (results / "figures/lever.png").is_file()
    else:
        state = narrows.report_study(results)
    assert [row["status"] for row in state.cases] == ["converged"] * 3
    pd.testing.assert_frame_equal(pd.read_csv(results / "forces.csv")[then.columns], then)
    page = state.report.read_text()
    assert "Synthetic tank" in page
    assert "missing" not in page
    assert (results / "figures/hull-pressure.png").is_file()


def test_a_format_1_study_names_the_same_cases(stored):
    planned = narrows.plan_study(stored / "study.yaml", out=stored / "new").cases
    then = pd.read_csv(stored / "results/forces.csv")
    assert [row["case"] for row in planned] == list(then["case"])


def test_a_format_1_ship_file_steers_as_it_did(stored):
    turn = narrows.simulate_turning(stored / "ship.yaml", rudder=35)
    assert (turn["advance"], turn["tactical_diameter"]) == pytest.approx((3.238, 3.225), abs=0.002)
    assert narrows.course_stability(stored / "ship.yaml")["index"] == pytest.approx(-0.18495, 1e-4)
