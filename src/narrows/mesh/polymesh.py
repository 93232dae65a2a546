"""The few files of a mesh that narrows changes itself, and the one writer of binary lists."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from narrows.conventions import Floats
from narrows.files import atomic, write_text

POLY_MESH = Path("constant/polyMesh")
_LIST_START = re.compile(rb"\s(\d+)\s*\(")
AT_REST = POLY_MESH / "at-rest.npy"
TOPOLOGY = ("faces", "owner", "neighbour", "boundary")
ARCHITECTURE = "LSB;label=32;scalar=64"
"""Of the binary files that narrows writes, and the only one that foamlib reads."""
END_OF_FILE = b"\n// ************************************************************************* //\n"
"""OpenFOAM's last line, by which a file is known to be whole."""


def read_file(path: Path) -> Any:
    """Return a `foamlib.FoamFile`. Its entry `None` is the list that a mesh's file holds."""
    from foamlib import FoamFile  # slow to load

    return FoamFile(path)


def read_lists(path: Path, element: str, entry: str | None = None) -> tuple[np.ndarray, ...]:
    """Return a mesh file's lists of `label` or `vector`, or a field's first list of `scalar`."""
    with path.open("rb") as file:
        header = file.read(2000).partition(b"}")[0]
    is_binary = re.search(rb"format\s+binary", header)
    if is_binary and re.search(rb"label=64|scalar=32", header):
        return _read_other_sizes(path.read_bytes(), header, element)
    lists = read_file(path)[entry]
    return lists if isinstance(lists, tuple) else (np.asarray(lists),)


def _read_other_sizes(data: bytes, header: bytes, element: str) -> tuple[np.ndarray, ...]:
    """foamlib does not heed the header of a build with 64-bit labels or single precision."""
    if element == "label":
        number = "<i8" if b"label=64" in header else "<i4"
    else:
        number = "<f4" if b"scalar=32" in header else "<f8"
    components = 3 if element == "vector" else 1
    lists, place = [], len(header)
    while start := _LIST_START.search(data, place):
        values = np.frombuffer(data, number, components * int(start[1]), start.end())
        lists.append(values.reshape(-1, 3) if element == "vector" else values)
        place = start.end() + values.nbytes
        if element == "scalar":
            break
    return tuple(lists)


def read_points(case: Path) -> Floats:
    return np.array(read_lists(case / POLY_MESH / "points", "vector")[0], float)


def points_at_rest(case: Path) -> Floats:
    """Return a case's points as they were before any free surface moved them."""
    return np.load(case / AT_REST) if (case / AT_REST).exists() else read_points(case)


def write_points(case: Path, points: Floats) -> None:
    write_binary(case / POLY_MESH / "points", "vectorField", binary_list(points))


@dataclass(frozen=True, eq=False)
class Faces:
    """Face n has the points from `corners[starts[n]]` up to the next face's start."""

    starts: np.ndarray
    corners: np.ndarray
    owner: np.ndarray
    neighbour: np.ndarray
    """The cells on its two sides. Only the inner faces, which come first, have a neighbour."""

    @classmethod
    def read(cls, case: Path) -> "Faces":
        starts, corners = read_lists(case / POLY_MESH / "faces", "label")
        (owner,) = read_lists(case / POLY_MESH / "owner", "label")
        (neighbour,) = read_lists(case / POLY_MESH / "neighbour", "label")
        return cls(starts, corners, owner, neighbour)

    def write(self, case: Path) -> None:
        faces = _binary_labels(self.starts) + _binary_labels(self.corners)
        write_binary(case / POLY_MESH / "faces", "faceCompactList", faces)
        write_binary(case / POLY_MESH / "owner", "labelList", _binary_labels(self.owner))
        write_binary(case / POLY_MESH / "neighbour", "labelList", _binary_labels(self.neighbour))

    @property
    def cells(self) -> int:
        return 1 + int(max(self.owner.max(), self.neighbour.max()))

    def following_corners(self) -> np.ndarray:
        """Return the next point round the face, for each corner."""
        following = np.roll(self.corners, -1)
        following[self.starts[1:] - 1] = self.corners[self.starts[:-1]]
        return following

    def triangles(self, faces: np.ndarray | range) -> tuple[np.ndarray, np.ndarray]:
        """Return these faces as fans of triangles, and the face of each triangle."""
        faces = np.asarray(faces, int)
        counts = self.starts[faces + 1] - self.starts[faces] - 2
        face = np.repeat(faces, counts)
        first = self.starts[face]
        second = first + 1 + np.arange(len(face)) - np.repeat(np.cumsum(counts) - counts, counts)
        return self.corners[np.column_stack([first, second, second + 1])], face

    def middles(self, points: Floats) -> Floats:
        sums = np.add.reduceat(points[self.corners], self.starts[:-1])
        return sums / np.diff(self.starts)[:, None]

    def cell_centres(self, points: Floats) -> Floats:
        """Return the mean of the middles of each cell's faces, which is near its centre."""
        middles = self.middles(points)
        middles = np.vstack([middles, middles[: len(self.neighbour)]])
        cells = np.concatenate([self.owner, self.neighbour])
        sums = np.column_stack([np.bincount(cells, along) for along in middles.T])
        return sums / np.bincount(cells)[:, None]


def cell_centres(case: Path) -> Floats:
    return Faces.read(case).cell_centres(points_at_rest(case))


def read_patches(case: Path) -> list[tuple[str, dict[str, Any]]]:
    return list(read_file(case / POLY_MESH / "boundary")[None])


def patch_faces(case: Path) -> dict[str, range]:
    """Return the numbers of each patch's faces."""
    return {
        name: range(patch["startFace"], patch["startFace"] + patch["nFaces"])
        for name, patch in read_patches(case)
    }


def binary_list(values: np.ndarray, number: str = "<f8") -> bytes:
    return b"\n%d\n(%b)" % (len(values), values.astype(number).tobytes())


def _binary_labels(values: np.ndarray) -> bytes:
    return binary_list(values, "<i4")


def write_binary(path: Path, kind: str, body: bytes) -> None:
    """Write a file of this class, whose lists come from `binary_list`."""
    header = (
        f"FoamFile\n{{\n    version 2.0;\n    format binary;\n    class {kind};\n"
        f'    arch "{ARCHITECTURE}";\n    object {path.name};\n}}\n'
    )
    with atomic(path) as scratch:
        scratch.write_bytes(header.encode() + body + END_OF_FILE)


def part_mirrored_sides(case: Path) -> None:
    """Give the mirror image of `starboard`, the second half of its faces, to the empty `port`."""
    boundary = read_file(case / POLY_MESH / "boundary")
    patches = []
    for name, patch in boundary[None]:
        if name == "starboard":
            half = patch["nFaces"] // 2
            starboard = {**patch, "nFaces": half}
            port = {**starboard, "startFace": patch["startFace"] + half}
            patches += [("starboard", starboard), ("port", port)]
        elif name != "port":
            patches.append((name, patch))
        elif patch["nFaces"]:
            raise ValueError("the two halves of the mesh did not join (see log.mirrorMesh)")
    boundary[None] = patches


def free_the_waterplane(case: Path) -> None:
    """Make it a patch of symmetry that need not be a plane."""
    path = case / POLY_MESH / "boundary"
    text = path.read_text(encoding="utf-8")
    write_text(path, re.sub(r"(?s)\bwaterplane\s*\{.*?\}", _without_plane, text))


def _without_plane(patch: re.Match[str]) -> str:
    return patch[0].replace("symmetryPlane", "symmetry")


def write_cell_zones(case: Path, zones: dict[str, np.ndarray]) -> None:
    text = "FoamFile { version 2.0; format ascii; class regIOobject; object cellZones; }\n"
    text += f"{len(zones)}\n(\n"
    for name, cells in zones.items():
        labels = " ".join(map(str, cells.tolist()))
        text += f"{name} {{ type cellZone; cellLabels List<label> {len(cells)}({labels}); }}\n"
    write_text(case / POLY_MESH / "cellZones", text + ")\n")
