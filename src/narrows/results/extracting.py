"""Turn a solved case into its extract, with pyvista."""

from pathlib import Path
from typing import Any

import numpy as np

from narrows.conventions import GRAVITY, Floats, channel_to_ship
from narrows.foam import checkpoints, loads
from narrows.foam.cuts import cut_across
from narrows.foam.history import read_history, read_residuals
from narrows.foam.programs import CaseError
from narrows.foam.recipe import Recipe
from narrows.foam.solution import Flotation, Solution
from narrows.foam.solved_case import VOLUME, read_blocks
from narrows.foam.stop_rule import LEAST_SCALE
from narrows.hull.buoyancy import hydrostatic_load
from narrows.results.extract import Cuts, Extract, SurfaceField
from narrows.results.outcome import Measurements

FORCE_CHECK_LIMIT = 0.005
WILDEST_CP = 100.0
BOUNDARIES = ("inlet", "waterplane", "port", "starboard")


def extract_case(case: Path, recipe: Recipe, solution: Solution, extract: Extract) -> Measurements:
    """Write the history, the surfaces and the cuts, and return the loads."""
    time = checkpoints.latest_whole([case], recipe.fields)
    fields = ("p", "U", "wallShearStress", "yPlus")
    patches = read_blocks(case, time, [VOLUME, *recipe.parts, *BOUNDARIES], fields, at_points=True)
    volume = patches.pop(VOLUME)
    surfaces = {name: loads.triangulated(patch) for name, patch in patches.items()}
    _refuse_divergence(surfaces, recipe)
    inlet_pressure = loads.mean(surfaces["inlet"], "p")

    for name in (*recipe.parts, "waterplane"):
        field = _surface_field(patches[name], surfaces[name], inlet_pressure, recipe)
        if name == "waterplane":
            extract.write_surface(
                name, SurfaceField(field.points, field.triangles, field.cp, np.empty(0))
            )
        else:
            extract.write_surface(name, _in_ship_axes(field, recipe, solution.flotation))
    extract.write_surface("cuts", _cuts(volume, recipe))
    wetted = {part: surfaces[part] for part in recipe.parts}
    extract.write_columns("side_force", _side_force(wetted, inlet_pressure, recipe))

    parts = {part: _loads(surface, inlet_pressure, recipe) for part, surface in wetted.items()}
    total = np.sum([each for kinds in parts.values() for each in kinds.values()], axis=0)
    force_check = _compare_with_solver(total, _write_history(case, recipe, extract), solution)
    X, Y, N = total.tolist()
    if checkpoints.has_half(case):  # a mirrored half leaves only rounding errors
        Y = N = 0.0
    on_walls = [loads.mean(surfaces[side], "yPlus") for side in ("port", "starboard")]
    return Measurements(
        X=X + (solution.propulsion.thrust or 0),
        Y=Y,
        N=N,
        parts=parts,
        force_check=force_check,
        yplus_mean=loads.mean(surfaces["hull"], "yPlus"),
        yplus_max=float(surfaces["hull"]["yPlus"].max()),
        yplus_walls=float(np.mean(on_walls)) if "port" in recipe.wall_patches else None,
        gap_cells=loads.cells_across_gap(patches["waterplane"], patches["hull"]),
    )


def _refuse_divergence(surfaces: dict[str, Any], recipe: Recipe) -> None:
    """A blow-up far from the hull can grow for long before the forces show it."""
    for name, surface in surfaces.items():
        cp = np.abs(surface["p"]).max() / (recipe.speed**2 / 2)
        if not cp < WILDEST_CP:
            raise CaseError(f"the flow has diverged at the {name} patch, where |Cp| is {cp:.3g}")


def _loads(surface: Any, inlet_pressure: float, recipe: Recipe) -> dict[str, list[float]]:
    """Return X', Y' and N' of the pressure, and of the friction."""
    primed = {}
    for kind, traction in loads.tractions(surface, inlet_pressure).items():
        force, moment = loads.force_and_moment(surface, traction)
        if kind == "pressure" and recipe.case.surface == "free":
            buoyancy, its_moment = hydrostatic_load(surface.points[surface.regular_faces])
            force, moment = force + buoyancy, moment + its_moment
        force, moment = force / recipe.force_scale, moment / recipe.force_scale
        X, Y, _ = channel_to_ship(force, recipe.case.drift).tolist()
        primed[kind] = [X, Y, float(moment[2]) / recipe.hull.lpp]
    return primed


def _side_force(wetted: dict[str, Any], inlet_pressure: float, recipe: Recipe) -> dict[str, Floats]:
    drift = recipe.case.drift
    corner_x, side_force = [], []
    for surface in wetted.values():
        traction = np.sum([*loads.tractions(surface, inlet_pressure).values()], axis=0)
        if recipe.case.surface == "free":
            traction += GRAVITY * surface.cell_centers().points[:, 2:] * surface["Normals"]
        side_force.append(channel_to_ship(traction, drift)[:, 1] * surface["Area"])
        corner_x.append(channel_to_ship(surface.points, drift)[surface.regular_faces, 0])
    return loads.side_force_along(
        corner_x=np.concatenate(corner_x) / recipe.hull.lpp,
        side_force=np.concatenate(side_force) / recipe.force_scale,
    )


def _surface_field(patch: Any, surface: Any, inlet_pressure: float, recipe: Recipe) -> SurfaceField:
    dynamic_pressure = recipe.speed**2 / 2
    at_points = patch.cell_data_to_point_data().point_data
    return SurfaceField(
        points=np.asarray(surface.points),
        triangles=surface.regular_faces[:, ::-1],
        cp=(np.asarray(at_points["p"]) - inlet_pressure) / dynamic_pressure,
        yplus=np.asarray(at_points["yPlus"]),
        shear=-np.asarray(at_points["wallShearStress"]) / dynamic_pressure,
    )


def _in_ship_axes(field: SurfaceField, recipe: Recipe, flotation: Flotation | None) -> SurfaceField:
    points = channel_to_ship(field.points, recipe.case.drift)
    if flotation:  # the ship's axes sink with it
        points[:, 2] -= flotation.sinkage + flotation.trim * points[:, 0]
    shear = channel_to_ship(field.shear, recipe.case.drift)
    return SurfaceField(points, field.triangles, field.cp, field.yplus, shear)


def _cuts(volume: Any, recipe: Recipe) -> Cuts:
    points, triangles, velocity, vorticity = cut_across(volume, recipe.hull, recipe.case.drift)
    return Cuts(
        points=points,
        triangles=triangles,
        velocity=recipe.relative(velocity, points) / recipe.speed,
        vorticity=vorticity * recipe.hull.lpp / recipe.speed,
    )


def _write_history(case: Path, recipe: Recipe, extract: Extract) -> Floats:
    history = read_history(case, recipe)
    X, Y, N = history.loads.T
    columns = {"iteration": np.arange(1.0, len(X) + 1), "X": X, "Y": Y, "N": N}
    residuals = read_residuals(case / "log.simpleFoam", history.times)
    extract.write_columns("history", columns | residuals)
    return history.loads


def _compare_with_solver(total: Floats, history: Floats, solution: Solution) -> float:
    """Return the largest relative difference from the solver's own loads, or fail the case."""
    last = solution.iterations
    if len(history) < last:
        raise CaseError(f"the solver's forces end at iteration {len(history)} of {last}")
    theirs = history[last - max(1, solution.averaged) : last].mean(axis=0)
    check = float(np.max(np.abs(total - theirs) / np.maximum(np.abs(theirs), LEAST_SCALE)))
    if not check <= FORCE_CHECK_LIMIT:
        raise CaseError(
            f"X', Y', N' from the saved flow ({_listed(total)}) differ from the solver's "
            f"({_listed(theirs)}) by {check:.1%}, more than {FORCE_CHECK_LIMIT:.1%}"
        )
    return check


def _listed(values: Floats) -> str:
    return ", ".join(f"{value:.5g}" for value in values)
