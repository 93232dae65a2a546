"""Which derivatives the passage chart may use. The forces are synthetic."""

import numpy as np
import pytest
from synthetic_ship import bank, write_passage

import narrows
from narrows.files import bundled
from narrows.pages.study.context import Report
from narrows.pages.study.scripts import execute
from narrows.results.passage import passage, rejected_derivatives


def results_of(folder, drift, change):
    extra = [{"drift": drift}, {"rudder_angle": 10}]
    return narrows.open_results(write_passage(folder, extra=extra, change=change))


def changing_sides(asymmetry):
    """The stern flow is asymmetric to starboard, but to port in the case with drift."""

    def change(case, row):
        forces, side = bank(case), -1 if case.drift else 1
        Y, N = forces["Y"] + side * asymmetry, forces["N"] - 0.4 * side * asymmetry
        return forces | {"Y": Y, "N": N}

    return change


@pytest.mark.parametrize("seed", range(6))
def test_the_true_helm_is_inside_the_band_or_none_is_given(tmp_path, seed):
    random = np.random.default_rng(seed)
    drift, asymmetry = random.choice([-4, -1, 1, 4]), random.uniform(0.0005, 0.006)
    results = results_of(tmp_path, drift, changing_sides(asymmetry))
    table = passage(results)
    assert table.empty == (len(rejected_derivatives(results)) == 1)
    for _, row in table.query("offset == 2").iterrows() if len(table) else ():
        assert abs(row["rudder_needed"] - 14.357) <= row["rudder_band"]


def test_a_derivative_within_the_flow_asymmetry_gives_the_reason_and_no_helm(tmp_path):
    report = Report(results_of(tmp_path, 1, changing_sides(0.003)))
    assert report.numbers("passage").empty
    (reason,) = report.numbers("passage-rejected")["reason"]
    assert reason == "dY′/dβ = 0.002 per degree is within its uncertainty of 0.006"
    made = execute(bundled("postproc") / "passage.py", report)
    assert list(made.files) == ["tables/passage-rejected.csv"]


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"Y": 0.03}, "dY′/dβ = -0.013 per degree has an unphysical sign"),
        ({"N_iterative": 0.004}, "dN′/dβ = 0.003 per degree is within"),
        ({"lean": 0.0045}, "uncertainty of 0.009"),
    ],
)
def test_an_unsound_derivative_is_not_used(tmp_path, fault, words):
    def change(case, row):
        return bank(case) | (fault if case.drift else {}) if case.offset else None

    results = results_of(tmp_path, -1, change)
    assert passage(results).empty
    assert words in rejected_derivatives(results)["reason"].item()


def test_a_jump_beside_an_exactly_symmetric_case_gives_a_band(tmp_path):
    def change(case, row):
        is_symmetric = not (case.drift or case.offset or case.rudder_angle)
        return bank(case) | {"lean": 0.0 if is_symmetric else 0.002}

    table = passage(results_of(tmp_path, 4, change))
    assert (table.query("offset == 2")["rudder_band"] > 1).all()
    assert len(table)
