"""The numbers of a study's tables, by name."""

import math
from collections.abc import Callable

import pandas as pd

from narrows.pages.study import (
    client_tables,
    figure_tables,
    level_tables,
    squat_tables,
    verdict_tables,
)
from narrows.results import gauges, waterway_tests
from narrows.results.blockage import blockage_factors, width_effect, width_effect_parts
from narrows.results.comparison import compare, mean_errors, mismatches, turbulence_effect
from narrows.results.derivatives_by_width import derivatives_by_width, index_by_width
from narrows.results.families import LOADS, NEAR_ZERO, TYPICAL, divisor, without
from narrows.results.manoeuvres import coefficient_table, levers, sailed
from narrows.results.passage import passage, propulsion, rejected_derivatives
from narrows.results.references import measurements
from narrows.results.store import Results
from narrows.results.uncertainty import grid_study
from narrows.results.wall import study_onsets, wall_effect


def hulls(results: Results) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "hull": name,
            "lpp": hull.lpp,
            "beam": hull.beam,
            "draught": hull.draught,
            "volume": hull.hydrostatics.volume,
            "block_coefficient": hull.hydrostatics.block_coefficient,
            "lcb": hull.hydrostatics.lcb,
            "rudder": hull.rudder is not None,
            "notes": " ".join(filter(None, [hull.stand_in, *hull.notes])),
            "remarks": " ".join(hull.notes),
        }
        for name, hull in results.hulls.items()
    )


def cases(results: Results) -> pd.DataFrame:
    table = results.forces.copy()
    table.loc[~table.index.isin(results.trusted.index), ["X", *LOADS]] = math.nan
    return table


def problems(results: Results) -> pd.DataFrame:
    forces = results.forces
    said = (
        forces[["reason", "warnings"]]
        .astype(object)
        .fillna("")
        .agg(" | ".join, axis=1)
        .str.strip(" |")
    )
    table = forces[["case", "hull", "status"]].assign(remarks=said)
    table = table[(table["status"] != "converged") | (table["remarks"] != "")]
    order = ["failed", "unconverged", "oscillating", "converged", "pending"]
    return table.sort_values("status", key=lambda status: status.map(order.index), kind="stable")


def width_parts(results: Results) -> pd.DataFrame:
    """Return the parts of the width effect, each also as a share of the force in open water."""
    table = figure_tables.with_size(results, width_effect_parts(results.forces))
    for load in ("X", *LOADS):
        base = table[f"{load}_base"]
        base = base if load == "X" else divisor(load, base)
        table[f"{load}_share"] = table[load] / base
        table[f"{load}_share_iterative"] = table[f"{load}_iterative"] / base.abs()
    return table


def wall_differences(results: Results) -> pd.DataFrame:
    table = wall_effect(results.forces).dropna(subset=list(LOADS))
    return table[table["from_centre"] != 0].drop(columns="case")


def onset(results: Results) -> pd.DataFrame:
    tolerance = results.study.analysis.wall_tolerance
    every = study_onsets(results, [tolerance, tolerance / 2, 2 * tolerance])
    table = every.iloc[::3].reset_index(drop=True)
    table["gap_at_half_tolerance"] = every["gap"].iloc[1::3].to_numpy()
    table["gap_at_double_tolerance"] = every["gap"].iloc[2::3].to_numpy()
    return table


def grid_uncertainty(results: Results) -> pd.DataFrame:
    parts = figure_tables.verified_quantities(results)
    studies = [grid_study(part).assign(quantity=name) for name, part in parts.items()]
    table = pd.concat([study for study in studies if len(study)] or studies[:1], ignore_index=True)
    size = table["value_1"].astype(float).abs()
    floor = (table["quantity"] == "force") * NEAR_ZERO * table["load"].map(TYPICAL).astype(float)
    table["relative_uncertainty"] = table["uncertainty"] / size.where(size > floor)
    return table


def turbulence_models(results: Results) -> pd.DataFrame:
    effect = turbulence_effect(results.forces)
    table = effect[[*without(), "base_turbulence", "Y_base", "N_base"]].copy()
    for load in LOADS:
        table[load] = effect[f"{load}_base"] + effect[load]
        table[f"{load}_change"] = effect[load] / divisor(load, effect[f"{load}_base"])
        table[f"{load}_unresolved"] = effect[f"{load}_unresolved"]
    return table


def sst_against_spalart_allmaras(results: Results) -> pd.DataFrame:
    """The two models side by side, for users' scripts that ask for this table."""
    table = turbulence_models(results)
    table = table.query("turbulence == 'k-omega-sst' and base_turbulence == 'spalart-allmaras'")
    names = {f"{k}_base": f"{k}_spalart_allmaras" for k in LOADS} | {k: f"{k}_sst" for k in LOADS}
    return table.drop(columns=["turbulence", "base_turbulence"]).rename(columns=names)


def experiments(results: Results) -> pd.DataFrame:
    points = compare(results)
    rows = []
    for hull in results.hulls:
        for test in measurements(results, hull):
            cautions = [*mismatches(results, hull, test), *test.warnings]
            if not ((points["experiment"] == test.label) & (points["hull"] == hull)).any():
                cautions.insert(0, "no result lies at or between its runs, so it has no errors")
            said = ("; ".join(cautions), " ".join(test.notes))
            rows.append((test.label, hull, len(test.runs), *said))
    rows += waterway_tests.summaries(results)
    rows += gauges.summaries(results)
    return pd.DataFrame(rows, columns=["experiment", "hull", "runs", "cautions", "notes"])


TABLES: dict[str, Callable[[Results], pd.DataFrame]] = {
    "hulls": hulls,
    "cases": cases,
    "problems": problems,
    "blockage": lambda results: blockage_factors(results.forces),
    "width-parts": width_parts,
    "wall-differences": wall_differences,
    "onset": onset,
    "squat": squat_tables.squat,
    "squat-formulas": squat_tables.formulas,
    "waterway-errors": waterway_tests.errors,
    "drawdown": level_tables.drawdown,
    "level-views": level_tables.level_views,
    "bank-levels": level_tables.bank_levels,
    "gauge-errors": gauges.errors,
    "gauge-traces": gauges.traces,
    "grid-uncertainty": grid_uncertainty,
    "turbulence": sst_against_spalart_allmaras,
    "turbulence-models": turbulence_models,
    "experiments": experiments,
    "errors": compare,
    "mean-errors": lambda results: mean_errors(compare(results)),
    "derivatives": derivatives_by_width,
    "stability-index": lambda results: index_by_width(results, derivatives_by_width(results)),
    "findings": verdict_tables.findings,
    "checks": verdict_tables.checks,
    "forces": figure_tables.forces,
    "width-effect": lambda results: figure_tables.with_size(results, width_effect(results.forces)),
    "wall-effect": figure_tables.bow_approaches,
    "onset-curves": figure_tables.onset_curves,
    "comparison": figure_tables.compared,
    "published": figure_tables.published,
    "grid-series": figure_tables.grid_series,
    "views": figure_tables.views,
    "station-pressure": figure_tables.station_pressures,
    "propulsion": propulsion,
    "passage": passage,
    "passage-rejected": rejected_derivatives,
    "passage-points": client_tables.points,
    "passage-speeds": client_tables.speeds,
    "passage-checks": client_tables.checks,
    "passage-formulas": client_tables.against_formulas,
    "coefficients": coefficient_table,
    "levers": levers,
    "imo": lambda results: sailed(results)[0],
    "tracks": lambda results: sailed(results)[1],
}
