"""Choosing the cases of a study that stand for a test's channel, and for open water."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from narrows.captive.options import one_of
from narrows.errors import InputError
from narrows.results.channel_sizes import ample
from narrows.results.correction.effect import (
    ERRORS,
    LOADS,
    ChannelEffect,
    Walls,
    with_mirror_images,
)
from narrows.results.families import (
    as_asked,
    main_setup,
    matches,
    solve_error,
    with_open_water,
    without,
)
from narrows.results.store import Results
from narrows.study.symmetry import is_alike_to_both_sides

SAME_SIZE = 0.03  # between the test's width or depth and the study's


@dataclass(frozen=True)
class Choice:
    """What the user has chosen among a study's cases; None leaves it to the study."""

    hull: str | None = None
    grid: str | None = None
    turbulence: str | None = None


@dataclass(frozen=True, eq=False)
class Cases:
    """A study's results for one test's channel. Lengths are at the size of the study's hull."""

    setup: dict[str, Any]
    """The values of all axes but the drift, the width, the offset and the grid."""
    width: float
    widths: list[float]
    """All that the study has in this set-up."""
    effects: dict[str, ChannelEffect]
    """By grid."""
    is_mirrored: bool
    is_symmetric: bool


def chosen_hull(results: Results, choice: Choice, place: str) -> str:
    names = list(results.hulls)
    if choice.hull:
        return one_of(choice.hull, names, place, "hull")
    # Of several hulls, only one may have been run in more than one width.
    widths = results.trusted.groupby("hull")["width"].nunique()
    names = [name for name in names if widths.get(name, 0) > 1] or names
    if len(names) > 1:
        raise InputError(f"{place}: choose a --hull: {', '.join(names)}")
    return names[0]


def open_water_cases(cases: pd.DataFrame, width: float, drifts: pd.Series) -> pd.DataFrame:
    """Return the cases that stand for open water, beside a test in a channel of this width.

    They are those on the centreline of the widest channel that reaches the test's drift angles.
    """
    centred = cases[(cases["offset"] == 0) & (cases["width"] >= width)]
    reach = centred["drift"].abs().groupby(centred["width"]).max()
    wider = reach[reach.index > width]
    reaching = wider[wider >= drifts.abs().max() - 0.5]
    for candidates in (reaching, wider, reach):
        if len(candidates):
            return centred[centred["width"] == candidates.index.max()]
    return centred


def stands_for_open_water(effect: ChannelEffect) -> bool:
    """Return whether the channel that is taken as open water is wide enough for that."""
    return bool(effect.open_water["width"].max() >= ample("width", effect.walls.hull))


def cases_for(
    results: Results,
    choice: Choice,
    runs: pd.DataFrame,
    width: float,
    depth: float | None,
    place: str,
) -> Cases:
    """Return the cases for runs at the size of the hull, which `choice` must name."""
    study, hull = results.study, results.hulls[str(choice.hull)]
    if study.channel.section or study.channel.open:
        raise InputError(
            f"{place}: a correction needs a study of a channel whose width can be swept, and this "
            f"one has {'open water' if study.channel.open else 'a section'}"
        )
    table = _towed(results, choice, place)
    if depth is not None:
        depth = _nearest(table["depth"], depth, ample("depth", hull))
        table = table[table["depth"] == depth] if (table["depth"] == depth).any() else table
    if "speed" in runs and runs["speed"].notna().any():
        distance = (table["speed"] - runs["speed"].median()).abs()
        table = table[distance == distance.min()]
    first = main_setup(study, table, but="grid").iloc[0]
    setup = {key: first[key] for key in without("drift", "width", "offset", "grid")}
    setup["depth"] = depth or setup["depth"]
    grids = table["grid"].unique()
    table = table[matches(table, setup)]
    width = _nearest(table["width"], width)

    section = study.channel.section_at(width, setup["depth"])
    walls = Walls(hull, *section.banks(0.0, min(hull.draught, 0.999 * section.depth)))
    is_mirrored = section.is_symmetric_about(0.0)
    is_symmetric = is_alike_to_both_sides(study, setup["hull"], setup["rpm"], section)
    if is_symmetric:  # what the solver gives there is its own error
        table = table.copy()
        table.loc[(table["drift"] == 0) & (table["offset"] == 0), ["Y", "N"]] = 0.0
    effects = {}
    for grid in grids:
        cases = table[table["grid"] == grid]
        cases = with_mirror_images(cases) if is_mirrored else cases
        channel = cases[cases["width"] == width]
        effects[grid] = ChannelEffect(channel, open_water_cases(cases, width, runs["drift"]), walls)
    return Cases(setup, width, sorted(set(table["width"])), effects, is_mirrored, is_symmetric)


def _towed(results: Results, choice: Choice, place: str) -> pd.DataFrame:
    """Return the hull's results with no yaw and no helm, each with a finite iteration error."""
    table = as_asked(with_open_water(results.trusted))
    table = table[matches(table, {"hull": choice.hull, "yaw_rate": 0, "rudder_angle": 0})]
    table = table.dropna(subset=LOADS)
    if table.empty:
        raise InputError(f"{place}: the study has no result yet for oblique towing of this hull")
    for name in ("grid", "turbulence"):
        wanted = getattr(choice, name)
        if wanted:
            table = table[table[name] == one_of(wanted, table[name].unique().tolist(), place, name)]
    errors = {error: solve_error(table, load) for load, error in zip(LOADS, ERRORS, strict=True)}
    return table.assign(**errors).fillna(dict.fromkeys(ERRORS, 0.0))


def _nearest(computed: pd.Series, tested: float, unrestricted: float = np.inf) -> float:
    """Return the study's width or depth that stands for the test's, or else the test's own."""
    if computed.empty:
        return tested
    nearest = float(computed.iloc[int((1 / computed - 1 / tested).abs().argmin())])
    if abs(nearest / tested - 1) <= SAME_SIZE or min(nearest, tested) >= unrestricted:
        return nearest
    return float(f"{min(tested, 10 * unrestricted):.4g}")
