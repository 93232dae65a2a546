"""What the commands on a study return. This module imports nothing slow."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Forecast:
    """A study's cases, and the estimated cost of what is still to run."""

    folder: Path
    """The results folder."""
    cases: list[dict[str, Any]]
    """Rows as in `forces.csv`, without results; `cells` and `seconds` are estimates."""
    meshes_to_make: int
    """The number of meshes that are still missing."""
    cases_to_solve: int
    """The number of cases still to solve, including base flows that no sweep names."""
    core_seconds: float
    """The estimated time on one core, s."""
    memory_bytes: float
    """The estimated memory of the largest job, bytes."""
    disk_bytes: float
    """The estimated disk space, bytes."""
    notes: list[str]
    """What was concluded about the hulls' and the experiments' files."""
    warnings: list[str]
    """Reasons to doubt the study's results."""
    section: str = ""
    """The ship in its waterway, drawn in characters, for the case that is nearest to a bank."""
    seconds: float = 0.0
    """The estimated time on all of this machine's cores, s."""


@dataclass(frozen=True)
class StudyState:
    """The state of a study's cases."""

    folder: Path
    """The results folder."""
    report: Path | None
    """The path of `report.html`, or None if there is none."""
    cases: list[dict[str, Any]]
    """Rows of `forces.csv`, without their empty columns. During a run some are `running`."""
    warnings: list[str]
    """Reasons to doubt the results, and problems of the run."""

    @property
    def failed(self) -> list[dict[str, Any]]:
        """The cases that failed, or have not run."""
        return [row for row in self.cases if row["status"] in ("failed", "pending")]


@dataclass(frozen=True)
class Check:
    """One part of the installation, and whether it works."""

    name: str
    """The name of the part."""
    ok: bool
    """Whether it works."""
    required: bool
    """Whether a study cannot run without it."""
    detail: str
    """Its version, or what went wrong and how to repair it."""
