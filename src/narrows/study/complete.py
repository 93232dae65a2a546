"""Fill in what a study leaves to its hulls and its files, so that it stands alone."""

from pathlib import Path
from typing import Any

import numpy as np

from narrows.errors import InputError
from narrows.hull.interference import propeller_fault
from narrows.hull.model import Hull
from narrows.hull.propeller import Propeller, PropellerSpec
from narrows.study.channel import OPEN_DEPTH, Channel, open_width
from narrows.study.misfits import SMALLEST
from narrows.study.model import Study
from narrows.study.position import LEAST_GAP
from narrows.study.section import Section
from narrows.tables.source import locate
from narrows.tables.survey import Survey, read_survey


def complete_channel(
    study: Study, hulls: list[Hull], folder: Path, warnings: list[str], stored: dict[str, Any]
) -> Channel:
    """Return the channel with its width, depth and datum, and with its section as points.

    `stored` is the channel in the results folder's record, or empty.
    """
    channel = study.channel
    if isinstance(channel.section, str | Survey):
        channel = _with_survey_read(channel, channel.section, folder, warnings)
    if channel.open:
        lpp = max(hull.lpp for hull in hulls)
        width, depth = open_width(lpp), float(f"{OPEN_DEPTH * lpp:.2g}")
        channel = channel.model_copy(update={"width": width, "depth": channel.depth or depth})
    if study.water_levels and channel.datum_depth is None:
        points = channel.section
        datum_depth = Section.through(points).depth if isinstance(points, list) else channel.depth
        channel = channel.model_copy(update={"datum_depth": datum_depth})
    if not isinstance(channel.section, list):
        return channel
    bed = Section.through(channel.section)
    water = _water_over(bed, channel, warnings)
    centre = channel.centre
    if centre is None:
        same_bed = stored.get("section") == channel.section
        centre = _default_centre(water, hulls, stored.get("centre") if same_bed else None, warnings)
    else:
        high_water = max([water.depth, *map(channel.depth_at_level, study.water_levels)])
        _check_centre(centre, bed.filled_to(high_water), hulls)
    sizes = {"width": round(water.width, 6), "depth": round(water.depth, 6)}
    return channel.model_copy(update={"centre": centre, **sizes})


def _with_survey_read(
    channel: Channel, source: str | Survey, folder: Path, warnings: list[str]
) -> Channel:
    survey = Survey(file=source) if isinstance(source, str) else source
    points, level = read_survey(survey, folder, channel.depth, warnings)
    datum_depth = round(Section.through(points).depth - level, 9)
    return channel.model_copy(update={"section": points, "datum_depth": datum_depth})


def _water_over(bed: Section, channel: Channel, warnings: list[str]) -> Section:
    depth = channel.depth or bed.depth
    if depth < SMALLEST:
        raise InputError(f"the ship is aground: the water is less than {SMALLEST:g} m deep")
    water = bed.filled_to(depth)
    (port, _), *_, (starboard, _) = water.points
    wet = [y for y, below in bed.points if below > bed.depth - water.depth]
    if any(not port <= y <= starboard for y in wet):
        warnings.append(
            f"Dry land parts the section's water. Only the part with the deepest point is used, "
            f"from y = {port:.4g} m to {starboard:.4g} m."
        )
    if channel.width and abs(channel.width - water.width) > 1e-4 * water.width:
        raise InputError(f"the section is {water.width:g} m wide; leave out width")
    return water


def _check_centre(centre: float, water: Section, hulls: list[Hull]) -> None:
    for hull in hulls:
        if hull.draught < water.depth:
            port, starboard = water.banks(centre, hull.draught)
            if not port + hull.beam / 2 < centre < starboard - hull.beam / 2:
                raise InputError(
                    f"centre {centre:g} m puts the ship aground; the water is deep enough from "
                    f"y = {port:.4g} m to {starboard:.4g} m, and the beam is {hull.beam:.4g} m"
                )


def complete_propeller(
    spec: PropellerSpec, hull: Hull, folder: Path, notes: list[str]
) -> PropellerSpec:
    """Return the propeller with its curves as polynomials, or refuse one that does not fit."""
    propeller = Propeller.on(hull, spec)
    emerged = propeller.radius - propeller.centre[2]
    if hull.trim and emerged > 0:
        aft = hull.draught + hull.trim / 2
        raise InputError(
            f"at a draught of {aft:g} m aft, the propeller's tip is {emerged:.3g} m out of the "
            f"water; it needs about {aft + 1.1 * emerged:.4g} m aft"
        )
    if fault := propeller_fault(hull, propeller):
        raise InputError(fault)
    if spec.open_water:
        from narrows.hull.open_water import with_polynomials  # slow to import

        return with_polynomials(spec, locate(folder, spec.open_water), notes)
    return spec


def _default_centre(
    water: Section, hulls: list[Hull], stored: float | None, warnings: list[str]
) -> float:
    reach = max(hull.beam / 2 + LEAST_GAP * hull.lpp for hull in hulls)
    # The deepest part must hold the ship: a scour hole beside a bank is no fairway.
    for depth in water.depth * np.arange(0.95, 0, -0.05):
        port, starboard = max(water.fairways(depth), key=lambda ends: ends[1] - ends[0])
        if starboard - port > 2 * reach:
            break
    centre = 0.0
    if not port + reach < centre < starboard - reach:
        centre = round((port + starboard) / 2, 2 - int(np.floor(np.log10(reach))))
    axis = water.axis
    if axis is None or not port < axis < starboard:
        return centre
    if stored != centre:
        return axis
    # The centre stands in the names of the stored cases, which another centre would discard.
    if not water.is_symmetric_about(centre):
        warnings.append(
            f"The stored results have their centreline at y = {centre:g} m, which is kept. "
            f"The section is symmetric about y = {axis:g} m; to use that, set `centre: {axis}`."
        )
    return centre
