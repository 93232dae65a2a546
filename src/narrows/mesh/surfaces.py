"""The surfaces that snappyHexMesh is given, in the axes of the core."""

from pathlib import Path

import numpy as np

from narrows.conventions import Floats, ship_to_channel
from narrows.hull.export import FREEBOARD, closed, write_stl
from narrows.hull.model import Hull, Surface
from narrows.mesh.core import Core
from narrows.mesh.stretch import CUBIC_ENDS
from narrows.mesh.zones import curvature, markers, trailing_edge

# The skeg, over Lpp: aft of this station, and this close to the centreplane.
SKEG_STATION, SKEG_HALF_BREADTH = -0.44, 0.01
RACE = 2.7  # radii behind the propeller: past a usual rudder


def write_surfaces(folder: Path, hull: Hull, core: Core) -> None:
    surfaces = {}
    for name, part in (("hull", hull.body), ("rudder", hull.rudder)):
        if part is not None:
            solid = closed(part, FREEBOARD * float(part.points[:, 2].max()))
            surfaces[name] = _in_short_pieces(solid, core)
    points, bend = curvature(hull.body, core.length)
    x, y, _ = points.T / hull.lpp
    marked = {zone.name: bend >= min(zone.curvature, bend.max()) for zone in core.zones}
    marked["stern"] = (x < SKEG_STATION) & (np.abs(y) < SKEG_HALF_BREADTH) | (x == x.min())
    surfaces |= {name: markers(points[chosen], core.length) for name, chosen in marked.items()}
    if disk := core.propeller:
        race = [disk.disk(behind) for behind in disk.radius * np.linspace(-0.3, RACE, 20)]
        surfaces["race"] = markers(np.vstack(race), core.length)
    if core.rudder_is_turned and hull.rudder is not None:
        surfaces["edge"] = markers(trailing_edge(hull.rudder, core.rudder_cell / 4), core.length)
    for name, surface in surfaces.items():
        placed = ship_to_channel(surface.points, core.drift)
        placed[:, 0] = core.stretch.shorten(placed[:, 0])
        write_stl(Surface(placed, surface.triangles), folder / f"{name}.stl")
    if core.has_banks:
        write_stl(markers(_sides(hull, core), core.length), folder / "sides.stl")


def _sides(hull: Hull, core: Core) -> Floats:
    """Return points on the core's sides, beside the part of the hull whose cells are long."""
    aft, fore = core.stretch.shorten(np.array([-1, 1]) * (0.5 - CUBIC_ENDS) * hull.lpp)
    x, z = np.arange(aft, fore, core.cell / 4), np.arange(0, core.bottom, core.cell / 4)
    return np.stack(np.meshgrid(x, [-core.edge(-1), core.edge(1)], z), axis=-1).reshape(-1, 3)


def _in_short_pieces(surface: Surface, core: Core) -> Surface:
    """Split long triangles: shortening moves only their corners, and would change their shape."""
    points, triangles = surface.points, surface.triangles
    while True:
        edges = np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2)
        lengths = np.abs(np.diff(points[edges, 0], axis=2))[..., 0]
        long = lengths.max(axis=1) > 0.01 * core.length
        if not long.any():
            return Surface(points, triangles)
        # Every long edge is halved sooner or later from both its sides, so no crack remains.
        order = (lengths[long].argmax(axis=1)[:, None] + np.arange(3)) % 3
        a, b, c = np.take_along_axis(triangles[long], order, axis=1).T
        middle = len(points) + np.arange(len(a))
        points = np.vstack([points, (points[a] + points[b]) / 2])
        halves = np.column_stack([a, middle, c]), np.column_stack([middle, b, c])
        triangles = np.vstack([triangles[~long], *halves])
