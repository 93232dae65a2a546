"""Recognise a stern flow with two stable states, from a jump in the forces near a straight course.

A full stern may separate on either side. A symmetric case does not show this, since its flow is
kept symmetric, but a case near it falls into one of the states. Y' and N' then do not follow a
smooth curve through small drift angles or offsets, nor through zero in a symmetric set-up.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from narrows.conventions import Floats
from narrows.results.case_cautions import MAX_ASYMMETRY
from narrows.results.columns import TRUSTED
from narrows.results.families import LOADS, STERN_SHARE, as_asked, groups, without
from narrows.study.model import Study
from narrows.study.symmetry import is_alike_to_both_sides

SMALL_DRIFT = 5.0  # degrees; at larger angles the drift decides on which side the flow separates
LEAST_JUMP = {load: share * MAX_ASYMMETRY for load, share in STERN_SHARE.items()}
# The shortest change over which a smooth force may double its derivative. For Y' the limit is the
# cross-flow drag of a sharp keel, and N' is nearly linear. A wall's effect follows the gap.
DOUBLING_DRIFT = {"Y": 5.0, "N": 15.0}  # degrees
DOUBLING_OFFSET = 0.25  # of the gap on the centreline
SMALL_OFFSET, MODERATE_OFFSET = 1 / 3, 0.6  # likewise

_SETUP = without("drift", "offset", "rudder_angle", "yaw_rate")


def flow_asymmetry(forces: pd.DataFrame, study: Study) -> pd.Series:
    """Return the size of the Y' that either state adds, for the rows that may be in either."""
    rows = as_asked(forces)
    is_straight = (rows["drift"].abs() <= SMALL_DRIFT) & (rows["yaw_rate"] == 0)
    sizes: dict[int, float] = {}
    for setup, family in groups(rows[is_straight & rows["status"].isin(TRUSTED)], _SETUP):
        section = study.channel.section_at(setup["width"], setup["depth"])
        is_symmetric = is_alike_to_both_sides(study, setup["hull"], setup["rpm"], section)
        size = max(_jumps(family[family["rudder_angle"] == 0], is_symmetric), default=0.0)
        if size:
            sizes |= dict.fromkeys(family.index, size)
    return pd.Series(sizes, dtype=float)


def is_beside_the_jump(forces: pd.DataFrame) -> pd.Series:
    """Return the rows whose difference from the straight course may be the jump."""
    is_marked = forces["flow_asymmetry"].astype(float) > LEAST_JUMP["Y"]
    return is_marked & (forces["drift"] != 0)


def _jumps(family: pd.DataFrame, is_symmetric: bool) -> Iterator[float]:
    """Yield the size, as a Y' at the stern, of each jump among the rows of one set-up."""
    distance = family["from_centre"].abs()
    gaps = family[["clearance_bow", "clearance_stern"]].astype(float).min(axis="columns")
    centre_gap = (gaps + distance).fillna(np.inf).max()
    near = family[distance <= SMALL_OFFSET * centre_gap]
    if is_symmetric:  # a symmetric case that was solved on the whole mesh shows its state itself
        own = near.loc[(near["drift"] == 0) & (near["from_centre"] == 0), "Y"].abs()
        yield from own[own > LEAST_JUMP["Y"]]
    for load in LOADS:
        for offset, rows in near.groupby("from_centre"):
            is_odd = is_symmetric and offset == 0
            yield from _jumps_along(rows, "drift", load, DOUBLING_DRIFT[load], is_odd)
        straight = near[near["drift"] == 0]
        doubling = DOUBLING_OFFSET * centre_gap
        yield from _jumps_along(straight, "from_centre", load, doubling, is_symmetric)
        if is_symmetric:
            moderate = family[(distance <= MODERATE_OFFSET * centre_gap) & (family["drift"] == 0)]
            yield from _jump_from_centreline(moderate, load)


def _jump_from_centreline(rows: pd.DataFrame, load: str) -> Iterator[float]:
    """Yield the force at the first offset, if it is too large beside that at the second.

    A wall's effect grows at least in proportion to the offset, however steeply.
    """
    rows = rows[rows["from_centre"] != 0]
    distances, nearest = np.unique(rows["from_centre"].abs().round(9), return_index=True)
    if len(distances) < 2:
        return
    first, second = (rows.iloc[index] for index in nearest[:2])
    in_proportion = abs(second[load]) * distances[0] / distances[1]
    errors = np.nansum([first[f"{load}_iterative"], second[f"{load}_iterative"]])
    excess = abs(first[load]) - in_proportion
    if excess - errors > LEAST_JUMP[load]:
        yield float(abs(first[load]) / STERN_SHARE[load])


def _jumps_along(
    rows: pd.DataFrame, axis: str, load: str, doubling: float, is_odd: bool
) -> Iterator[float]:
    """Yield the jumps among each three neighbours. An odd force has an exact zero as its first."""
    if len(rows) < 2:
        return
    points = rows[[axis, load, f"{load}_iterative"]].astype(float).fillna(0.0).to_numpy(copy=True)
    if is_odd:
        points[:, :2] *= np.sign(points[:, :1])
        points = np.vstack([np.zeros(3), points])
    _, first_of_each = np.unique(points[:, 0].round(9), return_index=True)
    points = points[first_of_each]
    for start in range(len(points) - 2):
        x, force, error = points[start : start + 3].T
        steps = np.diff(x)
        # From the exact zero, the jump is what the line through the other two points misses it by.
        step = steps[0] if is_odd and start == 0 else steps.min()
        jump = step * _excess_change_of_slope(steps, force, error, doubling)
        if jump > LEAST_JUMP[load]:
            yield float(step * abs(np.diff(np.diff(force) / steps)[0]) / STERN_SHARE[load])


def _excess_change_of_slope(steps: Floats, force: Floats, error: Floats, doubling: float) -> float:
    """Return what neither curvature nor iteration errors explain of the change of slope."""
    slopes = np.diff(force) / steps
    by_curvature = np.abs(slopes).min() * steps.sum() / doubling
    by_errors = ((error[:-1] + error[1:]) / steps).sum()
    return float(abs(slopes[1] - slopes[0]) - by_curvature - by_errors)
