"""The table of everything that a sweep can vary.

A sweep's keys, a case's name, the columns of `forces.csv`, legends and the grouping of curves are
all made from this table. An axis at its default changes neither a name nor a fingerprint.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import Field

from narrows.files import slug
from narrows.model import Length, PositiveLength, PositiveSpeed

Grid = Literal["draft", "coarse", "medium", "fine", "paper"]
Turbulence = Literal["spalart-allmaras", "k-omega-sst"]
WaterSurface = Literal["rigid", "free"]
Walls = Literal["no-slip", "moving", "slip"]
Stage = Literal["mesh", "heading", "points", "scale", "flow"]
Rpm = Annotated[float, Field(ge=0)] | Literal["self-propelled"]

SELF_PROPELLED = "self-propelled"
OPEN = "open"

TURBULENCE_LABELS = {"spalart-allmaras": "Spalart-Allmaras", "k-omega-sst": "k-ω SST"}
_TURBULENCE_IN_NAMES = {"spalart-allmaras": "", "k-omega-sst": "sst"}


@dataclass(frozen=True)
class Axis:
    """One quantity that a sweep can vary."""

    name: str
    """The key in a sweep, and the column in `forces.csv`."""
    label: str
    """For the axis of a figure, or the heading of a table."""
    unit: str
    stage: Stage
    """What a new value needs, which decides the mesh that a case shares and where it starts.

    `mesh`: another mesh. `heading`: the same mesh turned, and a start of its own. `points`: the
    same mesh moved, and a start from the flow at the default. `scale`: that flow, scaled.
    `flow`: the same points, and a start of its own.
    """
    takes: Any
    """The type of one value."""
    default: Callable[[Any], Any]
    """The value, given the study, where a sweep names none."""
    meaning: str
    spelling: Callable[[Any], str] | None = None
    """How a value stands in a case's name. By default: the axis's name, then the number."""
    wording: Callable[[Any], str] | None = None
    """How a value stands in a legend. By default: the label, the number and the unit."""
    always_named: bool = False
    """True if it stands in every name, even at its default."""
    signed: bool = False
    """True if a case's mirror image has the value on the other side of the default."""
    neutral: Any = 0
    """The value at which a case is what it would be without this axis."""

    @property
    def heading(self) -> str:
        """The label with its unit, such as `Speed (m/s)`."""
        label = self.label[0].upper() + self.label[1:]
        return f"{label} ({self.unit})" if self.unit else label

    def spell(self, value: Any) -> str:
        return self.spelling(value) if self.spelling else self.name + spelt(value)

    def describe(self, value: Any) -> str:
        """Return a value in words, such as `speed 0.5 m/s`."""
        if self.wording:
            return self.wording(value)
        if isinstance(value, str):
            return value
        unit = self.unit if self.unit in ("", "°") else f" {self.unit}"
        return f"{self.label} {value:g}{unit}".replace("-", "−")


def rounded(value: Any) -> Any:
    """Round a number to the six decimals that names spell, so that equal names mean equal cases."""
    return value if isinstance(value, str) else round(float(value), 6) + 0.0


def spelt(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:.6f}".rstrip("0").rstrip(".")


_TABLE = (
    Axis(
        *("hull", "hull", "", "mesh", str),
        default=lambda study: next(iter(study.hulls)),
        meaning="Names from `hulls`. A sweep that names none runs them all.",
        spelling=slug,
        always_named=True,
    ),
    Axis(
        *("grid", "grid", "", "mesh", Grid),
        default=lambda study: study.grid,
        meaning="Grids. Three or more give a grid uncertainty.",
        spelling=str,
        wording="{} grid".format,
        always_named=True,
    ),
    Axis(
        *("turbulence", "turbulence model", "", "flow", Turbulence),
        default=lambda study: study.solver.turbulence,
        meaning="Turbulence models.",
        spelling=_TURBULENCE_IN_NAMES.__getitem__,
        wording=TURBULENCE_LABELS.__getitem__,
        always_named=True,
    ),
    Axis(
        *("drift", "drift", "°", "heading", Annotated[float, Field(ge=-45, le=45)]),
        default=lambda study: 0.0,
        meaning="Drift angles, degrees; positive with the bow to starboard.",
        always_named=True,
        signed=True,
    ),
    Axis(
        *("width", "width", "m", "points", PositiveLength | Literal["open"]),
        default=lambda study: study.channel.width,
        meaning="Channel widths, m. `open` is open water of the same depth, on the same mesh.",
        always_named=True,
    ),
    Axis(
        *("depth", "depth", "m", "points", PositiveLength),
        default=lambda study: study.channel.depth,
        meaning="Water depths at midship, m.",
        always_named=True,
    ),
    Axis(
        *("offset", "offset", "m", "points", Length),
        default=lambda study: study.channel.centreline,
        meaning="Distances of midship to starboard of the centreline, or its y in a `section`, m.",
        always_named=True,
        signed=True,
    ),
    Axis(
        *("speed", "speed", "m/s", "scale", PositiveSpeed),
        default=lambda study: study.speed,
        meaning="Speeds through the water, m/s.",
    ),
    Axis(
        *("yaw_rate", "yaw rate r'", "", "flow", Annotated[float, Field(ge=-1.5, le=1.5)]),
        default=lambda study: 0.0,
        meaning="Steady rates of turn r' = r Lpp / U, positive to starboard. Open water only.",
        spelling=lambda rate: f"yaw{spelt(rate)}",
        signed=True,
    ),
    Axis(
        *("rudder_angle", "rudder angle", "°", "mesh", Annotated[float, Field(ge=-45, le=45)]),
        default=lambda study: 0.0,
        meaning="Rudder angles, degrees. A positive angle turns the ship to starboard.",
        spelling=lambda angle: f"rudder{spelt(angle)}",
        signed=True,
    ),
    Axis(
        *("rpm", "propeller rate", "rpm", "flow", Rpm),
        default=lambda study: 0.0,
        meaning="Propeller revolutions a minute. 0 is no propeller, and `self-propelled` the rate "
        "that balances the resistance on a straight course.",
        spelling=lambda rpm: rpm if rpm == SELF_PROPELLED else f"rpm{spelt(rpm)}",
    ),
    Axis(
        *("surface", "water surface", "", "flow", WaterSurface),
        default=lambda study: study.channel.surface or "rigid",
        meaning="`free`: the water level follows the pressure, and the hull sinks and trims. "
        "`rigid`: a mirror plane, with the hull fixed.",
        spelling=str,
        wording="{} surface".format,
        neutral="rigid",
    ),
    Axis(
        *("walls", "walls", "", "flow", Walls),
        default=lambda study: study.channel.walls,
        meaning="Conditions on the sides and the floor. A change to `moving` or `slip` also "
        "makes the floor level.",
        spelling=str,
        wording="{} walls".format,
    ),
)

AXES = {axis.name: axis for axis in _TABLE}


def axes_of(*stages: Stage) -> list[str]:
    return [name for name, axis in AXES.items() if axis.stage in stages]
