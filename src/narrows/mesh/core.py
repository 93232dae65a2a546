"""The sizes of a mesh: a refined core round the hull, and bands of cells out to the walls."""

import math
from dataclasses import dataclass

from narrows.hull.gaps import extent
from narrows.hull.model import Hull
from narrows.hull.propeller import Propeller
from narrows.mesh.stretch import NO_STRETCH, Stretch, stretch_of
from narrows.study.position import Position

# Cells along a given length, relative to `coarse`.
FINENESS = {"draft": 1 / 1.7, "coarse": 1.0, "medium": 1.7, "fine": 2.65, "paper": 5.5}

# Lengths over Lpp. They are the same on every grid, so that the grids form one family.
COARSE_CELL = 0.025
MARGIN = 0.04
STERN, NEAR, FAR = 0.003, 0.012, 0.028
CUBES_BEYOND_HULL = 0.1
COARSE_WALL_CELL = 0.004
END_STRETCH, OPEN_END_STRETCH = 4.0, 16.0
# Where the core's margin is a whole gap wide, it is hardly squeezed to make room for the band.
MARGIN_IN_GAPS = 1.0
COARSE_SIDE_LAYERS, COARSE_BANK_LAYERS = 12, 18
COARSE_FLOOR_LAYERS, COARSE_SHALLOW_LAYERS = 9, 6
SHIP_REYNOLDS = 5e7  # no model in a towing tank reaches it


@dataclass(frozen=True)
class Zone:
    """Cells within `distance` of where the hull's curvature is over `curvature` get `level`."""

    name: str
    curvature: float
    """Times the length that sizes the mesh. It is infinite for zones off the hull."""
    level: int
    distance: float


@dataclass(frozen=True)
class Core:
    """The box that snappyHexMesh works in: metres, midship at the origin, x shortened."""

    drift: float
    """The hull's angle in the box, degrees."""
    half: bool
    """True if the box holds the starboard half, which is then mirrored."""
    stretch: Stretch
    length: float
    """What the cells are sized by: Lpp, or less for a shallow-draught hull."""
    cell: float
    """Edge of the background cubes. The hull's cells are a quarter of it, or less."""
    x: tuple[float, float, float, float]
    """Outlet, aft and fore ends of the cubes, inlet."""
    nx: tuple[int, int, int]
    ny: int
    nz: int
    port: float
    starboard: float
    bottom: float
    stern: float
    near: float
    far: float
    """Cells this close to the skeg, or to the hull, are halved three times, twice and once."""
    feature_angle: float
    """For templates that refine by the angle between facets, and not by `zones`."""
    side_layers: int
    floor_layers: int
    wall_cell: float
    side_cell: float
    """Thickness of the cells that touch the floor, and the side walls."""
    end_stretch: float
    """The length of the cells at the inlet and the outlet, over that of the cubes."""
    propeller: Propeller | None
    has_banks: bool
    rudder_is_turned: bool

    @property
    def zones(self) -> tuple[Zone, ...]:
        close = 0.002 * self.length
        race = [Zone("race", math.inf, 4, close)] if self.propeller else []
        # A bank flattens the bands' cells, and a change of size down a column is then too skewed.
        sides = [Zone("sides", math.inf, 1, 0.6 * self.cell)] if self.has_banks else []
        # Cells cut a turned edge off askew, and the bevel takes up to a quarter of the lift.
        edge = [Zone("edge", math.inf, 7, 0.85 * self.rudder_cell)] * self.rudder_is_turned
        return Zone("curved", 25, 3, 2 * close), Zone("sharp", 70, 4, close), *race, *sides, *edge

    @property
    def rudder_level(self) -> int:
        """A rudder that steers needs a finer nose, or it stalls too early."""
        return 5 if self.propeller or self.rudder_is_turned else 4

    @property
    def rudder_cell(self) -> float:
        return float(self.cell / 2**self.rudder_level)

    @property
    def grading(self) -> tuple[float, float, float]:
        return 1 / self.end_stretch, 1.0, self.end_stretch

    @property
    def inside(self) -> tuple[float, float, float]:
        """A point in the water, off every cell face."""
        return self.x[2] - 0.37 * self.cell, self.port + 0.41 * self.cell, 0.43 * self.cell

    def edge(self, side: int) -> float:
        """Return how far the whole core reaches to starboard (1) or to port (−1)."""
        return self.starboard if side > 0 or self.half else -self.port


def plan_core(
    position: Position, propeller: Propeller | None, shift: float, *, along_ship: bool
) -> Core:
    """Size the core of a mesh that is made for this case.

    `along_ship` gives a mesh in ship axes, which is then turned. Otherwise it is in channel axes.
    """
    channel, hull, case = position.channel, position.hull, position.case
    fineness, drift = FINENESS[case.grid], 0.0 if along_ship else case.drift
    reach = extent(position.steered, drift)
    stretch = stretch_of(hull) if along_ship else NO_STRETCH
    half = along_ship and not case.rudder_angle
    length = _sizing_length(hull)
    cell = COARSE_CELL * length / fineness

    def margin(gap: float) -> float:
        return min(MARGIN * length, max(MARGIN_IN_GAPS * gap, cell / 3))

    to_port, to_starboard = (
        margin(gap if channel.is_rectangle else math.inf) for gap in position.gaps
    )
    if along_ship:
        # A turned rudder needs both sides. They keep the half mesh's cells, so little else changes.
        breadth = reach.starboard + min(to_port, to_starboard)
        starboard = breadth * (1 + shift / reach.starboard)
        port, ny = 0.0 if half else -starboard, max(2, round(breadth / cell)) * (1 if half else 2)
    else:
        port, starboard = reach.port - to_port + shift, reach.starboard + to_starboard + shift
        ny = max(2, round((starboard - port) / cell))
    below = margin(position.keel_gap)
    bottom = reach.bottom + below
    upstream, downstream = channel.ends(hull.lpp)
    outlet, stern, bow, inlet = (
        float(stretch.shorten(x)) for x in (-downstream, reach.aft, reach.fore, upstream)
    )
    aft = math.floor((stern - CUBES_BEYOND_HULL * length) / cell)
    fore = math.ceil((bow + CUBES_BEYOND_HULL / 2 * length) / cell)
    end_stretch = OPEN_END_STRETCH if channel.open else END_STRETCH
    stretched = cell * (end_stretch - 1) / math.log(end_stretch)
    side_layers = COARSE_SIDE_LAYERS if channel.is_rectangle else COARSE_BANK_LAYERS
    floor_layers = COARSE_FLOOR_LAYERS if below > 0.9 * MARGIN * length else COARSE_SHALLOW_LAYERS
    # A slip wall, or a boundary far away, has no boundary layer to resolve.
    wall_cell = math.inf if channel.walls == "slip" else COARSE_WALL_CELL * length / fineness
    is_deep = channel.open and position.under_keel > hull.lpp
    # The centreplane and the waterplane cannot slide, so the cells widen by as much at the hull.
    return Core(
        drift=drift,
        half=half,
        stretch=stretch,
        length=length,
        cell=cell,
        x=(outlet, aft * cell + shift, fore * cell + shift, inlet),
        nx=(
            max(2, round((aft * cell - outlet) / stretched)),
            fore - aft,
            max(2, round((inlet - fore * cell) / stretched)),
        ),
        ny=ny,
        nz=max(2, round(bottom / cell)),
        port=port,
        starboard=starboard,
        bottom=bottom + shift * bottom / reach.bottom,
        stern=STERN * length,
        near=NEAR * length,
        far=FAR * length,
        feature_angle=min(50.0, max(20.0, 30 / fineness)),
        side_layers=round(side_layers * fineness),
        floor_layers=round(floor_layers * fineness),
        wall_cell=math.inf if is_deep else wall_cell,
        side_cell=math.inf if channel.open else wall_cell,
        end_stretch=end_stretch,
        propeller=propeller,
        has_banks=not channel.is_rectangle,
        rudder_is_turned=bool(case.rudder_angle),
    )


def added_layers(reynolds: float) -> int:
    """Return the prism layers that a ship needs beyond a model's. Each halves the first layer.

    A boundary layer's thickness over Lpp falls as the seventh root of the Reynolds number, so a
    ship's is about half a model's. With one more layer, the first cell is the same share of it.
    """
    return 1 if reynolds > SHIP_REYNOLDS else 0


def layer_growth(grid: str, layers: int, added: int = 0) -> float:
    """Return the ratio of one prism layer's thickness to the last one's.

    A wall function's answer depends on y+, so the first layer keeps its thickness from grid to
    grid: a quarter of `coarse`'s outermost layer, and half of that for each `added` layer.
    """
    outermost_over_first = 4 * 2**added / FINENESS[grid]
    steps = max(1, layers + added - 1)
    return float(round(min(2.0, max(1.2, outermost_over_first ** (1 / steps))), 3))


def keel_gap_to_mesh(position: Position, usual: Position) -> float | None:
    """Return the water under the keel that a case's mesh is made for, if `usual`'s will not do.

    Cells that are squeezed to under half their height are too skewed, and a mesh for shallow
    water has too few for deep. The gaps are fixed steps, so that neighbouring depths share a mesh.
    """
    full = MARGIN * _sizing_length(position.hull)
    gap, made_for = min(position.under_keel, full), min(usual.under_keel, full)
    if gap / 2 <= made_for <= 1.4 * gap:
        return None
    return full / 1.4 ** math.ceil(math.log(full / gap, 1.4) - 0.5)


def _sizing_length(hull: Hull) -> float:
    # A shallow-draught hull still gets eight cells down its side on `coarse`.
    return min(hull.lpp, 20 * hull.draught)
