"""What makes two rows of `forces.csv` comparable, and the scale on which forces are judged."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from narrows.results.columns import TRUSTED
from narrows.study.axes import AXES, SELF_PROPELLED, rounded
from narrows.study.model import Study

LOADS = ("Y", "N")
KEYS = [*AXES, "method"]
"""The columns that place a case. Two rows are alike if they differ in none of them."""
LATER_AXES = [name for name, axis in AXES.items() if not axis.always_named]
"""The axes that are at their defaults in plain oblique towing."""

# A tanker at 10° of drift (KVLCC2, from Yasukawa and Yoshimura's derivatives). Y' and N' vanish
# at zero drift, so a change is judged against these wherever the force itself is smaller.
TYPICAL = {"Y": 0.063, "N": 0.024}
NEAR_ZERO = 0.1  # of TYPICAL: no ratio is taken to a smaller force
# Of a side force at the stern, the most that each load can have. Its lever is half of Lpp.
STERN_SHARE = {"X": 0.0, "Y": 1.0, "N": 0.5}


def without(*names: str) -> list[str]:
    """Return the columns that place a case, but for those that are being varied."""
    return [key for key in KEYS if key not in names]


def groups(table: pd.DataFrame, keys: Sequence[str]) -> Iterator[tuple[dict[str, Any], Any]]:
    """Yield the keys' values and the rows of each group, in the table's order."""
    for values, rows in table.groupby(list(keys), sort=False):
        yield dict(zip(keys, values, strict=True)), rows


def matches(table: pd.DataFrame, place: Mapping[str, Any]) -> pd.Series:
    """Return which rows have all of these values."""
    same = np.ones(len(table), bool)
    for key, value in place.items():
        same &= table[key].to_numpy() == value
    return pd.Series(same, table.index)


def towing_defaults(study: Study) -> dict[str, Any]:
    """Return the later axes' values in plain oblique towing, as in a test that names none."""
    return {name: rounded(AXES[name].default(study)) for name in LATER_AXES}


def main_setup(study: Study, rows: pd.DataFrame, but: str = "") -> pd.DataFrame:
    """Return the rows of one set-up, in which only hull, drift, width, offset and `but` vary.

    Each other axis has the study's own value if some row has it, and else its commonest.
    """
    for key in without("hull", "drift", "width", "offset", but):
        if key in rows and rows[key].nunique() > 1:
            counts = rows[key].value_counts()
            own = rounded(AXES[key].default(study)) if key in AXES else None
            rows = rows[rows[key] == (own if own in counts.index else counts.index[0])]
    return rows


def as_asked(forces: pd.DataFrame) -> pd.DataFrame:
    """Put `self-propelled` back for the rates that were found, which differ between like cases."""
    found = forces["self_propelled"].eq(True)
    if not found.any():
        return forces
    return forces.assign(rpm=forces["rpm"].astype(object).mask(found, SELF_PROPELLED))


def solve_error(forces: pd.DataFrame, load: str) -> pd.Series:
    """Return how far each row's X', Y' or N' may be from what another solve of it would give.

    That is its iteration error or, where the flow has two stable states, the force by which either
    differs from the symmetric flow. It is NaN where the iteration error is not known.
    """
    asymmetry = STERN_SHARE[load] * forces["flow_asymmetry"].astype(float).fillna(0)
    return forces[f"{load}_iterative"].astype(float).abs().clip(lower=asymmetry)


def loads(forces: pd.DataFrame, names: Sequence[str] = LOADS) -> pd.DataFrame:
    """Return each case's place, gaps, `cell_size`, `Y`, `N`, `Y_iterative` and `N_iterative`.

    A case that is no result keeps its row, with NaN for its forces, so that it shows as a gap.
    The iteration errors are those of `solve_error`.
    """
    forces, trusted = as_asked(forces), forces["status"].isin(TRUSTED)
    columns = {name: forces[name] for name in ("case", *KEYS)}
    # The gap belongs in the curves of the results round it, whatever method failed to fill it.
    methods = forces["method"][trusted].value_counts().index
    columns["method"] = forces["method"].astype(object).where(trusted, [*methods, ""][0])
    for name in ("from_centre", "clearance_bow", "clearance_stern", "cell_size"):
        columns[name] = forces[name].astype(float)
    for load in names:
        columns[load] = forces[load].astype(float).where(trusted)
        columns[f"{load}_iterative"] = solve_error(forces, load).where(trusted)
    return pd.DataFrame(columns).reset_index(drop=True)


def scale(load: str, value: Any) -> Any:
    """Return what a change in a force is measured against: its size, but at least `TYPICAL`."""
    return np.maximum(np.abs(value), TYPICAL[load])


def divisor(load: str, values: pd.Series) -> pd.Series:
    """Return the forces, with NaN where one is too near zero for a ratio to mean anything."""
    return values.where(values.abs() >= NEAR_ZERO * TYPICAL[load])


def with_open_water(forces: pd.DataFrame) -> pd.DataFrame:
    """Repeat each case in open water for every kind of walls, since it has none of its own."""
    open_water = forces[forces["open_water"].eq(True)].sort_values("walls", kind="stable")
    if open_water.empty:
        return forces
    repeats = [open_water.assign(walls=walls) for walls in forces["walls"].unique()]
    table = pd.concat([forces, *repeats], ignore_index=True)
    return table[~as_asked(table).duplicated(KEYS)]


def difference(
    table: pd.DataFrame, base: pd.DataFrame, on: Sequence[str], names: Sequence[str] = LOADS
) -> pd.DataFrame:
    """Return the rows of `loads` that have a base row, with `Y` and `N` less the base's.

    The base's own values are in `Y_base` and `N_base`. Iteration errors add in squares, and
    `Y_unresolved` and `N_unresolved` are true where that error is larger than the difference.
    """
    kept = ["case", *names, *(f"{load}_iterative" for load in names)]
    both = table.merge(base[[*on, *kept]], on=list(on), suffixes=("", "_base"))
    other = both["case"] != both.pop("case_base")
    for load in names:
        both[load] -= both[f"{load}_base"]
        error = np.hypot(both[f"{load}_iterative"], both.pop(f"{load}_iterative_base"))
        both[f"{load}_iterative"] = error * other
        both[f"{load}_unresolved"] = both[f"{load}_iterative"] > both[load].abs()
    return both
