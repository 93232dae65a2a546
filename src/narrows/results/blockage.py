"""The effect of the channel's width on a hull on its centreline."""

import pandas as pd

from narrows.results.families import LOADS, difference, divisor, loads, with_open_water, without
from narrows.results.uncertainty import with_uncertainty

PARTS = ("whole effect", "blockage", "boundary layers")
_ALL_LOADS = ("X", *LOADS)


def width_effect(forces: pd.DataFrame) -> pd.DataFrame:
    """Return `Y` and `N` less their values in the widest channel, with their uncertainties.

    `reference_width` is the widest that the study asks for with every other axis the same.
    Open water serves for every kind of walls. If that case is no result, the differences are NaN.
    """
    return _width_effect(forces, LOADS)


def _width_effect(forces: pd.DataFrame, names: tuple[str, ...]) -> pd.DataFrame:
    centred = loads(with_open_water(forces), names).query("from_centre == 0")
    widths = centred.groupby(without("width"))["width"]
    centred = centred.assign(reference_width=widths.transform("max"))[widths.transform("size") > 1]
    widest = centred[centred["width"] == centred["reference_width"]]
    return with_uncertainty(difference(centred, widest, without("width"), names))


def width_effect_parts(forces: pd.DataFrame) -> pd.DataFrame:
    """Split the width effect of a channel with no-slip walls. A `case` has a row for each `part`.

    The blockage is the width effect with moving walls. The boundary layers' part is the force with
    no-slip walls less that with moving ones. `X_base`, `Y_base` and `N_base` are the forces in the
    widest channel with moving walls, and the whole effect is counted from them.
    """
    blockage = _width_effect(forces, _ALL_LOADS).query("walls == 'moving'")
    centred = loads(forces, _ALL_LOADS).query("from_centre == 0")
    moving = centred.query("walls == 'moving'")
    no_slip = centred.query("walls == 'no-slip'")

    place = without("walls")
    is_narrower = blockage["width"] < blockage["reference_width"]
    blockage = blockage[is_narrower].dropna(subset="Y").drop(columns="case")
    blockage = blockage.merge(no_slip.dropna(subset="Y")[["case", *place]])
    no_slip = no_slip.merge(blockage[[*place, "reference_width"]])
    widest = moving.rename(columns={"width": "reference_width"})
    whole = difference(no_slip, widest, [*without("walls", "width"), "reference_width"], _ALL_LOADS)
    layers = difference(no_slip, moving, place, _ALL_LOADS)
    bases = [f"{load}_base" for load in _ALL_LOADS]
    layers = layers.drop(columns=bases).merge(blockage[[*place, *bases]])

    tables = (with_uncertainty(whole), blockage, with_uncertainty(layers))
    parts = [table.assign(part=part) for part, table in zip(PARTS, tables, strict=True)]
    return pd.concat(parts, ignore_index=True).drop(columns="walls")


def blockage_factors(forces: pd.DataFrame) -> pd.DataFrame:
    """Return `Y_factor` and `N_factor`: a narrow channel's force times it is the widest one's.

    Each has its `_iterative` error, and its `_uncertainty`, which is NaN where the grid's is
    unknown. It is `_unresolved` where it differs from 1 by less than its iteration error, and NaN
    where the force is too near zero to have a ratio.
    """
    effect = width_effect(forces).dropna(subset=list(LOADS))
    effect = effect[effect["width"] < effect["reference_width"]]
    table = effect[[*without("offset"), "reference_width"]].copy()
    for load in LOADS:
        narrow = divisor(load, effect[f"{load}_base"] + effect[load])
        factor = divisor(load, effect[f"{load}_base"]) / narrow
        table[f"{load}_factor"] = factor
        table[f"{load}_factor_uncertainty"] = (
            factor * effect[f"{load}_uncertainty"] / narrow
        ).abs()
    table["with_grid_uncertainty"] = effect[["Y_grid", "N_grid"]].notna().all(axis=1)
    for load in LOADS:
        narrow = effect[f"{load}_base"] + effect[load]
        factor = table[f"{load}_factor"]
        table[f"{load}_factor_iterative"] = (factor * effect[f"{load}_iterative"] / narrow).abs()
        table[f"{load}_factor_unresolved"] = effect[f"{load}_unresolved"] & factor.notna()
    return table.dropna(subset=["Y_factor", "N_factor"], how="all").reset_index(drop=True)
