"""Solve a symmetric case on the starboard half of its mesh.

That halves its cost, and keeps its stern flow from falling to one side. The half is a case of its
own inside the case's folder. After each stage its flow is mirrored onto the whole mesh, so that
nothing but the solver needs to know of it.
"""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from narrows.files import atomic
from narrows.foam import checkpoints
from narrows.foam.checkpoints import HALF, START
from narrows.foam.disk import Disk
from narrows.foam.fields import write_field
from narrows.foam.recipe import Recipe
from narrows.mesh import polymesh
from narrows.mesh.half import Addressing


class HalfCase:
    def __init__(self, case: Path, recipe: Recipe) -> None:
        self.case = case
        self.recipe = recipe
        self.folder = case / HALF
        self.addressing = Addressing.read(self.folder)

    def follow_whole(self, start: str) -> None:
        """Take the whole mesh's points, which a free surface moves, and its first flow."""
        points = self.addressing.points_of(polymesh.read_points(self.case))
        polymesh.write_points(self.folder, points)
        if start != START:
            return
        for name in self.recipe.fields:
            file = f"{START}/{name}"
            values = polymesh.read_file(self.case / file).getall("internalField")[-1]
            self.recipe.render(self.folder, [file])
            if np.size(values) > 3:
                rendered = (self.folder / file).read_text(encoding="utf-8")
                write_field(self.folder / file, rendered, values[self.addressing.cells])

    def own_body_forces(self, body_forces: dict[str, list[float]]) -> dict[str, list[float]]:
        """Write the cell zones that lie in the half, and return the forces on them."""
        if not body_forces:
            return {}
        polymesh.write_cell_zones(self.folder, self._disk_zones)
        return {name: body_forces[name] for name in self._disk_zones}

    @cached_property
    def _disk_zones(self) -> dict[str, np.ndarray]:
        return {
            name: self.addressing.cell_images[cells]
            for name, cells in Disk(self.case, self.recipe).zones.items()
            if self.addressing.cell_sides[cells[0]] > 0
        }

    def mirror_flow(self, time: str, fields: Sequence[str]) -> None:
        """Write the half's saved fields, and their means, for the whole mesh."""
        patches = polymesh.patch_faces(self.case), polymesh.patch_faces(self.folder)
        for name in (*fields, *(f"{name}Mean" for name in fields)):
            if (self.folder / time / name).is_file():
                field = polymesh.read_file(self.folder / time / name).as_dict(include_header=True)
                _write(self.case / time / name, self._mirrored(field, *patches))
        checkpoints.keep_only(self.case, time)

    def _mirrored(
        self, field: dict[str, Any], patches: dict[str, range], half_patches: dict[str, range]
    ) -> dict[str, Any]:
        addressing, kind = self.addressing, field["FoamFile"]["class"]
        if kind == "surfaceScalarField":
            inner = min(faces.start for faces in patches.values())
            # No water crosses the centreplane, whose faces come after the half's inner ones.
            flux = np.pad(field["internalField"], (0, len(addressing.face_images)))
            values = (flux[addressing.face_images] * addressing.flux_signs)[:inner]
        else:
            values = _spread(
                field["internalField"], kind, addressing.cell_images, addressing.cell_sides
            )
        boundary = {}
        for name, faces in patches.items():
            twin = "starboard" if name == "port" else name
            images = addressing.face_images[faces] - half_patches[twin].start
            boundary[name] = {
                key: _spread(value, kind, images, addressing.face_sides[faces])
                for key, value in field["boundaryField"][twin].items()
            }
        return field | {"internalField": values, "boundaryField": boundary}


def _spread(values: Any, kind: str, images: np.ndarray, sides: np.ndarray) -> Any:
    """Return an entry of the half for the whole mesh. One that is uniform stays as it is."""
    is_vector = kind == "volVectorField"
    if not isinstance(values, np.ndarray) or values.ndim != (2 if is_vector else 1):
        return values
    spread = values[images].astype(float)
    if is_vector:
        spread[:, 1] *= sides
    return spread


def _write(path: Path, field: dict[str, Any]) -> None:
    from foamlib import FoamFile  # slow to load

    header = field["FoamFile"] | {"arch": f'"{polymesh.ARCHITECTURE}"'}
    entries: Any = field | {"FoamFile": header}
    with atomic(path) as scratch:
        scratch.write_bytes(FoamFile.dumps(entries) + polymesh.END_OF_FILE)
