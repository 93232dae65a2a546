"""Recognise an oscillation in a force history, and find the iterations to average it over."""

import numpy as np

from narrows.conventions import Floats
from narrows.foam.solution import Convergence

SHORTEST_HISTORY_BLOCKS = 20
LONG_CYCLE_BLOCKS = 15  # two such cycles are enough
# Cycles are alike if they differ by under this share of their own size, and their means by this.
CYCLE_MISMATCH, CYCLE_DRIFT = 0.25, 0.05
LARGEST_UNEVEN_AMPLITUDE, UNEVEN_DRIFT = 0.2, 0.5
WANDERING = 2  # tolerances
# After a warm start: the blocks in which the change passes, and the factors by which the amplitude
# may grow and fall.
TRANSIENT_BLOCKS, LIKE_AMPLITUDE, FADED_AMPLITUDE = 5, 1.5, 4


def like_earlier(
    loads: Floats, earlier: Convergence, tolerance: float, block: int, least: Floats
) -> Convergence | None:
    """Return a verdict if a flow goes on oscillating as the one that it started from did."""
    span = earlier.span
    if len(loads) < TRANSIENT_BLOCKS * block + span:
        return None
    last = loads[-span:]
    allowed = tolerance * np.maximum(np.abs(last.mean(axis=0)), least)
    amplitude = np.ptp(last, axis=0) / 2
    expected = np.maximum(earlier.amplitudes, allowed)
    # A force that is still on its way differs between the span's two ends, and a cycle does not.
    drift = np.abs(last[-block:].mean(axis=0) - loads[-span - block : -span].mean(axis=0))
    if np.any(amplitude > LIKE_AMPLITUDE * expected) or np.any(drift > expected):
        return None
    if np.all(amplitude < earlier.amplitudes / FADED_AMPLITUDE):
        return None
    amplitude = np.maximum(amplitude, earlier.amplitudes)
    return Convergence.of("oscillating", np.hypot(drift, earlier.errors), amplitude, span)


def regular(loads: Floats, tolerance: float, block: int, least: Floats) -> Convergence | None:
    """Return a verdict if the history ends with two or three cycles that are alike, of any size."""
    if len(loads) < SHORTEST_HISTORY_BLOCKS * block:
        return None
    # A short cycle is taken several at a time, so that a ripple does not hide a trend.
    for period in range(3 * block, len(loads) // 2):
        count = 2 if period > LONG_CYCLE_BLOCKS * block else 3
        if count * period > len(loads) - 2 * block:
            continue
        cycles = loads[-count * period :].reshape(count, period, -1)
        means, amplitudes = cycles.mean(axis=1), np.ptp(cycles, axis=1) / 2
        allowed = tolerance * np.maximum(np.abs(means[-1]), least)
        drift, amplitude = np.ptp(means, axis=0), amplitudes[-1]
        if np.any(drift > np.maximum(allowed / 2, CYCLE_DRIFT * amplitude)):
            continue
        mismatch = np.diff(cycles, axis=0).std(axis=(0, 1))
        alike = mismatch < CYCLE_MISMATCH * cycles.std(axis=(0, 1))
        alike &= np.ptp(amplitudes, axis=0) < CYCLE_MISMATCH * amplitude
        quiet = amplitude < allowed / 2
        if np.all(alike | quiet) and not quiet.all():
            best = _best_period(loads / allowed, period, round(1.1 * period))
            # A period that is out by one iteration leaves this much of the amplitude in the mean.
            return Convergence.of("oscillating", drift + amplitude / best, amplitude, best)
    return None


def _best_period(loads: Floats, least: int, most: int) -> int:
    near = range(least, min(most, len(loads) // 2) + 1)
    return min(near, key=lambda p: float(np.mean((loads[-least:] - loads[-least - p : -p]) ** 2)))


def irregular(loads: Floats, tolerance: float, block: int, least: Floats) -> Convergence | None:
    """Return a verdict if the last half of the history oscillates a little about a steady mean."""
    quarter = len(loads) // 4
    if quarter < 5 * block:
        return None
    earlier, later = loads[-2 * quarter :].reshape(2, quarter, -1)
    # Weights that taper to the ends keep part of a cycle from biasing the means.
    weights = np.hanning(quarter)
    drift = np.abs(np.average(later, 0, weights) - np.average(earlier, 0, weights))
    mean = np.average(loads[-2 * quarter :], 0, np.hanning(2 * quarter))
    scale = np.maximum(np.abs(mean), least)
    before, amplitude = np.ptp(earlier, axis=0) / 2, np.ptp(later, axis=0) / 2
    crossings = np.count_nonzero(np.diff(loads[-2 * quarter :] > mean, axis=0), axis=0)
    even = (crossings >= 4) & (amplitude > before / 2) & (amplitude < 1.3 * before)
    quiet = amplitude < tolerance * scale
    # At large drift X' passes through zero, so its amplitude is set against the whole force.
    size = np.array([np.hypot(*scale[:2]), *scale[1:]])
    steady = drift < np.maximum(tolerance * scale, UNEVEN_DRIFT * amplitude)
    steady &= amplitude < LARGEST_UNEVEN_AMPLITUDE * size
    if np.all(steady & (even | quiet)) and np.any(even & (4 * amplitude > tolerance * scale)):
        span = _best_period(loads / scale, quarter, 2 * quarter)
        # The mean of such a flow wanders more slowly than any history of this length can show.
        error = np.maximum(drift + amplitude / crossings.clip(1), WANDERING * tolerance * scale)
        return Convergence.of("oscillating", error, amplitude, span)
    return None
