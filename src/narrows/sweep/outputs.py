"""The output of each job. Its name has the job's fingerprint, so a file that exists is current.

An output can be of no use all the same: its job failed, or the files that it stands for are gone.
The job's next output then gets a new name, which does not exist yet, and Snakemake makes it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from narrows import stored
from narrows.files import unused_name
from narrows.foam import checkpoints, meshing
from narrows.foam.solution import Mesh, Solution
from narrows.study.layout import Layout

# Raise this when extraction changes. Stored flows are then extracted again, and none is solved.
EXTRACTION = 1


@dataclass(frozen=True)
class Output:
    path: Path
    exists: bool


@dataclass(frozen=True)
class Manifest:
    """The output of an extraction or a report."""

    sizes: dict[str, int]
    """Of its files, in bytes, by their paths from the results folder."""
    made_from: str = ""
    """For a report: the fingerprint of all that it shows."""
    failed: bool = False
    limit: int | None = None
    """For an unconverged case: the iterations that it was allowed."""

    @classmethod
    def sizes_of(cls, layout: Layout, files: list[Path]) -> dict[str, int]:
        return {path.relative_to(layout.root).as_posix(): path.stat().st_size for path in files}

    def is_whole(self, layout: Layout) -> bool:
        try:
            return self.sizes == self.sizes_of(layout, [layout.root / name for name in self.sizes])
        except OSError:
            return False


def mesh_output(folder: Path, fingerprint: str) -> Output:
    def is_of_use(path: Path) -> bool:
        return stored.load(path, Mesh) is not None and meshing.can_move(folder)

    return _output(folder, f"mesh.{fingerprint}", is_of_use)


def mesh_in(folder: Path, fingerprint: str) -> Mesh | None:
    """Return what is recorded of this mesh, even if its files are gone."""
    found = (stored.load(path, Mesh) for path in folder.glob(f"mesh.{fingerprint}*.json"))
    return next(filter(None, found), None)


def solve_output(folder: Path, fingerprint: str, fields: tuple[str, ...], limit: int) -> Output:
    def is_of_use(path: Path) -> bool:
        solution: Solution | None = stored.load(path, Solution)
        if not solution or (
            solution.convergence.status == "unconverged" and solution.limit < limit
        ):
            return False
        return meshing.has_mesh(folder) and checkpoints.has_flow(folder, fields)

    return _output(folder, f"solution.{fingerprint}", is_of_use)


def extract_output(
    layout: Layout, case: str, fingerprint: str, limit: int, *, is_mirrored: bool
) -> Output:
    def is_of_use(path: Path) -> bool:
        manifest: Manifest | None = stored.load(path, Manifest)
        if not manifest or manifest.failed or (manifest.limit or limit) < limit:
            return False
        return manifest.is_whole(layout)

    kind = "mirrored" if is_mirrored else "manifest"
    return _output(layout.extract(case), f"{kind}.{fingerprint}v{EXTRACTION}", is_of_use)


def report_output(layout: Layout, fingerprint: str, *, will_change: bool = False) -> Output:
    def is_of_use(path: Path) -> bool:
        manifest: Manifest | None = stored.load(path, Manifest)
        if will_change or not manifest:
            return False
        return manifest.made_from == fingerprint and manifest.is_whole(layout)

    return _output(layout.state, "report.page", is_of_use)


def choice_output(layout: Layout, number: int) -> Output:
    """The record keeps a choice that still holds, so one that is asked for is always new."""
    return _output(layout.state, f"check-{number}.choice", lambda _: False)


def remove_earlier(output: Path) -> None:
    """Remove a job's other outputs, before the files that they stand for are changed."""
    kind = output.name.partition(".")[0]
    for path in output.parent.glob(f"{kind}.{'[0-9a-z]' * 4}*.json"):
        path.unlink()


def _output(folder: Path, stem: str, is_of_use: Callable[[Path], bool]) -> Output:
    # Not a glob, whose pattern would be compiled anew for each of thousands of cases.
    present = folder.iterdir() if folder.is_dir() else ()
    found = [path for path in present if path.name.startswith(stem) and path.suffix == ".json"]
    for path in found:
        if is_of_use(path):
            return Output(path, exists=True)
    unused = unused_name(stem, {path.stem for path in found})
    return Output(folder / f"{unused}.json", exists=False)
