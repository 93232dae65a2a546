"""Where a case's hull lies in its waterway: the gaps to the banks, and the water under its keel."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from narrows.conventions import Floats
from narrows.hull.gaps import Extent, extent
from narrows.hull.model import Hull
from narrows.hull.rudder import with_rudder_at
from narrows.study.case import Case
from narrows.study.channel import Channel
from narrows.study.floor import meshed_floor
from narrows.study.section import Section

LEAST_GAP = 0.002  # over Lpp; a narrower gap cannot be meshed


@dataclass(frozen=True)
class Position:
    """Lengths are in metres. Gaps are measured level, at the depth of the keel."""

    study_channel: Channel
    hull: Hull
    case: Case

    @cached_property
    def channel(self) -> Channel:
        return self.study_channel.for_case(self.case)

    @cached_property
    def section(self) -> Section:
        return self.channel.section_at(self.case.width, self.case.depth)

    @cached_property
    def steered(self) -> Hull:
        """The hull with its rudder at the case's angle."""
        return with_rudder_at(self.hull, self.case.rudder_angle)

    @cached_property
    def reach(self) -> Extent:
        return extent(self.steered, self.case.drift)

    @cached_property
    def banks(self) -> tuple[float, float]:
        """To port and to starboard, in the section's own y."""
        needed = self.reach.bottom + LEAST_GAP * self.hull.lpp
        return self.section.banks(self.case.offset, min(needed, 0.999999 * self.section.depth))

    @property
    def gaps(self) -> tuple[float, float]:
        """To port and to starboard; negative where the hull is in the bank."""
        (port, starboard), offset = self.banks, self.case.offset
        return offset + self.reach.port - port, starboard - offset - self.reach.starboard

    @property
    def clearances(self) -> tuple[float, float]:
        """The waterline's gaps to the nearer bank: of the fore body, and of the after body."""
        port, starboard = self.banks
        return self.reach.clearances(starboard - port, self.case.offset - (port + starboard) / 2)

    def offset_range(self, gap: float) -> tuple[float, float]:
        """Return the lowest and highest offsets that leave this gap; crossed if none does."""
        port, starboard = self.banks
        return port + gap - self.reach.port, starboard - gap - self.reach.starboard

    @property
    def least_depth(self) -> float:
        """The least depth of water between the hull's two sides."""
        offset = self.case.offset
        return self.section.least_depth(offset + self.reach.port, offset + self.reach.starboard)

    @property
    def track_depth(self) -> float:
        """The mean depth of water across the hull's breadth: h, in formulas and in h/T."""
        offset = self.case.offset
        return self.section.mean_depth(offset + self.reach.port, offset + self.reach.starboard)

    def bed_depth(self, x: Floats, y: Floats) -> Floats:
        """Return the depth of the real bed at places in channel axes, in metres from midship."""
        return self.section.depth_at(y + self.case.offset) - self.channel.floor_slope * x

    def shoalest_depth(self, tolerance: float) -> float:
        """Return the least depth under the hull, if it may be this far to either side."""
        port = self.case.offset + self.reach.port - tolerance
        starboard = self.case.offset + self.reach.starboard + tolerance
        if port < self.section.points[0][0] or starboard > self.section.points[-1][0]:
            return 0.0  # in the bank
        rise = abs(self.channel.floor_slope) * self.hull.lpp / 2
        return float(self.section.least_depth(port, starboard)) - rise

    @property
    def greatest_clearance(self) -> float:
        """The under-keel clearance at rest where the section is deepest and the floor highest."""
        return self.channel.least_depth(self.case.depth, self.hull.lpp) - self.reach.bottom

    @property
    def under_keel(self) -> float:
        """The same on the centreline, if the ship fits there. Shared meshes are made for it."""
        centre, half_beam = self.channel.centreline, self.hull.beam / 2
        rise = self.section.depth - self.section.least_depth(centre - half_beam, centre + half_beam)
        on_centreline = self.greatest_clearance - rise
        fits = on_centreline >= LEAST_GAP * self.hull.lpp
        return on_centreline if fits else self.greatest_clearance

    def above_floor(self, shift: float = 0.0) -> Floats:
        """Return the keel's height above the mesh's floor, at points across the hull's breadth.

        `shift` takes the points this far to starboard.
        """
        across = self.case.offset + shift + np.linspace(self.reach.port, self.reach.starboard, 200)
        floor = np.interp(across, *meshed_floor(self.section, self.hull.draught))
        return floor - self.reach.bottom

    @property
    def keel_gap(self) -> float:
        """The narrowest gap under the keel that a mesh of this very case has to fill."""
        if self.channel.is_rectangle:
            return self.under_keel
        return min(self.under_keel, round(float(self.above_floor().min()), 12))

    @property
    def blockage(self) -> float:
        """The midship section's share of the waterway's; none in open water."""
        hull = self.hull
        area = hull.hydrostatics.midship_coefficient * hull.beam * hull.draught
        return 0.0 if self.channel.open else self.section.blockage(area)

    @property
    def speed_over_ground(self) -> float:
        """In m/s: the speed at which the bed and the banks pass the ship."""
        return self.channel.speed_over_ground(self.case.speed)

    @property
    def critical_speed(self) -> float:
        """In m/s. Above it the water cannot pass the ship, and piles up ahead."""
        return self.section.critical_speed(self.blockage * self.section.area)


def waterway_columns(channel: Channel, case: Case) -> dict[str, float | None]:
    """Return columns of `forces.csv` that are known before the run, even for a case aground."""
    has_datum = channel.datum_depth is not None
    return {
        "water_level": channel.level_at_depth(case.depth) if has_datum else None,
        "speed_over_ground": channel.speed_over_ground(case.speed),
    }
