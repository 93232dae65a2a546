"""The highest speed at which a ship keeps all of its limits, for each tide and track."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from narrows.conventions import KNOT, Floats
from narrows.results import validated_errors
from narrows.results.clearance import clearance_budget, position_of
from narrows.results.columns import TRUSTED
from narrows.results.families import as_asked, groups
from narrows.results.passage import passage
from narrows.results.store import Results
from narrows.study.analysis import Analysis
from narrows.study.axes import SELF_PROPELLED
from narrows.study.cautions import NEAR_CRITICAL
from narrows.study.toes import from_nearer_toe, toes

SETUP = ["hull", "grid", "turbulence", "walls", "width"]
TRACK = [*SETUP, "depth", "offset"]
PLACE = ["water_level", "bank", "distance_from_toe"]
SOLVED = ["sinkage_fore", "sinkage_aft", "Y", "N", "force_X", "force_Y", "moment_N"]
DERIVED = ["track_depth", "critical_speed", "shoalest_depth", "greatest_draught", "allowances"]
DERIVED += ["squat", "clearance", "clearance_with_error", "drawdown", "drawdown_with_error"]

CRITICAL, HIGHEST_STUDIED, MISSING = "critical speed", "highest speed studied", "missing result"


@lru_cache(maxsize=1)
def passage_points(results: Results) -> pd.DataFrame:
    """Return what each limit is judged by, at every speed, tide and track of a passage study.

    A column that ends in `_with_error` has the validated error added. A case without a result
    keeps its row, with NaN for all that needs a solve.
    """
    rows = as_asked(results.forces).query("drift == 0 and rudder_angle == 0 and surface == 'free'")
    passes_banks = (rows["walls"] != "no-slip") & ~rows["open_water"].eq(True)
    rows = rows[passes_banks & (rows["rpm"] == SELF_PROPELLED)]
    if rows.empty or not results.study.is_passage:
        return pd.DataFrame(columns=[*TRACK, "speed", *PLACE, *SOLVED, *DERIVED])
    rows = rows.sort_values(["depth", "offset", "speed"], kind="stable")
    at_toes = toes(results.study.channel)
    table = pd.DataFrame([_point(results, row, at_toes) for row in rows.to_dict("records")])
    table = table.astype(dict.fromkeys(["water_level", *SOLVED, *DERIVED], float))
    return table.merge(_angles(results), on=[*TRACK, "speed"], how="left")


def _point(results: Results, row: dict[Any, Any], at_toes: tuple[float, float]) -> dict[str, Any]:
    channel = results.study.channel
    if row["width"] != channel.width:
        at_toes = toes(channel.model_copy(update={"width": row["width"]}))
    point = {key: row[key] for key in (*TRACK, "speed", "water_level")}
    point["bank"], point["distance_from_toe"] = from_nearer_toe(at_toes, row["offset"])
    point["speed_over_ground"] = channel.speed_over_ground(row["speed"])
    point |= dict.fromkeys([*SOLVED, *DERIVED], np.nan)
    if row["status"] in TRUSTED:
        point |= {key: row[key] for key in SOLVED}
        point["drawdown"] = np.max([row["drawdown_port"], row["drawdown_starboard"]])
        point["drawdown_with_error"] = validated_errors.DRAWDOWN * point["drawdown"]
    if row["depth"] <= 0:  # a dry bed has no section
        return point | {
            "shoalest_depth": 0.0,
            "greatest_draught": results.hulls[row["hull"]].draught,
        }
    position = position_of(results, row)
    budget = clearance_budget(results, row | point)
    factors = {
        "sinkage_fore": validated_errors.SINKAGE_FORE,
        "sinkage_aft": validated_errors.SINKAGE_AFT,
    }
    # An end that rises is given no more rise.
    deeper = {end: np.maximum(point[end], factor * point[end]) for end, factor in factors.items()}
    return point | {
        "track_depth": position.track_depth,
        "critical_speed": position.critical_speed,
        "shoalest_depth": budget.shoalest_depth,
        "greatest_draught": budget.greatest_draught,
        "allowances": budget.allowances,
        "squat": budget.squat,
        "clearance": budget.net_clearance,
        "clearance_with_error": clearance_budget(results, row | deeper).net_clearance,
    }


def _angles(results: Results) -> pd.DataFrame:
    angles = ["rudder_needed", "rudder_with_error", "drift_needed", "drift_with_error"]
    table = passage(results).reindex(
        columns=[*TRACK, "speed", "rpm", "surface", "extrapolated", *angles]
    )
    table = table[(table["rpm"] == SELF_PROPELLED) & (table["surface"] == "free")]
    table = table.astype(dict.fromkeys(["hull", "grid", "turbulence", "walls"], object))
    # An extrapolated angle may show that a limit is exceeded, but never that it is kept.
    limits = results.study.analysis
    is_within = table["rudder_with_error"] <= limits.rudder_limit
    is_within &= table["drift_with_error"] <= limits.drift_limit
    table.loc[table["extrapolated"].eq(True) & is_within, angles] = np.nan
    table["rudder"], table["drift"] = table["rudder_needed"].abs(), table["drift_needed"].abs()
    return table.drop(columns=["rpm", "surface"])


@dataclass(frozen=True)
class Verdict:
    speed: float
    """In m/s through the water. It is NaN if no speed that was solved is known to be safe."""
    limited_by: str


def highest_speed(speeds: Floats, excesses: dict[str, Floats], critical: float) -> Verdict:
    """Return the speed up to which no limit is exceeded, within the increasing `speeds`.

    `excesses` has each limit's excess at those speeds: positive beyond it, and NaN if unknown.
    They are interpolated linearly in the square of the speed. Squat, drawdown and the bank's
    effect grow faster than that, so the interpolation errs on the safe side.
    """
    excesses = excesses | {CRITICAL: speeds**2 - critical**2}
    for index in range(len(speeds)):
        exceeded = {name: excess for name, excess in excesses.items() if excess[index] > 0}
        is_known = not any(np.isnan(excess[index]) for excess in excesses.values())
        if index == 0 and (exceeded or not is_known):
            return Verdict(np.nan, ", ".join(exceeded) or MISSING)
        if not is_known:
            return Verdict(float(speeds[index - 1]), MISSING)
        if exceeded:
            pair = [index - 1, index]
            squares = {
                name: np.interp(0, excess[pair], speeds[pair] ** 2)
                for name, excess in exceeded.items()
            }
            first = min(squares, key=squares.__getitem__)
            return Verdict(float(np.sqrt(squares[first])), first)
    return Verdict(float(speeds[-1]), HIGHEST_STUDIED)


def limits_of(analysis: Analysis) -> dict[str, float]:
    """Return the limits that are judged, by their columns in `passage_points`."""
    limits = {
        "clearance": analysis.keel_clearance_limit,
        "rudder": analysis.rudder_limit,
        "drift": analysis.drift_limit,
    }
    return limits | ({"drawdown": analysis.drawdown_limit} if analysis.drawdown_limit else {})


def _verdict(points: pd.DataFrame, analysis: Analysis, suffix: str) -> Verdict:
    first = points.iloc[0]
    at_rest = (
        first["shoalest_depth"] - first["greatest_draught"] - sum(analysis.allowances.values())
    )
    if at_rest < analysis.keel_clearance_limit and np.isnan(first["clearance"]):
        return Verdict(np.nan, "clearance")
    excesses = {}
    for name, limit in limits_of(analysis).items():
        values = points[name + suffix].to_numpy(float)
        excesses[name] = limit - values if name == "clearance" else values - limit
    speeds = points["speed"].to_numpy(float)
    return highest_speed(speeds, excesses, NEAR_CRITICAL * first["critical_speed"])


def safe_speeds(results: Results) -> pd.DataFrame:
    """Return the `safe_speed` of each tide and track, and the limit that it is `limited_by`."""
    study, found = results.study, []
    for track, points in groups(passage_points(results), TRACK):
        safe = _verdict(points, study.analysis, "_with_error")
        as_computed = _verdict(points, study.analysis, "")
        first = points.iloc[0]
        found.append(
            {
                "water_level": first["water_level"],
                "offset": track["offset"],
                "safe_speed": safe.speed,
                "limited_by": safe.limited_by,
                "safe_speed_knots": safe.speed / KNOT,
                "speed_over_ground": safe.speed - study.channel.current,
                "speed_without_margin": as_computed.speed,
                "limited_by_without_margin": as_computed.limited_by,
                "lowest_speed_studied": first["speed"],
                "bank": first["bank"],
                "distance_from_toe": first["distance_from_toe"],
                **track,
            }
        )
    return pd.DataFrame(found)
