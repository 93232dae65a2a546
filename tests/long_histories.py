"""Replay the stop rule on recorded solves that were run on for 400 iterations."""

import json
import zlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from narrows.foam.solution import Convergence
from narrows.foam.solver import STOP_DELAY
from narrows.foam.stop_rule import COLD_START_BLOCKS, StopRule

FOLDER = Path(__file__).parent / "foam" / "histories"
TOLERANCE = 0.005
NAMES = sorted(path.stem for path in FOLDER.glob("*.npz"))
STEADY_WITHIN = 200  # iterations: a history that leaves the tolerance after these oscillates


def half(which):
    """Return the names in the `development` half, or in the `test` half."""
    is_test = which == "test"
    return [name for name in NAMES if zlib.crc32(name.encode()) % 2 == is_test]


@dataclass(frozen=True)
class Replay:
    start: str
    verdict: Convergence
    iterations: int
    """Those that the rule runs, with the averaging of an oscillation."""
    needed: int
    """Those after which the loads stay within the tolerance."""
    error: np.ndarray
    stated: np.ndarray
    """The real and the stated errors of X', Y' and N', as shares of their scales."""

    @property
    def is_steady_warm_start(self):
        return self.start == "warm" and self.needed < STEADY_WITHIN


@cache
def replay(name):
    with np.load(FOLDER / f"{name}.npz") as stored:
        columns, known = stored["columns"].astype(float), json.loads(str(stored["known"]))
    loads, residuals = columns[:, :3], columns[:, 3]
    earlier = None if known["start"] == "cold" else Convergence("converged", 0, 0, 0)
    if known["start"] == "warm" and known["source"] in NAMES:
        earlier = replay(known["source"]).verdict
    is_later = known["start"] == "later stage"
    rule = StopRule(TOLERANCE, known["block"], known["drift"], known["yaw_rate"], earlier, is_later)
    least = COLD_START_BLOCKS * rule.block - STOP_DELAY if known["start"] == "cold" else 1
    for seen in range(least, len(loads) - STOP_DELAY):
        verdict = rule.judge(loads[:seen], residuals[:seen])
        if verdict.status != "unconverged":
            break
    last = min(seen + STOP_DELAY + verdict.span, len(loads))
    answer = loads[last - max(1, verdict.span) : last].mean(axis=0)

    limit = np.average(loads[-200:], axis=0, weights=np.hanning(200))
    scale = np.maximum(np.abs(limit), rule.least_scale)
    is_outside = (np.abs(loads - limit) > TOLERANCE * scale).any(axis=1)
    return Replay(
        start=known["start"],
        verdict=verdict,
        iterations=seen + STOP_DELAY + verdict.span,
        needed=2 + np.flatnonzero(is_outside).max(initial=-1),
        error=np.abs(answer - limit) / scale,
        stated=np.maximum(verdict.errors, verdict.amplitudes) / scale,
    )
