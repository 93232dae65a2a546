"""The sweeps that a study lacks for a correction, as lines for its file."""

import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from narrows.files import unused_name
from narrows.results.channel_sizes import ample
from narrows.results.correction.cases import Cases, stands_for_open_water
from narrows.study.axes import AXES, OPEN, rounded
from narrows.study.model import Study

DRIFT_STEP = 5.0  # degrees between the cases on the centreline
MOST_OFFSETS = 5  # at one drift


def sweeps_to_add(study: Study, cases: Cases, grid: str, outside: pd.DataFrame) -> str:
    """Return entries for `sweeps` with which the study would cover these runs."""
    setup = {**cases.setup, "grid": grid}
    fixed = {
        name: [setup[name]]
        for name, axis in AXES.items()
        if name in setup and setup[name] != rounded(axis.default(study))
    }
    if len(study.hulls) > 1:  # a sweep that names no hull runs them all
        fixed["hull"] = [setup["hull"]]
    lines, taken = [], set(study.sweeps)
    for stem, axes in _sweeps(cases, grid, outside):
        name = unused_name(stem, taken)
        taken.add(name)
        listed = (f"{key}: [{', '.join(map(_spelt, own))}]" for key, own in (fixed | axes).items())
        lines.append(f"  {name}: {{{', '.join(listed)}}}")
    return "\n".join(lines)


def _sweeps(cases: Cases, grid: str, runs: pd.DataFrame) -> Iterator[tuple[str, dict[str, Any]]]:
    effect = cases.effects[grid]
    hull, is_open = effect.walls.hull, stands_for_open_water(effect)
    side = np.where(runs["drift"] < 0, -1, 1) if cases.is_mirrored else 1
    places = runs[["drift", "offset"]].mul(side, axis="index")
    places["drift"] = (2 * places["drift"]).round() / 2
    beyond = [drift for drift in places["drift"] if not (is_open and effect.covers_drift(drift))]
    if beyond:
        enough = max(math.ceil(ample("width", hull)), math.ceil(2 * cases.width))
        wide = effect.open_water["width"].max() if is_open else enough
        if effect.open_water["open_water"].eq(True).any():
            wide = OPEN
        widths = list(dict.fromkeys([cases.width, wide]))
        yield "blockage", {"drift": _spaced(beyond), "width": widths}
    # One sweep of all drifts by all offsets could put the hull into the wall.
    drifts_by_offsets: dict[tuple[float, ...], list[float]] = {}
    for drift, own in places[~runs["has_wall_effect"]].groupby("drift"):
        offsets = sorted({0.0, *own["offset"].round(3)})
        kept = np.linspace(0, len(offsets) - 1, min(MOST_OFFSETS, len(offsets))).round()
        chosen = sorted({0.0, *(offsets[int(index)] for index in kept)})
        drifts_by_offsets.setdefault(tuple(chosen), []).append(drift)
    for offsets_of_sweep, drifts in drifts_by_offsets.items():
        yield "wall", {"drift": drifts, "width": [cases.width], "offset": offsets_of_sweep}


def _spaced(drifts: list[float]) -> list[float]:
    """Return the first and the last drift, and those between that are a step apart."""
    first, *others = sorted(set(drifts))
    kept = [first]
    for drift in others:
        if drift - kept[-1] >= DRIFT_STEP or drift == others[-1]:
            kept.append(drift)
    return kept


def _spelt(value: Any) -> str:
    return (
        json.dumps(value, ensure_ascii=False) if isinstance(value, str) else f"{value + 0.0:.10g}"
    )
