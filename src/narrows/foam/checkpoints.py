"""The saved flows in a case folder, and clearing away what narrows made there.

A saved flow is known by its folder's name, which is OpenFOAM's time: the iteration in a steady
solve, to which a time-accurate solve then adds seconds.
"""

import os
import re
import shutil
from collections.abc import Iterable
from pathlib import Path

START = "0"
HALF = "half"  # the folder in which a symmetric case is solved
FORCES = Path("postProcessing/forces")
ADDED = FORCES / "hydrostatic.json"
CHECKED_FIELDS = ("wallDistance", "cellVolume")  # which checkMesh writes into `constant`
_MADE_BY_FUNCTIONS = (FORCES, "postProcessing/yPlus", "postProcessing/wallShearStress")
_LOGS = re.compile(
    r"log\.(blockMesh|snappyHexMesh|extrudeMesh|mirrorMesh|renumberMesh|checkMesh|decomposePar"
    r"|reconstructPar|simpleFoam(\.diverged|\.flipped)?)"
)


def times_in(folder: Path) -> list[str]:
    """Return the names of the time folders, from the earliest on."""
    names = (path.name for path in folder.glob("[0-9]*") if path.is_dir())
    return sorted((name for name in names if re.fullmatch(r"\d+(\.\d+)?", name)), key=float)


def has_half(case: Path) -> bool:
    return (case / HALF / "constant").is_dir()


def solver_folder(case: Path) -> Path:
    """Return the folder that the solver runs in: the case's own, or that of its half."""
    return case / HALF if has_half(case) else case


def rank_folders(case: Path) -> list[Path]:
    return [path for path in case.glob("processor*") if path.name[9:].isdigit()]


def latest_whole(folders: list[Path], fields: Iterable[str]) -> str:
    """Return the last time whose fields are whole in every folder; `START` if there is none."""
    names = list(fields)
    for time in reversed(times_in(folders[0]) if folders else []):
        if all(is_whole(folder / time / name) for folder in folders for name in names):
            return time
    return START


def has_flow(case: Path, fields: Iterable[str]) -> bool:
    return latest_whole([case], fields) != START


def is_whole(path: Path) -> bool:
    # OpenFOAM closes every file with a line of stars, and does not notice a full disk.
    try:
        with path.open("rb") as file:
            file.seek(-16, os.SEEK_END)
            return file.read().rstrip().endswith(b"**** //")
    except OSError:
        return False


def keep_only(case: Path, time: str) -> None:
    """Drop every other saved flow, and the forces of any start from this one or a later one."""
    _remove(case / other for other in times_in(case) if other not in (START, time))
    _remove(rank_folders(case))
    if time == START:
        (case / ADDED).unlink(missing_ok=True)
    starts = times_in(case / FORCES)
    _remove(case / FORCES / start for start in starts if float(start) >= float(time))
    if has_half(case):
        keep_only(case / HALF, time)


def make_room(case: Path) -> None:
    """Give back the space of half-written files, so that the row and the report can be written."""
    ranks = rank_folders(case)
    whole = max(float(latest_whole(folders, ("U", "p", "phi"))) for folders in ([case], ranks))
    if not whole:
        drop_volume(case)
    for folder in (case, *ranks):
        _remove(folder / time for time in times_in(folder) if float(time) > whole)


def drop_volume(case: Path) -> None:
    """Drop the mesh and the fields; dictionaries, logs and the extract stay."""
    _remove([case / "constant/polyMesh", case / "constant/triSurface", *rank_folders(case)])
    _remove(case / time for time in times_in(case))
    for name in CHECKED_FIELDS:
        (case / "constant" / name).unlink(missing_ok=True)
    if has_half(case):
        drop_volume(case / HALF)


def clear(case: Path, rendered: Iterable[str] = ()) -> None:
    """Remove what an earlier solve left. Files that a user put beside it stay."""
    drop_volume(case)
    _remove(case / name for name in _MADE_BY_FUNCTIONS)
    if has_half(case):
        _remove([case / HALF])
    logs = [path for path in case.glob("log.*") if _LOGS.fullmatch(path.name)]
    for path in [*logs, *(case / name for name in rendered)]:
        path.unlink(missing_ok=True)


def _remove(folders: Iterable[Path]) -> None:
    for folder in list(folders):
        if folder.is_dir():
            shutil.rmtree(folder)
