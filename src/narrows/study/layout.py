"""Where results live."""

from dataclasses import dataclass
from pathlib import Path

RESULTS_FORMAT = 1


@dataclass(frozen=True)
class Layout:
    """The paths of a results folder. Nothing stored in it names the folder, so it can be moved."""

    root: Path

    @property
    def record(self) -> Path:
        return self.root / "narrows.json"

    @property
    def forces(self) -> Path:
        return self.root / "forces.csv"

    @property
    def report(self) -> Path:
        return self.root / "report.html"

    @property
    def technical_report(self) -> Path:
        """A passage study's usual page, since its `report` is written for the client."""
        return self.root / "technical-report.html"

    @property
    def figures(self) -> Path:
        return self.root / "figures"

    @property
    def tables(self) -> Path:
        return self.root / "tables"

    @property
    def ships(self) -> Path:
        return self.root / "ships"

    @property
    def added_masses(self) -> Path:
        return self.root / "hulls" / "added-masses.json"

    @property
    def state(self) -> Path:
        """Locks, stamps and Snakemake's own files."""
        return self.root / ".narrows"

    @property
    def lock(self) -> Path:
        return self.state / "lock"

    def hull(self, key: str) -> Path:
        return self.root / "hulls" / f"{key}.npz"

    def mesh(self, name: str) -> Path:
        return self.root / "meshes" / name

    def case(self, name: str) -> Path:
        return self.root / "cases" / name

    def extract(self, name: str) -> Path:
        return self.case(name) / "extract"
