"""A waterway's surveyed cross-section, as points (y, depth) from port to starboard."""

from pathlib import Path, PureWindowsPath
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from narrows.conventions import Floats
from narrows.errors import InputError
from narrows.model import Length, Model
from narrows.tables.reader import Table, check_picks, read_tables
from narrows.tables.source import locate
from narrows.tables.surveys.across import POSITIONS, read_across
from narrows.tables.surveys.bed import HEIGHTS, Bed, read_bed
from narrows.tables.surveys.lengths import Lengths
from narrows.tables.surveys.river_models import river_model_sections
from narrows.tables.surveys.sections import NamedSection, choose, sections_of
from narrows.tables.table import line_ranges
from narrows.tables.units import factor

MAX_POINTS = 5000


class Survey(Model):
    """A surveyed cross-section: a position across, and a depth or an elevation."""

    file: Annotated[str, Field(min_length=1)]
    """A table, as text or a workbook, or a model of HEC-RAS or Flood Modeller. The path is
    relative to the study file."""
    name: str | None = None
    """The section to take, if the file has several: its name, chainage or river station."""
    water_level: Length | None = None
    """The water's surface above the survey's datum, m. Elevations need this, or `channel.depth`."""
    rises_to: Literal["starboard", "port"] | None = None
    """The ship's side towards which the distances grow. With `port`, y is minus the distance."""
    unit: Literal["m", "cm", "mm", "ft"] | None = None
    """The unit of the columns whose heading has none. Default: what the file says, or else m."""
    sheet: str | None = None
    """The workbook's sheet, by name or by number from 1."""
    columns: list[str] | dict[str, str] | None = None
    """The names of all columns in order, as `["y [ft]", "-", "depth [ft]"]`; or the heading or
    number of some, as `{y: 1, elevation: z}`."""


def survey_name(section: object) -> str:
    """Return how a report names a channel's `section`; empty unless that is a survey."""
    if isinstance(section, str):
        section = Survey(file=section)
    if not isinstance(section, Survey):
        return ""
    file = PureWindowsPath(section.file).name  # which knows both kinds of slash
    return f"{file}, section {section.name}" if section.name else file


def read_survey(
    survey: Survey, folder: Path, deepest: float | None, warnings: list[str]
) -> tuple[list[list[float]], float]:
    """Return the points, and the height above the datum that their depths count from.

    `deepest` is the water's greatest depth, if the study gives it.
    """
    section = _section(survey, locate(folder, survey.file))
    table = section.table
    if len(table) > MAX_POINTS:
        raise InputError(f"{table.where()}: {len(table):,} points; the limit is {MAX_POINTS:,}")
    warnings += table.warnings
    lengths = Lengths(table, survey.unit)
    bed = read_bed(lengths, survey.water_level, warnings)
    across = read_across(lengths, [*section.skip, bed.column.number], warnings)
    lengths.check([*across.columns, bed.column], warnings)
    if survey.rises_to is None and not across.is_signed:
        warnings.append(
            f"{table.where()}: took the distances to grow towards the ship's starboard side; "
            "set section.rises_to to starboard or port"
        )
    rows = _whole_rows(table, across.values + bed.elevation, warnings)
    _refuse_fold(table, rows, across.values[rows])
    y = across.values[rows] * (-1 if survey.rises_to == "port" else 1)
    elevation = bed.elevation[rows]
    place = table.where(column=bed.column.number)
    _refuse_ridge(place, y, bed, rows)
    if survey.water_level is not None:
        level = survey.water_level
        _check_water_level(place, level, elevation, bed.column.unit, warnings)
    elif deepest and not bed.is_depth:
        level = elevation.min() + deepest
    elif bed.surveyed_level is not None:
        level = bed.surveyed_level
    else:
        raise InputError(
            f"{place}: elevations do not say where the water stands; write "
            f"section: {{file: {survey.file}, water_level: ...}} in metres, or give channel.depth"
        )
    if level <= elevation.min():
        raise InputError(
            f"{place}: the whole bed is dry: its lowest point is at {elevation.min():.5g} m, and "
            f"the water at {level:.5g} m; check water_level, and the sign"
        )
    points = np.column_stack([y, level - elevation]).round(9) + 0.0  # the sum turns -0 into 0
    return (points if y[-1] > y[0] else points[::-1]).tolist(), float(level)


def _section(survey: Survey, path: Path) -> NamedSection:
    check_picks(survey.columns, path, ["y", "depth", "elevation", "easting", "northing"])
    sections = river_model_sections(path, survey.unit)
    if sections is None:
        tables = read_tables(
            path, sheet=survey.sheet, columns=survey.columns, having=(POSITIONS, HEIGHTS)
        )
        sections = sections_of(tables)
    return choose(sections, survey.name, path)


def _whole_rows(table: Table, values: Floats, warnings: list[str]) -> np.ndarray:
    rows = np.flatnonzero(np.isfinite(values))
    if len(rows) < 2:
        raise InputError(f"{table.where()}: a section needs two points or more")
    if len(rows) < len(table):
        lines = line_ranges(np.delete(table.lines, rows).tolist())
        warnings.append(f"{table.where()}: left out lines {lines}, which lack a value")
    return rows


def _refuse_fold(table: Table, rows: np.ndarray, y: Floats) -> None:
    steps = np.sign(np.diff(y))
    if len(back := np.flatnonzero(steps == (-1 if steps.sum() >= 0 else 1))):
        raise InputError(
            f"{table.where(rows[back[0] + 1])}: the section folds over: the distance goes back to "
            f"{y[back[0] + 1]:g} m, and the nearest that fits is {y[back[0]]:g} m. Put the points "
            "in order. If the table has several sections, name them in a column `section`"
        )
    if y[0] == y[-1]:
        raise InputError(f"{table.where()}: the section has no width: all distances are {y[0]:g} m")


def _refuse_ridge(place: str, y: Floats, bed: Bed, rows: np.ndarray) -> None:
    """A bed that is highest in its middle has been read upside down."""
    written, elevation = bed.column.values[rows], bed.elevation[rows]
    if bed.is_depth and written.min() >= 0:
        return
    mean = np.trapezoid(elevation, y) / (y[-1] - y[0])
    is_ridge = max(elevation[[0, -1]]) < mean - 0.1 * np.ptp(elevation) - 1e-9
    if is_ridge:
        said, meant = ("depth", "elevation") if bed.is_depth else ("elevation", "depth")
        raise InputError(
            f"{place}: read as {said}s, these values give a ridge and not a channel; if they are "
            f"{meant}s, set columns to {{{meant}: {bed.column.number}}}"
        )


def _check_water_level(
    place: str, level: float, elevation: Floats, unit: str | None, warnings: list[str]
) -> None:
    """Water above both banks is the sign of a level in another unit, or on another datum."""
    above_banks = level - max(elevation[[0, -1]])
    if level == 0 or above_banks <= 0.01 * (level - elevation.min()):
        return
    found = (
        f"{place}: at a water_level of {level:g} m, the water stands {above_banks:.4g} m above "
        "both ends of the section"
    )
    converted = level * (factor(unit or "m", "length") or 1.0)
    if converted != level:
        found += f". The file is in {unit}, and {level:g} {unit} would be {converted:.6g} m"
    if elevation.min() < converted <= elevation.max() and above_banks > np.ptp(elevation):
        raise InputError(f"{found}; give water_level in metres, or write it with its unit")
    warnings.append(f"{found}. Vertical walls are assumed there; check the level and its datum")
