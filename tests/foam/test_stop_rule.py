"""The stop rule, on recorded long solves and on synthetic histories whose limits are known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from long_histories import NAMES, TOLERANCE, replay

from narrows.foam.solution import Convergence
from narrows.foam.stop_rule import StopRule, has_diverged

LIMIT = np.array([-0.025, 0.065, 0.024])
STEPS = np.arange(1, 601)[:, None]


def judge(history, **known):
    """The synthetic residual is the size of the changes over the last period or so."""
    changes = np.abs(np.diff(history, axis=0, prepend=history[:1])).sum(axis=1)
    residuals = np.convolve(changes, np.ones(16))[: len(history)] + 1e-12
    return StopRule(0.005, 8, **known).judge(history, residuals)


def first_stop(history, **known):
    for count in [*range(1, 200), *range(200, len(history) + 1, 5)]:
        verdict = judge(history[:count], **known)
        if verdict.status != "unconverged":
            return count, verdict
    return None, verdict


@given(st.floats(-0.8, 0.8), st.floats(2, 60), st.floats(0, 0.4))
def test_a_decaying_history_stops_within_the_tolerance(size, time_constant, frequency):
    history = LIMIT * (1 + size * np.exp(-STEPS / time_constant) * np.cos(frequency * STEPS))
    count, verdict = first_stop(history)
    answer = history[count - max(1, verdict.span) : count].mean(axis=0)
    assert answer == pytest.approx(LIMIT, rel=0.01)


def test_a_quiet_start_is_not_taken_for_the_answer():
    late_change = 0.05 / (1 + np.exp(-(STEPS - 30) / 2))
    count, _ = first_stop(LIMIT * (1 + late_change))
    assert count > 45


def test_a_steady_drift_never_settles():
    assert first_stop(LIMIT * (1 + 3e-4 * STEPS))[0] is None


@pytest.mark.parametrize("period", [19, 47.3, 85, 130])
@pytest.mark.parametrize("size", [0.03, 0.5])
def test_a_cycle_of_any_size_gives_its_mean_within_a_few_periods(period, size):
    phase = 2 * np.pi * STEPS / period
    history = LIMIT * (1 + size * (np.sin(phase) + 0.3 * np.cos(2 * phase)) + np.exp(-STEPS / 10))
    count, verdict = first_stop(history)
    assert verdict.status == "oscillating"
    assert count <= max(170, 3 * period + 70)
    mean = history[count - verdict.span : count].mean(axis=0)
    error = np.array([verdict.X_iterative, verdict.Y_iterative, verdict.N_iterative])
    amplitude = np.array([verdict.X_amplitude, verdict.Y_amplitude, verdict.N_amplitude])
    assert np.all(abs(mean - LIMIT) <= error)
    assert np.all(error < 0.5 * amplitude)
    assert amplitude == pytest.approx(np.ptp(history[300:], axis=0) / 2, rel=0.03)


@given(st.floats(100, 400), st.floats(0.02, 0.2), st.floats(0, 6.28))
def test_a_slow_oscillation_never_passes_as_converged(period, size, phase):
    history = LIMIT * (1 + size * np.sin(2 * np.pi * STEPS / period + phase))
    assert all(judge(history[:n]).status != "converged" for n in range(40, 160, 3))


def test_a_growing_oscillation_is_no_result():
    assert first_stop(LIMIT * (1 + 0.01 * np.exp(STEPS / 100) * np.sin(STEPS / 3)))[0] is None


def test_a_small_change_needs_less_proof_than_a_large_one():
    steady = Convergence("converged", 0, 0, 0)
    histories = [LIMIT * (1 + size * np.exp(-STEPS / 5)) for size in (0.01, 0.6)]
    small, large = (first_stop(history, earlier=steady)[0] for history in histories)
    assert small < 0.6 * large


@pytest.mark.parametrize(
    "known",
    [
        {"earlier": Convergence("oscillating", 0, 0, 0, *(0.02 * abs(LIMIT)), span=40)},
        {"drift": -30},
        {"drift": 10, "yaw_rate": 0.8},
    ],
)
def test_a_flow_that_is_presumed_to_oscillate_may_begin_quietly(known):
    history = LIMIT * (1 + 0.02 * np.sin(2 * np.pi * (STEPS - 60).clip(0) / 40))
    assert first_stop(history)[1].status == "converged"
    assert first_stop(history, **known)[1].status == "oscillating"


def test_a_flow_that_is_steady_after_all_is_called_so():
    earlier = Convergence("oscillating", 0, 0, 0, *(0.02 * abs(LIMIT)), span=40)
    _, verdict = first_stop(LIMIT * (1 + 0.05 * np.exp(-STEPS / 6)), earlier=earlier)
    assert verdict.status == "converged"


@pytest.mark.parametrize("name", NAMES)
def test_a_recorded_solve_stops_near_its_long_solves_answer(name):
    found = replay(name)
    assert found.verdict.status != "unconverged"
    assert np.all(found.error < 1.5 * found.stated)
    if found.verdict.status == "converged":
        assert round(found.error.max(), 4) <= TOLERANCE  # the worst is 0.503 %


def test_zero_forces_can_settle():
    noise = np.random.default_rng(1).normal(0, 1e-6, (600, 3))
    assert first_stop(noise + np.array([-0.025, 0, 0]))[1].status == "converged"


def test_divergence():
    assert not has_diverged(LIMIT * (1 + 1e6 * np.exp(-STEPS)), 8)
    assert has_diverged(LIMIT * np.exp(STEPS / 10), 8)
    assert has_diverged(np.array([[0, np.nan, 0]]), 8)
