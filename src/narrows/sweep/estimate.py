"""Predict a case's cells, time, memory and disk. docs/performance.md sets these beside runs."""

from dataclasses import dataclass

from narrows.foam.recipe import Recipe
from narrows.study.model import REFINEMENT

# For each cell, measured on one core of an AMD EPYC (Zen 4) with OpenFOAM v1912.
MESH_SECONDS = 1.3e-4
ITERATION_SECONDS = 2.0e-6
MESH_BYTES_IN_MEMORY, SOLVE_BYTES_IN_MEMORY = 900, 1450
MESH_BYTES_ON_DISK, FLOW_BYTES_ON_DISK = 125, 80
PROGRAM_BYTES = 350e6  # Python with VTK, and OpenFOAM's libraries
START_UP_SECONDS = 2.0


@dataclass(frozen=True)
class Cost:
    cells: int
    seconds: float
    """On one core."""
    memory: float
    disk: float
    """Both in bytes."""


def count_cells(recipe: Recipe) -> int:
    """Add up the background, the shells of refinement round the hull, and the bands."""
    core, hull = recipe.core(), recipe.hull
    layers, nx = recipe.study.mesh.layers, sum(core.nx)
    area = hull.hydrostatics.wetted_surface
    hull_cell = core.cell / 4
    surface = 0.9 * area / hull_cell**2 * (layers + 1)
    edges = 220 * hull.lpp / hull_cell  # stem, bilges and skeg, which are refined further
    shell = area * core.near / hull_cell**3
    rudder = 0.0
    if hull.rudder is not None:
        size = hull.rudder.points.max(axis=0) - hull.rudder.points.min(axis=0)
        rudder = 2 * size[0] * size[2] / (hull_cell / 4) ** 2 * (layers + 5)
    plan_area = hull.hydrostatics.waterplane_area / core.cell**2
    sides = 2 * core.side_layers * (nx * core.nz + 1.5 * hull.lpp * core.bottom / core.cell**2)
    floor = core.floor_layers * (nx * (core.ny + 2 * core.side_layers) + 4 * plan_area)
    return round(nx * core.ny * core.nz + surface + edges + shell + rudder + sides + floor)


def mesh_cost(cells: int) -> Cost:
    return Cost(
        cells,
        START_UP_SECONDS + MESH_SECONDS * cells,
        PROGRAM_BYTES + MESH_BYTES_IN_MEMORY * cells,
        8e6 + (MESH_BYTES_ON_DISK + 28) * cells,
    )


def case_cost(recipe: Recipe, cells: int, warm: bool, keeps_volume: bool) -> Cost:
    settings = recipe.study.solver
    iterations = (55 if warm else 120) * max(REFINEMENT[recipe.case.grid], 0.75) ** 1.2
    if settings.algorithm == "simple":
        iterations *= 2.5
    iterations = min(max(iterations, settings.min_iterations), recipe.max_iterations)
    # The start, the warm start's copy and the last flow.
    volume = MESH_BYTES_ON_DISK + FLOW_BYTES_ON_DISK * (1.6 if warm else 1)
    return Cost(
        cells,
        START_UP_SECONDS + ITERATION_SECONDS * cells * (iterations + 5),
        PROGRAM_BYTES + SOLVE_BYTES_IN_MEMORY * cells,
        cells * (volume * keeps_volume + 5) + 1500 * iterations,
    )
