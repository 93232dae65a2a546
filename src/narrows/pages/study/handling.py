"""What the top of a study's page says of how the ship steers, in open water and along a bank."""

import math
from collections.abc import Iterator

import pandas as pd

from narrows.manoeuvring.imo import DEEP_WATER
from narrows.pages.page import cell
from narrows.pages.study.context import Report
from narrows.pages.study.words import counted, describe, listed
from narrows.results.families import main_setup
from narrows.results.manoeuvres import MOST_SHIPS, sailed
from narrows.results.ships import USUAL_LPP, fitted_ships
from narrows.ships.files import NamedShip

MOST_ANSWERS = 2
_NO_GRID = "and the iteration errors. The grid's error is not known in full, and may be larger."
_COURSE = {"stable": "is stable on course", "unstable": "is unstable on course"}
_NEUTRAL = "is too near neutral on course to call it stable or unstable"


def _with_band(value: float, band: float, spec: str) -> str:
    return cell(value, spec) + ("" if math.isnan(band) else f" ± {band:{spec}}")


def manoeuvres(report: Report) -> Iterator[str]:
    criteria, levers = report.numbers("imo"), report.numbers("levers")
    for name in criteria["ship"].unique()[:MOST_ANSWERS] if len(criteria) else ():
        rows = criteria[criteria["ship"] == name].set_index("criterion")
        course = levers[levers["ship"] == name].iloc[-1]
        advance, diameter = (
            _with_band(float(rows["value"][key]), rows["band"][key], ".2f")
            for key in ("advance", "tactical diameter")
        )
        yield (
            f"With its rudder, {name} {_COURSE.get(course['verdict'], _NEUTRAL)} (C = "
            f"{_with_band(course['index'], course['index_band'], '.3f')}). With 35° of rudder, its "
            f"advance is {advance} Lpp and its tactical diameter is {diameter} Lpp. {_imo(rows)}"
        )


def how_sure(report: Report) -> Iterator[str]:
    if ships := fitted_ships(report.results)[0]:
        known = all(each.knows_grid for each in ships)
        yield (
            "The ± and the bands of the manoeuvres are two standard errors, from the fits' scatter "
            + ("and from the errors of iteration and grid." if known else _NO_GRID)
        )


def _imo(rows: pd.DataFrame) -> str:
    close = (rows["value"].astype(float) - rows["limit"].astype(float)).abs() < rows["band"]
    failed, judged = rows["passed"].eq(False), rows["passed"].notna()
    if not judged.any():
        return f"The IMO criteria are not judged: they apply where h/T is above {DEEP_WATER}."
    said = f"It meets the {judged.sum()} IMO criteria that are judged."
    if failed.any():
        said = f"It fails the IMO criteria for {listed(rows.index[failed], 6)}."
    if close.any():
        said += f" The limit is inside the band for {listed(rows.index[close], 6)}."
    return said


def passage(report: Report) -> Iterator[str]:
    if len(table := report.numbers("passage")):
        table = main_setup(report.results.study, table, but="speed")
        worst = table.loc[table["rudder_needed"].abs().idxmax()]
        side = "starboard" if worst["rudder_needed"] > 0 else "port"
        doubt = " (extrapolated)" if worst["extrapolated"] else ""
        beyond = table["beyond"] != ""
        yield (
            f"To hold its track at {describe(worst, ['offset', 'speed'])}, {worst['hull']} needs "
            f"{abs(worst['rudder_needed']):.1f}° of rudder to {side} and a drift of "
            f"{cell(worst['drift_needed'], '.2f')}°{doubt}. "
            f"With no margin for the method's error, {beyond.sum()} of the "
            f"{counted(len(table), 'point')} at this depth exceed a limit."
        )


def cautions(report: Report) -> Iterator[str]:
    ships, reasons = fitted_ships(report.results)
    yield from (*reasons, *sailed(report.results)[2])
    for each in ships:
        yield from (f"{text}." for text in NamedShip(each.ship, f"ships/{each.name}.yaml").warnings)
        if not each.knows_load:
            yield (
                f"The model of {each.name} has no case with a heavily loaded propeller, so its "
                "turning circle is too small. Add a sweep with rudder_angle: [0, 10] and an rpm of "
                "about 1.7 times that in tables/propulsion.csv."
            )
    if not ships:
        return
    yield (
        "The bands of the manoeuvres leave out the errors of the turbulence model, of the MMG "
        "model's form and of its estimated values. The ship is taken to turn alike to both sides. "
        "Its resistance and wake are those of the size that was computed."
    )
    if unscaled := dict.fromkeys(each.place["hull"] for each in ships if not each.ship.scale):
        yield (
            f"The real size of {listed(unscaled)} is not known, so the rudder moves as fast as a "
            f"{USUAL_LPP:g} m ship's and the 10°/10° overshoots are not judged. Give it in "
            "analysis.full_scale_lpp."
        )
    if len(ships) > MOST_SHIPS:
        yield f"Only the first {MOST_SHIPS} files in ships/ are simulated here."
