"""Make a mesh, and move a copy of it onto another case."""

import math
import shutil
from pathlib import Path

import numpy as np

from narrows.files import atomic
from narrows.foam.checkpoints import CHECKED_FIELDS, HALF, is_whole
from narrows.foam.programs import CaseError, Runner
from narrows.foam.recipe import COMMON_FILES, MESH_FILES, Recipe, band
from narrows.foam.solution import MeshSize
from narrows.mesh import polymesh
from narrows.mesh.core import Core
from narrows.mesh.half import cut_in_half
from narrows.mesh.motion import move_points
from narrows.mesh.polymesh import POLY_MESH, TOPOLOGY
from narrows.mesh.quality import Quality, read_layer_coverage, read_quality

UNMOVED = POLY_MESH / "unmoved.npy"


def make_mesh(folder: Path, recipe: Recipe, runner: Runner) -> MeshSize:
    """Make the recipe's mesh in `folder`.

    It is not yet turned, nor moved onto the walls, and so not yet checked.
    """
    from narrows.mesh.surfaces import write_surfaces  # slow to load, and most jobs only move

    core = recipe.core()
    recipe.render(folder, COMMON_FILES + MESH_FILES, solving=False)
    write_surfaces(folder / "constant" / "triSurface", recipe.position.steered, core)
    runner.run(folder, "blockMesh")
    snappy_log = runner.run(folder, "snappyHexMesh", "-overwrite").read_text(errors="replace")
    for part in recipe.parts:
        if not polymesh.patch_faces(folder).get(part):
            raise CaseError(f"snappyHexMesh found no {part} (see log.snappyHexMesh)")
    # Refinement histories would no longer fit the mesh, and would trip later programs.
    for path in (folder / POLY_MESH).iterdir():
        if path.is_file() and path.name not in (*TOPOLOGY, "points"):
            path.unlink()
    for where in ("sides", "floor"):
        recipe.render(folder, ["system/extrudeMeshDict"], band=band(core, where))
        runner.run(folder, "extrudeMesh", append=where == "floor")
    if core.half:
        runner.run(folder, "mirrorMesh", "-overwrite")
        polymesh.part_mirrored_sides(folder)
    runner.run(folder, "renumberMesh", "-overwrite")
    points = polymesh.read_points(folder)
    points[:, 0] = core.stretch.restore(points[:, 0])
    with atomic(folder / UNMOVED) as scratch:
        np.save(scratch, points)
    polymesh.write_points(folder, points)
    coverage = read_layer_coverage(snappy_log) if recipe.study.mesh.layers else 0.0
    # The box holds a whole number of cells each way, so they are not quite the cubes asked for.
    size = (core.cell * (core.starboard - core.port) / core.ny * core.bottom / core.nz) ** (1 / 3)
    return MeshSize(
        cells=polymesh.Faces.read(folder).cells,
        layer_coverage=coverage,
        cell_size=size / 4 / recipe.hull.lpp,
    )


def move_mesh(source: Path, core: Core, folder: Path, recipe: Recipe, runner: Runner) -> Quality:
    """Move the mesh in `source`, made with `core`, onto the recipe's case, and check it."""
    recipe.render(folder, COMMON_FILES, solving=False)
    (folder / POLY_MESH).mkdir(parents=True, exist_ok=True)
    for name in TOPOLOGY if source != folder else ():
        shutil.copyfile(source / POLY_MESH / name, folder / POLY_MESH / name)
    unmoved = np.load(source / UNMOVED)
    points = move_points(unmoved, core, recipe.position)
    polymesh.write_points(folder, points)
    if recipe.case.surface == "free":
        polymesh.free_the_waterplane(folder)
        with atomic(folder / polymesh.AT_REST) as scratch:
            np.save(scratch, points)
    if recipe.on_half_mesh:
        cut_in_half(folder, folder / HALF, unmoved)
    return check_mesh(folder, runner, write_fields=True)


def check_mesh(folder: Path, runner: Runner, *, write_fields: bool) -> Quality:
    arguments = ["-constant", "-noZero", "-noTopology", "-noFunctionObjects"]
    if write_fields:
        arguments += ["-writeFields", f"({' '.join(CHECKED_FIELDS)})"]
    try:
        log = runner.run(folder, "checkMesh", *arguments)
    except CaseError as error:
        if "is not planar" not in str(error):
            raise
        fault = "faces of the waterplane are inverted"
        return Quality(0, math.nan, math.nan, fault, is_invalid=True)
    return read_quality(log.read_text(errors="replace"))


def has_mesh(folder: Path) -> bool:
    """Say whether the mesh is all there. A power cut can leave OpenFOAM's files cut short."""
    mesh = folder / POLY_MESH
    return (mesh / "points").is_file() and all(is_whole(mesh / name) for name in TOPOLOGY)


def can_move(folder: Path) -> bool:
    return has_mesh(folder) and (folder / UNMOVED).is_file()
