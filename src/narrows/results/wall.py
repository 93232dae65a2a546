"""The effect of a near wall, and the gap at which it sets in."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
import scipy

from narrows.conventions import Floats
from narrows.results.families import LOADS, difference, groups, loads, scale, without
from narrows.results.store import Results
from narrows.results.uncertainty import with_uncertainty
from narrows.study.axes import AXES
from narrows.study.symmetry import is_alike_to_both_sides

Place = dict[str, Any]

ONSET_COLUMNS = [
    *without("offset"),
    *("wall", "end", "tolerance", "gap", "gap_low", "gap_high", "load"),
    *("centre_gap", "least_gap", "points", "rough", "with_grid_uncertainty", "unresolved"),
]
_SIGNED = [name for name, axis in AXES.items() if axis.signed]


def wall_effect(forces: pd.DataFrame) -> pd.DataFrame:
    """Return `Y` and `N` less their values on the centreline, with their uncertainties."""
    table = loads(forces)
    table = table[table.groupby(without("offset"))["offset"].transform("size") > 1]
    return with_uncertainty(difference(table, table.query("from_centre == 0"), without("offset")))


def bow_side(drift: float) -> int:
    """Return +1 if the bow points to the starboard wall, or to neither, and −1 if to port."""
    return -1 if drift < 0 else 1


def approaches(effect: pd.DataFrame) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
    """Yield each path from the centreline to a wall, with the leading end's `gap` over Lpp.

    The bow leads towards the wall that it points to, and the stern towards the other. At zero
    drift the fore body's gap serves for both.
    """
    for place, rows in groups(effect, without("offset")):
        for side, wall in ((1, "starboard"), (-1, "port")):
            path = rows[rows["from_centre"] * side >= 0].sort_values("offset", ascending=side > 0)
            end = "bow" if side * place["drift"] >= 0 else "stern"
            if len(path) < 2:
                continue
            # A clearance is to the nearer bank, which at a section's centre may be the other one.
            nearer, way = path[f"clearance_{end}"], path["from_centre"].abs()
            if nearer.iloc[-1] < nearer.iloc[0] + way.iloc[-1] - way.iloc[0] - 1e-5:
                gap = nearer.iloc[-1] + way.iloc[-1] - way
                yield {**place, "wall": wall, "end": end}, path.assign(gap=gap)


def study_onsets(results: Results, tolerances: Sequence[float]) -> pd.DataFrame:
    """Return `onset_gaps`, with one onset for two paths that are mirror images in this study."""

    def is_symmetric(place: Place) -> bool:
        section = results.study.channel.section_at(place["width"], place["depth"])
        return is_alike_to_both_sides(results.study, place["hull"], place["rpm"], section)

    return onset_gaps(results.forces, tolerances, is_symmetric)


def _with_mirror_image(
    place: Place, path: pd.DataFrame, paths: list[tuple[Place, pd.DataFrame]]
) -> pd.DataFrame:
    """Add to a path the cases of its mirror image. Where both have a gap, take their mean."""
    image = {key: -value if key in _SIGNED else value for key, value in place.items()}
    image["wall"] = "port" if place["wall"] == "starboard" else "starboard"
    other = next((rows for there, rows in paths if there == image), None)
    if other is None:
        return path
    turned = [*LOADS, *(f"{load}_base" for load in LOADS)]
    both = pd.concat([path, other.assign(**{name: -other[name] for name in turned})])
    distance = both["from_centre"].abs().round(6).to_numpy()
    errors = [f"{load}_{kind}" for load in LOADS for kind in ("iterative", "grid", "uncertainty")]
    return both[["gap", *turned, *errors]].astype(float).groupby(distance).mean()


def onset_gaps(
    forces: pd.DataFrame,
    tolerances: Sequence[float] = (0.05,),
    is_symmetric: Callable[[Place], bool] | None = None,
) -> pd.DataFrame:
    """Return the gap, over Lpp, at which the wall effect sets in, for each path and tolerance.

    Going from the centreline towards a wall, it sets in where Y' or N' (`load` says which) has
    first changed by the tolerance times `families.scale` of its centreline value. `gap` is NaN if
    that has not happened by `least_gap`. `gap_low` and `gap_high` allow for the interpolation
    and the iteration error, and for the grid's if `with_grid_uncertainty`; `gap_low` is NaN if the
    onset may lie beyond `least_gap`. It is `rough` if it rests on two cases only, or lies where
    cases are missing; its range then spans the results on either side. It is `unresolved` if the
    iteration error of the wall effect there is larger than the change that defines the onset.

    `is_symmetric` tells whether a set-up is the same to port and to starboard. A path then also
    uses the cases of its mirror image, so that the two have the same onset.
    """
    rows = []
    paths = list(approaches(wall_effect(forces)))
    for place, path in paths:
        if is_symmetric and is_symmetric(place):
            path = _with_mirror_image(place, path, paths)
        missing = path.loc[path["Y"].isna(), "gap"].to_numpy()
        path = path.dropna(subset=[*LOADS, "gap"])
        known = path["gap"].to_numpy()
        if len(path) < 2 or not (np.diff(known) < 0).all():
            continue
        gaps = np.linspace(known[0], known[-1], 2001)
        curves = {load: _changes(path, load, gaps) for load in LOADS}
        best, least, most = np.max(list(curves.values()), axis=0)
        extent = {"centre_gap": known[0], "least_gap": known[-1], "points": len(path)}
        extent["with_grid_uncertainty"] = path[["Y_grid", "N_grid"]].notna().all(axis=None)
        for tolerance in tolerances:
            first = int(np.argmax(best >= tolerance))
            load = max(LOADS, key=lambda load: curves[load][0][first])
            onset = {
                name: _crossing(gaps, curve, tolerance)
                for name, curve in (("gap", best), ("gap_low", least), ("gap_high", most))
            }
            cause = None if math.isnan(onset["gap"]) else load
            rough = len(path) < 3
            if cause:
                before, after = known[known >= onset["gap"]][-1], known[known <= onset["gap"]][0]
                rough = rough or bool(((after < missing) & (missing < before)).any())
                if rough:
                    onset["gap_low"] = float(np.minimum(onset["gap_low"], after))
                    onset["gap_high"] = max(onset["gap_high"], before)
            found = {"tolerance": tolerance, "load": cause, "rough": rough}
            found["unresolved"] = _iteration_error(path, cause, onset["gap"]) > tolerance
            rows.append({**place, **found, **onset, **extent})
    flags = {"rough": bool, "with_grid_uncertainty": bool, "unresolved": bool}
    return pd.DataFrame(rows, columns=ONSET_COLUMNS).astype(flags)


def _iteration_error(path: pd.DataFrame, cause: str | None, gap: float) -> float:
    """Return the relative error of the change that sets an onset, or the largest if none does."""
    errors = {
        load: path[f"{load}_iterative"].fillna(0.0) / scale(load, path[f"{load}_base"].iloc[0])
        for load in LOADS
    }
    if cause is None:
        return float(max(error.max() for error in errors.values()))
    # The centreline has no error against itself, but a case at any distance from it would.
    return float(np.interp(-gap, -path["gap"].iloc[1:], errors[cause].iloc[1:]))


def _changes(path: pd.DataFrame, load: str, gaps: Floats) -> Floats:
    """Return the relative change at each gap: the best estimate, the least and the most."""
    size = scale(load, path[f"{load}_base"].iloc[0])
    x, change = -path["gap"].to_numpy(), path[load].to_numpy() / size
    known = path[f"{load}_uncertainty"].fillna(path[f"{load}_iterative"]).fillna(0.0)
    error = np.interp(-gaps, x, known.to_numpy() / size)
    smooth = np.abs(scipy.interpolate.PchipInterpolator(x, change)(-gaps))
    straight = np.abs(np.interp(-gaps, x, change))
    # The effect grows ever faster, so a straight line overestimates it between two cases, and
    # the last case passed underestimates it. The smooth curve's own error is taken as half its
    # distance from the line, or, with no curvature to go by, as the whole step.
    passed = np.abs(change)[np.searchsorted(x, -gaps, side="right") - 1]
    below = smooth - np.abs(straight - smooth) / 2 if len(x) > 2 else passed
    return np.array([smooth, below - error, np.maximum(smooth, straight) + error])


def _crossing(gaps: Floats, change: Floats, tolerance: float) -> float:
    beyond = np.flatnonzero(change >= tolerance)
    if not len(beyond):
        return math.nan
    step = slice(max(beyond[0] - 1, 0), beyond[0] + 1)
    return float(np.interp(tolerance, change[step], gaps[step]))
