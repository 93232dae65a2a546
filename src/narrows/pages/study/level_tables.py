"""The numbers of the figures of the water's level."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from narrows.pages.study.figure_tables import MAX_HULLS, with_size
from narrows.results.clearance import position_of
from narrows.results.families import KEYS, loads
from narrows.results.store import Results
from narrows.results.water_level import BANKS, level_along, schijf

AT_BANKS = [f"{name}_{bank}" for name in ("drawdown", "return_current") for bank in BANKS]
SCHIJF = ["drawdown_schijf", "return_current_schijf"]
MAX_VIEWS = 4


@lru_cache(maxsize=1)
def drawdown(results: Results) -> pd.DataFrame:
    """Return each case's drawdown and return current, and Schijf's. They are NaN for no result.

    A circulating channel under a rigid surface has no rows: no ship passes its walls.
    """
    forces = results.forces
    table = with_size(results, loads(forces))
    table["speed_over_ground"] = table["speed"].map(results.study.channel.speed_over_ground)
    for name in AT_BANKS:
        table[name] = forces[name].astype(float).where(table["Y"].notna())
    is_free = forces.get("surface") == "free"
    has_banks = not results.study.channel.open
    table = table[has_banks & ((forces["walls"] != "no-slip") | is_free)]
    by_theory = [_by_theory(results, row) for row in table.to_dict("records")]
    table = table.join(pd.DataFrame(by_theory, index=table.index, columns=SCHIJF, dtype=float))
    return table.drop(columns=["Y_iterative", "N_iterative", "cell_size"])


def _by_theory(results: Results, row: dict[Any, Any]) -> tuple[float, float]:
    if pd.isna(row["Y"]):  # it may be aground
        return np.nan, np.nan
    position = position_of(results, row)
    return schijf(replace(position, case=position.case.at(speed=row["speed"])))


def level_views(results: Results) -> pd.DataFrame:
    """Return a few cases of each hull to picture, from the greatest drawdown to the least."""
    table = drawdown(results).dropna(subset=AT_BANKS)
    greatest = table[["drawdown_port", "drawdown_starboard"]].max(axis=1)
    table = table.loc[greatest.sort_values(ascending=False, kind="stable").index]
    parts = [table[:0]]
    for hull in [name for name in results.hulls if name in set(table["hull"])][:MAX_HULLS]:
        own = table[table["hull"] == hull]
        spread = np.linspace(0, len(own) - 1, min(MAX_VIEWS, len(own)))
        parts.append(own.iloc[spread.round().astype(int)])
    return pd.concat(parts, ignore_index=True)


def bank_levels(results: Results) -> pd.DataFrame:
    """Return the `elevation` along each `bank` of the pictured cases.

    `x` is ahead of midship. `time` counts from when midship passes a fixed point, and is NaN if
    the ship does not move along the bank.
    """
    parts = []
    for case in level_views(results).to_dict("records"):
        plane = results.case(case["case"]).surface("waterplane")
        if plane is None:
            continue
        is_passing = case["speed_over_ground"] and case["walls"] != "no-slip"
        about = {key: case[key] for key in ("case", *KEYS, "drawdown_schijf")}
        for bank, y in BANKS.items():
            x, elevation = level_along(plane, y)
            time = -x / case["speed_over_ground"] if is_passing else np.nan
            line = {"bank": bank, "x": x, "time": time, "elevation": elevation}
            parts.append(pd.DataFrame(about | line))
    columns = ["case", *KEYS, "drawdown_schijf", "bank", "x", "time", "elevation"]
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=columns)
