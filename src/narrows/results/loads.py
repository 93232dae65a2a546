"""Integrate pressure and shear over the hull with pyvista, and take the fields for the figures."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pyvista

from narrows.conventions import Floats, channel_to_ship
from narrows.results.extract import Columns, SurfaceField

STRIP = 0.025  # of Lpp, for the side force along the length


@dataclass(frozen=True)
class Patch:
    """A boundary as triangles in channel axes, with the solver's value on each."""

    surface: pyvista.PolyData

    @property
    def triangles(self) -> np.ndarray:
        return np.asarray(self.surface.regular_faces)

    @cached_property
    def corners(self) -> Floats:
        return np.asarray(self.surface.points, dtype=float)[self.triangles]

    @cached_property
    def area_vectors(self) -> Floats:
        """Pointing out of the water, as OpenFOAM's do."""
        a, b, c = self.corners.transpose(1, 0, 2)
        return np.cross(b - a, c - a) / 2

    def values(self, name: str) -> Floats:
        return np.asarray(self.surface.cell_data[name], dtype=float)

    def mean(self, name: str) -> float:
        areas = np.linalg.norm(self.area_vectors, axis=1)
        return float(np.average(self.values(name), weights=areas))

    def forces(self, reference_pressure: float) -> dict[str, Floats]:
        """Return the `pressure` and `friction` force on each triangle, over density."""
        vectors = self.area_vectors
        areas = np.linalg.norm(vectors, axis=1, keepdims=True)
        return {
            "pressure": (self.values("p") - reference_pressure)[:, None] * vectors,
            # OpenFOAM's wall shear stress is the wall's pull on the water.
            "friction": -self.values("wallShearStress") * areas,
        }


def read_patches(case: Path, iteration: int, names: list[str]) -> dict[str, pyvista.PolyData]:
    """Read boundaries only: the volume would take more memory than the solver."""
    reader = pyvista.OpenFOAMReader(str(case / "case.foam"))
    reader.cell_to_point_creation = False
    reader.disable_all_patch_arrays()
    for name in names:
        reader.enable_patch_array(f"patch/{name}")
    reader.disable_all_cell_arrays()
    for name in ("p", "wallShearStress", "yPlus"):
        reader.enable_cell_array(name)
    reader.set_active_time_value(float(iteration))  # last: it reads whatever is enabled
    boundary = reader.read()["boundary"]
    return {name: boundary[name] for name in names}


def resultant(patch: Patch, forces: Floats, drift: float, lpp: float) -> Floats:
    """Return X, Y and N/Lpp in ship axes about midship."""
    moment = np.cross(patch.corners.mean(axis=1), forces).sum(axis=0)
    x, y, _ = channel_to_ship(forces.sum(axis=0), drift)
    return np.array([x, y, moment[2] / lpp])


def side_force_along(corner_x: Floats, side_force: Floats) -> Columns:
    """Share each triangle's side force among strips, by the area that it has in each."""
    low, middle, high = np.sort(corner_x, axis=1).T
    edges = STRIP * np.arange(np.floor(low.min() / STRIP) - 1, np.ceil(high.max() / STRIP) + 2)
    tiny = 1e-30

    def aft_of(x: float) -> float:
        rising = np.clip(x - low, 0, None) ** 2 / ((high - low) * (middle - low) + tiny)
        falling = np.clip(high - x, 0, None) ** 2 / ((high - low) * (high - middle) + tiny)
        return float(np.where(x < middle, rising, 1 - falling) @ side_force)

    cumulative = np.array([aft_of(x) for x in edges])
    return {"x": (edges[:-1] + edges[1:]) / 2, "dY_dx": np.diff(cumulative) / STRIP}


def surface_field(patch: Patch, drift: float, reference_pressure: float, q: float) -> SurfaceField:
    """Return Cp and y+ at the points, turned by `drift` into ship axes. `q` is ½U²."""
    at_points = patch.surface.cell_data_to_point_data()
    return SurfaceField(
        points=channel_to_ship(np.asarray(at_points.points, dtype=float), drift),
        triangles=patch.triangles[:, ::-1],
        cp=(np.asarray(at_points.point_data["p"]) - reference_pressure) / q,
        yplus=np.asarray(at_points.point_data["yPlus"]),
    )


def cells_across_gap(waterplane: pyvista.PolyData, hull: Patch) -> int:
    """Count the waterplane's cells between the hull and the nearer wall, where they are closest."""
    points = np.asarray(hull.surface.points, dtype=float)
    waterline = points[points[:, 2] <= 1e-4 * points[:, 2].max()]
    _, _, port, starboard, _, _ = waterplane.bounds
    side = 1 if starboard - waterline[:, 1].max() <= waterline[:, 1].min() - port else -1
    x, y, _ = waterline[(side * waterline[:, 1]).argmax()]
    off_the_edges = 1e-4 * np.ptp(waterline[:, 0])
    cut = waterplane.slice(normal="x", origin=(x + off_the_edges, 0, 0))
    return int(np.count_nonzero(side * (cut.cell_centers().points[:, 1] - y) > 0))
