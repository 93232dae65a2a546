"""Tell the meshes and fields that narrows made in a folder from whatever a user has added."""

import re
from pathlib import Path

from narrows.foam.checkpoints import CHECKED_FIELDS, HALF, rank_folders, times_in

_FIELD = r"(U|p|phi|nut|nuTilda|k|omega|rDeltaT|yPlus|wallShearStress)(Mean)?(_0)*"
_MESH = (
    r"points|faces|owner|neighbour|boundary|(point|face|cell)Zones|\w+ProcAddressing"
    r"|(unmoved|at-rest)\.npy|(level-\d+|addressing)\.npz"
)
# What snappyHexMesh, extrudeMesh and checkMesh leave in `sets`.
_SETS = (
    r"addedCells|layerFaces|(nonOrtho|skew|wrong|wrongOriented|zeroArea|warped|concave|lowQualityTet)Faces"
    r"|(highAspectRatio|zeroVolume|nonClosed|concave|underdetermined)Cells"
)
_OURS = re.compile(
    r"(processor\d+/)?("
    rf"[\d.]+/({_FIELD}|uniform/(time|cumulativeContErr|functionObjects/functionObjectProperties))"
    rf"|constant/polyMesh/({_MESH}|sets/({_SETS}))"
    r"|constant/triSurface/(hull|rudder|curved|sides|stern|sharp|race|edge)\.stl"
    rf"|constant/({'|'.join(CHECKED_FIELDS)})"
    r")(\.gz)?"
)


def volume_files(folder: Path) -> tuple[list[Path], list[Path]]:
    """Return our files among a case's or a mesh's volume data, and then any others there.

    Links are not followed, since they lead out of the results folder.
    """
    places = [folder / "constant/polyMesh", folder / "constant/triSurface", *rank_folders(folder)]
    places += [folder / time for time in times_in(folder)]
    paths = [folder / "constant" / name for name in CHECKED_FIELDS]
    paths += [path for place in places for path in place.rglob("*")]
    ours, others = [], []
    for path in filter(Path.is_file, paths):
        name = path.relative_to(folder)
        is_linked = path.resolve() != folder.resolve() / name
        if _OURS.fullmatch(name.as_posix()) and not is_linked:
            ours.append(path)
        else:
            others.append(path)
    if (folder / HALF).is_dir() and not (folder / HALF).is_symlink():
        ours_in_half, others_in_half = volume_files(folder / HALF)
        return ours + ours_in_half, others + others_in_half
    return ours, others
