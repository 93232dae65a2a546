"""Every verdict must be able to come out each way."""

from dataclasses import replace

import pytest
from synthetic_results import force, open_water, sweep, thesis_cases, write_results

from narrows.pages.study import verdict_tables
from narrows.results.checks import AGREES, DIFFERS, UNRESOLVED
from narrows.results.findings import judge_findings
from narrows.results.store import open_results


def at_20(case):
    return case.drift == 20


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("synthetic")
    analysis = {"wall_tolerance": 0.06}
    return open_results(write_results(folder, thesis_cases(), fields=at_20, analysis=analysis))


def verdicts(results, kind="on_this_grid", **columns):
    changed = replace(results, forces=results.forces.assign(**columns))
    return {finding.number: getattr(finding, kind) for finding in judge_findings(changed)}


def test_a_study_built_to_the_findings_agrees(study):
    assert set(verdicts(study).values()) == {AGREES}


def test_one_grid_resolves_only_the_geometry(study):
    assert verdicts(study, "verdict") == {**dict.fromkeys(range(1, 9), UNRESOLVED), 9: AGREES}


def test_three_grids_resolve_all_but_a_finding_at_its_limit(tmp_path):
    cases = thesis_cases(grid=("draft", "coarse", "medium"))
    analysis = {"wall_tolerance": 0.06}
    results = open_results(write_results(tmp_path, cases, fields=at_20, analysis=analysis))
    # The fuller hull's width effect at 10° is 5.5 % ± 0.7 %, against a tolerance of 6 %.
    assert verdicts(results, "verdict") == {1: UNRESOLVED, **dict.fromkeys(range(2, 10), AGREES)}


def test_a_study_built_against_them_differs(tmp_path):
    def contrary(load, case):
        loss = {"Y": 0.1, "N": 0.2}[load] * (2 if "87" in case.hull else 1) / case.width
        return open_water(load, case.drift) * (1 - loss) - case.offset * (40 - case.drift) / 100

    folder = write_results(tmp_path, thesis_cases(), formula=contrary, fields=at_20, low_station=7)
    results = open_results(folder)
    found = verdicts(results, clearance_bow=results.forces["clearance_bow"] + 0.02)
    assert found == dict.fromkeys(range(1, 10), DIFFERS)


def test_a_large_iteration_error_resolves_only_the_geometry(study):
    found = verdicts(study, Y_iterative=0.5, N_iterative=0.5)
    assert found == {**dict.fromkeys(range(1, 9), UNRESOLVED), 9: AGREES}


def test_missing_cases_resolve_nothing_that_needs_them(study):
    status = study.forces["status"].where(study.forces["drift"] != 30, "unconverged")
    found = verdicts(study, status=status)
    assert [n for n, verdict in found.items() if verdict == UNRESOLVED] == [1, 2, 3, 5, 6]


@pytest.mark.parametrize(
    ("gains", "basis"),
    [
        ({"draft": 3, "medium": 2}, "three grids, oscillating"),
        ({"draft": 1.1, "medium": 0.5}, "three grids, diverging: 3 × range"),
        ({"medium": 0.5}, "two grids: 3 × range"),
    ],
)
def test_grids_that_disagree_on_a_difference_unsettle_its_verdict(tmp_path, gains, basis):
    def formula(load, case):
        wide = force(load, case.at(width=8), error=0)
        return wide + gains.get(case.grid, 1) * (force(load, case, error=0) - wide)

    cases = sweep(grid=("coarse", *gains), drift=30, width=(2, 8))
    results = open_results(write_results(tmp_path, cases, formula=formula, fields=False))
    (check,) = judge_findings(results)[1].checks
    assert check.estimate.value == pytest.approx(0.0375 / 1.0025 - 0.028125 / 1.001875)
    assert (check.estimate.basis, check.verdict) == (basis, UNRESOLVED)


def test_a_finding_that_is_not_resolved_says_what_is_ruled_out(tmp_path):
    def formula(load, case):  # N′ gains 1 % on one grid and 2 % on the other; Y′ gains nothing
        gain = {"coarse": 0.01, "medium": 0.02}[case.grid] if (load, case.width) == ("N", 2) else 0
        return open_water(load, case.drift) * (1 + gain)

    exact = {"Y_iterative": 0, "N_iterative": 0}
    cases = sweep(grid=("coarse", "medium"), drift=30, width=(2, 8))
    changes = dict.fromkeys(cases, exact)
    write_results(tmp_path, cases, formula=formula, changes=changes, analysis={"thesis": True})
    table = verdict_tables.findings(open_results(tmp_path)).set_index("finding")
    assert "+1.00% ± 3.00%" in table.loc[2, "evidence"]
    assert table.loc[2, "ruled_out"].endswith("below −2.00% and above +4.00%.")
    assert "nothing (cases missing)" in table.loc[4, "ruled_out"]


def test_a_hull_on_one_grid_is_no_surer_than_its_sister_on_three(tmp_path):
    def formula(load, case):
        wide = force(load, case.at(width=8), error=0)
        gain = {"draft": 3, "medium": 2}.get(case.grid, 1)
        return wide + gain * (force(load, case, error=0) - wide)

    cases = sweep("s-cb81", ("draft", "coarse", "medium"), drift=30, width=(2, 8))
    cases += [case.at(hull="s-cb87") for case in cases if case.grid == "coarse"]
    results = open_results(write_results(tmp_path, cases, formula=formula, fields=False))
    _, moment_more, fuller_more, *_ = judge_findings(results)
    assert moment_more.checks[1].estimate.basis == "borrowed from s-cb81"
    assert (moment_more.verdict, fuller_more.verdict) == (UNRESOLVED, UNRESOLVED)
