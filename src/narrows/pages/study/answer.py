"""The top of a study's page: what the drift, the walls and the depth do to the ship."""

import math
from collections.abc import Iterable, Iterator

import pandas as pd

from narrows.conventions import froude_number
from narrows.pages.page import cell
from narrows.pages.study import handling
from narrows.pages.study.context import Report
from narrows.pages.study.curves import in_order
from narrows.pages.study.figure_tables import over_drift, with_size
from narrows.pages.study.squat_tables import SQUAT
from narrows.pages.study.waterway import DEEP
from narrows.pages.study.words import counted, describe, in_words, listed, span, values_in_words
from narrows.results.checks import AGREES, DIFFERS, UNRESOLVED
from narrows.results.families import (
    LOADS,
    NEAR_ZERO,
    TYPICAL,
    difference,
    groups,
    main_setup,
    without,
)
from narrows.results.store import Results
from narrows.results.uncertainty import finest
from narrows.study.axes import AXES

TYPICAL_DRIFT = 10.0  # degrees
MOST_HULLS = 2

_WALLS = {
    "no-slip": "no-slip, as in a circulating channel",
    "moving": "moving, as in a towing tank or canal",
    "slip": "without friction",
}


def answer(report: Report) -> list[str]:
    if report.results.trusted.empty:
        return ["No case has given a result yet. The table of cases says why."]
    parts = (
        handling.manoeuvres,
        handling.passage,
        _drift,
        _width,
        _width_parts,
        _wall,
        _onset,
        _squat,
        _other_axes,
        _findings,
    )
    return [line for part in parts for line in part(report)]


def typical_cases(report: Report) -> list[pd.Series]:
    """Return, for the first hulls, the result that is nearest to 10° of drift on the centreline."""
    table, results = report.numbers("forces").set_index("case", drop=False), report.results
    series = [rows for hull in results.hulls if len(rows := over_drift(results, hull))]
    return [table.loc[_typical(rows)["case"]] for rows in series[:MOST_HULLS]]


def _typical(rows: pd.DataFrame) -> pd.Series:
    return rows.iloc[int((rows["drift"] - TYPICAL_DRIFT).abs().to_numpy().argmin())]


def _force(case: pd.Series, load: str) -> str:
    margin = case[f"{load}_uncertainty"]
    # Rounding up keeps a small uncertainty from printing as none.
    known = "" if math.isnan(margin) else f" ± {math.ceil(1e4 * margin) / 1e4:.4f}"
    return cell(case[load], ".4f") + known


def _drift(report: Report) -> Iterator[str]:
    for case in typical_cases(report):
        keys = ["drift", *(k for k in ("width", "depth") if k not in _unlimited(report.results))]
        if case["offset"] or case["from_centre"]:
            keys.append("offset")
        keys += [key for key in ("speed", "yaw_rate", "rudder_angle", "rpm") if case[key]]
        place = describe(case, keys, report.results.study.channel)
        said = (
            f"At {place}, the side force on {in_words('hull', case['hull'])} is "
            f"Y′ = {_force(case, 'Y')} and the yaw moment is N′ = {_force(case, 'N')}."
        )
        if abs(case["Y"]) > NEAR_ZERO * TYPICAL["Y"]:
            lever = case["N"] / case["Y"]
            side = "ahead of" if lever > 0 else "behind"
            said += f" The force acts {abs(lever):.2f} Lpp {side} midship."
        yield said


def _width(report: Report) -> Iterator[str]:
    table = report.numbers("blockage").dropna(subset=["Y_factor", "N_factor"])
    table = main_setup(report.results.study, table)
    for key, end in (("width", "min"), ("reference_width", "max")):
        table = table[table[key] == table[key].agg(end)]
    if len(table):
        Y, N = (span(1 / table[f"{load}_factor"] - 1, "+.1%") for load in LOADS)
        wide, narrow = (in_words("width", table[key].max()) for key in ("reference_width", "width"))
        unresolved = {load: table.query(f"{load}_factor_unresolved") for load in LOADS}
        yield (
            f"Narrowing the channel from {wide} to {narrow} changes Y′ by {Y} and N′ by {N}, at "
            f"{values_in_words('drift', table['drift'])}."
        ) + _unresolved(
            f"{load}′ at {values_in_words('drift', rows['drift'])}"
            for load, rows in unresolved.items()
            if len(rows)
        )


def _unresolved(subjects: Iterable[str]) -> str:
    """Return a sentence on the effects that are within their iteration error, if there are any."""
    named = listed(subjects)
    if not named:
        return ""
    return f" The change is smaller than its iteration error, and so unresolved, in {named}."


def _unresolved_loads(effect: pd.Series) -> str:
    return _unresolved(f"{load}′" for load in LOADS if effect[f"{load}_unresolved"])


def _width_parts(report: Report) -> Iterator[str]:
    table = main_setup(report.results.study, report.numbers("width-parts").dropna(subset="Y_share"))
    if table.empty:
        return
    table = table[table["width"] == table["width"].min()]
    place = _typical(table)
    parts = table[(table["hull"] == place["hull"]) & (table["drift"] == place["drift"])]
    parts = parts[parts["part"] != "whole effect"]
    shares = listed(
        f"{cell(part['Y_share'], '+.1%')} from the {part['part']}" for _, part in parts.iterrows()
    )
    yield (
        f"At {describe(place, ['drift', 'width'])}, the width effect on Y′ is {shares} of the "
        "channel."
        + _unresolved(f"the part of the {p}" for p in parts.query("Y_unresolved")["part"])
    )


def _wall(report: Report) -> Iterator[str]:
    table = main_setup(report.results.study, report.numbers("wall-differences"))
    if len(table) and table["Y_unresolved"].all():
        error = table["Y_iterative"].max()
        yield (
            "The effect of a wall on Y′ is unresolved: in every case it is smaller than its "
            f"iteration error, which is up to {error:.2g}."
        )
    elif len(table):
        table = table[~table["Y_unresolved"]]
        case = table.iloc[int(table["Y"].abs().to_numpy().argmax())]
        gap = min(case["clearance_bow"], case["clearance_stern"])
        way = (
            "pulls the ship towards"
            if case["Y"] * case["from_centre"] > 0
            else "pushes the ship away from"
        )
        Y, N = (cell(case[load], "+.4f") for load in LOADS)
        yield (
            f"The largest effect of a wall {way} it: Y′ changes by {Y} and N′ by {N} from the "
            f"centreline to a gap of {gap:.2f} Lpp ({report.describe(case.drop('offset'))})."
        ) + _unresolved_loads(case)


def _onset(report: Report) -> Iterator[str]:
    table = main_setup(report.results.study, report.numbers("onset"))
    table = table[table["end"] == "bow"]
    if table.empty:
        return
    unresolved, table = table[table["unresolved"]], table[~table["unresolved"]]
    reached = table.dropna(subset="gap")
    resolved = reached[~reached["rough"]]
    if len(resolved):
        gaps = listed(
            f"{span(rows['gap'], '.2f')} Lpp at {cell(angle, 'g')}° of drift"
            for angle, rows in resolved.groupby("drift")
        )
        found = f"The wall effect begins at a gap from the bow to the wall of {gaps}."
    elif len(reached):
        found = "There is a wall effect, but too few offsets have results to say where it begins."
    elif len(table):
        gaps = span(table["least_gap"], ".2f")
        found = f"The wall effect has not begun at the smallest gap from the bow, {gaps} Lpp."
    else:
        found = ""
    if len(unresolved):
        found += (
            f" At {values_in_words('drift', unresolved['drift'])}, the iteration error is too "
            "large to say where the wall effect begins."
        )
    tolerance = report.results.study.analysis.wall_tolerance
    yield (
        f"{found.strip()} Its onset is defined as a change in Y′ or N′ of {100 * tolerance:g}% "
        f"of the centreline value, and of at least {tolerance * TYPICAL['Y']:.2g} in Y′ or "
        f"{tolerance * TYPICAL['N']:.2g} in N′."
    )


def _squat(report: Report) -> Iterator[str]:
    table = report.numbers("squat").query("shallow").dropna(subset="keel_clearance")
    table = table[table["grid"].isin(finest(table["grid"].unique())[:1])]
    if len(table):
        case = table.loc[(table["keel_clearance"] / table["draught"]).idxmin()]
        size, unit = (1000, "mm") if case["draught"] < 1 else (1, "m")
        fore, aft, left = (f"{size * case[key]:.3g} {unit}".replace("-", "−") for key in SQUAT)
        yield (
            f"With squat, the smallest under-keel clearance is {left}: the ship sinks {fore} at "
            f"the bow and {aft} at the stern ({report.describe(case)})."
        )


def _unlimited(results: Results) -> list[str]:
    """Return the axes whose values only stand for open water."""
    if not results.study.channel.open:
        return []
    cases = with_size(results, results.forces)
    is_deep = (cases["depth"] >= DEEP * cases["lpp"]).all()
    return ["width", "depth"] if is_deep else ["width"]


def _other_axes(report: Report) -> Iterator[str]:
    """Yield what the depth, and any other swept axis, does from one end to the other."""
    table = report.numbers("forces").dropna(subset="Y")
    told = ["drift", "width", "offset"]
    if len(report.numbers("levers")) or len(report.numbers("passage")):
        told += ["yaw_rate", "rudder_angle"]
    for key in (key for key in report.swept if key not in told):
        swept = table[table.groupby(without(key))[key].transform("size") > 1]
        swept = main_setup(report.results.study, swept, but=key)
        if len(swept):
            series = [rows for _, rows in groups(swept, without(key))]
            rows = min(
                series,
                key=lambda s: (
                    abs(s["from_centre"].iloc[0]),
                    abs(s["drift"].iloc[0] - TYPICAL_DRIFT),
                ),
            )
            rows = in_order(rows, [key])
            first, last = rows.iloc[0], rows.iloc[-1]
            Y, N = (f"from {_force(first, load)} to {_force(last, load)}" for load in LOADS)
            change = difference(rows.iloc[[-1]], rows.iloc[[0]], without(key)).iloc[0]
            start, end = (
                describe(row, [key], report.results.study.channel) for row in (first, last)
            )
            yield (
                f"From {start} to {end}, Y′ goes {Y} and N′ {N} ({report.describe(rows)})."
            ) + _unresolved_loads(change)


def _findings(report: Report) -> Iterator[str]:
    table = report.numbers("findings")
    words = {AGREES: "agrees with", DIFFERS: "differs from", UNRESOLVED: "does not resolve"}
    said = []
    for verdict, verb in words.items():
        numbers = table.loc[table["verdict"] == verdict, "finding"]
        if len(numbers):
            noun = "finding" if len(numbers) == 1 else "findings"
            said.append(f"{verb} {noun} {listed(map(str, numbers), 9)}")
    if said:
        yield f"Of the nine findings of Hashizume (2016), this study {'; it '.join(said)}."


def what_was_run(results: Results) -> list[str]:
    study, forces = results.study, with_size(results, results.forces)
    counts = forces["status"].value_counts().sort_index()
    cells = forces["cells"].astype(float).groupby(forces["grid"]).median().dropna()
    grids = [
        f"“{grid}” ({cells[grid] / 1000:,.0f} thousand cells)" if grid in cells else f"“{grid}”"
        for grid in finest(forces["grid"].unique())[::-1]
    ]
    froude = forces["speed"].combine(forces["lpp"], froude_number)
    reynolds = forces["lpp"] * forces["speed"] / study.water.nu / 1e6
    told_apart = ("hull", "grid", "turbulence", "walls")
    axes = [key for key in AXES if key not in told_apart and forces[key].any()]
    axes = [key for key in axes if key not in _unlimited(results)]
    walls = f"The walls are {', or '.join(_WALLS[kind] for kind in forces['walls'].unique())}."
    if study.channel.speed_at == "ship":
        walls += " The speed is that of the empty channel at the ship's place."
    conditions = {key: values_in_words(key, forces[key]) for key in axes}
    if study.channel.section:
        conditions["depth"] = f"greatest {conditions['depth']}"
    methods = sorted(results.trusted["method"].unique())
    return [
        f"Cases: {listed(f'{count} {status}' for status, count in counts.items())}, of "
        f"{counted(len(results.hulls), 'hull')}.",
        f"Conditions: {'; '.join(conditions.values())}.",
        f"The Froude number is {span(froude, '.3f')} and the Reynolds number is "
        f"{span(reynolds, '.3g')} million. "
        + ("The water is open." if study.channel.open else walls),
        f"Steady RANS with {values_in_words('turbulence', forces['turbulence'])}. "
        f"Grid: {listed(grids)}." + (f" Method: {listed(methods)}." if methods else ""),
    ]
