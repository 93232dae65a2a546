"""Decide from the histories of the forces and of the residual whether a solve has settled.

docs/method.md describes the rule. Its constants were chosen on one half of the long histories in
tests/foam/histories, and `benchmarks/stop_rule.py` judges it on the other.
"""

import math
from dataclasses import dataclass

import numpy as np

from narrows.conventions import Floats
from narrows.foam import oscillation
from narrows.foam.solution import Convergence

# X', Y' and N' smaller than these are judged as if they were this large: on the centreline at no
# drift they are zero, and no share of zero can be met.
LEAST_SCALE = np.array([0.02, 0.02, 0.008])
# In a turn, Y' is what is left of opposite forces at bow and stern, each about this times r'.
TURNING_SCALE = 0.12
COARSE_BLOCK = 8
# From uniform flow the forces can pause on a plateau while the boundary layer turns turbulent.
COLD_START_BLOCKS = 10
LEAST_BLOCKS, LEAST_BLOCKS_IN_TIME = 3, 5
RECENT_SHARE, MOST_RECENT_BLOCKS = 0.3, 5  # the part of the history that must be flat
TREND_PARTS = 8  # a trend is read from the last four of these, or from four blocks if that is less
# The factor by which a trend falls in a block: at most, and what is taken in a later stage.
SLOWEST_DECAY, LATE_DECAY = 0.85, 0.9
# The part of a change that the wake must carry away falls by e in this many blocks.
WAKE_BLOCKS = 2.2
SHARED_ERROR = 0.7
# Over a block, a steady flow's residual falls to less than this share of itself.
STALLED_DECAY = 0.86
RIPPLE = 0.2  # tolerances
# From this angle at the stern, in degrees, an oscillation can grow after a long quiet.
STALL_ANGLE = 25
LONG_PROOF_BLOCKS = 20
DIVERGED = 1e3


def block_length(fineness: float) -> int:
    """Return the iterations in one block. Finer grids settle a little more slowly."""
    return round(COARSE_BLOCK * fineness**0.5)


@dataclass(frozen=True)
class StopRule:
    tolerance: float
    block: int
    drift: float = 0
    yaw_rate: float = 0
    earlier: Convergence | None = None
    """How the flow that the history starts from ended; None for uniform flow."""
    is_later_stage: bool = False
    """Then that flow had not finished its own change, whose slow end may still be under way."""

    @property
    def least_scale(self) -> Floats:
        return np.maximum(LEAST_SCALE, [0, TURNING_SCALE * abs(self.yaw_rate), 0])

    def judge(self, loads: Floats, residuals: Floats | None) -> Convergence:
        """Judge a row of X', Y', N', and the pressure's residual, for each iteration.

        A time-accurate solve has no residuals that tell of its progress.
        """
        least_blocks = LEAST_BLOCKS_IN_TIME if residuals is None else LEAST_BLOCKS
        if len(loads) < least_blocks * self.block:
            return Convergence.of("unconverged", np.ptp(loads, axis=0))
        scale = np.maximum(np.abs(loads[-1]), self.least_scale)
        if self._is_presumed_unsteady or self._looks_unsteady(loads / scale, residuals):
            error = 2 * np.ptp(loads[len(loads) // 2 :], axis=0)
            allowed = self._share_of_long_proof(len(loads)) * self.tolerance
        else:
            error = self._error_of_decay(loads / scale) * scale
            allowed = self.tolerance
        if np.all(error < allowed * scale):
            return Convergence.of("converged", error)
        return self._oscillation(loads) or Convergence.of("unconverged", error)

    @property
    def _is_presumed_unsteady(self) -> bool:
        has_oscillated = self.earlier is not None and self.earlier.status == "oscillating"
        return has_oscillated or angle_at_stern(self.drift, self.yaw_rate) >= STALL_ANGLE

    def _looks_unsteady(self, relative: Floats, residuals: Floats | None) -> bool:
        """Say whether the forces go up and down while the residual has stopped falling."""
        last = relative[-LEAST_BLOCKS * self.block :]
        there_and_back = np.ptp(last, axis=0) - np.abs(last[-1] - last[0])
        if residuals is None or there_and_back.max() < RIPPLE * self.tolerance:
            return False
        if len(residuals) < 2 * self.block:  # the log is behind, so nothing is known yet
            return True
        before, now = np.log(residuals[-2 * self.block :] + 1e-300).reshape(2, -1).mean(axis=1)
        return math.exp(now - before) > STALLED_DECAY

    def _error_of_decay(self, relative: Floats) -> Floats:
        """Return what is left of a change that decays. A small one needs less proof."""
        blocks = len(relative) / self.block
        recent = round(self.block * np.clip(RECENT_SHARE * blocks, 1, MOST_RECENT_BLOCKS))
        part = min(self.block, len(relative) // TREND_PARTS)
        decays = (LATE_DECAY, LATE_DECAY) if self.is_later_stage else (0, SLOWEST_DECAY)
        fastest, slowest = (decay ** (part / self.block) for decay in decays)
        trend = _remaining_trend(relative, part, fastest, slowest)
        own = np.maximum(np.ptp(relative[-recent:], axis=0), trend)
        if self.earlier is None:
            # Nothing is known of this flow, which may be in the flat trough of a slow oscillation.
            longer = round(self.block * np.clip(blocks / 3, LEAST_BLOCKS, COLD_START_BLOCKS))
            own = np.maximum(own, np.ptp(relative[-longer:], axis=0) / 2)
        # In the first block the pressure adjusts to the start, and the forces mean nothing.
        change = np.ptp(relative[self.block :], axis=0).max()
        in_wake = change * math.exp(-(blocks - 1) / WAKE_BLOCKS)
        # One force can pause while the others move, so it has a share of their errors too.
        return np.maximum(own, max(in_wake, SHARED_ERROR * own.max()))

    def _share_of_long_proof(self, iterations: int) -> float:
        """Return the share of the tolerance that a flow may use if it could be unsteady."""
        whole = LONG_PROOF_BLOCKS * self.block
        if self._is_presumed_unsteady:
            span = self.earlier.span if self.earlier else 0
            return float(iterations >= max(whole, 2 * span))
        return min(1, iterations / whole)

    def _oscillation(self, loads: Floats) -> Convergence | None:
        settings = (self.tolerance, self.block, self.least_scale)
        if self.earlier and self.earlier.span:
            as_before = oscillation.like_earlier(loads, self.earlier, *settings)
            if as_before:
                return as_before
        return oscillation.regular(loads, *settings) or oscillation.irregular(loads, *settings)


def angle_at_stern(drift: float, yaw_rate: float) -> float:
    """Return the size of the angle at which the undisturbed flow meets the stern, in degrees."""
    angle = math.radians(drift)
    at_stern = math.atan2(math.sin(angle) + yaw_rate / 2, math.cos(angle))
    return round(abs(math.degrees(at_stern)), 6)


def has_diverged(loads: Floats, block: int) -> bool:
    # The first iterations from uniform flow are wild, and mean nothing.
    return not np.isfinite(loads).all() or bool(
        np.abs(loads[2 * block :]).max(initial=0) > DIVERGED
    )


def _remaining_trend(loads: Floats, block: int, fastest: float, slowest: float) -> Floats:
    slopes = np.diff(loads[-4 * block :].reshape(4, block, -1).mean(axis=1), axis=0)
    curvatures = np.diff(slopes, axis=0)

    def to_come(before: Floats, last: Floats) -> Floats:
        """The sum of a geometric series after its last term, over that term."""
        ratio = np.divide(last, before, out=np.ones_like(last), where=before != 0)
        # A trend that has just turned says nothing of its decay, so it is taken as slow.
        decay = np.where(ratio > 0, np.clip(ratio, fastest, slowest), slowest)
        return decay / (1 - decay)

    # Near the peak of a slow oscillation the slope fades as in a decay, but the curvature stays.
    is_even = (curvatures[0] * curvatures[1] > 0) & (
        np.abs(curvatures[1]) < 1.5 * np.abs(curvatures[0])
    )
    from_curvature = np.abs(curvatures[1]) * np.where(is_even, to_come(*curvatures) ** 2, 1).clip(1)
    return np.maximum(np.abs(slopes[2]) * to_come(*slopes[1:]), from_curvature)
