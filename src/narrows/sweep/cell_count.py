"""Predict the cells of a mesh, before it is made."""

from functools import lru_cache

import numpy as np

from narrows.conventions import Floats
from narrows.foam.recipe import Recipe
from narrows.hull.model import Hull
from narrows.mesh.core import FINENESS, Core

# What the cells between two levels add to each part. They are fitted to 20 meshes of eight hulls,
# from a Wigley hull to a barge, and give those within 15 %.
BACKGROUND_FACTOR, SHELL_FACTOR, CURVED_FACTOR, APPENDAGE_FACTOR = 1.24, 1.22, 0.94, 1.06
SAMPLES = 100_000


def count_cells(recipe: Recipe) -> int:
    """Add up the background with its bands, and the shells of refinement round the hull."""
    core, hull = recipe.core(), recipe.hull
    layers = recipe.layers
    x, curvature = _curvature_along(hull, core.length)
    step = 1e-3 * hull.lpp
    shortening = (core.stretch.shorten(x + step) - core.stretch.shorten(x - step)) / (2 * step)
    areas = shortening * hull.hydrostatics.wetted_surface / len(x)

    hull_cell = core.cell / 4
    shell = areas.sum() / hull_cell**2 * (layers + 2 + core.near / hull_cell)
    curved = 0.0
    for zone in core.zones:
        cell = core.cell / 2**zone.level
        area = areas[curvature >= zone.curvature].sum()
        curved += area / cell**2 * (layers + 4 + zone.distance / cell)
    return round(
        BACKGROUND_FACTOR * _background(core, hull)
        + SHELL_FACTOR * shell
        + CURVED_FACTOR * curved / FINENESS[recipe.case.grid]
        + APPENDAGE_FACTOR * _appendages(core, hull, layers)
    )


@lru_cache(maxsize=16)
def _curvature_along(hull: Hull, length: float) -> tuple[Floats, Floats]:
    from narrows.mesh.zones import curvature  # loads SciPy, which is slow

    points, values = curvature(hull.body, length, count=SAMPLES)
    return points[:, 0], values


def _background(core: Core, hull: Hull) -> float:
    nx = sum(core.nx)
    ny = core.ny * (2 if core.half else 1)
    length = float(core.stretch.shorten(hull.lpp / 2) - core.stretch.shorten(-hull.lpp / 2))
    sides = 2 * core.side_layers * (nx * core.nz + 2 * length * core.bottom / core.cell**2)
    # In shallow water the hull's refinement reaches the floor, and its band has those cells too.
    refined_share = min(1, core.near / (core.bottom - hull.draught))
    under_hull = refined_share * length * hull.beam / (core.cell / 4) ** 2
    floor = core.floor_layers * (nx * (ny + 2 * core.side_layers) + under_hull)
    return nx * ny * core.nz + sides + floor


def _appendages(core: Core, hull: Hull, layers: int) -> float:
    cells = 0.0
    if hull.rudder is not None:
        chord, _, span = np.ptp(hull.rudder.points, axis=0)
        cells += 2 * chord * span / core.rudder_cell**2 * (layers + 5)
        if core.rudder_is_turned:  # its trailing edge is refined
            cells += 400 * span / core.rudder_cell
    if core.propeller:
        cells += 11 * core.propeller.radius**3 / (core.cell / 16) ** 3
    return cells
