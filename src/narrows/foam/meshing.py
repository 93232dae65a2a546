"""Make a mesh, and move a copy of it onto another channel."""

import shutil
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from narrows.conventions import ship_to_channel
from narrows.files import atomic
from narrows.foam.checkpoints import is_whole
from narrows.foam.domain import Core
from narrows.foam.motion import move_points
from narrows.foam.polymesh import read_points, write_points
from narrows.foam.programs import CaseError, Runner
from narrows.foam.quality import Quality, read_layer_coverage, read_quality
from narrows.foam.recipe import COMMON_FILES, MESH_FILES, Recipe, band
from narrows.hull.gaps import extent
from narrows.hull.model import Surface

POLY_MESH = Path("constant/polyMesh")
UNMOVED = POLY_MESH / "unmoved.npy"
TOPOLOGY = ("faces", "owner", "neighbour", "boundary")
# The skeg, over Lpp: aft of this station, and this close to the centreplane.
SKEG_STATION, SKEG_HALF_BREADTH = -0.44, 0.01


def make_mesh(folder: Path, recipe: Recipe, runner: Runner) -> dict[str, Any]:
    """Mesh the recipe's case in `folder`; return its quality, as columns of `forces.csv`."""
    core = recipe.core()
    recipe.render(folder, COMMON_FILES + MESH_FILES, solving=False)
    _write_surfaces(folder / "constant" / "triSurface", recipe)
    runner.run(folder, "blockMesh")
    snappy_log = runner.run(folder, "snappyHexMesh", "-overwrite").read_text(errors="replace")
    _require_parts(folder, recipe)
    # Refinement histories would no longer fit the mesh, and would trip later programs.
    for path in (folder / POLY_MESH).iterdir():
        if path.is_file() and path.name not in (*TOPOLOGY, "points"):
            path.unlink()
    for where in ("sides", "floor"):
        recipe.render(folder, ["system/extrudeMeshDict"], band=band(core, where))
        runner.run(folder, "extrudeMesh", append=where == "floor")
    runner.run(folder, "renumberMesh", "-overwrite")
    with atomic(folder / UNMOVED) as scratch:
        np.save(scratch, read_points(folder))
    quality = _place(folder, folder, core, recipe, runner)
    if quality.fault:
        raise CaseError(f"the mesh failed its quality check: {quality.fault} (see log.checkMesh)")
    coverage = read_layer_coverage(snappy_log) if recipe.study.mesh.layers else 0.0
    return {**columns(quality), "layer_coverage": coverage}


def move_mesh(source: Path, core: Core, folder: Path, recipe: Recipe, runner: Runner) -> Quality:
    """Copy the mesh in `source`, made with `core`, and move it onto the recipe's channel."""
    recipe.render(folder, COMMON_FILES, solving=False)
    (folder / POLY_MESH).mkdir(parents=True, exist_ok=True)
    for name in TOPOLOGY:
        shutil.copyfile(source / POLY_MESH / name, folder / POLY_MESH / name)
    return _place(source, folder, core, recipe, runner)


def has_mesh(folder: Path) -> bool:
    """Say whether the mesh is all there. A power cut can leave OpenFOAM's files cut short."""
    mesh = folder / POLY_MESH
    return (mesh / "points").is_file() and all(is_whole(mesh / name) for name in TOPOLOGY)


def can_move(folder: Path) -> bool:
    return has_mesh(folder) and (folder / UNMOVED).is_file()


def columns(quality: Quality) -> dict[str, Any]:
    return {name: value for name, value in asdict(quality).items() if name != "fault"}


def _place(source: Path, folder: Path, core: Core, recipe: Recipe, runner: Runner) -> Quality:
    case, slope = recipe.case, recipe.study.channel.floor_slope
    reach = extent(recipe.hull, case.drift)
    write_points(folder, move_points(np.load(source / UNMOVED), core, reach, case, slope))
    log = runner.run(folder, "checkMesh", "-constant", "-noZero", "-noTopology")
    return read_quality(log.read_text(errors="replace"))


def _write_surfaces(folder: Path, recipe: Recipe) -> None:
    # Imported here: they are slow to load, and most jobs only move a mesh.
    from narrows.hull.export import write_mesher_surface, write_stl

    hull, drift = recipe.hull, recipe.case.drift
    write_mesher_surface(hull.body, folder / "hull.stl", drift)
    if hull.rudder is not None:
        write_mesher_surface(hull.rudder, folder / "rudder.stl", drift)
    x, y, _ = hull.body.points[hull.body.triangles].mean(axis=1).T / hull.lpp
    skeg = (x < SKEG_STATION) & (np.abs(y) < SKEG_HALF_BREADTH)
    skeg[x.argmin()] = True  # never an empty file
    turned = Surface(ship_to_channel(hull.body.points, drift), hull.body.triangles[skeg])
    write_stl(turned, folder / "stern.stl")


def _require_parts(folder: Path, recipe: Recipe) -> None:
    from PyFoam.RunDictionary.ParsedParameterFile import ParsedBoundaryDict

    patches = ParsedBoundaryDict(str(folder / POLY_MESH / "boundary"), treatBinaryAsASCII=True)
    for part in recipe.parts:
        if part not in patches.content or not patches[part]["nFaces"]:
            raise CaseError(f"snappyHexMesh found no {part} (see log.snappyHexMesh)")
