"""The page of a passage study for its client: the safe speeds first, in a port's units."""

from collections import Counter
from collections.abc import Iterator

import pandas as pd

from narrows.conventions import KNOT, froude_number
from narrows.pages.folder import STUDY
from narrows.pages.page import Block, Page, Section
from narrows.pages.study.client_tables import metres
from narrows.pages.study.context import Report
from narrows.pages.study.words import counted, listed, span
from narrows.results import validated_errors
from narrows.results.balance_checks import MOST_LEFT
from narrows.results.case_cautions import two_states_warnings
from narrows.results.safe_speed import MISSING, SETUP
from narrows.results.store import Results
from narrows.study.cautions import LEAST_DEPTH, MAX_FROUDE, NEAR_CRITICAL

# The sections of `postproc/` that go on this page, and not on the technical one.
ANSWER = "Safe speeds"
SECTIONS = (ANSWER, "The ship and the fairway", "The limits", "Clearance and steering")
FAR_FROM_FORMULA = 0.25
# The warnings about a case that may change its part in the answer.
DOUBTS = {
    "safe_numerics": "needed more diffusive numerics, which increase the side force",
    "supercritical_shore": "would have a breaking wave over the shallows, which is not computed",
}
NOT_COVERED = (
    "The study is of one ship on a straight, steady course in a waterway of constant section. It "
    "does not cover other ships, bends, wind, waves, cross-currents, heel or a muddy bed, except "
    "through the allowances."
)


def client_page(
    report: Report, sections: dict[str, list[Block]], problems: list[str], footer: str
) -> Page:
    """`sections` has the blocks of the scripts, and `problems` those of the report itself."""
    results = report.results
    own = [Section(title, sections[title]) for title in SECTIONS[1:] if title in sections]
    return Page(
        STUDY,
        results.study.title,
        summary=[_subject(results), *sections.get(ANSWER, [])],
        warnings=[*problems, *_cautions(report), NOT_COVERED],
        sections=[*own, Section("Basis of the study", [list(_basis(report))])],
        footer=footer,
        lists_files=False,
    )


def _subject(results: Results) -> str:
    ships = []
    for name, hull in results.hulls.items():
        draught = metres(hull.draught)
        if hull.trim:
            fore, aft = (hull.draught + sign * hull.trim / 2 for sign in (-1, 1))
            draught = f"{fore:.4g} m fore and {aft:.4g} m aft"
        ships.append(
            f"“{name}” (length {hull.lpp:.4g} m between perpendiculars, beam {metres(hull.beam)}, "
            f"draught {draught})"
        )
    where = f"the fairway surveyed in {results.survey}" if results.survey else "the waterway"
    said = f"The highest safe speeds of {listed(ships)} in {where}."
    current = results.study.channel.current
    if current:
        way = "against" if current > 0 else "with"
        said += f" A current of {abs(current) / KNOT:.2g} kn runs {way} the ship."
    if "draft" in set(results.forces["grid"]):
        said += " This is a preview on the roughest grid: do not navigate by it, or quote it."
    return said


def _cautions(report: Report) -> Iterator[str]:
    results, points = report.results, report.numbers("passage-points")
    yield from _doubtful_inputs(results)
    yield from _missing(report, points)
    yield from _unchecked(report)
    yield from _far_from_formulas(report.numbers("passage-formulas"))
    solved = points.dropna(subset="squat")
    shallowest = (solved["shoalest_depth"] / solved["greatest_draught"]).min()
    if shallowest < LEAST_DEPTH:
        yield (
            f"The water is as little as {shallowest:.2f} draughts deep. Below {LEAST_DEPTH}, a "
            "bank's side force is especially uncertain."
        )
    if two_states_warnings(results.rows):
        yield (
            "The flow at the stern can separate to either side, and the side force jumps when it "
            "changes. The rudder and drift angles include a margin for this."
        )
    codes = Counter(each.code for cautions in results.cautions.values() for each in cautions)
    for code, words in DOUBTS.items():
        if codes[code]:
            yield f"Of the {len(results.trusted)} computed cases, {codes[code]} {words}."


def _doubtful_inputs(results: Results) -> Iterator[str]:
    survey_file = results.survey.partition(", section")[0]
    for warning in results.warnings if survey_file else ():
        if survey_file in warning:
            yield f"{warning[warning.index(survey_file) :].rstrip('.')}."  # without its folder
    for name, hull in results.hulls.items():
        propeller = results.study.hulls[name].propeller
        if hull.stand_in:
            yield f"The hull of “{name}” is a stand-in, and not the real ship's lines."
        if propeller and not propeller.K_T:
            yield f"The propeller of “{name}” is a stock one, with no swirl and so no side force."
        if froude_number(results.forces["speed"].max(), hull.lpp) > MAX_FROUDE:
            yield f"At the highest speed, “{name}” makes waves that the computation leaves out."
    if results.study.openfoam or results.study.templates:
        yield "The study changes the solver's settings, so the margins may not hold for it."


def _missing(report: Report, points: pd.DataFrame) -> Iterator[str]:
    for tide, rows in points[points["squat"].isna()].groupby("tide", sort=False):
        is_aground = (rows["shoalest_depth"] <= rows["greatest_draught"]).all()
        cause = "the ship is aground at rest" if is_aground else "the technical report says why"
        total = counted(int((points["tide"] == tide).sum()), "point")
        yield f"At {tide}, there is no result for {len(rows)} of {total}: {cause}."
    unsteered = points[points["squat"].notna() & points["rudder"].isna()]
    if len(unsteered):
        yield (
            f"At {listed(unsteered['tide'].unique())}, the rudder angle is not known at "
            f"{counted(len(unsteered), 'point')}. The technical report says why."
        )
    if (report.numbers("passage-speeds")["limited_by"] == MISSING).any():
        yield "Where a result is missing, no speed above the last one with a result is called safe."


def _last_checks(report: Report) -> pd.DataFrame:
    return report.numbers("passage-checks").dropna(subset="Y").drop_duplicates(SETUP, keep="last")


def _unchecked(report: Report) -> Iterator[str]:
    checks = _last_checks(report)
    if checks.empty:
        yield "The rudder and drift angles come from a linear fit that no solved case checks."
    elif not checks["balanced"].all():
        left = checks[["Y_left", "N_left"]].max().max()
        yield (
            f"Solved with its rudder and drift, the worst point leaves {left:.0%} of the bank's "
            f"force or moment, which is more than the {MOST_LEFT:.0%} that is aimed at."
        )


def _far_from_formulas(table: pd.DataFrame) -> Iterator[str]:
    for source, rows in table.groupby("source", sort=False):
        far = rows[rows["difference"].abs() > FAR_FROM_FORMULA]
        if len(far):
            said = (
                f"The computed squat differs from the formula of {source} by "
                f"{span(far['difference'], '+.0%')} at {len(far)} of {counted(len(rows), 'point')}."
            )
            shortfall = (far["formula"] - far["sinkage"]).max()
            if shortfall > 0:
                said += f" By that formula, the clearance is up to {shortfall:.2g} m smaller."
            else:
                said += " The computed squat is the greater one there."
            yield said


def _basis(report: Report) -> Iterator[str]:
    results, errors = report.results, validated_errors
    yield (
        "The flow round the self-propelled ship was computed with OpenFOAM, as a steady turbulent "
        "flow. The water level falls beside the ship, and the hull sinks and trims. The density of "
        f"the water is {results.study.water.rho:.0f} kg/m³."
    )
    yield (
        "The margins are the worst errors of this method against the model tests of Flanders "
        "Hydraulics Research and Ghent University (Lataire, Vantorre and Eloot, 2009). The sinkage "
        f"is multiplied by {errors.SINKAGE_FORE:.2f} at the bow and {errors.SINKAGE_AFT:.2f} at "
        f"the stern, and the drawdown by {errors.DRAWDOWN:.2f}. The bank's side force is "
        f"multiplied by {errors.SIDE_FORCE[0]:.2f} to {errors.SIDE_FORCE[1]:.2f} and its yaw "
        f"moment by {errors.YAW_MOMENT[0]:.2f} to {errors.YAW_MOMENT[1]:.2f}, whichever needs the "
        "most rudder or drift. No result has been compared with a measurement at full scale."
    )
    yield (
        "The effects of rudder and drift are computed once for each tide, near a bank, and are "
        "taken as linear. They have no margin of their own. An angle far beyond those that were "
        "computed shows only that a limit is exceeded. Between the computed speeds, values are "
        "interpolated; none is extrapolated to another speed."
    )
    points = report.numbers("passage-points").dropna(subset="squat")
    if len(points):
        yield (
            "The critical speed, above which the water cannot pass the ship steadily, is "
            f"{span(points['critical_speed'] / KNOT, '.1f')} kn. No speed above "
            f"{NEAR_CRITICAL:.0%} of it is called safe."
        )
        if report.numbers("passage-formulas").empty:
            yield "No published formula for squat covers this ship in this waterway."
    yield (
        f"The file {results.layout.technical_report.name} has every case, figure and warning. "
        "The file tables/simulator.csv has the squat and the bank's forces for a simulator."
    )
