"""The waterway, as a study file describes it."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from narrows.model import Length, Model, PositiveLength, Speed
from narrows.study.axes import Walls, WaterSurface, rounded
from narrows.study.case import Case
from narrows.study.section import Section
from narrows.tables.survey import MAX_POINTS, Survey

Slope = Annotated[float, Field(ge=0, le=100)]
Point = Annotated[list[Length], Field(min_length=2, max_length=2)]

# Over Lpp: what stands for open water.
OPEN_WIDTH, OPEN_DEPTH = 8.0, 3.0


def open_width(lpp: float) -> float:
    """Return the width that stands for open water, in metres."""
    return float(f"{OPEN_WIDTH * lpp:.2g}")


class Channel(Model):
    """The waterway, and the default for every sweep. `channel: open` is deep, open water."""

    width: PositiveLength | None = None
    """Wall to wall, m. With `bank_slope`, the width of the floor. Not with `open`."""
    depth: PositiveLength | None = None
    """Water depth at midship, m. With `section`, the depth at its deepest point."""
    open: bool = False
    """No banks: the boundaries are far away. The water is deep unless `depth` is given."""
    bank_slope: Annotated[list[Slope], Field(min_length=1, max_length=2)] | None = None
    """Metres across for each metre of rise. One number for both banks, or port and starboard."""
    section: Annotated[list[Point], Field(max_length=MAX_POINTS)] | str | Survey | None = None
    """The bed as points [y, depth] from port to starboard, in metres; or a surveyed table,
    as its path or with options."""
    centre: Length | None = None
    """With `section`: the offset that others are compared with, m. Default: the axis of a
    symmetric section, or else 0, if the deepest part holds the ship there; otherwise the middle
    of that part."""
    datum_depth: Length | None = None
    """The `depth` at a `water_level` of 0, m. A survey gives its own. Default: the greatest depth
    among the points of `section`, or else `depth`."""
    upstream: PositiveLength | None = None
    """Midship to the inlet, m. Default 1.2 Lpp, or 2.5 Lpp in open water."""
    downstream: PositiveLength | None = None
    """Midship to the outlet, m. Default 1.55 Lpp, or 3 Lpp in open water."""
    floor_slope: Annotated[float, Field(ge=-0.05, le=0.05)] = 0.0
    """Depth gained for each metre downstream."""
    walls: Walls = "no-slip"
    """Sides and floor: `no-slip` in a circulating channel, `moving` in a towing tank or canal.
    Open water, and a channel with `bank_slope` or `section`, have `moving` as their default."""
    speed_at: Literal["inlet", "ship"] = "inlet"
    """Where the stream has `speed`. `ship`: at midship's place on the centreline of the empty
    channel, where the boundary layers of no-slip walls have made it faster than at the inlet."""
    surface: WaterSurface | None = None
    """`free` follows the pressure, and lets the hull sink and trim; `rigid` is a mirror plane.
    Default: `free` with `bank_slope`, `section` or h/T below 3."""
    current: Speed = 0.0
    """A uniform current along the waterway, m/s; positive against the ship. `speed` stays the speed
    through the water, and the bed and the banks pass at the speed over the ground."""

    @model_validator(mode="before")
    @classmethod
    def _usual_walls(cls, given: Any) -> Any:
        if isinstance(given, str):
            if given.strip().casefold() != "open":
                raise ValueError(f"found '{given}'; write `open`, or keys such as width and depth")
            given = {"open": True}
        if isinstance(given, dict) and any(map(given.get, ("open", "bank_slope", "section"))):
            return {"walls": "moving"} | given
        return given

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        shapes = [key for key in ("open", "bank_slope", "section") if getattr(self, key)]
        if len(shapes) > 1:
            raise ValueError(f"give {shapes[0]} or {shapes[1]}, not both")
        if shapes and self.floor_slope:
            raise ValueError(f"floor_slope is for a rectangular channel, not one with {shapes[0]}")
        if shapes and self.walls == "no-slip":
            raise ValueError(
                f"with {shapes[0]} the ship moves through still water, so walls must be moving "
                "or slip; no-slip is for a rectangular circulating channel"
            )
        if self.current and self.walls == "no-slip":
            raise ValueError(
                "a current needs a ship that moves along the waterway; set walls: moving"
            )
        if not (self.open or self.section):
            for key in ("width", "depth"):
                if getattr(self, key) is None:
                    raise ValueError(f"'{key}' is missing")
        if self.centre is not None and not self.section:
            raise ValueError("centre needs a section; other channels have their centre at 0")
        if isinstance(self.section, list):
            Section.through(self.section)
        if self.datum_depth is not None and isinstance(self.section, str | Survey):
            raise ValueError("a survey has its own datum; leave out datum_depth")
        if self.depth and getattr(self.section, "water_level", None) is not None:
            raise ValueError("give depth or the section's water_level, not both")
        return self

    def for_case(self, case: Case) -> Self:
        """Return the channel with the walls that a sweep has given to this case."""
        if not case.differs("walls"):
            return self
        # The floor slopes to make room for the boundary layers, which only no-slip walls have.
        floor_slope = self.floor_slope if case.walls == "no-slip" else 0.0
        return self.model_copy(update={"walls": case.walls, "floor_slope": floor_slope})

    def is_open_water(self, width: float, walls: str, lpp: float) -> bool:
        """Say whether a case is in open water, or in what a width of `open` stands for."""
        return self.open or (width >= open_width(lpp) and walls != "no-slip" and not self.section)

    @property
    def needs_calibration(self) -> bool:
        """Whether the speed at the inlet has to be found from a solve of the empty channel."""
        return self.speed_at == "ship" and self.walls == "no-slip"

    @property
    def centreline(self) -> float:
        """The y of the study's centreline, m."""
        return self.centre or 0.0

    @property
    def is_rectangle(self) -> bool:
        if isinstance(self.section, list):
            water = self.section_at(0, self.depth or Section.through(self.section).depth)
            return math.isclose(water.area, water.width * water.depth)
        return not (self.section or any(self.bank_slope or ()))

    def speed_over_ground(self, speed: float) -> float:
        """Return it for this speed through the water; negative if the ship is carried astern."""
        return round(speed - self.current, 6) + 0.0

    def depth_at_level(self, water_level: float) -> float:
        """Return the `depth` when the water stands this high above the datum."""
        return (self.datum_depth or 0.0) + water_level

    def level_at_depth(self, depth: float) -> float:
        """Return the water's height above the datum when it has this `depth`."""
        return float(rounded(depth - self.depth_at_level(0)))

    def section_at(self, width: float, depth: float) -> Section:
        """Return the cross-section at midship, for a case with this width and depth."""
        if isinstance(self.section, list):
            return Section.through(self.section).filled_to(depth)
        port, starboard = (2 * (self.bank_slope or [0]))[:2]
        return Section.trapezoid(width, depth, port, starboard)

    def ends(self, lpp: float) -> tuple[float, float]:
        """Return the distances from midship to the inlet and to the outlet."""
        ahead, astern = (2.5, 3.0) if self.open else (1.2, 1.55)
        return self.upstream or ahead * lpp, self.downstream or astern * lpp

    def least_depth(self, depth: float, lpp: float) -> float:
        """Return the depth at the shallower end, given the depth at midship."""
        upstream, downstream = self.ends(lpp)
        return depth - max(self.floor_slope * upstream, -self.floor_slope * downstream)
