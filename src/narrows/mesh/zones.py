"""Find where a hull is sharply curved: the bilge, the stem, the skeg and the rudder's edge.

The cross flow separates there, so the cells there decide the side force. Curvature is measured over
a fixed distance, so that it does not depend on how the hull's file is faceted.
"""

import numpy as np
from scipy.spatial import KDTree

from narrows.conventions import Floats
from narrows.hull.model import Surface
from narrows.hull.triangles import area_vectors, cut

# Over the length that sizes the mesh.
SPACING, REACH = 0.002, 0.006
SAMPLES = 400_000


def curvature(surface: Surface, length: float, count: int = SAMPLES) -> tuple[Floats, Floats]:
    """Return points spread evenly over the surface, and its curvature there, times `length`."""
    vectors = area_vectors(surface.corners)
    areas = np.linalg.norm(vectors, axis=1)
    total = np.cumsum(areas)
    chosen = np.searchsorted(total, (np.arange(count) + 0.5) / count * total[-1])
    weights = np.random.default_rng(0).dirichlet(np.ones(3), count)
    samples = np.einsum("ij,ijk->ik", weights, surface.corners[chosen])
    normals = vectors[chosen] / areas[chosen, None]

    cubes = np.floor((samples - samples.min(axis=0)) / (SPACING * length)).astype(int)
    _, cube = np.unique(np.ravel_multi_index(cubes.T, cubes.max(axis=0) + 1), return_inverse=True)
    sums = np.column_stack([np.bincount(cube, column) for column in (*samples.T, *normals.T)])
    counts = np.bincount(cube)
    points = sums[:, :3] / counts[:, None]

    tree = KDTree(points)
    near = tree.sparse_distance_matrix(tree, REACH * length, output_type="coo_matrix")
    near.data[:] = 1
    mean_normal = np.linalg.norm(near @ sums[:, 3:], axis=1) / (near @ counts)
    # On a cylinder the normals within a distance r spread by κr/2.
    return points, 2 * np.sqrt(2 * np.clip(1 - mean_normal, 0, None)) / REACH


def trailing_edge(rudder: Surface, spacing: float) -> Floats:
    """Return the aftmost points of the rudder's level sections, which are `spacing` apart."""
    corners, depths = rudder.corners, rudder.points[:, 2]
    levels = np.arange(depths.min() + spacing / 2, depths.max(), spacing)
    sections = (cut(corners, 2, level).reshape(-1, 3) for level in levels)
    return np.array([points[points[:, 0].argmin()] for points in sections if len(points)])


def markers(points: Floats, length: float) -> Surface:
    """Return a tiny triangle at each point: snappyHexMesh measures distances from surfaces."""
    corners = points[:, None] + 0.05 * SPACING * length * np.eye(3)
    return Surface(corners.reshape(-1, 3), np.arange(3 * len(points)).reshape(-1, 3))
