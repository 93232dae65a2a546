"""Short steps for ν̃ next to walls, which stop it flipping between two values.

OpenFOAM takes Spalart-Allmaras's destruction term with the last iteration's f_w. In a cell by a
wall, where production and destruction outweigh transport, f_w is so steep in ν̃ that each iteration
overshoots the last. Relaxation cannot tell these cells from the rest. A local pseudo-time step of
the turbulence's own time scale can, and it drops out of the converged flow.
"""

from pathlib import Path

import numpy as np

from narrows.conventions import Floats
from narrows.foam.fields import cell_values, write_field
from narrows.foam.recipe import Recipe
from narrows.hull.triangles import area_vectors
from narrows.mesh import polymesh

FRICTION_VELOCITY = 0.04  # over the ship's speed
DAMPING = 2.0
REACH = 0.002  # over Lpp; farther out, transport keeps ν̃ steady
MISJUDGED = 4  # the wall distance that OpenFOAM uses, over the real one
HELD = 1e12  # over U/Lpp


def rates(case: Path, recipe: Recipe) -> Floats:
    """Return one over each cell's pseudo-time step."""
    distance = cell_values(case / "constant/wallDistance")
    rate = DAMPING * FRICTION_VELOCITY * recipe.speed / distance
    rate *= np.exp(-distance / (REACH * recipe.hull.lpp))
    rate[_misjudged_corners(case, recipe, distance)] = HELD * recipe.speed / recipe.hull.lpp
    return rate


def write_rates(case: Path, time: str, recipe: Recipe, rate: Floats) -> None:
    write_field(case / time / "rDeltaT", recipe.texts(["0/rDeltaT"])["0/rDeltaT"], rate)


def _misjudged_corners(case: Path, recipe: Recipe, distance: Floats) -> np.ndarray:
    """Return the thin cells on a side wall that OpenFOAM has given their distance from the floor.

    Nothing destroys ν̃ there, and beside a narrow gap it grows without bound. So it is held.
    """
    if "starboard" not in recipe.wall_patches:
        return np.empty(0, int)
    faces, patches = polymesh.Faces.read(case), polymesh.patch_faces(case)
    sides = np.concatenate([patches["port"], patches["starboard"]])
    corners = sides[np.isin(faces.owner[sides], faces.owner[patches["floor"]])]
    triangles, face = faces.triangles(corners)
    areas = np.linalg.norm(area_vectors(polymesh.points_at_rest(case)[triangles]), axis=1)
    cells = faces.owner[corners]
    thickness = cell_values(case / "constant/cellVolume")[cells] / np.bincount(face, areas)[corners]
    return np.asarray(cells[MISJUDGED * thickness / 2 < distance[cells]])
