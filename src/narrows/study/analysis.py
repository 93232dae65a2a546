"""The study file's `analysis` block."""

from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import Field

from narrows.errors import suggest
from narrows.model import Model, NonNegativeLength, PositiveLength

Reference = Literal["nmri-kvlcc2m", "hmri-kvlcc2", "mmg-kvlcc2", "thesis-s-cb81", "thesis-s-cb87"]


class YawDerivatives(Model):
    """Measured yaw derivatives about the centre of gravity, on the L·d basis."""

    Yr_minus_m_mx: Annotated[float, Field(ge=-5, le=-0.02)]
    """Y'_Gr − m' − m'_x."""
    Nr: Annotated[float, Field(ge=-5, lt=0)]
    """N'_Gr."""
    x_G_over_lpp: Annotated[float, Field(gt=-0.5, lt=0.5)]
    """The centre of gravity, ahead of midship."""


class Analysis(Model):
    """Settings of the report's analyses."""

    wall_tolerance: Annotated[float, Field(ge=0.001, le=0.5)] = 0.05
    """The wall effect sets in where Y' or N' has changed by this share of its centreline value.
    Below 10° of drift, where those values vanish, it is a share of a tanker's values at 10°."""
    thesis: bool = False
    """Give a verdict on each of the nine findings of Hashizume (2016), and draw that thesis's
    measured derivatives as tangents for the forms `s-cb81` and `s-cb87`."""
    references: dict[str, list[Reference]] = Field(default={})
    """Published results to set beside a hull, by the hull's name: `nmri-kvlcc2m` and
    `hmri-kvlcc2` (measured points), `mmg-kvlcc2` (curves), `thesis-s-cb81` and `thesis-s-cb87`
    (tangents)."""
    max_drift: Annotated[float, Field(gt=0, le=45)] = 20
    """The largest drift angle, in degrees, that the derivatives are fitted to."""
    yaw_derivatives: dict[str, YawDerivatives] = Field(default={})
    """By the hull's name. With them, the report shows how the channel's width shifts the course
    stability index. With `thesis`, the forms `s-cb81` and `s-cb87` have that thesis's."""
    full_scale_lpp: dict[str, PositiveLength] = Field(default={})
    """The real ship's Lpp in metres, by the hull's name. With `programme: mmg` it sets a model's
    rudder rate and the IMO's limits for the 10°/10° zigzag."""
    rudder_limit: Annotated[float, Field(gt=0, le=45)] = 15
    """The most rudder that holding the track may need, in degrees. It serves the passage chart and
    the safe speed."""
    drift_limit: Annotated[float, Field(gt=0, le=45)] = 2
    """The most drift that it may need, in degrees."""
    keel_clearance_limit: NonNegativeLength = 0
    """The least clearance under the keel, m. For the safe speed, and with `track_tolerance` or
    `allowances`, that is the net clearance."""
    drawdown_limit: PositiveLength | None = None
    """For the safe speed: the greatest fall of the water at either bank, m. Default: no limit."""
    track_tolerance: NonNegativeLength = 0
    """How far the ship may be to either side of its track, m. The net clearance is taken at the
    shallowest point that the hull can then be above."""
    allowances: dict[str, NonNegativeLength] = Field(default={})
    """Lengths with any names, such as `{survey: 0.2, waves: 0.3}`, m. All are taken off the net
    clearance."""
    style: str | None = None
    """A matplotlib style file for every figure: its width, fonts, format and resolution."""

    @property
    def has_clearance_budget(self) -> bool:
        return bool(self.allowances or self.track_tolerance)

    def check_hulls(self, hulls: Iterable[str]) -> None:
        """Raise ValueError if a key names a hull that the study does not have."""
        names = list(hulls)
        for key in ("references", "yaw_derivatives", "full_scale_lpp"):
            for name in getattr(self, key):
                if name not in names:
                    raise ValueError(
                        f"analysis.{key}: there is no hull '{name}'; {suggest(name, names)}"
                    )
