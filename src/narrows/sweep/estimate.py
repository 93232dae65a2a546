"""Predict a case's time, memory and disk. docs/performance.md sets these beside runs."""

from dataclasses import dataclass

from narrows.foam.recipe import Recipe
from narrows.foam.stop_rule import STALL_ANGLE, angle_at_stern
from narrows.mesh.core import FINENESS
from narrows.study.case import Case

# For each cell, measured with OpenFOAM v1912 on an AMD EPYC (Zen 3) whose cores were all busy.
MESH_SECONDS = 1.0e-4
SET_UP_SECONDS = 1.5e-5
ITERATION_SECONDS = 1.6e-6
EXTRACT_SECONDS = 6.0e-6
MESH_BYTES_IN_MEMORY, SOLVE_BYTES_IN_MEMORY, EXTRACT_BYTES_IN_MEMORY = 700, 1450, 900
MESH_BYTES_ON_DISK, FLOW_BYTES_ON_DISK = 125, 80
PROGRAM_BYTES = 350e6  # Python with VTK, and OpenFOAM's libraries
START_UP_SECONDS = 2.0
REPORT_SECONDS, REPORT_SECONDS_PER_CASE = 15.0, 0.25
# On `coarse`.
COLD_ITERATIONS, WARM_ITERATIONS = 115.0, 55.0
PROPELLER_ITERATIONS, FREE_SURFACE_ITERATIONS, OSCILLATING_ITERATIONS = 70.0, 70.0, 130.0
# The angles at the stern, in degrees, from which flows have oscillated with k-ω SST.
SST_STRAIGHT_ANGLE, SST_TURNING_ANGLE = 16, 11


@dataclass(frozen=True)
class Cost:
    cells: int
    seconds: float
    """On one core."""
    memory: float
    disk: float
    """Both in bytes."""


NO_COST = Cost(cells=0, seconds=0, memory=0, disk=0)


def extract_cost(cells: int, *, is_mirrored: bool) -> Cost:
    if is_mirrored:
        return Cost(cells, START_UP_SECONDS / 2, PROGRAM_BYTES, 5 * cells)
    seconds = START_UP_SECONDS / 2 + EXTRACT_SECONDS * cells
    return Cost(cells, seconds, PROGRAM_BYTES + EXTRACT_BYTES_IN_MEMORY * cells, 5 * cells)


def mesh_cost(cells: int) -> Cost:
    return Cost(
        cells,
        START_UP_SECONDS + MESH_SECONDS * cells,
        PROGRAM_BYTES + MESH_BYTES_IN_MEMORY * cells,
        8e6 + (MESH_BYTES_ON_DISK + 28) * cells,
    )


def report_seconds(cases: int) -> float:
    return REPORT_SECONDS + REPORT_SECONDS_PER_CASE * cases


def case_cost(recipe: Recipe, cells: int, warm: bool, keeps_volume: bool) -> Cost:
    iterations = _count_iterations(recipe, warm=warm)
    solving = ITERATION_SECONDS * cells * iterations * _work_of_an_iteration(recipe)
    # The start, the warm start's copy and the last flow.
    volume = MESH_BYTES_ON_DISK + FLOW_BYTES_ON_DISK * (1.6 if warm else 1)
    if recipe.on_half_mesh:
        volume *= 1.6
    return Cost(
        cells,
        START_UP_SECONDS + SET_UP_SECONDS * cells + solving,
        PROGRAM_BYTES + SOLVE_BYTES_IN_MEMORY * cells,
        cells * volume * keeps_volume + 1500 * iterations,
    )


def _count_iterations(recipe: Recipe, *, warm: bool) -> float:
    case, settings = recipe.case, recipe.study.solver
    # A turned rudder has a mesh of its own, and its flow changes much.
    iterations = WARM_ITERATIONS if warm and not case.rudder_angle else COLD_ITERATIONS
    if case.rpm:
        iterations += PROPELLER_ITERATIONS
    if case.surface == "free":
        iterations += FREE_SURFACE_ITERATIONS
    if _is_likely_to_oscillate(case):
        iterations += OSCILLATING_ITERATIONS * (2 if case.rpm else 1)
    if settings.time_accurate:
        iterations *= 6
    if settings.algorithm == "simple":
        iterations *= 2.5
    iterations *= FINENESS[case.grid] ** 0.25
    return float(min(max(iterations, settings.min_iterations), recipe.max_iterations))


def _is_likely_to_oscillate(case: Case) -> bool:
    least_angle = STALL_ANGLE
    if case.turbulence == "k-omega-sst":
        least_angle = SST_TURNING_ANGLE if case.yaw_rate else SST_STRAIGHT_ANGLE
    return angle_at_stern(case.drift, case.yaw_rate) >= least_angle


def _work_of_an_iteration(recipe: Recipe) -> float:
    work = 0.55 if recipe.on_half_mesh else 1.0
    if recipe.case.surface == "free":  # the mesh is moved and checked between stages
        work *= 1.35
    if recipe.case.rpm or recipe.case.yaw_rate:
        work *= 1.2
    if recipe.case.turbulence == "k-omega-sst":
        work *= 1.1
    return work
