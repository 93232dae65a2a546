"""The cases that a sweep's `programme` chooses.

`mmg` has the captive tests that fix a manoeuvring model of the MMG kind. They follow Yasukawa and
Yoshimura (2015), with the ship driven at its own self-propulsion point. The ship is taken as
symmetric, so each test is made to one side only.

`passage` has a straight course at every speed, tide and offset, and two more cases for each tide.
"""

from collections.abc import Callable, Iterator
from typing import Any

from narrows.study.axes import SELF_PROPELLED
from narrows.study.case import Case
from narrows.study.position import Position

PROGRAMME_AXES = ("drift", "yaw_rate", "rudder_angle", "rpm")

# Drift angle and yaw rate. A ship turns with both of one sign; the other sign tells the two
# cross terms apart.
_MOTIONS = (
    *((0, 0), (4, 0), (10, 0), (18, 0)),
    *((0, 0.2), (0, 0.4), (0, 0.6)),
    *((10, 0.4), (20, 0.5), (14, 0.8), (22, 0.8), (-10, 0.4)),
    (25, 1.0),  # the end of a turn with the rudder hard over
)
# The model's rudder never stalls, so it is fitted where the real one does not.
_HELM, _LARGE_HELM = 10, 20

MMG: list[dict[str, Any]] = [
    {"rpm": 0},
    *({"drift": drift, "yaw_rate": rate, "rpm": SELF_PROPELLED} for drift, rate in _MOTIONS),
    # With and without the slipstream, which tells the rudder's wake from the propeller's race.
    {"rudder_angle": _HELM, "rpm": 0},
    {"rudder_angle": _HELM, "rpm": SELF_PROPELLED},
    # A hard turn starts at large angles of attack, where the hull adds more to the force.
    {"rudder_angle": _LARGE_HELM, "rpm": SELF_PROPELLED},
    # In a turn this helm meets the flow nearly edge on, which shows where the flow comes from.
    {"drift": 14, "yaw_rate": 0.8, "rudder_angle": _HELM, "rpm": SELF_PROPELLED},
]

STEPS: dict[str | None, list[dict[str, Any]]] = {
    None: [{}],
    "mmg": MMG,
    "passage": [{"rpm": SELF_PROPELLED}],
}
"""What a programme sets, at each point of its sweep's lists."""

# Large enough to stand out from the iteration errors, and small enough for linear forces.
_PASSAGE_DRIFT = 2


def derivative_cases(straight: list[Position], fits: Callable[[Case], bool]) -> Iterator[Case]:
    """Yield a case with drift and one with helm, for each tide of these straight courses.

    A self-propelled ship has nearly the same propeller load at every speed, so one speed serves
    for all. It is the middle one, since the highest may ground the ship. The offset is the one
    nearest to a bank, where the angles matter most.
    """
    tides: dict[Case, list[Position]] = {}
    for position in straight:
        tides.setdefault(position.case.at_defaults("speed", "offset"), []).append(position)
    for positions in tides.values():
        pairs = (_steered(position) for position in _best_first(positions))
        yield from next((pair for pair in pairs if all(map(fits, pair))), ())


def _best_first(positions: list[Position]) -> list[Position]:
    speeds = sorted({position.case.speed for position in positions})
    middle = speeds[(len(speeds) - 1) // 2]

    def rank(position: Position) -> tuple[float, float, float]:
        # Of two offsets that are mirror images, the one to starboard is the one that is solved.
        gap = round(min(position.gaps), 6)
        return abs(position.case.speed - middle), gap, -position.case.offset

    return sorted(positions, key=rank)


def _steered(position: Position) -> tuple[Case, Case]:
    """Return the case with its bow away from the nearer bank, and with its helm towards it."""
    to_port, to_starboard = position.gaps
    towards_bank = 1 if round(to_starboard - to_port, 6) <= 0 else -1
    return (
        position.case.at(drift=-towards_bank * _PASSAGE_DRIFT),
        position.case.at(rudder_angle=towards_bank * _HELM),
    )
