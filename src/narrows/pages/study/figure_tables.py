"""The tables that figures are drawn from: which cases each shows, and their numbers."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import pandas as pd

from narrows.results import references
from narrows.results.blockage import width_effect
from narrows.results.comparison import matching_cases
from narrows.results.families import (
    KEYS,
    LOADS,
    groups,
    loads,
    main_setup,
    matches,
    towing_defaults,
    without,
)
from narrows.results.stations import STATIONS, station_pressure
from narrows.results.store import Results
from narrows.results.uncertainty import cell_sizes, finest, grid_study, with_uncertainty
from narrows.results.wall import approaches, bow_side, study_onsets, wall_effect
from narrows.study.axes import AXES
from narrows.study.model import REFINEMENT

MAX_HULLS, MAX_SERIES = 4, 6
BEYOND = 5.0  # degrees


def with_size(results: Results, table: pd.DataFrame) -> pd.DataFrame:
    """Add the hull's `lpp` and `draught`."""
    hulls = [results.hulls[name] for name in table["hull"]]
    return table.assign(
        lpp=np.array([hull.lpp for hull in hulls], float),
        draught=np.array([hull.draught for hull in hulls], float),
    )


def forces(results: Results) -> pd.DataFrame:
    return with_size(results, with_uncertainty(loads(results.forces)))


def measured(results: Results, cases: pd.DataFrame) -> pd.DataFrame:
    """Return the runs of the tests on these cases' hulls, if any of the cases is oblique towing."""
    towed = cases[matches(cases, towing_defaults(results.study))]
    channel = AXES["width"].default(results.study)

    def shown(test: references.Measurement) -> pd.DataFrame:
        """A published test's runs far beyond the study's angles would shrink its curves."""
        low, high = min(towed["drift"].min(), 0) - BEYOND, max(towed["drift"].max(), 0) + BEYOND
        own = test not in references.REFERENCES.values()
        return test.runs[test.runs["drift"].between(low, high) | own]

    runs = [
        shown(test).assign(source=test.label, hull=hull, width=test.width or channel, test=index)
        for hull in towed["hull"].unique()
        for index, test in enumerate(references.measurements(results, hull))
    ]
    if not runs:
        texts = {name: np.empty(0, object) for name in ("source", "test", "hull")}
        numbers = ("drift", "width", "offset", *LOADS, "lpp", "draught")
        return pd.DataFrame(texts | {name: np.empty(0) for name in numbers})
    return with_size(results, pd.concat(runs, ignore_index=True))


def published(results: Results) -> pd.DataFrame:
    parts = []
    for hull in results.hulls:
        for curve in references.derivatives(results, hull):
            drift = np.linspace(-curve.reach, curve.reach, 81)
            about = {"source": curve.label, "hull": hull, "tangent": not curve.cubic}
            values = {"drift": drift, **{load: curve.force(load, drift) for load in LOADS}}
            parts.append(pd.DataFrame({**about, **values, "note": curve.note}))
    columns = ["source", "hull", "tangent", "drift", *LOADS, "note"]
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=columns)


def compared(results: Results) -> pd.DataFrame:
    """Return the centreline cases of oblique towing in the narrowest and the widest channel, and
    those most like each test on each turbulence model's finest grid."""
    table = forces(results)
    table = table[matches(table, {**towing_defaults(results.study), "from_centre": 0})]
    names = []
    for hull, own in table.groupby("hull", sort=False):
        main = main_setup(results.study, own, but="turbulence")
        names += main.loc[main["width"].isin(main["width"].agg(["min", "max"])), "case"].tolist()
        for test in references.measurements(results, hull):
            like = matching_cases(results, hull, test).query("from_centre == 0")
            for _, rows in groups(like, ["turbulence"]):
                best = finest(rows.dropna(subset="Y")["grid"].unique())[:1]
                names += rows.loc[rows["grid"].isin(best), "case"].tolist()
    return table[table["case"].isin(names)]


def bow_approaches(results: Results) -> pd.DataFrame:
    """Return the wall effect from the centreline to the `wall` that the bow points to."""
    effect, paths = wall_effect(results.forces), dict[tuple, pd.DataFrame]()
    for place, path in approaches(effect):
        if place["end"] == "bow" and path["Y"].count() > 1:
            # At zero drift the bow faces both walls; one is enough.
            paths.setdefault(tuple(place[key] for key in without("offset")), path.assign(**place))
    return with_size(results, pd.concat(paths.values(), ignore_index=True) if paths else effect[:0])


def onset_curves(results: Results) -> pd.DataFrame:
    """Return the bow's onsets that are resolved, from a quarter to four times the tolerance."""
    tolerances = results.study.analysis.wall_tolerance * 2 ** np.linspace(-2, 2, 17)
    table = study_onsets(results, list(tolerances))
    table = table[(table["end"] == "bow") & ~table["rough"] & ~table["unresolved"]]
    table = table.dropna(subset="gap")
    return table[table["wall"] == table.groupby(without("offset"))["wall"].transform("first")]


@lru_cache(maxsize=1)  # for the table of grid uncertainties, and then for the figure
def verified_quantities(results: Results) -> dict[str, pd.DataFrame]:
    """Return the forces, and the differences of forces whose grid uncertainty is given."""
    width, wall = width_effect(results.forces), wall_effect(results.forces)
    return {
        "force": with_uncertainty(loads(results.forces)),
        "width effect": width[width["width"] < width["reference_width"]],
        "wall effect": wall[wall["from_centre"] != 0],
    }


def grid_series(results: Results) -> pd.DataFrame:
    """Return a few of each quantity's longest series. `cell_size` is about 1 on `coarse`."""
    parts = []
    for name, table in verified_quantities(results).items():
        keys = without("grid") + (["reference_width"] if "reference_width" in table else [])
        series = [rows for _, rows in groups(table.dropna(subset="Y"), keys) if len(rows) > 1]
        longest = [rows for rows in series if len(rows) == max(map(len, series))]
        for rows in (longest[n] for n in _evenly(len(longest), MAX_SERIES)):
            sizes = np.array(cell_sizes(rows["grid"], rows["cell_size"]))
            sizes /= sizes.min() * REFINEMENT[finest(rows["grid"])[0]]
            limits = grid_study(rows).set_index("load")["extrapolated"].reindex(LOADS)
            rows = rows.assign(cell_size=sizes, **limits.add_suffix("_extrapolated"))
            parts.append(rows.assign(of=name, conditions=len(series)))
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=["of"])


def _evenly(length: int, count: int) -> list[int]:
    return np.linspace(0, length - 1, min(count, length)).round().astype(int).tolist()


def towards_wall(results: Results, hull: str) -> pd.DataFrame:
    """Return results from the centre to a wall (the bow's, if any), at the drift nearest 20°."""
    own = results.trusted[results.trusted["hull"] == hull]
    for side in (1, -1):
        rows = own[side * own["from_centre"] * own["drift"].map(bow_side) >= 0]
        rows = rows[rows.groupby(without("offset"))["offset"].transform("size") > 1]
        if len(rows):
            break
    paths = [path for _, path in groups(main_setup(results.study, rows), without("offset"))]
    path = min(
        paths, key=lambda p: (abs(p["drift"].iloc[0] - 20), p["width"].iloc[0]), default=rows
    )
    return path.sort_values("from_centre", key=np.abs)


def over_drift(results: Results, hull: str) -> pd.DataFrame:
    """Return results at several drift angles, in one channel and as near its centre as any."""
    rows = main_setup(results.study, results.trusted[results.trusted["hull"] == hull], "rpm")
    series = [part for _, part in groups(rows, without("drift"))]
    best = min(
        series,
        key=lambda s: (abs(s["from_centre"].iloc[0]), -len(s), s["width"].iloc[0]),
        default=rows,
    )
    return best.sort_values("drift")


@lru_cache(maxsize=1)  # for the pictures, and then for their numbers
def views(results: Results) -> pd.DataFrame:
    """Return a few cases to picture, of each of the first hulls that have a result.

    `view` is `drift`, `offset`, `pressure`, or `flow` for the centreline and the nearest wall.
    """
    parts = []
    # Without any result, the empty tables of one hull still give the columns.
    solved = set(results.trusted["hull"]) or set(results.hulls)
    for hull in [name for name in results.hulls if name in solved][:MAX_HULLS]:
        drift, wall = over_drift(results, hull), towards_wall(results, hull)
        chosen = {"drift": (drift, 6), "offset": (wall, 4)}
        chosen["pressure"] = (wall if len(wall) else drift, 4)
        steep = drift.sort_values("drift", key=lambda angles: (angles.abs() - 20).abs())
        chosen["flow"] = (wall, 2) if len(wall) else (steep, 1)
        parts += [r.iloc[_evenly(len(r), n)].assign(view=view) for view, (r, n) in chosen.items()]
    table = with_size(results, pd.concat(parts, ignore_index=True))
    surfaces = (results.case(name).surface("hull") for name in _pictured(table)["case"])
    # The few cells at sharp edges do not set the colour scale.
    peak = max((np.percentile(np.abs(s.cp), 99.5) for s in surfaces if s), default=1.0)
    return table.assign(cp_limit=float(np.clip(math.ceil(5 * peak) / 5, 0.4, 2.0)))


def _pictured(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["view"] == "pressure"]


def station_pressures(results: Results) -> pd.DataFrame:
    """Return the mean Cp along each side of the hull, for the cases whose pressure is pictured."""

    def each() -> Iterator[pd.DataFrame]:
        for case in _pictured(views(results)).to_dict("records"):
            surface = results.case(case["case"]).surface("hull")
            if surface:
                sides = [station_pressure(surface, case["lpp"], side) for side in (1, -1)]
                means = dict(zip(("cp_starboard", "cp_port"), sides, strict=True))
                yield pd.DataFrame({**{k: case[k] for k in KEYS}, "station": STATIONS, **means})

    return pd.concat(list(each()) or [pd.DataFrame(columns=KEYS)], ignore_index=True)
