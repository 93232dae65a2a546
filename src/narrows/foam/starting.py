"""The flow that a case starts from."""

from pathlib import Path

import numpy as np

from narrows.files import copy_file
from narrows.foam import checkpoints
from narrows.foam.fields import write_field
from narrows.foam.recipe import TURNING_ZONE, Recipe
from narrows.foam.solved_case import read_volume
from narrows.mesh import polymesh


def start_from(source: Path, case: Path, recipe: Recipe, *, same_cells: bool, speed: float) -> None:
    """Take the source's flow, which had `speed` at its inlet, as the start.

    The fluxes belong to the old faces, and are left behind; the solver makes new ones from U.
    """
    time = checkpoints.latest_whole([source], recipe.fields)
    if same_cells and speed == recipe.inlet_speed:
        for name in recipe.fields:
            copy_file(source / time / name, case / "0" / name)
        return
    solved = read_volume(source, time, recipe.fields)
    if same_cells:
        nearest = np.arange(solved.n_cells)
    else:
        from scipy.spatial import KDTree  # slow to load

        _, nearest = KDTree(polymesh.cell_centres(source)).query(polymesh.cell_centres(case))
    for name in recipe.fields:
        factor = (recipe.inlet_speed / speed) ** (2 if name in ("p", "k") else 1)
        path = case / "0" / name
        write_field(path, path.read_text(encoding="utf-8"), factor * solved[name][nearest])


def start_turning(case: Path, recipe: Recipe) -> None:
    """Make the mesh go round a circle, and write the fluxes of still water through its faces.

    simpleFoam would start with none, and its first iterations then nearly diverge.
    """
    faces = polymesh.Faces.read(case)
    polymesh.write_cell_zones(case, {TURNING_ZONE: np.arange(faces.cells)})
    radius = recipe.hull.lpp / recipe.case.yaw_rate
    points = polymesh.read_points(case) - [0, radius, 0]
    a, b = points[faces.corners], points[faces.following_corners()]
    # By Stokes's theorem the flux is the integral of ω r²/2 dz round the face.
    mean_square = (a * a + a * b + b * b)[:, :2].sum(axis=1) / 3
    along_edges = recipe.speed / radius / 2 * mean_square * (b - a)[:, 2]
    flux = np.add.reduceat(along_edges, faces.starts[:-1])

    def listed(values: np.ndarray) -> bytes:
        return b"nonuniform List<scalar>" + polymesh.binary_list(values) + b";"

    body = b"dimensions [0 3 -1 0 0 0 0];\noriented oriented;\n"
    body += b"internalField " + listed(flux[: len(faces.neighbour)]) + b"\nboundaryField\n{\n"
    for name, patch in polymesh.patch_faces(case).items():
        kind = "symmetryPlane" if name == "waterplane" else "calculated"
        values = np.zeros(len(patch)) if name in recipe.parts else flux[patch]
        body += f"{name} {{ type {kind}; value ".encode() + listed(values) + b" }\n"
    polymesh.write_binary(case / "0" / "phi", "surfaceScalarField", body + b"}")
