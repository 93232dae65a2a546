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

FRICTION_VELOCITY = 0.04  # over the ship's speed
DAMPING = 2.0
REACH = 0.002  # over Lpp; farther out, transport keeps ν̃ steady


def wall_distance(case: Path) -> Floats:
    return cell_values(case / "constant/wallDistance")


def write_time_steps(case: Path, time: str, recipe: Recipe, distance: Floats) -> None:
    """Write one over each cell's pseudo-time step, given its distance from the nearest wall."""
    rate = DAMPING * FRICTION_VELOCITY * recipe.speed / distance
    rate *= np.exp(-distance / (REACH * recipe.hull.lpp))
    write_field(case / time / "rDeltaT", recipe.texts(["0/rDeltaT"])["0/rDeltaT"], rate)
