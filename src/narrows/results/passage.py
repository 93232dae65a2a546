"""What a propelled ship needs: its thrust, and the helm and drift that hold it along a bank."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from narrows.conventions import Floats
from narrows.results import validated_errors
from narrows.results.clearance import clearance_budget
from narrows.results.families import KEYS, LOADS, STERN_SHARE, as_asked, groups, loads, without
from narrows.results.store import Results
from narrows.study.axes import SELF_PROPELLED
from narrows.study.symmetry import is_alike_to_both_sides

# Degrees, within which the forces are taken as linear.
MOST = {"drift": 5, "rudder_angle": 25}
REACH = 1.5  # times the angles that were solved: beyond it, an answer is extrapolated
# Of Y' and N', for drift and for rudder: both turn the bow to starboard, from opposite ends.
SIGNS = np.array([[1, 1], [-1, 1]])


@dataclass(frozen=True, eq=False)
class Derivatives:
    """Y' and N' (columns) for each degree of drift and of rudder (rows), at one place."""

    speed: float
    offset: float
    values: Floats
    uncertainty: Floats
    reach: Floats
    """The largest drift and rudder angle that were solved."""

    @property
    def doubt(self) -> str:
        """Why they must not be used; empty if they may be."""
        faults = []
        for (row, column), value in np.ndenumerate(self.values):
            name = f"d{LOADS[column]}′/d{'βδ'[row]} = {value:.2g} per degree"
            uncertainty = self.uncertainty[row, column]
            if abs(value) <= uncertainty:
                faults.append(f"{name} is within its uncertainty of {uncertainty:.2g}")
            elif value * SIGNS[row, column] < 0:
                faults.append(f"{name} has an unphysical sign")
        return "; ".join(faults)


def propulsion(results: Results) -> pd.DataFrame:
    """Return the propelled cases with no drift, yaw or helm. The thrust deduction is NaN for one
    that has no twin without a propeller."""
    rows = results.trusted.query("drift == 0 and yaw_rate == 0 and rudder_angle == 0")
    keys = without("rpm")
    towed = rows.loc[rows["rpm"] == 0, keys].assign(resistance=-rows["X"])
    table = rows.loc[rows["rpm"] > 0, [*KEYS, "X", "thrust", "wake_fraction"]].merge(towed, "left")
    return table.assign(thrust_deduction=1 - (table["X"] + table["resistance"]) / table["thrust"])


def along_a_bank(results: Results) -> pd.DataFrame:
    """Return the propelled results between banks that are near enough to straight ahead."""
    rows = as_asked(results.trusted)
    near = (rows[list(MOST)].abs() <= pd.Series(MOST)).all(axis=1)
    return rows[near & (rows["rpm"] != 0) & (not results.study.channel.open)]


def passage(results: Results) -> pd.DataFrame:
    """Return the `rudder_needed` and `drift_needed` for Y' = N' = 0, at each offset and speed.

    The derivatives are found where the cases allow, and interpolated in offset between.
    `rudder_band` and `drift_band` reach to the angles for the opposite flow asymmetry.
    `rudder_with_error` and `drift_with_error` are the greatest sizes that the angles may have,
    with that band and with the errors that the bank forces showed against a towing tank.
    """
    found, limits = [], results.study.analysis
    for setup, family in _families(results):
        is_symmetric = _is_symmetric(results, setup)
        symmetric_cases = _symmetric_cases(family, is_symmetric)
        usable = [each for each in _derivatives(family, symmetric_cases) if not each.doubt]
        Y, N = _flow_asymmetry(family, symmetric_cases)
        # A side force to starboard at the stern turns the bow to port.
        asymmetry = pd.DataFrame({"Y": [Y], "N": [-N]})
        for place, rows in groups(family, ["speed", "offset"]):
            nearest = _at_nearest_speed(usable, place["speed"], setup["rpm"])
            if not nearest:
                continue
            derivatives = _through_check(_interpolated(nearest, place["offset"]), rows)
            angles = np.zeros(2)
            bands = abs(_steps(asymmetry, derivatives))[0]
            if rows["from_centre"].any() or not is_symmetric:
                angles = _balance(rows, derivatives)
                bands = 2 * bands  # the flow has one asymmetry, and the other is twice as far
            straightest = rows.loc[rows["drift"].abs().idxmin()]
            solved = abs(rows[list(MOST)].to_numpy(float))
            reach = np.max([*solved, *(each.reach for each in nearest)], axis=0)
            with_error = _with_validated_error(angles, derivatives) + bands
            places = [{"speed": each.speed, "offset": each.offset} for each in nearest]
            row = {
                **setup,
                **place,
                "drift_needed": angles[0],
                "rudder_needed": angles[1],
                "drift_band": bands[0],
                "rudder_band": bands[1],
                "keel_clearance": _clearance(results, straightest),
                "own_slopes": place in places,
                "extrapolated": bool((abs(angles) > REACH * reach).any()),
                "drift_with_error": with_error[0],
                "rudder_with_error": with_error[1],
            }
            exceeded = {
                "rudder": abs(angles[1]) + bands[1] > limits.rudder_limit,
                "drift": abs(angles[0]) + bands[0] > limits.drift_limit,
                "keel clearance": row["keel_clearance"] < limits.keel_clearance_limit,
            }
            found.append(row | {"beyond": ", ".join(key for key in exceeded if exceeded[key])})
    return pd.DataFrame(found)


def rejected_derivatives(results: Results) -> pd.DataFrame:
    """Return the places whose derivatives `passage` does not use, each with its `reason`."""
    rows = []
    for setup, family in _families(results):
        symmetric_cases = _symmetric_cases(family, _is_symmetric(results, setup))
        for each in _derivatives(family, symmetric_cases):
            if each.doubt:
                rows.append(
                    setup | {"speed": each.speed, "offset": each.offset, "reason": each.doubt}
                )
    return pd.DataFrame(rows)


def _clearance(results: Results, row: pd.Series) -> float:
    if results.study.analysis.has_clearance_budget:
        return clearance_budget(results, dict(row)).net_clearance
    return float(row["keel_clearance"])


def _families(results: Results) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
    return groups(along_a_bank(results), without(*MOST, "offset", "speed"))


def _is_symmetric(results: Results, setup: dict[str, Any]) -> bool:
    section = results.study.channel.section_at(setup["width"], setup["depth"])
    return is_alike_to_both_sides(results.study, setup["hull"], setup["rpm"], section)


def _symmetric_cases(family: pd.DataFrame, is_symmetric: bool) -> pd.DataFrame:
    """Return the cases whose Y' and N' would be zero in a symmetric flow."""
    return family[(family[[*MOST, "from_centre"]] == 0).all(axis=1) & is_symmetric]


def _flow_asymmetry(family: pd.DataFrame, symmetric_cases: pd.DataFrame) -> Floats:
    """Return the Y' and N' that an asymmetric stern flow may add to any of these cases."""
    own = symmetric_cases[list(LOADS)].abs().max().to_numpy(float)
    if own.max() > 0:  # a case that was solved on the whole mesh shows its state itself
        return own
    side_force = family["flow_asymmetry"].astype(float).fillna(0).max()
    return np.array([side_force, STERN_SHARE["N"] * side_force])


def _derivatives(family: pd.DataFrame, symmetric_cases: pd.DataFrame) -> Iterator[Derivatives]:
    """Yield the derivatives at each place whose cases determine them."""
    asymmetry = _flow_asymmetry(family, symmetric_cases)
    # A check lies too near the last one, and too nearly in line with it, to give a derivative.
    for place, rows in groups(family[family["balance_check"].isna()], ["speed", "offset"]):
        angles = rows[list(MOST)].to_numpy(float)
        design = np.c_[angles, np.ones(len(rows))]
        if np.linalg.matrix_rank(design, tol=1e-3 * np.linalg.norm(design, 2)) < 3:
            continue
        weights = np.linalg.pinv(design)[:2]
        errors = np.maximum(_iteration_errors(rows), asymmetry)
        yield Derivatives(
            **place,
            values=weights @ rows[list(LOADS)].to_numpy(float),
            # Not in squares: the asymmetry may well change sides between two cases.
            uncertainty=abs(weights) @ errors,
            reach=abs(angles).max(axis=0),
        )


def _iteration_errors(rows: pd.DataFrame) -> Floats:
    errors = loads(rows)[[f"{load}_iterative" for load in LOADS]]
    return np.asarray(errors.fillna(0), float)


def _at_nearest_speed(
    known: list[Derivatives], speed: float, rpm: float | str
) -> list[Derivatives]:
    """Return the derivatives that serve for this speed, from port to starboard."""
    # At a fixed rate the propeller's load, and so the rudder's force, changes with speed.
    if known and rpm == SELF_PROPELLED:
        speed = min((each.speed for each in known), key=lambda other: abs(other - speed))
    return sorted((each for each in known if each.speed == speed), key=lambda each: each.offset)


def _interpolated(known: list[Derivatives], offset: float) -> Floats:
    offsets = [each.offset for each in known]
    shares = [np.interp(offset, offsets, row) for row in np.eye(len(known))]
    return np.tensordot(shares, np.stack([each.values for each in known]), 1)


def _through_check(derivatives: Floats, rows: pd.DataFrame) -> Floats:
    """Correct the derivatives, so that they lead from a point's straight course to its last check.

    This is Broyden's update. It allows for the point's own speed, and for a large rudder angle.
    """
    checks = rows.dropna(subset="balance_check").sort_values("balance_check")
    straight = rows[(rows[list(MOST)] == 0).all(axis=1)]
    if checks.empty or straight.empty:
        return derivatives
    angles = checks[list(MOST)].to_numpy(float)[-1]
    change = checks[list(LOADS)].to_numpy(float)[-1] - straight[list(LOADS)].to_numpy(float)[0]
    weights = angles / np.square(list(MOST.values()))
    correction = np.outer(weights, change - angles @ derivatives) / (weights @ angles)
    corrected: Floats = derivatives + correction
    return corrected if (corrected * SIGNS > 0).all() else derivatives


def _steps(rows: pd.DataFrame, derivatives: Floats) -> Floats:
    """Return the drift and the helm that would make each case's Y' and N'."""
    return np.asarray(np.linalg.solve(derivatives.T, rows[list(LOADS)].to_numpy(float).T).T, float)


def _with_validated_error(angles: Floats, derivatives: Floats) -> Floats:
    """Return the greatest drift and helm, if the bank's Y' and N' may each have their error."""
    bank_loads = -angles @ derivatives
    factors = np.array(list(product(validated_errors.SIDE_FORCE, validated_errors.YAW_MOMENT)))
    return np.asarray(abs(np.linalg.solve(derivatives.T, (factors * bank_loads).T)).max(axis=1))


def _balance(rows: pd.DataFrame, derivatives: Floats) -> Floats:
    """Step from the case that is nearest to balance, so that a solved check corrects the chart."""
    steps = _steps(rows, derivatives)
    nearest = np.linalg.norm(steps / list(MOST.values()), axis=1).argmin()
    return np.asarray(rows[list(MOST)].to_numpy(float)[nearest] - steps[nearest])
