"""What `fit`, `correct` and `envelope` take from a study's results."""

from pathlib import Path

from narrows.captive.options import CorrectOptions, FitOptions
from narrows.errors import InputError
from narrows.results.correction.cases import Choice
from narrows.results.correction.runs import Corrector
from narrows.results.families import main_setup
from narrows.results.store import open_results
from narrows.results.wall import study_onsets
from narrows.tables.captive.conditions import ModelSize


def open_corrector(folder: Path, options: FitOptions | CorrectOptions) -> Corrector:
    """Only `correct` promises open water; a fit may be corrected to any wider channel."""
    choice = Choice(hull=options.hull, grid=options.grid, turbulence=options.turbulence)
    needs_open_water = isinstance(options, CorrectOptions)
    return Corrector.open(folder, choice, options.lpp, needs_open_water)


def model_size(corrector: Corrector) -> ModelSize:
    """Return the size of the study's hull, which gives the tested model's proportions."""
    hull = corrector.hull
    return ModelSize(lpp=hull.lpp, draught=hull.draught, beam=hull.beam)


def widest_onset(folder: Path, hull: str, warnings: list[str]) -> tuple[float, str]:
    """Return the widest gap at which a study's wall sweeps show an effect, and its source."""
    results = open_results(folder)
    tolerance = results.study.analysis.wall_tolerance
    paths = study_onsets(results, [tolerance])
    own = [
        name for name, h in results.hulls.items() if hull.casefold() in (name.casefold(), h.form)
    ]
    paths = main_setup(
        results.study, paths[paths["hull"].isin(own)] if paths["hull"].isin(own).any() else paths
    )
    if paths.empty:
        raise InputError(
            f"{folder}: the study has no wall sweep: results on the centreline and off it"
        )
    if paths["gap"].isna().all():
        raise InputError(
            f"{folder}: no wall sweep changes the forces by {tolerance:.0%}, down to a gap of "
            f"{paths['least_gap'].min():.3f} Lpp; sweep nearer the wall, or set --gap"
        )
    worst = paths.loc[paths["gap"].astype(float).idxmax()]
    if worst["points"] < 4:
        warnings.append(
            f"{folder}: the threshold is interpolated between only {worst['points']} cases; it may "
            f"be as large as {worst['gap_high']:.3f} Lpp"
        )
    if worst["unresolved"]:
        warnings.append(
            f"{folder}: the threshold is unresolved, since the iteration error of the wall effect "
            f"is over {tolerance:.0%}; it may be as large as {worst['gap_high']:.3f} Lpp"
        )
    source = (
        f"a {tolerance:.0%} change from the centreline's forces, for {worst['hull']} at "
        f"{worst['drift']:g}° on the {worst['grid']} grid of {folder}"
    )
    return float(worst["gap"]), source
