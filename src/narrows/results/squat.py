"""Squat: how far a ship sinks and trims."""

import numpy as np

from narrows.conventions import GRAVITY, Floats, ship_to_channel
from narrows.foam.solution import Flotation
from narrows.hull.triangles import area_vectors
from narrows.results.extract import Extract
from narrows.study.position import Position

STATIONS = 40
PADDING = 16  # ship lengths in the Fourier transform


def squat(
    extract: Extract, position: Position, flotation: Flotation | None = None
) -> dict[str, float]:
    """Return the columns of squat, in metres and downwards.

    Under a free surface the solve has found it. Under a rigid one, the waterplane carries the
    pressure's vertical force and its moment. Heel is left out.
    """
    case, hull = position.case, position.hull
    parts = [part for name in ("hull", "rudder") if (part := extract.surface(name))]
    columns = {}
    if flotation:
        middle, trim = flotation.sinkage, flotation.trim
    else:
        corners = np.concatenate([part.points[part.triangles] for part in parts]).astype(float)
        cp = np.concatenate([part.cp[part.triangles] for part in parts])
        middle, trim = sinkage_and_trim(corners, -cp * case.speed**2 / (2 * GRAVITY))
        columns["sinkage_rigid"] = middle
        factor = level_factor(corners, position)
        middle, trim = factor * middle, factor * trim
    # The mesh rounds off a sharp keel, and the hull's own points are far apart where it is flat.
    points = np.concatenate([hull.body.points, *(part.points for part in parts)])
    x, y, z = ship_to_channel(points, case.drift).T
    bed = position.bed_depth(x, y)
    return columns | {
        "sinkage_fore": middle + trim * hull.lpp / 2,
        "sinkage_aft": middle - trim * hull.lpp / 2,
        "keel_clearance": float(np.min(bed - z - middle - trim * points[:, 0])),
    }


def sinkage_and_trim(corners: Floats, fall: Floats) -> tuple[float, float]:
    """Return the sinkage at midship, and its growth for each metre ahead.

    `fall` is the loss of pressure at each triangle's corners, in metres of water.
    """
    plan, x = area_vectors(corners)[:, 2], corners[:, :, 0]

    def integral(a: Floats, b: Floats) -> float:  # exact for what is linear on a triangle
        # A long dot product would round differently for each number of threads.
        return float(np.sum(plan * ((a * b).sum(axis=1) + a.sum(axis=1) * b.sum(axis=1)))) / 12

    shapes = np.ones_like(x), x
    stiffness = [[integral(a, b) for b in shapes] for a in shapes]
    middle, trim = np.linalg.solve(stiffness, [integral(a, fall) for a in shapes])
    return float(middle), float(trim)


def level_factor(corners: Floats, position: Position) -> float:
    """Return the mean sinkage under a free surface over that under a rigid one, by theory.

    Tuck's slender-body theory for a channel (1967) is the sum of the one-dimensional flow and a
    remainder. The first is replaced by its exact form (Schijf 1949), in which the fallen level
    narrows the section further. In wide water only the remainder is left, and the factor is
    1/√(1 − Fr_h²); in a narrow canal with little blockage it is 1/(1 − Fr_h²). The hull has its own
    section areas. The waterway counts as the rectangle of the same area and surface width.
    """
    section, case = position.section, position.case
    froude = case.speed / section.critical_speed(0)
    if position.channel.open:
        return float(1 / np.sqrt(1 - froude**2))
    turned = ship_to_channel(corners, case.drift)
    x, vectors = turned[:, :, 0].mean(axis=1), area_vectors(turned)
    frontal, plan = (np.histogram(x, STATIONS, weights=vectors[:, axis])[0] for axis in (0, 2))
    blockage = section.blockage(np.abs(np.cumsum(frontal) - frontal / 2))
    k = 2 * np.pi * np.fft.rfftfreq(PADDING * STATIONS, np.ptp(x) / STATIONS)[1:]
    spectrum = np.fft.rfft(blockage, PADDING * STATIONS)
    sides = case.offset - section.points[0][0], section.points[-1][0] - case.offset

    def sinkage(froude: float) -> float:  # over U²/g, and times the waterplane's area
        beta = np.sqrt(1 - froude**2)
        spread = beta * k * section.width / sum(np.tanh(beta * k * side) for side in sides)
        remainder = np.fft.irfft(spectrum * np.append(0, spread - 1))[:STATIONS] / beta**2
        return float(plan @ ((return_flow(blockage, froude) ** 2 - 1) / 2 + remainder))

    return sinkage(froude) / sinkage(0)


def return_flow(blockage: Floats, froude: float) -> Floats:
    """Return the water's speed past a section of the ship, over the ship's speed.

    It is the subcritical root v of continuity and Bernoulli's law in one dimension:
    v (1 − blockage − ½ Fr² (v² − 1)) = 1.
    """
    if not froude:
        return 1 / (1 - blockage)
    free = 1 - blockage + froude**2 / 2
    scale = np.sqrt(2 * free / 3) / froude
    return 2 * scale * np.sin(np.arcsin(np.minimum(1, 1.5 / (free * scale))) / 3)
