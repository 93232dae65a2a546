"""The stop rule, on synthetic histories whose limits are known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from narrows.foam.stop_rule import flip_fault, has_diverged, judge

LIMIT = np.array([-0.025, 0.065, 0.024])
STEPS = np.arange(1, 601)[:, None]


def first_stop(history):
    for count in range(1, len(history) + 1):
        verdict = judge(history[:count], 0.005, 8)
        if verdict.status != "unconverged":
            return count, verdict
    return None, verdict


@given(st.floats(-0.8, 0.8), st.floats(2, 60), st.floats(0, 0.4))
def test_a_decaying_history_stops_within_the_tolerance(size, time_constant, frequency):
    history = LIMIT * (1 + size * np.exp(-STEPS / time_constant) * np.cos(frequency * STEPS))
    count, verdict = first_stop(history)
    answer = history[count - 1] if verdict.mean is None else verdict.mean
    assert answer == pytest.approx(LIMIT, rel=0.01)


def test_a_quiet_start_is_not_taken_for_the_answer():
    late_change = 0.05 / (1 + np.exp(-(STEPS - 30) / 2))
    count, _ = first_stop(LIMIT * (1 + late_change))
    assert count > 45


def test_a_steady_drift_never_settles():
    assert first_stop(LIMIT * (1 + 3e-4 * STEPS))[0] is None


@pytest.mark.parametrize("period", [19, 85])
def test_an_even_swing_gives_its_mean_and_amplitude(period):
    _, verdict = first_stop(LIMIT * (1 + 0.03 * np.sin(2 * np.pi * STEPS / period)))
    assert verdict.status == "oscillating"
    assert verdict.mean == pytest.approx(LIMIT, rel=0.001)
    assert verdict.amplitude == pytest.approx(0.03 * abs(LIMIT), rel=0.02)


@pytest.mark.parametrize("swing", [0.5, 0.01 * np.exp(STEPS / 100)])
def test_a_wild_or_growing_swing_is_no_result(swing):
    assert first_stop(LIMIT * (1 + swing * np.sin(STEPS / 3)))[0] is None


def test_zero_forces_can_settle():
    noise = np.random.default_rng(1).normal(0, 1e-6, (600, 3))
    assert first_stop(noise + np.array([-0.025, 0, 0]))[1].status == "converged"


@pytest.mark.parametrize("count", [100, 101])
def test_a_lasting_flip_is_measured_through_a_trend(count):
    history = LIMIT * (1 + np.exp(-STEPS / 15))
    history[:, :1] += 0.03 * LIMIT[0] * (-1.0) ** STEPS
    size = float(flip_fault(history[:count], 8).split("±")[1].split("%")[0])
    assert size == pytest.approx(3, abs=0.11)


@pytest.mark.parametrize(
    "swing",
    [
        0.002 * (-1.0) ** STEPS,
        0.5 * (-0.93) ** STEPS,
        0.09 * np.sin(STEPS / 3),
        0.5 * (STEPS == 90),
    ],
    ids=["small", "fading", "slow", "one jump"],
)
def test_other_swings_are_no_flip(swing):
    history = LIMIT * (1 + swing)
    assert not any(flip_fault(history[:count], 8) for count in range(1, 200))


def test_divergence():
    assert not has_diverged(LIMIT * (1 + 1e6 * np.exp(-STEPS)), 8)
    assert has_diverged(LIMIT * np.exp(STEPS / 10), 8)
    assert has_diverged(np.array([[0, np.nan, 0]]), 8)
