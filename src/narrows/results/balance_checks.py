"""Check a passage's balance by solving it: which case to solve, and what it leaves."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from narrows.results.families import KEYS, LOADS, groups, loads, matches, without
from narrows.results.passage import MOST, passage
from narrows.results.store import Results
from narrows.study.axes import AXES, SELF_PROPELLED
from narrows.study.case import Case
from narrows.study.misfits import misfits

MOST_LEFT = 0.1  # of the bank's Y' and N'
LEAST_HELM = 0.5  # degrees: with less, there is no bank effect to balance
SETUP = ["hull", "grid", "turbulence"]
POINT = without(*MOST, "method")


def solved_balances(results: Results) -> pd.DataFrame:
    """Return each check, with `Y_left` and `N_left`: its forces over those of a straight course.

    They are NaN for a check without a result.
    """
    table = loads(results.forces).assign(balance_check=results.forces["balance_check"].to_numpy())
    straight = table.loc[(table[list(MOST)] == 0).all(axis=1), [*POINT, *LOADS]]
    checks = table.dropna(subset="balance_check")[["balance_check", *KEYS, *LOADS]]
    checks = checks.merge(straight, on=POINT, suffixes=("", "_bank"))
    for load in LOADS:
        checks[f"{load}_left"] = (checks[load] / checks[f"{load}_bank"]).abs()
    checks["balanced"] = (checks[["Y_left", "N_left"]] <= MOST_LEFT).all(axis=1)
    return checks.sort_values("balance_check", kind="stable")


def cases_to_check(results: Results) -> list[Case]:
    """Return the next check of each hull, grid and turbulence model that needs one.

    The first is at the point that needs the most rudder, among those where the forces are linear.
    If that leaves too much, the next has the corrected angles at the same point.
    """
    points, checks = passage(results), solved_balances(results)
    if points.empty:
        return []
    points = points[(points["rpm"] == SELF_PROPELLED) & (points["surface"] == "free")]
    points = points[points["walls"] != "no-slip"]
    planned = set(results.forces["case"])
    chosen = []
    for setup, rows in groups(points, SETUP):
        earlier = checks[matches(checks, setup)]
        if len(earlier):
            last = earlier.iloc[-1]
            if last["balanced"] or np.isnan(last["Y"]):
                continue
            rows = rows[matches(rows, dict(last[POINT]))]
        case = next(_solvable(results, rows), None)
        if case and case.name not in planned:
            chosen.append(case)
    return chosen


def _solvable(results: Results, points: pd.DataFrame) -> Iterator[Case]:
    """Yield the points' balanced cases, from the most rudder to the least."""
    points = points.sort_values("rudder_needed", key=abs, ascending=False, kind="stable")
    for point in points.to_dict("records"):
        place: dict[str, Any] = {name: point[name] for name in AXES if name in point}
        place["drift"] = round(point["drift_needed"], 2)
        place["rudder_angle"] = round(point["rudder_needed"], 1)
        is_linear = all(abs(place[angle]) <= most for angle, most in MOST.items())
        if not is_linear or abs(place["rudder_angle"]) < LEAST_HELM:
            continue
        case = Case.of(results.study, **place)
        if not any(misfits(results.study, results.hulls[case.hull], case)):
            yield case
