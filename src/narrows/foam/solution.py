"""What a mesh and a solve hand on. Each field has the name of its column in `forces.csv`."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from narrows.conventions import Floats
from narrows.study.caution import Caution

Numerics = Literal["standard", "safe"]
Status = Literal["converged", "oscillating", "unconverged"]


@dataclass(frozen=True)
class Failure:
    status: Literal["failed"]
    reason: str


@dataclass(frozen=True)
class Usage:
    """A job's wall time, and the CPU time and peak memory of its programs and of Python."""

    seconds: float
    program_cpu_seconds: float
    program_peak_mb: int
    python_cpu_seconds: float
    python_peak_mb: int

    def __add__(self, later: "Usage") -> "Usage":
        return Usage(
            seconds=round(self.seconds + later.seconds, 2),
            program_cpu_seconds=round(self.program_cpu_seconds + later.program_cpu_seconds, 2),
            program_peak_mb=max(self.program_peak_mb, later.program_peak_mb),
            python_cpu_seconds=round(self.python_cpu_seconds + later.python_cpu_seconds, 2),
            python_peak_mb=max(self.python_peak_mb, later.python_peak_mb),
        )


@dataclass(frozen=True)
class MeshSize:
    cells: int
    layer_coverage: float
    cell_size: float


@dataclass(frozen=True)
class Mesh:
    size: MeshSize
    usage: Usage


@dataclass(frozen=True)
class SetUp:
    """The mesh that a case has, and how its solve started."""

    size: MeshSize
    mesh: Literal["base", "moved", "own", "mirrored"]
    non_orthogonality: float
    skewness: float
    start: Literal["cold", "warm"] = "cold"
    numerics: Numerics = "standard"
    cautions: tuple[Caution, ...] = ()
    inlet_speed: float | None = None
    """Where a solve of the empty channel has found it, m/s."""


@dataclass(frozen=True)
class Convergence:
    status: Status
    X_iterative: float
    Y_iterative: float
    N_iterative: float
    """The iteration errors; for an oscillation, those of the means."""
    X_amplitude: float | None = None
    Y_amplitude: float | None = None
    N_amplitude: float | None = None
    span: int = 0
    """For an oscillation, the iterations to average over: a whole number of its cycles."""

    @classmethod
    def of(
        cls, status: Status, errors: Floats, amplitudes: Floats | None = None, span: int = 0
    ) -> "Convergence":
        X, Y, N = errors.tolist()
        if amplitudes is None:
            return cls(status, X, Y, N)
        X_amplitude, Y_amplitude, N_amplitude = amplitudes.tolist()
        return cls(status, X, Y, N, X_amplitude, Y_amplitude, N_amplitude, span)

    @property
    def errors(self) -> Floats:
        return np.array([self.X_iterative, self.Y_iterative, self.N_iterative])

    @property
    def amplitudes(self) -> Floats:
        """Zero unless the flow oscillates."""
        return np.array([self.X_amplitude or 0, self.Y_amplitude or 0, self.N_amplitude or 0])


@dataclass(frozen=True)
class Propulsion:
    """All are None if no propeller turns."""

    rpm: float | None = None
    thrust: float | None = None
    wake_fraction: float | None = None


@dataclass(frozen=True)
class Flotation:
    """The hull's attitude under a free surface, and the mesh that has followed both."""

    sinkage: float = 0.0
    """At midship, m."""
    trim: float = 0.0
    """The growth of the sinkage for each metre ahead."""
    number: int = 0
    """Of the stage for which the water level was stored."""
    sliding: float = 1.0
    """The share of their move along the hull that the points have made."""
    worst_face: float = 0.0
    """The moved mesh's non-orthogonality, degrees."""
    local_froude: float = 0.0
    """The greatest depth Froude number at any place."""


@dataclass(frozen=True)
class Solution:
    set_up: SetUp
    convergence: Convergence
    propulsion: Propulsion
    iterations: int
    averaged: int
    """The last iterations, over which the saved flow has its means."""
    limit: int
    """The iterations that the study allowed."""
    ranks: int
    openfoam: str
    usage: Usage
    flotation: Flotation | None = None

    @property
    def non_orthogonality(self) -> float:
        """Of the mesh that it ended on."""
        return self.flotation.worst_face if self.flotation else self.set_up.non_orthogonality
