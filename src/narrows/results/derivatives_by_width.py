"""A study's sway derivatives in each channel, beside the experiments', and what they do to C."""

import math
from typing import Any

import pandas as pd

from narrows.captive.corrections import unblocked
from narrows.captive.findings import Findings
from narrows.captive.inertia import Inertia
from narrows.captive.runs.selection import within_drift
from narrows.captive.runs.steady import fit_steady, moving
from narrows.errors import InputError
from narrows.manoeuvring.linear_system import linear_terms
from narrows.manoeuvring.stability import sway_lever
from narrows.results import references
from narrows.results.blockage import blockage_factors
from narrows.results.families import groups, main_setup, matches, without
from narrows.results.store import Results
from narrows.results.two_states import is_beside_the_jump
from narrows.ships.estimate import Estimate
from narrows.ships.files import BUILTIN, load_ship
from narrows.study.analysis import YawDerivatives
from narrows.study.axes import AXES

TERMS = ("Yv", "Yvvv", "Nv", "Nvvv")
CFD = "CFD"
_FITTED = [name + end for name in (*TERMS, "sway_lever") for end in ("", "_stderr")]
_SETUP = without("drift", "width", "offset")
# A fit that is odd in drift holds only where nothing else pushes the ship to one side.
_SYMMETRIC = [name for name, axis in AXES.items() if axis.signed and name != "drift"]
_SYMMETRIC[_SYMMETRIC.index("offset")] = "from_centre"
_COLUMNS = [*_SETUP, "source", "kind", "width", "runs", "max_drift", "angles", *_FITTED]


def derivatives_by_width(results: Results) -> pd.DataFrame:
    """Return a row for each channel with two drift angles or more, and for each measurement.

    All are about midship, and fitted up to `analysis.max_drift`. `kind` is `computed`, `measured`,
    `corrected` (for blockage) or `published`.
    """
    limit, rows = results.study.analysis.max_drift, []
    centred = results.trusted[matches(results.trusted, dict.fromkeys(_SYMMETRIC, 0))]
    centred = centred[~is_beside_the_jump(centred)]
    for hull in results.hulls:
        own = centred[centred["hull"] == hull].sort_values("width", kind="stable")
        computed = [
            {**place, "source": CFD, "kind": "computed", **fitted}
            for setup, family in groups(own, _SETUP)
            for width, cases in family.groupby("width")
            for place in [{**setup, "width": width}]
            if (fitted := _fit(cases, limit))
        ]
        rows += computed + (_measured(results, hull, limit) if computed else [])
    table = pd.DataFrame(rows, columns=_COLUMNS)
    return table.astype(dict.fromkeys(["depth", "width", "runs", "max_drift", *_FITTED], float))


def _fit(runs: pd.DataFrame, limit: float) -> dict[str, Any]:
    runs, found = within_drift(runs.filter(["case", "drift", "Y", "N"]), limit), Findings()
    try:
        fit_steady(runs, Inertia(), found, "")
    except InputError:
        return {}
    if "Yvvv" not in found.estimate:
        return {}
    angles = " ".join(f"{angle:g}" for angle in sorted(runs.loc[moving(runs), "drift"].abs()))
    extent = {"runs": len(runs), "max_drift": found.max_drift, "angles": angles}
    return extent | _numbers(found.estimate)


def _numbers(estimate: Estimate) -> dict[str, float | None]:
    terms = estimate.only(TERMS)
    numbers = terms.values | {f"{name}_stderr": terms.stderr(name) for name in terms.values}
    return numbers | {
        "sway_lever": sway_lever(terms),
        "sway_lever_stderr": terms.error_of(sway_lever),
    }


def _measured(results: Results, hull: str, limit: float) -> list[dict[str, Any]]:
    rows = []
    factors = blockage_factors(results.forces).dropna(subset=["Y_factor", "N_factor"])
    factors = main_setup(results.study, factors[factors["hull"] == hull])
    for test in references.measurements(results, hull):
        runs = within_drift(test.runs[test.runs["offset"].abs() < 0.01], limit)
        if not (fitted := _fit(runs, limit)):
            continue
        width = test.width if test.width and math.isfinite(test.width) else None
        rows.append(
            {"hull": hull, "source": test.label, "kind": "measured", "width": width, **fitted}
        )
        like = factors[(factors["width"] / (width or math.inf) - 1).abs() <= 0.03]
        if len(like) and like["drift"].abs().max() >= fitted["max_drift"] - 0.5:
            source, widest = (
                f"{test.label}, corrected for blockage",
                like["reference_width"].iloc[0],
            )
            corrected = _fit(unblocked(runs, like), limit)
            rows.append(
                {"hull": hull, "source": source, "kind": "corrected", "width": widest, **corrected}
            )
    for published in references.derivatives(results, hull):
        values = {f"{load}v": value for load, value in published.linear.items()}
        values |= {f"{load}vvv": value for load, value in published.cubic.items()}
        lever = values["Nv"] / values["Yv"]
        rows.append(
            {
                "hull": hull,
                "source": published.label,
                "kind": "published",
                **values,
                "sway_lever": lever,
            }
        )
    return rows


def index_by_width(results: Results, derivatives: pd.DataFrame) -> pd.DataFrame:
    """Return C from each channel's sway lever and the measured yaw lever, and its `shift` from
    the widest channel's. The yaw lever is the same in every row of a hull."""
    rows = []
    for setup, family in groups(derivatives[derivatives["kind"] == "computed"], _SETUP):
        if (yaw := _yaw_derivatives(results, setup["hull"])) is None:
            continue
        lever = family["sway_lever"] - yaw.x_G_over_lpp
        table = family[[*_SETUP, "width", "max_drift"]].assign(
            sway_lever=lever, yaw_lever=yaw.Nr / yaw.Yr_minus_m_mx
        )
        table["index"] = table["yaw_lever"] - lever
        widest = table.loc[table["width"].idxmax()]
        # Fits to unlike angles differ by more than the walls make them.
        like = family["angles"] == family["angles"][widest.name]
        like &= like.sum() > 1
        rows.append(table.assign(shift=(table["index"] - widest["index"]).where(like)))
    return pd.concat(rows, ignore_index=True) if rows else pd.DataFrame()


def _yaw_derivatives(results: Results, hull: str) -> YawDerivatives | None:
    analysis, form = results.study.analysis, results.hulls[hull].form
    if hull in analysis.yaw_derivatives or not (analysis.thesis and form in ("s-cb81", "s-cb87")):
        return analysis.yaw_derivatives.get(hull)
    ship = load_ship(BUILTIN / f"{form}.yaml")
    terms, x_G = linear_terms(ship, hull), ship.particulars.x_G_prime or 0.0
    return YawDerivatives(Yr_minus_m_mx=terms["Yr"], Nr=terms["Nr"], x_G_over_lpp=x_G)
