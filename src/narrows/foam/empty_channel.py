"""The stream in a channel with no ship, by which a circulating channel's speed is calibrated.

The boundary layers on the sides and the floor displace the stream, so it is faster at the ship's
place than at the inlet. The solve uses the study's own templates, on a block of cells whose
thickness at the walls is that of the case's mesh.
"""

import math
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np

from narrows.foam import meshing, pseudo_time
from narrows.foam.programs import CaseError, Runner
from narrows.foam.recipe import Recipe
from narrows.foam.solved_case import read_volume

SHIP_AXES = ("drift", "offset", "rudder_angle", "rpm", "surface")
"""The axes that do not change the empty channel."""
CELLS_AHEAD, CELLS_ASTERN = 20, 6
GROWTH = 1.35  # from one cell to the next, away from a wall
ITERATIONS = 40  # 200 change the ratio by 0.00001
FOLDER = "empty-channel"
_TEMPLATES = Path(__file__).parent / "empty_channel_templates"


def inlet_speed(case: Path, recipe: Recipe, runner: Runner) -> float:
    """Return the speed at the inlet that gives the case's `speed` at the ship's place, in m/s."""
    # The ratio follows only the fifth root of the Reynolds number, so one solve is enough.
    return round(recipe.speed / speed_ratio(case, recipe, runner), 6)


def speed_ratio(case: Path, recipe: Recipe, runner: Runner) -> float:
    """Return the speed on the centreline at midship and half the draught, over the inlet's.

    The solve has a folder inside `case`, which is kept only if it fails.
    """
    folder = case / FOLDER
    shutil.rmtree(folder, ignore_errors=True)
    try:
        _solve(folder, _without_ship(recipe), runner)
        water = read_volume(folder, str(ITERATIONS), ["U"])
    except CaseError as error:
        raise CaseError(f"the empty channel, in {FOLDER}/: {error}") from None
    shutil.rmtree(folder)
    # Midship is on the faces between two blocks, so as many cells lie ahead of it as astern.
    place = [0, 0, recipe.hull.draught / 2]
    corner = water.find_closest_point(place)
    return float(-water["U"][water.point_cell_ids(corner), 0].mean() / recipe.speed)


def _without_ship(recipe: Recipe) -> Recipe:
    case = recipe.case.at_defaults(*SHIP_AXES).at(surface="rigid")
    own = {f"system/{path.name}": path.read_text("utf-8") for path in _TEMPLATES.iterdir()}
    # The study's entries in these files are meant for the mesh and the solve with the ship.
    entries = {name: each for name, each in recipe.study.openfoam.items() if name not in own}
    study = recipe.study.model_copy(update={"openfoam": entries})
    return replace(recipe, study=study, case=case, templates=recipe.templates | own)


def _solve(folder: Path, recipe: Recipe, runner: Runner) -> None:
    case, core, channel = recipe.case, recipe.core(), recipe.position.channel
    upstream, downstream = channel.ends(recipe.hull.lpp)
    block = {
        "stations": [(x, case.depth - channel.floor_slope * x) for x in (-downstream, 0, upstream)],
        "cells_along": (CELLS_ASTERN, CELLS_AHEAD),
        "half_width": case.width / 2,
        "across": _graded(case.width / 2, min(core.side_cell, core.cell)),
        "down": _graded(case.depth, min(core.wall_cell, core.cell)),
    }
    names = [*recipe.flow_files, "system/blockMeshDict"]
    recipe.render(folder, names, solving=False, block=block, end_iteration=ITERATIONS)
    runner.run(folder, "blockMesh")
    meshing.check_mesh(folder, runner, write_fields=True)
    pseudo_time.write_rates(folder, "0", recipe, pseudo_time.rates(folder, recipe))
    runner.run(folder, "simpleFoam")


def _graded(length: float, first_cell: float) -> dict[str, float]:
    """Return the number of cells that fill a length from a wall, and the last over the first."""
    cells = max(2, math.ceil(math.log(1 + (GROWTH - 1) * length / first_cell, GROWTH)))
    rates = np.linspace(1.0001, GROWTH, 100)
    growth = np.interp(length / first_cell, (rates**cells - 1) / (rates - 1), rates)
    return {"cells": cells, "ratio": float(growth ** (cells - 1))}
