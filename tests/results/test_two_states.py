"""A jump between two stable stern flows, in synthetic forces."""

import numpy as np
import pytest
from synthetic_results import STUDY, force, forces, gap, sweep, write_results

from narrows.pages.study.answer import answer
from narrows.pages.study.context import Report
from narrows.results.derivatives_by_width import derivatives_by_width
from narrows.results.store import open_results
from narrows.results.two_states import flow_asymmetry
from narrows.results.wall import wall_effect

JUMP = {"Y": 0.007, "N": -0.003}


def in_state(side_of):
    return lambda load, case: force(load, case) + side_of(case) * JUMP[load]


@pytest.mark.parametrize("sides", [(1, 1), (1, -1), (-1, 1), (-1, -1)])
@pytest.mark.parametrize(
    "values", [{"drift": (0, 1, 2)}, {"drift": (2, -4)}, {"offset": (0.1, 0.2)}]
)
def test_a_jump_is_found_whichever_state_each_case_falls_into(values, sides):
    cases = [case for case in sweep(**{"drift": 0} | values) if case.side]
    states = {case: side * case.side for case, side in zip(cases, sides, strict=True)}
    table = forces([*cases, *sweep(drift=(0, 10))], in_state(lambda case: states.get(case, 0)))
    found = flow_asymmetry(table, STUDY)
    assert list(found.index) == [0, 1, 2]
    assert 0.8 * JUMP["Y"] < found[0] < 3.5 * JUMP["Y"]


@pytest.mark.parametrize("seed", range(20))
def test_smooth_forces_show_no_jump(seed):
    random = np.random.default_rng(seed)
    slope, cross_flow = random.uniform(0.15, 1.5), random.uniform(0, 10)
    suction, power = random.uniform(-0.01, 0.01), random.uniform(1, 3)

    def formula(load, case):
        v = np.sin(np.radians(case.drift))
        centre = gap(case.at(offset=0))
        wall = sum(s * (1 - s * case.offset / 2 / centre) ** -power for s in (1, -1))
        if load == "Y":
            return slope * v * (1 + cross_flow * abs(v)) + suction * wall
        return slope / 2 * v * (1 - 2 * abs(v)) - suction * wall / 3

    drifts, offsets = random.uniform(-6, 6, 4).round(1), random.uniform(-0.5, 0.5, 5).round(2)
    cases = sweep(drift=[0, *drifts]) + sweep(drift=0, offset=offsets)
    assert flow_asymmetry(forces(cases, formula), STUDY).empty


def test_a_jump_within_the_iteration_errors_is_none():
    table = forces(sweep(drift=(1, 2)), in_state(lambda case: 1))
    assert flow_asymmetry(table.assign(Y_iterative=0.003, N_iterative=0.0015), STUDY).empty


def test_a_steady_side_force_from_swirl_is_no_jump_but_a_change_of_state_is():
    propeller = {"diameter": 0.06, "x": 0.04, "z": 0.04, "K_T": [0.3], "K_Q": [0.04]}
    hulls = {"a": {"form": "wigley", "propeller": propeller}}
    study = type(STUDY).model_validate(STUDY.model_dump() | {"hulls": hulls})
    cases = sweep(drift=(-1, 0, 1), rpm=600)
    assert flow_asymmetry(forces(cases, in_state(lambda case: 1)), study).empty
    changing = in_state(lambda case: -1 if case.drift > 0 else 1)
    assert flow_asymmetry(forces(cases, changing), study)[0] == pytest.approx(0.014, rel=0.05)


def test_a_study_says_so_once_and_takes_no_effect_or_derivative_across_the_jump(tmp_path):
    cases = sweep(drift=(0, 1, 2, 8, 12, 16)) + sweep(drift=0, offset=(0.1, 0.2))
    jumping = in_state(lambda case: case.side if case.drift < 5 else 0)
    results = open_results(write_results(tmp_path, cases, formula=jumping, fields=False))
    assert sum("two stable states" in warning for warning in results.warnings) == 1
    assert results.forces["warnings"].isna().all()
    assert wall_effect(results.forces)["Y_unresolved"].tolist() == [False, True, True]
    said = " ".join(answer(Report(results)))
    assert "wall on Y′ is unresolved" in said
    assert "too large to say where the wall effect begins" in said
    fitted = derivatives_by_width(results).iloc[0]
    assert fitted["angles"] == "8 12 16"
    assert fitted["Yv"] == pytest.approx(-0.3 * 1.03 * 1.04)


def test_a_moment_that_does_not_grow_towards_the_wall_is_a_jump():
    cases = sweep(drift=0, offset=(0, 0.2, 0.42))
    table = forces(cases, lambda load, case: 0.0016 * (load == "N" and case.offset > 0))
    assert list(flow_asymmetry(table, STUDY)) == pytest.approx([0.0032] * 3)
