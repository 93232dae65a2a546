"""The starboard half of a symmetric mesh, and where each cell and face has its image in it."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from narrows.conventions import Floats
from narrows.files import atomic
from narrows.mesh import polymesh
from narrows.mesh.polymesh import POLY_MESH, Faces

CENTREPLANE = "centreplane"
ADDRESSING = POLY_MESH / "addressing.npz"


@dataclass(frozen=True, eq=False)
class Addressing:
    points: np.ndarray
    cells: np.ndarray
    """The whole mesh's number of each point and each cell of the half."""
    on_centreplane: np.ndarray
    """Whether each of the half's points lies there."""
    cell_images: np.ndarray
    face_images: np.ndarray
    """For each cell and each face of the whole mesh, the half's that is itself or its image."""
    cell_sides: np.ndarray
    face_sides: np.ndarray
    """1 to starboard and −1 to port."""
    flux_signs: np.ndarray
    """−1 where a face points the other way from its image."""

    @classmethod
    def read(cls, half: Path) -> "Addressing":
        with np.load(half / ADDRESSING) as arrays:
            return cls(**arrays)

    def points_of(self, whole: Floats) -> Floats:
        points = whole[self.points]
        points[self.on_centreplane, 1] = 0
        return points


def cut_in_half(case: Path, half: Path, symmetric_points: Floats) -> None:
    """Write the half's faces and patches, and its addressing. Its points are written later.

    The images are found with `symmetric_points`, the mesh's points as mirroring made them.
    """
    faces, patches = Faces.read(case), polymesh.patch_faces(case)
    centres = faces.cell_centres(symmetric_points)
    is_kept = centres[:, 1] > 0
    inner = len(faces.neighbour)
    owner_kept, neighbour_kept = is_kept[faces.owner], is_kept[faces.neighbour]
    kept_inner = np.flatnonzero(owner_kept[:inner] & neighbour_kept)
    by_patch = {name: np.array(each, int)[owner_kept[each]] for name, each in patches.items()}
    by_patch[CENTREPLANE] = np.flatnonzero(owner_kept[:inner] != neighbour_kept)
    kept = np.concatenate([kept_inner, *by_patch.values()])

    # A face of the centreplane must point out of the half, which its neighbour may be in.
    is_reversed = ~owner_kept[kept]
    owners = faces.owner[kept]
    owners[is_reversed] = faces.neighbour[kept[is_reversed]]
    starts, corners = _corners_of(faces, kept, is_reversed)
    points, corners = np.unique(corners, return_inverse=True)
    cell_numbers = np.cumsum(is_kept) - 1
    neighbours = faces.neighbour[kept_inner]
    Faces(starts, corners, cell_numbers[owners], cell_numbers[neighbours]).write(half)
    _write_patches(case, half, first=len(kept_inner), by_patch=by_patch)

    middles = faces.middles(symmetric_points)
    cell_images, face_images = _images(centres, np.flatnonzero(is_kept)), _images(middles, kept)
    is_same_way = cell_images[faces.owner] == cell_numbers[owners][face_images]
    addressing = Addressing(
        points=points,
        cells=np.flatnonzero(is_kept),
        on_centreplane=np.isin(points, faces.triangles(by_patch[CENTREPLANE])[0]),
        cell_images=cell_images.astype(np.int32),
        face_images=face_images.astype(np.int32),
        cell_sides=np.where(is_kept, 1, -1).astype(np.int8),
        face_sides=np.where(owner_kept, 1, -1).astype(np.int8),
        flux_signs=np.where(is_same_way, 1, -1).astype(np.int8),
    )
    with atomic(half / ADDRESSING) as scratch:
        np.savez(scratch, **vars(addressing))


def _corners_of(
    faces: Faces, chosen: np.ndarray, is_reversed: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    counts = np.diff(faces.starts)[chosen]
    starts = np.concatenate([[0], np.cumsum(counts)])
    face = np.repeat(np.arange(len(chosen)), counts)
    place = np.arange(starts[-1]) - starts[face]
    place = np.where(is_reversed[face], -place % counts[face], place)
    return starts, faces.corners[faces.starts[chosen][face] + place]


def _images(places: Floats, kept: np.ndarray) -> np.ndarray:
    from scipy.spatial import KDTree  # slow to load

    to_starboard = np.column_stack([places[:, 0], np.abs(places[:, 1]), places[:, 2]])
    distances, images = KDTree(places[kept], balanced_tree=False).query(to_starboard)
    if distances.max() > 1e-7 * np.ptp(places):
        raise ValueError("the mesh's two sides are not mirror images (see log.mirrorMesh)")
    return np.asarray(images)


def _write_patches(case: Path, half: Path, first: int, by_patch: dict[str, np.ndarray]) -> None:
    kinds = {name: patch["type"] for name, patch in polymesh.read_patches(case)}
    kinds[CENTREPLANE] = "symmetryPlane"
    text = f"{len(by_patch)}\n(\n"
    for name, faces in by_patch.items():
        text += f"{name} {{ type {kinds[name]}; nFaces {len(faces)}; startFace {first}; }}\n"
        first += len(faces)
    polymesh.write_binary(half / POLY_MESH / "boundary", "polyBoundaryMesh", f"{text})".encode())
