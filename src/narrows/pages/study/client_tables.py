"""The numbers of a passage study in a port's units and words, and the table for a simulator."""

import io
import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from narrows.conventions import KNOT
from narrows.pages.page import cell
from narrows.pages.study.words import describe
from narrows.results.balance_checks import solved_balances
from narrows.results.clearance import position_of
from narrows.results.safe_speed import (
    HIGHEST_STUDIED,
    MISSING,
    PLACE,
    SETUP,
    TRACK,
    passage_points,
    safe_speeds,
)
from narrows.results.squat_formulas import published_squat
from narrows.results.store import Results
from narrows.tables.write import inert

IN_WORDS = ["setup", "tide", "track", "knots"]
SIMULATOR_COLUMNS = {
    "speed": "speed [m/s]",
    "speed_over_ground": "speed_over_ground [m/s]",
    "water_level": "water_level [m]",
    "track_depth": "track_depth [m]",
    "offset": "offset [m]",
    "bank": "bank",
    "distance_from_toe": "distance_from_toe [m]",
    "sinkage_fore": "sinkage_fore [m]",
    "sinkage_aft": "sinkage_aft [m]",
    "squat": "squat [m]",
    "side_force": "side_force [kN]",
    "yaw_moment": "yaw_moment [kNm]",
    "Y": "Y [-]",
    "N": "N [-]",
    "lpp": "lpp [m]",
    "draught": "draught [m]",
}
# They hold no comma and none of a user's text, so that each is one harmless cell of a spreadsheet.
SIMULATOR_NOTES = """\
# Squat and bank forces on a self-propelled ship: parallel to the bank with the rudder amidships.
# Computed by narrows. No margin is added. An empty cell has no result. Do not extrapolate.
# Axes: x forwards; y to starboard; z downwards. The origin is at midship on the centreline.
# side_force is positive to starboard. yaw_moment is about midship and positive bow to starboard.
# In SI units Y = side_force / (0.5 rho lpp draught speed^2).
# In SI units N = yaw_moment / (0.5 rho lpp^2 draught speed^2).
# rho = {density:.1f} kg/m3. draught is the mean at rest. speed is through the water.
# Sinkage is positive downwards at the perpendiculars.
# squat is the increase of the greatest draught.
# water_level is above the datum. track_depth is the mean depth of water across the beam at rest.
# offset is the y of midship in the section.
# distance_from_toe runs from there to the toe of the nearer bank.
"""


def metres(value: float) -> str:
    return f"{cell(float(f'{value:.3g}'), 'g')} m"


def knots(speed: float) -> str:
    """Return a safe speed, which is rounded down."""
    return f"{math.floor(10 * speed / KNOT + 1e-4) / 10:.1f}".replace("-", "−")


def _tide(row: Mapping[Any, Any]) -> str:
    if math.isnan(row["water_level"]):
        return f"depth {metres(row['depth'])}"
    return f"tide {cell(row['water_level'], '+g')} m"


def _track(row: Mapping[Any, Any]) -> str:
    distance = row["distance_from_toe"]
    way = "from" if distance >= 0 else "beyond"
    return f"{metres(abs(distance))} {way} the {row['bank']} toe"


def _in_words(table: pd.DataFrame) -> pd.DataFrame:
    """Add each row's `tide` and `track`, and its `setup` if the study has more than one."""
    rows = table.to_dict("records")
    varied = [key for key in SETUP if table[key].nunique() > 1]
    return table.assign(
        setup=[describe(row, varied) for row in rows],
        tide=[_tide(row) for row in rows],
        track=[_track(row) for row in rows],
    )


def points(results: Results) -> pd.DataFrame:
    table = passage_points(results)
    if table.empty:
        return table
    return _in_words(table).assign(
        knots=table["speed"] / KNOT,
        side_force=table["force_Y"] / 1000,
        yaw_moment=table["moment_N"] / 1000,
        clearance_over_draught=table["clearance"] / table["greatest_draught"],
    )


def _speed_in_words(speed: float, limited_by: str, lowest: float) -> str:
    if not math.isnan(speed):
        is_open_ended = limited_by in (HIGHEST_STUDIED, MISSING)
        return f"at least {knots(speed)}" if is_open_ended else knots(speed)
    return "not known" if limited_by == MISSING else f"none at {lowest / KNOT:.3g} or above"


def speeds(results: Results) -> pd.DataFrame:
    table = safe_speeds(results)
    if table.empty:
        return table
    table = _in_words(table)
    said = {
        "safe": ("safe_speed", "limited_by"),
        "without_margin": ("speed_without_margin", "limited_by_without_margin"),
    }
    for name, columns in said.items():
        values = table[[*columns, "lowest_speed_studied"]].itertuples(index=False)
        table[name] = [_speed_in_words(*each) for each in values]
    table["over_ground"] = table["speed_over_ground"].dropna().map(knots)
    return table


def checks(results: Results) -> pd.DataFrame:
    """Return the solved balances, with the words and the bank's forces of their points."""
    table = points(results)
    if table.empty:
        return table
    shown = [*TRACK, "speed", *PLACE, *IN_WORDS, "side_force", "yaw_moment"]
    return solved_balances(results).merge(table[shown], on=[*TRACK, "speed"])


def against_formulas(results: Results) -> pd.DataFrame:
    """Return the greatest sinkage and each formula's, on the track farthest from the banks."""
    table, found = points(results).dropna(subset="squat"), []
    for _, rows in table.groupby([*SETUP, "depth"], sort=False):
        rows = rows[rows["offset"] == rows.at[rows["distance_from_toe"].idxmax(), "offset"]]
        position = position_of(results, dict(rows.iloc[0]) | {"drift": 0})
        rows = rows.assign(sinkage=rows[["sinkage_fore", "sinkage_aft"]].max(axis=1))
        for source, squat in published_squat(position, rows["speed"].to_numpy(float)).items():
            found += rows.assign(source=source, formula=squat).to_dict("records")
    columns = [*TRACK, *PLACE, *IN_WORDS, "source", "sinkage", "formula"]
    compared = pd.DataFrame(found, columns=columns).dropna(subset="formula")
    return compared.assign(difference=compared["sinkage"] / compared["formula"] - 1)


def simulator_file(results: Results) -> dict[str, str]:
    """Return `tables/simulator.csv` of a passage study, whose first lines are comments."""
    table = points(results)
    if table.empty:
        return {}
    hulls = [results.hulls[name] for name in table["hull"]]
    table = table.assign(
        hull=[inert(" ".join(name.split())) for name in table["hull"]],
        lpp=[hull.lpp for hull in hulls],
        draught=[hull.draught for hull in hulls],
    )
    varied = [key for key in SETUP if table[key].nunique() > 1]
    shown = table[[*varied, *SIMULATOR_COLUMNS]].rename(columns=SIMULATOR_COLUMNS)
    text = io.StringIO()
    text.write(SIMULATOR_NOTES.format(density=results.study.water.rho))
    shown.to_csv(text, index=False, float_format="%.6g", lineterminator="\n")
    return {"tables/simulator.csv": text.getvalue()}
