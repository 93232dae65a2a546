"""Why a case does not fit its waterway, and the nearest value that would."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from narrows.hull.interference import rudder_fault
from narrows.hull.model import Hull
from narrows.study.axes import SELF_PROPELLED, rounded
from narrows.study.case import Case
from narrows.study.model import REFINEMENT, Study
from narrows.study.position import LEAST_GAP, Position

# Over Lpp.
LEAST_AHEAD, LEAST_ASTERN = 0.25, 0.35
WIDEST = 100.0
STEEP_CLEARANCE = 0.004
"""What a full hull needs under its keel on `coarse`, above a bed of slope 1. It grows with the
cell size and the slope's root, as fitted to checkMesh's limit on `draft` at slopes of 1/3 to 1.75.
"""
FULL_MIDSHIP = 0.9  # a finer section has no refined bilge near the bed, and needs no such clearance
SMALLEST = 1e-6  # m or m/s: cases hold six decimals

_rudder_fault = lru_cache(maxsize=256)(rudder_fault)


def misfits(study: Study, hull: Hull, case: Case) -> Iterator[str]:
    """Yield the reasons why a case cannot be meshed or solved."""
    position = Position(study.channel, hull, case)
    if case.rudder_angle and (fault := _rudder_fault(hull, abs(case.rudder_angle))):
        yield fault
    wrong_sizes = list(_size_misfits(position))
    if wrong_sizes:
        yield from wrong_sizes
    else:
        yield from _waterway_misfits(position)
    yield from _end_misfits(position)


def rate_misfits(study: Study, hull: Hull, case: Case) -> Iterator[str]:
    """Yield the reasons why the rate of a self-propelled case cannot be found."""
    straight = case.at_defaults("width", "offset", "drift", "yaw_rate", "rudder_angle")
    if case.rpm != SELF_PROPELLED or straight == case:
        return
    for reason in misfits(study, hull, straight):
        yield (
            "the self-propelled rate is found on a straight course on the centreline of the "
            f"study's own channel, of width {straight.width:g} m, and there {reason}. "
            "Alternatively, change `channel`, or give rpm as a number"
        )


def inwards(offset: float, hull: Hull) -> float:
    """Round towards zero: to a millimetre for a model a few metres long."""
    step = _offset_step(hull)
    return rounded(math.trunc(offset / step) * step)


def _offset_step(hull: Hull) -> float:
    return 10.0 ** (math.floor(math.log10(hull.lpp)) - 3)


def _size_misfits(position: Position) -> Iterator[str]:
    """Yield the sizes that are of another order than the ship's."""
    case, lpp = position.case, position.hull.lpp
    if case.speed < SMALLEST:
        yield f"the speed is less than {SMALLEST:g} m/s; the ship must move through the water"
    if case.width < SMALLEST:
        yield f"the width is less than {SMALLEST:g} m, and the beam is {position.hull.beam:.4g} m"
    length = sum(position.channel.ends(lpp))
    for key, size in (("width", case.width), ("depth", case.depth), ("length", length)):
        if size > WIDEST * lpp:
            yield (
                f"the channel's {key} of {size:g} m is over {WIDEST:g} times Lpp "
                f"({lpp:g} m); lengths are in metres"
            )


def _end_misfits(position: Position) -> Iterator[str]:
    lpp, reach = position.hull.lpp, position.reach
    upstream, downstream = position.channel.ends(lpp)
    for key, length, needed in (
        ("upstream", upstream, reach.fore + LEAST_AHEAD * lpp),
        ("downstream", downstream, -reach.aft + LEAST_ASTERN * lpp),
    ):
        if length < needed:
            yield f"channel.{key} {length:g} m is too short; the least is {needed:.3g} m"


def _waterway_misfits(position: Position) -> Iterator[str]:
    least = LEAST_GAP * position.hull.lpp
    if position.greatest_clearance < least:
        has_water = position.case.depth >= SMALLEST
        if has_water and position.channel.is_rectangle and min(position.gaps) < least - 1e-9:
            yield _wall_misfit(position)
        yield _too_shallow(position)
        return
    lowest, highest = position.offset_range(least)
    under_midship = position.section.depth_at(position.case.offset) - position.reach.bottom
    if lowest > highest and under_midship < least:  # only a scour hole is deep enough
        yield _too_shallow(position)
    elif min(position.gaps) < least - 1e-9:
        yield _wall_misfit(position)
    elif _bed_is_too_steep(position):
        yield _steep_bed_misfit(position)
    if min(position.gaps) > 0 and position.case.speed >= position.critical_speed:
        yield _too_fast(position)


def _too_shallow(position: Position) -> str:
    case, reach, least = position.case, position.reach, LEAST_GAP * position.hull.lpp
    rise = case.depth - reach.bottom - position.greatest_clearance
    if not position.channel.is_rectangle:
        # The bed under the hull may be dry, and so not be part of the water's own section.
        flooded = replace(position, case=case.at(depth=position.hull.lpp))
        sides = case.offset + reach.port - least, case.offset + reach.starboard + least
        rise = flooded.case.depth - flooded.section.least_depth(*sides)
    sloping = f" (the floor rises to {case.depth - rise:.4g} m)" if rise > 1e-9 else ""
    needed = 1.001 * (rise + reach.bottom + least)
    tide = ""
    if position.channel.datum_depth is not None:
        level = math.ceil(1000 * (needed - position.channel.datum_depth)) / 1000
        tide = f", at water_level {level:g} m"
    return (
        f"the ship is aground: depth {case.depth:g} m{sloping} leaves no room under a draught of "
        f"{reach.bottom:.4g} m; the least depth that fits is {needed:.4g} m{tide}"
    )


def _too_fast(position: Position) -> str:
    case, critical = position.case, position.critical_speed
    step = 10.0 ** (math.floor(math.log10(critical)) - 2)
    blocked = f" with a blockage of {position.blockage:.3g}" if position.blockage else ""
    return (
        f"speed {case.speed:g} m/s is above the critical speed at depth {case.depth:g} m"
        f"{blocked}, so the flow is not steady; the highest speed that fits is "
        f"{(math.ceil(critical / step) - 1) * step:.3g} m/s"
    )


def _bed_is_too_steep(position: Position) -> bool:
    """Say whether the cells between the keel and a sloping bed would be too flat and sheared."""
    if position.channel.is_rectangle:
        return False
    hull = position.hull
    run = LEAST_GAP * hull.lpp
    clearance = position.above_floor()
    if clearance.min() < run / 2:  # the ramp that stands for a step reaches the keel
        return True
    if hull.hydrostatics.midship_coefficient < FULL_MIDSHIP:
        return False
    slope = np.abs(position.above_floor(run) - position.above_floor(-run)) / (2 * run)
    length = min(hull.lpp, 20 * hull.draught)  # which sizes the cells
    needed = STEEP_CLEARANCE * length * np.sqrt(slope) / REFINEMENT[position.case.grid]
    return bool((clearance < needed).any())


def _clear_of_steep_bed(position: Position, start: float) -> float | None:
    """Return the first offset that can be meshed, from `start` towards the fairway's middle."""
    middle = sum(position.offset_range(0)) / 2
    step = math.copysign(_offset_step(position.hull), middle - start)
    for count in range(int((middle - start) / step) + 1):
        moved = replace(position, case=position.case.at(offset=start + count * step))
        if not _bed_is_too_steep(moved):
            return float(moved.case.offset)
    return None


def _steep_bed_misfit(position: Position) -> str:
    case = position.case
    fits = _clear_of_steep_bed(position, case.offset)
    remedy = "use a finer grid or more depth"
    if fits is not None:
        gap = min(replace(position, case=case.at(offset=fits)).gaps)
        remedy = f"the nearest offset that fits is {fits:g} m, with a gap of {gap:.3g} m"
    return (
        f"offset {case.offset:g} m at drift {case.drift:g}° and depth {case.depth:g} m is too near "
        f"a step or a slope of the bed to be meshed on grid `{case.grid}`; {remedy}"
    )


def _wall_misfit(position: Position) -> str:
    hull, case, reach = position.hull, position.case, position.reach
    least, (port, starboard) = LEAST_GAP * hull.lpp, position.banks
    walled = position.channel.is_rectangle
    lowest, highest = position.offset_range(least)
    if lowest > highest:
        needed = reach.starboard - reach.port + 2 * least
        found = (
            f"{starboard - port:.4g} m" if walled else f"the {starboard - port:.4g} m at its keel"
        )
        return (
            f"at drift {case.drift:g}° the hull needs a width of {needed:.3g} m, more than {found}"
        )
    to_starboard = case.offset > highest
    part = "side" if abs(case.drift) < 1 else "bow" if to_starboard == (case.drift > 0) else "stern"
    side, gap = "starboard" if to_starboard else "port", min(position.gaps)
    middle = (lowest + highest) / 2
    fits = inwards(middle, hull)
    fits += inwards((highest if to_starboard else lowest) - fits, hull)
    if not walled:
        clear = _clear_of_steep_bed(position, fits)
        fits = fits if clear is None else clear
        return (
            f"offset {case.offset:g} m at drift {case.drift:g}° and depth {case.depth:g} m puts "
            f"the {part} aground on the {side} bank, which rises to the keel at y = "
            f"{starboard if to_starboard else port:.4g} m; the nearest offset that fits "
            f"is {fits:g} m"
        )
    how = f"{-1000 * gap:.0f} mm into" if gap < 0 else f"within {1000 * gap:.1f} mm of"
    return (
        f"offset {case.offset:g} m at drift {case.drift:g}° in width {case.width:g} m puts the "
        f"{part} {how} the {side} wall; the largest that fits is {fits:g} m"
    )
