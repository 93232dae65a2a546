"""Two cases of a canal study, and a ship file that a programme wrote. Never edit these files."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

import narrows

STORED = Path(__file__).with_name("stored-0.2")


def test_a_canals_results_open_whole(tmp_path):
    results = shutil.copytree(STORED / "results", tmp_path / "results")
    then = pd.read_csv(results / "forces.csv").dropna(axis=1, how="all")
    (results / "forces.csv").unlink()
    narrows.report_study(results)
    pd.testing.assert_frame_equal(pd.read_csv(results / "forces.csv")[then.columns], then)
    assert (results / "figures/squat-offset.png").is_file()


def test_its_study_names_the_same_cases(tmp_path):
    planned = narrows.plan_study(STORED / "study.yaml", out=tmp_path / "new").cases
    assert set(pd.read_csv(STORED / "results/forces.csv")["case"]) < {r["case"] for r in planned}


def test_a_computed_ship_file_steers_as_it_did():
    turn = narrows.simulate_turning(STORED / "ship.yaml", rudder=35)
    assert (turn["advance"], turn["tactical_diameter"]) == pytest.approx((3.572, 3.089), abs=0.002)
