"""The warnings about solved cases."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

from narrows.mesh.core import SHIP_REYNOLDS
from narrows.results.outcome import Outcome
from narrows.study.caution import Caution
from narrows.study.cautions import waterway_cautions
from narrows.study.position import Position

MAX_ASYMMETRY = 0.001  # in Y'; a smaller jump is lost among the errors of the mesh
MODEL_YPLUS = 300
# Degrees. In shallow water the worst faces are a few in the flat cells under the keel. With those
# at 81°, correcting them in full changed Y' by 0.2 % and N' by 1.1 %.
NON_ORTHOGONALITY, SHALLOW_NON_ORTHOGONALITY = 75, 83
SHALLOW = 2  # draughts


def two_states_warnings(rows: Iterable[dict[str, Any]]) -> list[str]:
    """Return the one warning about all the rows that have a `flow_asymmetry`, or none."""
    largest = max((row.get("flow_asymmetry") or 0.0 for row in rows), default=0.0)
    if largest <= MAX_ASYMMETRY:
        return []
    return [
        "Near a straight course the forces jump, so the stern flow probably has two stable "
        f"states, one to each side. Either changes Y' by up to {largest:.4f}. The column "
        "flow_asymmetry marks the cases that may be in either state. The error of an effect "
        "includes the jump, and the fitted derivatives leave out the marked drift angles."
    ]


def case_cautions(
    outcome: Outcome, position: Position, *, keel_clearance: float | None, reynolds: float
) -> list[Caution]:
    cautions = list(outcome.solution.set_up.cautions)
    cautions += _mesh_cautions(outcome, position, reynolds)
    cautions += [caution for caution, _ in waterway_cautions(position)]
    flotation = outcome.solution.flotation
    if flotation and flotation.local_froude >= 1:
        cautions.append(Caution("supercritical_shore", {"froude": flotation.local_froude}))
    if flotation and flotation.sliding < 1:
        cautions.append(Caution("reduced_sliding"))
    if keel_clearance is not None and keel_clearance <= 0:
        cautions.append(Caution("aground", {"clearance": keel_clearance}))
    return cautions


def greatest_yplus(reynolds: float) -> float:
    """Return the y+ up to which a wall function holds: a tenth of the boundary layer at midship.

    The layer is a flat plate's, with a velocity profile of the seventh root. At model scale the
    usual limit of 300 is kept.
    """
    at_midship = reynolds / 2
    thickness = 0.16 * at_midship ** (6 / 7)  # over nu/U
    friction_velocity = math.sqrt(0.027 / 2 * at_midship ** (-1 / 7))  # over U
    return 0.1 * thickness * friction_velocity if reynolds > SHIP_REYNOLDS else MODEL_YPLUS


def _mesh_cautions(outcome: Outcome, position: Position, reynolds: float) -> Iterator[Caution]:
    set_up, measured = outcome.solution.set_up, outcome.measured
    is_shallow = position.least_depth < SHALLOW * position.hull.draught
    most_angle = SHALLOW_NON_ORTHOGONALITY if is_shallow else NON_ORTHOGONALITY
    with_least = {
        "layer_coverage": (set_up.size.layer_coverage, 0.8),
        "gap_cells": (measured.gap_cells, 8),
    }
    with_most = {
        "non_orthogonality": (outcome.solution.non_orthogonality, most_angle),
        "skewness": (set_up.skewness, 8),
        "yplus_mean": (measured.yplus_mean, greatest_yplus(reynolds)),
    }
    # A wall that moves with the stream has next to no boundary layer to resolve.
    if position.channel.walls == "no-slip" and measured.yplus_walls is not None:
        with_most["yplus_walls"] = (measured.yplus_walls, greatest_yplus(reynolds))
    for code, (value, least) in with_least.items():
        if value < least:
            yield Caution(code, {"value": value, "limit": least})
    for code, (value, most) in with_most.items():
        if value > most:
            yield Caution(code, {"value": value, "limit": most})
