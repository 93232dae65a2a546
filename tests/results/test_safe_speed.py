"""A passage study, from its plan to its client's page. All results are synthetic."""

import re
from functools import partial

import numpy as np
import pandas as pd
import pytest
from synthetic_passage import SHIP, outcome, solve, solved_fairway, write_fairway

import narrows
from narrows.conventions import KNOT
from narrows.pages.study.context import Report
from narrows.pages.study.report import write_report
from narrows.results.balance_checks import solved_balances
from narrows.results.passage import passage
from narrows.results.safe_speed import highest_speed, safe_speeds
from narrows.study.channel import Channel
from narrows.study.toes import toes
from narrows.sweep.folder import current_record
from narrows.sweep.job_list import list_work
from narrows.sweep.jobs.checking import choose_round
from narrows.sweep.machine import Machine
from narrows.sweep.options import Options
from narrows.sweep.plan import make_plan
from narrows.sweep.work import Work

LIMITS = {"keel_clearance_limit": 1.8, "track_tolerance": 5, "allowances": {"survey": 0.5}}
LIMITS |= {"rudder_limit": 20, "drift_limit": 3, "drawdown_limit": 0.35}
ONE_TIDE = {"water_level": [0.5]}


@pytest.fixture(scope="module")
def fairway(tmp_path_factory):
    tides = {"water_level": [-30, -3, 0.5, 4]}
    return solved_fairway(tmp_path_factory.mktemp("fairway"), tides, analysis=LIMITS)


def test_each_tide_gets_one_case_with_drift_and_one_with_helm(fairway):
    steered = [case for case in fairway.cases if case.drift or case.rudder_angle]
    assert len(fairway.cases) == 18 + 4
    assert [(case.depth, case.drift, case.rudder_angle) for case in steered] == [
        (depth, *angles) for depth in (17.5, 21) for angles in ((-2, 0), (0, 10))
    ]
    assert {(case.offset, round(case.speed / KNOT)) for case in steered} == {(360, 8)}


def test_along_the_port_bank_the_angles_change_sides(tmp_path):
    plan = make_plan(write_fairway(tmp_path, ONE_TIDE | {"offset": [150, 300]}), tmp_path / "out")
    angles = [(case.offset, case.drift, case.rudder_angle) for case in plan.cases[-2:]]
    assert angles == [(150, 2, 0), (150, 0, -10)]


@pytest.mark.parametrize(
    ("sweep", "keys", "words"),
    [
        ({"drift": [1]}, {}, "chooses drift itself"),
        ({"surface": ["rigid"]}, {}, "free surface only"),
        ({}, {"hulls": {"ship": SHIP | {"rudder": False}}}, "no rudder"),
        ({"offset": [0]}, {"channel": {"width": 300, "depth": 17}}, "walls: moving"),
        ({"offset": [0]}, {"channel": {"open": True, "depth": 17}}, "between banks"),
    ],
)
def test_a_passage_that_can_give_no_safe_speed_is_refused(tmp_path, sweep, keys, words):
    with pytest.raises(narrows.InputError, match=words):
        make_plan(write_fairway(tmp_path, sweep, **keys), tmp_path / "out")


def test_a_tide_that_grounds_the_ship_has_failed_rows_and_no_job(fairway):
    forces = narrows.open_results(fairway.layout.root).forces
    failed = forces[forces["status"] == "failed"]
    assert len(failed) == 18
    assert set(failed["water_level"]) == {-30, -3}
    assert failed["reason"].str.contains("aground").all()
    work = list_work(fairway, Options(), Machine(), current_record(fairway))
    assert not set(failed["case"]) & {job.name for job in work.jobs.values()}


def test_the_safe_speeds_are_those_of_the_formulas(fairway):
    table = safe_speeds(narrows.open_results(fairway.layout.root))
    table = table.set_index(["water_level", "offset"])
    # The bow's sinkage of 0.5 m at 10 kn governs once it has its error, and the stern's without.
    # The helm at 10 kn is (3 Y' − 8 N')/0.007 for a bank's Y' and N'.
    helm = (3 * 0.0175 / 0.5 + 8 * 0.006 / 0.47) / 7 * 1000
    expected = {
        (0.5, 260): ("drawdown", 0.35 / (0.3 / 0.79)),
        (0.5, 320): ("clearance", (16.3 - 13.5 - 0.5 - 1.8) / (0.5 * 7 / 4.9)),
        (0.5, 360): ("rudder", 20 / helm),
        (4, 360): ("rudder", 20 / (helm * 17.5 / 21)),
    }
    for place, (limit, square) in expected.items():
        assert table.at[place, "limited_by"] == limit
        assert table.at[place, "safe_speed"] == pytest.approx(10 * KNOT * square**0.5, rel=1e-4)
    without_margin = table.at[(0.5, 320), "speed_without_margin"]
    assert without_margin == pytest.approx(10 * KNOT * (0.5 / 0.6) ** 0.5, rel=1e-4)
    assert table.loc[[-30, -3], "safe_speed"].isna().all()
    assert set(table.loc[[-30, -3], "limited_by"]) == {"clearance"}
    assert table.loc[4, "distance_from_toe"].tolist() == [140, 80, 40]


@pytest.mark.parametrize(
    ("excess", "critical", "speed", "limit"),
    [
        ([-3, -2, -1], 9, 4, "highest speed studied"),
        ([1, -1, -1], 9, np.nan, "rudder"),
        ([-1, 1, -1], 9, 6.5**0.5, "rudder"),
        ([-1, np.nan, -1], 9, 2, "missing result"),
        ([np.nan, -1, -1], 9, np.nan, "missing result"),
        ([-3, -2, 0.1], 3.5, 3.5, "critical speed"),
        ([np.nan] * 3, 1, np.nan, "critical speed"),
    ],
)
def test_no_speed_is_extrapolated(excess, critical, speed, limit):
    verdict = highest_speed(np.array([2.0, 3, 4]), {"rudder": np.array(excess)}, critical)
    assert (verdict.speed, verdict.limited_by) == (pytest.approx(speed, nan_ok=True), limit)


@pytest.mark.parametrize("seed", range(20))
def test_a_squat_like_tucks_is_within_its_limit_at_the_safe_speed(seed):
    def squat(froude):
        return froude**2 / np.sqrt(1 - froude**2)

    random = np.random.default_rng(seed)
    speeds = np.sort(random.uniform(0.1, 0.9, 3))
    limit = random.uniform(squat(speeds[0]), 1.2 * squat(speeds[-1]))
    safe = highest_speed(speeds, {"clearance": squat(speeds) - limit}, critical=9).speed
    assert speeds[0] <= safe <= speeds[-1] and squat(safe) <= limit


@pytest.mark.parametrize("slope", [None, [3], [0, 8]])
def test_the_toes_of_a_trapezoid_are_the_ends_of_its_floor(slope):
    assert toes(Channel(width=200, depth=15, bank_slope=slope)) == (-100, 100)


def choose(plan, number):
    """Do the checkpoint's job, and return the plan of the next run."""
    run = plan.layout.state / "run-test"
    if number == 1:
        list_work(plan, Options(), Machine(), current_record(plan)).save(run)
    choose_round(run, Work.load(run), number)
    return make_plan(plan.file, plan.layout.root), Work.load(run)


@pytest.mark.parametrize(("gain", "rounds"), [(1, 1), (1.2, 2)])
def test_the_worst_point_is_solved_until_it_is_balanced(tmp_path, gain, rounds):
    formula = partial(outcome, rudder_gain=gain)
    plan = solved_fairway(tmp_path, formula=formula)
    for number in (1, 2):
        plan, work = choose(plan, number)
        checks = plan.rounds[number - 1].cases(plan.study)
        assert len(checks) == (number <= rounds)
        for case in checks:
            assert (case.depth, case.offset, round(case.speed / KNOT)) == (17.5, 360, 10)
            assert work.jobs[f"solve_case/{case.name}"].origin == plan.fingerprints.of_case(case)
        solve(plan, checks, formula)
    results = narrows.open_results(plan.layout.root)
    assert solved_balances(results)["balanced"].tolist() == [False] * (rounds - 1) + [True]
    assert passage(results)["rudder_needed"].max() == pytest.approx(14.357 / gain, rel=0.002)
    # Other results need another choice.
    solve(plan, plan.cases[:1], lambda case: outcome(case) | {"Y": 1e-4})
    assert make_plan(plan.file, plan.layout.root).rounds == []


def test_a_tide_without_derivatives_keeps_its_rows(tmp_path):
    def formula(case):
        return None if case.drift and case.depth == 21 else outcome(case)

    plan = solved_fairway(tmp_path, {"offset": [360]}, formula)
    table = safe_speeds(narrows.open_results(plan.layout.root))
    assert table["limited_by"].tolist() == ["rudder", "missing result"]


def test_the_clients_page_and_the_simulators_table(fairway):
    root = fairway.layout.root
    page = write_report(root).read_text("utf-8")
    text = re.sub(r"<style>.*?</style>|<[^>]+>", " ", page, flags=re.DOTALL)
    assert text.index("Safe speed (kn)") < text.index("What not to trust")
    for words in ("survey.csv", "40 m from the starboard toe", "kNm", "aground at rest", "bends"):
        assert words in text
    assert "onset" not in text and "ship_coarse" not in page
    assert "ship_coarse" in fairway.layout.technical_report.read_text("utf-8")
    assert list(pd.read_csv(root / "tables/safe-speed.csv"))[:4] == [
        *("water_level", "offset", "safe_speed", "limited_by")
    ]
    table = pd.read_csv(root / "tables/simulator.csv", comment="#").dropna()
    assert len(table) == 18
    density = float(re.search(r"rho = ([\d.]+)", (root / "tables/simulator.csv").read_text())[1])
    moment = 0.5 * density * 216**2 * 13.5 * table["speed [m/s]"] ** 2 * table["N [-]"] / 1000
    assert table["yaw_moment [kNm]"].tolist() == pytest.approx(moment.tolist(), rel=1e-3)


def test_no_figure_or_caption_takes_the_scour_holes_depth_for_the_ships(fairway):
    report = Report(narrows.open_results(fairway.layout.root))
    chart, *_ = report.charts("depth")
    ratios = chart.data.query("offset == 260").dropna(subset="Y")["depth_over_draught"]
    assert set((13.5 * ratios).round(6)) == {16.5, 20}
    assert "water level 0.5 m" in report.describe(report.forces.iloc[0])
