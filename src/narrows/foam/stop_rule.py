"""Decide from the force history whether a solve has settled."""

from dataclasses import dataclass

import numpy as np

from narrows.conventions import Floats

# X', Y' and N' smaller than these are judged as if they were this large: on the centreline at no
# drift they are zero, and no share of zero can be met.
LEAST_SCALE = np.array([0.02, 0.005, 0.002])
COARSE_BLOCK = 8
# From uniform flow the forces can pause on a plateau while the boundary layer turns turbulent.
COLD_START_BLOCKS = 10
SLOWEST_DECAY = 0.85
LARGEST_SWING = 0.1
DIVERGED = 1e3
# A larger flip cannot meet the default tolerance, and can bias the mean by its own size or more.
LARGEST_FLIP = 0.0025


@dataclass(frozen=True)
class Verdict:
    status: str
    error: Floats
    """Estimated iteration error of X', Y' and N'."""
    mean: Floats | None = None
    amplitude: Floats | None = None


def block_length(refinement: float) -> int:
    """Return the iterations in one block. A change travels a fixed number of cells in each."""
    return round(COARSE_BLOCK * max(refinement, 0.75))


def judge(loads: Floats, tolerance: float, block: int) -> Verdict:
    """Judge a history with a row of X', Y', N' for each iteration.

    It has converged when its swing over the last two blocks, and what is left of its trend if that
    goes on decaying as it does, are both within the tolerance. Four blocks must have passed, so
    that a warm start is not taken as settled before the change at the wall has reached the stern.
    """
    if len(loads) < 4 * block:
        return Verdict("unconverged", np.ptp(loads, axis=0) if len(loads) else np.full(3, np.nan))
    scale = np.maximum(np.abs(loads[-1]), LEAST_SCALE)
    error = np.maximum(np.ptp(loads[-2 * block :], axis=0), _remaining_trend(loads, block))
    if np.all(error < tolerance * scale):
        return Verdict("converged", error)
    return _oscillation(loads, tolerance, block, scale) or Verdict("unconverged", error)


def has_diverged(loads: Floats, block: int) -> bool:
    # The first iterations from uniform flow are wild, and mean nothing.
    return not np.isfinite(loads).all() or bool(
        np.abs(loads[2 * block :]).max(initial=0) > DIVERGED
    )


def flip_fault(loads: Floats, block: int) -> str | None:
    """Say so if a load keeps alternating from one iteration to the next."""
    if len(loads) < COLD_START_BLOCKS * block:
        return None
    # Second differences drop the trend, and the alternating sign drops every slower swing.
    bends = np.diff(loads[-4 * block - 2 :], n=2, axis=0) / 4
    bends[::2] *= -1
    in_every_block = np.abs(bends.reshape(4, block, -1).mean(axis=1)).min(axis=0)
    flip = (in_every_block / np.maximum(np.abs(loads[-1]), LEAST_SCALE)).max()
    return f"the forces flip by ±{flip:.1%} between iterations" if flip > LARGEST_FLIP else None


def _remaining_trend(loads: Floats, block: int) -> Floats:
    first, second, third = loads[-3 * block :].reshape(3, block, -1).mean(axis=1)
    before, last = second - first, third - second
    ratio = np.divide(last, before, out=np.ones_like(last), where=before != 0)
    # A trend that has just turned says nothing of its decay, so it is taken as slow.
    decay = np.where(ratio > 0, np.minimum(ratio, SLOWEST_DECAY), SLOWEST_DECAY)
    # On the crest of a slow swing the trend is nil, but it is still bending.
    return np.maximum(np.abs(last) * decay / (1 - decay), np.abs(last - before))


def _oscillation(loads: Floats, tolerance: float, block: int, scale: Floats) -> Verdict | None:
    """Return a verdict if the last half of the history swings evenly about a steady mean."""
    quarter = len(loads) // 4
    if quarter < 6 * block:
        return None
    earlier, later = loads[-2 * quarter :].reshape(2, quarter, -1)
    # Weights that taper to the ends keep part of a swing from biasing the means.
    weights = np.hanning(quarter)
    drift = np.abs(np.average(later, 0, weights) - np.average(earlier, 0, weights))
    mean = np.average(loads[-2 * quarter :], 0, np.hanning(2 * quarter))
    before, amplitude = np.ptp(earlier, axis=0) / 2, np.ptp(later, axis=0) / 2
    crossings = np.count_nonzero(np.diff(loads[-2 * quarter :] > mean, axis=0), axis=0)
    even = (crossings >= 5) & (amplitude > 0.7 * before) & (amplitude < 1.4 * before)
    quiet = 2 * amplitude < tolerance * scale
    # At large drift X' passes through zero, so its swing is set against the whole force.
    size = np.array([np.hypot(*scale[:2]), *scale[1:]])
    steady = (drift < tolerance * scale) & (amplitude < LARGEST_SWING * size)
    if np.all(steady & (even | quiet)):
        return Verdict("oscillating", drift, mean, amplitude)
    return None
