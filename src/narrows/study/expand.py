"""Expand sweeps into cases, and refuse those that do not fit their channel."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from narrows.errors import InputError, suggest
from narrows.hull.model import Hull
from narrows.study.axes import AXES, OPEN
from narrows.study.case import Case
from narrows.study.channel import open_width
from narrows.study.misfits import inwards, misfits, rate_misfits
from narrows.study.model import Study, Sweep, WallToWall
from narrows.study.position import LEAST_GAP, Position
from narrows.study.programme import PROGRAMME_AXES, STEPS, derivative_cases

Where = Callable[..., str]

MAX_CASES = 50_000
MAX_PROBLEMS = 20


@dataclass(frozen=True)
class Expansion:
    cases: list[Case]
    """Each distinct case that fits, in the order that the sweeps first name it."""
    left_out: dict[Case, str]
    """The cases that fit only at a higher tide, each with its reason. The bed may be dry."""
    warnings: list[str]
    """One for each tide that has such cases."""


def check_names_and_count(study: Study, where: Where) -> list[str]:
    """Return the problems that can be found without reading a hull."""
    problems, count = [], 0
    for name, sweep in study.sweeps.items():
        for hull in sweep.hull or []:
            if hull not in study.hulls:
                place = where("sweeps", name, "hull")
                problems.append(f"{place}: there is no hull '{hull}'; {suggest(hull, study.hulls)}")
        offsets = sweep.offset.count if isinstance(sweep.offset, WallToWall) else 1
        points = offsets * math.prod(map(len, _lists(study, sweep).values()))
        count += points * len(STEPS[sweep.programme])
        problems += [
            f"{where('sweeps', name, key)}: {why}" for key, why in _senseless(study, sweep)
        ]
    if count > MAX_CASES:
        problems.append(f"{where('sweeps')}: {count:,} cases; the limit is {MAX_CASES:,}")
    # The model accepts this, since a stored study has the width that stood for open water.
    if study.channel.open and study.channel.width:
        problems.append(
            f"{where('channel', 'width')}: open water has no banks, and so no width; leave out "
            "width, or leave out `open` for a channel of this width"
        )
    if study.channel.floor_slope and study.channel.walls == "moving":
        problems.append(
            f"{where('channel', 'floor_slope')}: a ship that moves over a sloping floor has no "
            "steady flow; use floor_slope 0 with walls: moving"
        )
    return problems


def expand(study: Study, hulls: dict[str, Hull], where: Where) -> Expansion:
    """Return the study's cases, or raise `InputError` with all that does not fit."""
    cases: dict[Case, None] = {}
    left_out: dict[Case, str] = {}
    problems: dict[str, None] = {}
    low_water_problems: dict[str, None] = {}
    for name, sweep in study.sweeps.items():
        place = where("sweeps", name)
        found = list(_cases_of(study, hulls, sweep))
        if sweep.programme == "passage":
            straight = [case for case, reasons in found if not reasons]
            found += [(case, []) for case in _derivative_cases(study, hulls, straight)]
            problems |= {f"{place}: {why}": None for why in _no_passage(study, hulls, sweep)}
        for case, reasons in found:
            who = f"hull '{case.hull}': " if len(hulls) > 1 else ""
            placed = dict.fromkeys(f"{place}: {who}{reason}" for reason in reasons)
            if not reasons:
                cases[case] = None
            elif sweep.water_level and _fits_at_high_water(study, hulls[case.hull], case):
                left_out[case] = "; ".join(reasons)
                low_water_problems |= placed
            else:
                problems |= placed
    refuse(list(problems if cases else problems | low_water_problems))
    return Expansion(list(cases), left_out, _low_water_warnings(study, left_out))


def _cases_of(
    study: Study, hulls: dict[str, Hull], sweep: Sweep
) -> Iterator[tuple[Case, list[str]]]:
    """Yield each case of a sweep, with the reasons why it does not fit."""
    lists, default = _lists(study, sweep), Case.of(study)
    for values, step in product(product(*lists.values()), STEPS[sweep.programme]):
        first = default.at(**dict(zip(lists, values, strict=True)), **step)
        hull = hulls[first.hull]
        if first.width == OPEN:
            case = _in_open_water(first, hull)
            yield case, _reasons(study, hull, case)
            continue
        try:
            offsets = _offsets(sweep, Position(study.channel, hull, first))
        except InputError as error:
            yield first, [str(error)]
            continue
        for offset in offsets:
            case = first.at(offset=offset)
            yield case, _reasons(study, hull, case)


def _in_open_water(case: Case, hull: Hull) -> Case:
    """Open water has no offset and no boundary layers, so all such cases of a sweep are one."""
    walls = "slip" if case.walls == "slip" else "moving"
    return case.at(width=open_width(hull.lpp), walls=walls).at_defaults("offset")


def _derivative_cases(study: Study, hulls: dict[str, Hull], straight: list[Case]) -> Iterator[Case]:
    positions = [Position(study.channel, hulls[case.hull], case) for case in straight]
    return derivative_cases(positions, lambda case: not _reasons(study, hulls[case.hull], case))


def _no_passage(study: Study, hulls: dict[str, Hull], sweep: Sweep) -> Iterator[str]:
    """Yield the reasons why a sweep with `programme: passage` can give no safe speed."""
    channel = study.channel
    if channel.open or OPEN in (sweep.width or ()):
        yield "a passage runs between banks; give the channel a section, or a width and a depth"
    elif "no-slip" in (sweep.walls or [channel.walls]):
        yield "in a passage the ship moves along the waterway; set channel.walls: moving"
    if "rigid" in (sweep.surface or [channel.surface]):
        yield "the margins of a safe speed hold for a free surface only; use `surface: free`"
    for name in sweep.hull or hulls:
        if hulls[name].rudder is None:
            yield f"hull '{name}' has no rudder to hold its track; give it one with `rudder`"


def _reasons(study: Study, hull: Hull, case: Case) -> list[str]:
    return list(misfits(study, hull, case)) or list(rate_misfits(study, hull, case))


def _fits_at_high_water(study: Study, hull: Hull, case: Case) -> bool:
    depth = max(case.defaults["depth"], study.channel.depth_at_level(max(study.water_levels)))
    at_high_water = case.at(depth=depth)
    return at_high_water != case and not _reasons(study, hull, at_high_water)


def _low_water_warnings(study: Study, left_out: dict[Case, str]) -> list[str]:
    by_level: dict[float, list[Case]] = {}
    for case in left_out:
        level = study.channel.level_at_depth(case.depth)
        by_level.setdefault(level, []).append(case)
    warnings = []
    for level, (first, *others) in by_level.items():
        which = (
            f"{len(others) + 1} cases are not solved. In" if others else "one case is not solved,"
        )
        warnings.append(f"At water_level {level:g} m, {which} {first.name}: {left_out[first]}.")
    return warnings


def refuse(problems: list[str]) -> None:
    if problems:
        more = len(problems) - MAX_PROBLEMS
        raise InputError("\n".join(problems[:MAX_PROBLEMS] + [f"and {more} more"] * (more > 0)))


def _lists(study: Study, sweep: Sweep) -> dict[str, list]:
    """Return the values of each axis that the sweep lists."""
    given = {name: getattr(sweep, name) for name in AXES} | {"hull": sweep.hull or [*study.hulls]}
    if sweep.water_level:
        given["depth"] = [study.channel.depth_at_level(level) for level in sweep.water_level]
    return {name: values for name, values in given.items() if isinstance(values, list)}


def _senseless(study: Study, sweep: Sweep) -> Iterator[tuple[str, str]]:
    """Yield each key of a sweep that cannot be used in this study, with the reason."""
    channel, lists = study.channel, _lists(study, sweep)
    if sweep.programme:
        for key in set(PROGRAMME_AXES) & set(lists):
            yield key, f"the programme chooses {key} itself; put yours in another sweep"
    turning = "yaw_rate" if any(sweep.yaw_rate or ()) else ""
    if sweep.programme == "mmg":
        turning = "programme"
    if turning and not channel.open:
        yield turning, "a turning ship has no steady flow between banks; use `channel: open`"
    if turning and "free" in (sweep.surface or [channel.surface]):
        yield turning, "a turning ship is solved under a rigid surface only; use `surface: rigid`"
    if turning and channel.current:
        yield turning, "a turning ship has no steady flow in a current; leave out channel.current"
    if channel.open:
        for key in ("width", "offset"):
            if getattr(sweep, key) not in (None, [0]):
                yield key, f"open water has no banks, so {key} cannot be swept"
    if sweep.water_level and sweep.depth:
        yield "water_level", "it sets the depth; give water_level or depth, not both"
    if sweep.water_level and channel.open and not channel.depth and channel.datum_depth is None:
        yield "water_level", "deep water has no tide; give the channel its depth at the datum"
    is_moving_ship = channel.open or channel.bank_slope or channel.section or channel.current
    if is_moving_ship and "no-slip" in (sweep.walls or ()):
        yield "walls", "no-slip is for a rectangular circulating channel with no current"
    if channel.section and sweep.width:
        yield "width", "the channel's section fixes its width"
    propelled = "programme" if sweep.programme else "rpm" if any(sweep.rpm or ()) else ""
    for name in lists["hull"] if propelled else ():
        if name in study.hulls and not study.hulls[name].propeller:
            yield propelled, f"hull '{name}' has no propeller; give it one with the key `propeller`"


def _offsets(sweep: Sweep, position: Position) -> list[float]:
    case, hull = position.case, position.hull
    has_water = position.greatest_clearance > 0 and case.width > 0
    if not (isinstance(sweep.offset, WallToWall) and has_water):
        return [case.offset]
    gap, least = sweep.offset.to_gap, LEAST_GAP * hull.lpp
    if gap < least:
        raise InputError(f"to_gap {gap:g} m is too small to mesh; the least is {least:.3g} m")
    lowest, highest = (end - case.offset for end in position.offset_range(gap))
    if not lowest < 0 < highest:
        raise InputError(
            f"to_gap {gap:g} m leaves no room to move: at drift {case.drift:g}° in width "
            f"{case.width:g} m the gap on the centreline is {min(position.gaps):.3f} m"
        )
    # Sine spacing, since the forces change fastest by the wall.
    shares = np.sin(np.linspace(-np.pi / 2, np.pi / 2, sweep.offset.count))
    exact = [abs(share) * (highest if share > 0 else lowest) for share in shares]
    tidy = [inwards(offset, hull) for offset in exact]
    return [case.offset + way for way in (tidy if len(set(tidy)) == len(tidy) else exact)]
