"""Remove a study's meshes and fields. Its extracts stay, and with them its results."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from narrows.foam.volume_files import volume_files
from narrows.results.extract import Extract
from narrows.results.rows import Table, is_current, is_left_out
from narrows.study.case import Case
from narrows.study.inputs import our_templates
from narrows.study.layout import Layout
from narrows.study.record import read_record
from narrows.sweep.idle import idle
from narrows.sweep.lineage import Lineage


@dataclass(frozen=True)
class Removed:
    files: int
    size: int
    """In bytes."""
    notes: list[str]


def clean(layout: Layout) -> Removed:
    with idle(layout, "clean"):
        record = read_record(layout)
        finished, unfinished = _folders(layout, record)
        # A job leaves its lock, so these are ours too, though the study no longer has them.
        for lock in layout.state.glob("locks/*"):
            finished |= {layout.case(lock.name), layout.mesh(lock.name)}
        count = size = 0
        others = []
        for folder in sorted([*layout.root.glob("cases/*/"), *layout.root.glob("meshes/*/")]):
            ours, theirs = volume_files(folder)
            if folder in unfinished:
                continue
            if folder not in finished or folder.is_symlink():
                others += ours + theirs
                continue
            others += theirs
            count += len(ours)
            size += sum(path.stat().st_size for path in ours)
            _remove(ours, folder)
    notes = []
    if any(folder.is_dir() for folder in unfinished):
        notes.append("Kept the meshes and flows that the cases without a result will go on from.")
    if others:
        first = others[0].relative_to(layout.root)
        notes.append(f"Kept {len(others)} files that narrows does not know as its own, as {first}.")
    return Removed(count, size, notes)


def _folders(layout: Layout, record: dict[str, Any]) -> tuple[set[Path], set[Path]]:
    """Return the folders that the finished cases were made in, and those that the others need."""
    table = Table(layout, record)
    lineage = Lineage(table.study, table.hulls, our_templates())
    finished: set[Path] = set()
    unfinished: set[Path] = set()
    for planned in record["cases"]:
        if is_left_out(planned):
            continue
        outcome = Extract(layout.extract(planned["case"])).outcome()
        folders = finished if is_current(outcome, planned) else unfinished
        folders.add(layout.case(planned["case"]))
        asked = table.case(planned)
        case: Case | None = asked.mirrored() if lineage.is_mirrored(asked) else asked
        while case:
            folders.add(layout.case(case.name))
            meshed_as = lineage.meshed_as(case)
            if meshed_as:
                folders.add(layout.mesh(meshed_as.mesh_name))
            case = lineage.source(case)
    return finished, unfinished


def _remove(files: list[Path], folder: Path) -> None:
    for path in files:
        path.unlink()
    emptied = {parent for path in files for parent in path.parents if folder in parent.parents}
    for parent in sorted(emptied, reverse=True):
        with suppress(OSError):  # it still holds something else
            parent.rmdir()
