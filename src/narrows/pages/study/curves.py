"""Share cases out among figures, panels and curves, so that only one axis varies along a curve."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from narrows.conventions import Floats
from narrows.pages import style
from narrows.pages.points import name_points
from narrows.pages.study.words import describe, is_number, varying
from narrows.results.families import KEYS
from narrows.results.grid_convergence import DIVERGING
from narrows.study.model import REFINEMENT

MAX_SHEETS, MAX_PANELS, MAX_CURVES = 4, 3, 8
VAST = 0.75  # of a curve's height: a wider band runs off the panel, instead of flattening it


@dataclass(frozen=True, eq=False)
class Curve:
    """Cases that differ along one axis only, in order. One that is no result has NaN forces."""

    rows: pd.DataFrame
    label: str
    style: dict[str, Any]


@dataclass(frozen=True, eq=False)
class Panel:
    rows: pd.DataFrame
    title: str
    curves: list[Curve]


@dataclass(frozen=True, eq=False)
class Sheet:
    """As many panels as fit one figure."""

    rows: pd.DataFrame
    """The results that it shows."""
    note: str
    """What its caption must add."""
    panels: list[Panel]


def sheets(
    table: pd.DataFrame, along: str, panels: Sequence[str], title: Callable[[pd.DataFrame], str]
) -> list[Sheet]:
    """Give a panel to each value of the `panels` axes, and a curve to each of all the others."""
    filled = table.columns[table.notna().any()]
    keys = [key for key in [*KEYS, "reference_width"] if key in filled and key != along]
    outer, inner = [k for k in keys if k in panels], [k for k in keys if k not in panels]
    table = in_order(table, [*outer, *inner, along])
    curves = [rows for _, rows in table.groupby(keys, sort=False) if len(_results(rows))]
    # A lone case is some other sweep's. It is drawn only if its hull has no curve at all.
    swept = {rows["hull"].iloc[0] for rows in curves if len(rows) > 1 and "case" in rows}
    curves = [rows for rows in curves if len(rows) > 1 or rows["hull"].iloc[0] not in swept]
    if not curves:
        return []
    table = pd.concat(curves)
    named = [key for key in varying(table) if key in inner]
    looks = list(dict.fromkeys(_values(in_order(table, inner), inner)))
    drawn = _paginate(curves, outer)
    found = []
    for number, sheet in enumerate(drawn[:MAX_SHEETS], 1):
        shown = {_values(rows, inner)[0] for panel in sheet for rows in panel}
        # A curve keeps its look from sheet to sheet, while there are looks enough.
        order = [look for look in looks if len(looks) <= MAX_CURVES or look in shown]
        made = []
        for panel in sheet:
            labels = [describe(rows.iloc[0], named) or "CFD" for rows in panel]
            styles = [style.computed(order.index(_values(rows, inner)[0])) for rows in panel]
            both = pd.concat(panel)
            said = title(both.drop(columns=named))
            made.append(Panel(both, said, list(map(Curve, panel, labels, styles))))
        shows = _results(pd.concat([panel.rows for panel in made]))
        left = sum(map(len, drawn[MAX_SHEETS:])) if number == MAX_SHEETS else 0
        found.append(Sheet(shows.assign(source="CFD"), _note(shows, along, left), made))
    return found


def in_order(table: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    """Sort by number, grids from coarse to fine, and other text as it comes, after the numbers."""
    ranks = {}
    for key in keys:
        unique = list(table[key].unique())
        texts = [value for value in unique if isinstance(value, str)]
        texts = sorted(texts, key=REFINEMENT.__getitem__) if key == "grid" else texts
        ordered = sorted(value for value in unique if not isinstance(value, str)) + texts
        ranks[key] = table[key].map({value: rank for rank, value in enumerate(ordered)})
    return table.iloc[np.lexsort([ranks[key] for key in reversed(keys)])] if keys else table


def _values(table: pd.DataFrame, keys: list[str]) -> list[tuple[Any, ...]]:
    return list(zip(*(table[key].tolist() for key in keys), strict=True)) or [()]


def _results(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["Y"].notna()] if "Y" in rows else rows


def _paginate(curves: list[pd.DataFrame], outer: list[str]) -> list[list[list[pd.DataFrame]]]:
    """Return sheets of panels of curves. The fullest grid and model come first, by themselves."""
    setup = [key for key in outer if key in ("grid", "turbulence")]
    places: dict[tuple[Any, ...], list[pd.DataFrame]] = {}
    for rows in curves:
        places.setdefault(_values(rows, outer)[0], []).append(rows)
    ((fullest, _),) = Counter(v for rows in curves for v in _values(rows, setup)).most_common(1)
    parts: tuple[list[Any], list[Any]] = ([], [])
    for alike in places.values():
        parts[_values(alike[0], setup)[0] != fullest].extend(_chunks(alike, MAX_CURVES))
    return [sheet for part in parts for sheet in _chunks(part, 2 if len(part) == 4 else MAX_PANELS)]


def _chunks(items: list[Any], size: int) -> list[list[Any]]:
    return [items[start : start + size] for start in range(0, len(items), size)]


def _note(rows: pd.DataFrame, along: str, panels_left: int) -> str:
    said = []
    if rows.filter(["Y_uncertainty", "N_uncertainty"]).notna().any(axis=None):
        said.append(
            "Bars show the numerical uncertainty. Where a point has no bar, it is not known."
        )
    if (rows.filter(["Y_convergence", "N_convergence"]) == DIVERGING).any(axis=None):
        said.append("A dotted vertical line marks a case whose grids diverge.")
    if along != "grid" and not rows[along].map(is_number).all():
        said.append(
            "A dotted horizontal line is a case with no value on this axis, such as open water."
        )
    if "Y_unresolved" in rows:
        said.append("Thin vertical lines show the iteration error of the difference.")
    if rows.filter(["Y_unresolved", "N_unresolved"]).any(axis=None):
        said.append("A grey ring marks an effect that is smaller than its iteration error.")
    if panels_left:
        said.append(f"{panels_left} more panels are not drawn; the tables have their numbers.")
    return "".join(f" {sentence}" for sentence in said)


def _mark_iteration_errors(ax: Axes, at: Floats, rows: pd.DataFrame, y: str, colour: Any) -> None:
    value, error = (rows[name].to_numpy(float) for name in (y, f"{y}_iterative"))
    known = ~np.isnan(at + value + error)
    ax.vlines(at[known], (value - error)[known], (value + error)[known], colour, linewidth=0.8)
    ringed = known & rows[f"{y}_unresolved"].eq(True).to_numpy()
    if ringed.any():
        ax.scatter(at[ringed], value[ringed], 90, facecolors="none", edgecolors="grey")


def plot(
    ax: Axes, rows: pd.DataFrame, x: str, y: str, names: list[str], look: dict[str, Any]
) -> None:
    """Draw `y` against `x`, with the uncertainty of `y` where the rows have it."""
    at = np.array([value if is_number(value) else np.nan for value in rows[x]], float)
    value = rows[y].to_numpy(float)
    error = np.abs(np.asarray(rows.get(f"{y}_uncertainty", np.nan * value), float))
    (line,) = ax.plot(at, value, **look)
    name_points(line, names, error)
    dotted: dict[str, Any] = {"color": line.get_color(), "linestyle": ":", "linewidth": 1}
    for level in value[np.isnan(at) & ~np.isnan(value)]:
        ax.axhline(level, **dotted)
    for place in at[np.asarray(rows.get(f"{y}_convergence", "") == DIVERGING) & ~np.isnan(at)]:
        ax.axvline(place, **dotted)
    if f"{y}_unresolved" in rows:  # an effect, which is a difference of two cases
        _mark_iteration_errors(ax, at, rows, y, line.get_color())
    known = ~np.isnan(at + value + error)
    if known.any() and "case" not in rows:  # measurements have the usual error bars
        ax.errorbar(at, value, error, fmt="none", color=line.get_color(), elinewidth=0.8)
    elif known.any():
        ends = np.stack([np.c_[at, value - error], np.c_[at, value + error]], axis=1)
        bars = LineCollection(list(ends[known]), color=line.get_color(), alpha=0.25, linewidth=8)
        ax.add_collection(bars, autolim=False)
        # The end lines are wider than a marker, so that a small uncertainty differs from none.
        inside = ends[known & (error < VAST * np.nanmax(np.abs(value)))].reshape(-1, 2)
        ax.scatter(
            inside[:, 0], inside[:, 1], 120, color=line.get_color(), marker="_", linewidth=0.6
        )
