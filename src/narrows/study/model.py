"""The study file. This one model is its validator, its JSON Schema and its reference page."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, create_model, model_validator

from narrows.hull.propeller import PropellerSpec
from narrows.hull.spec import Draughts, HullSpec
from narrows.legacy.results import REFINEMENT
from narrows.model import Length, Model, Positive, PositiveLength, PositiveSpeed
from narrows.study import entries
from narrows.study.analysis import Analysis
from narrows.study.axes import AXES, Axis, Grid, Turbulence
from narrows.study.channel import Channel
from narrows.tables.experiment import ExperimentSpec
from narrows.water import (
    fresh_water_density,
    fresh_water_viscosity,
    sea_water_density,
    sea_water_viscosity,
)

NotEmpty = Field(min_length=1)


class Water(Model):
    """`water: fresh` and `water: sea` have the ITTC's properties at 15 °C. Otherwise give `kind`
    and `temperature`, or `viscosity` and `density`."""

    kind: Literal["fresh", "sea"] = "fresh"
    """`sea` is standard sea water, with a salinity of 3.5 %."""
    viscosity: Annotated[float, Field(ge=1e-8, le=1e-4)] | None = None
    """Kinematic viscosity, m²/s."""
    density: Annotated[float, Field(ge=900, le=1300)] | None = None
    """Density, kg/m³. Primed forces do not depend on it."""
    temperature: Annotated[float, Field(ge=0, le=40)] | None = None
    """Temperature, °C. Default: 15."""

    @model_validator(mode="before")
    @classmethod
    def _kind_alone(cls, given: Any) -> Any:
        if not isinstance(given, str):
            return given
        kind = given.casefold().strip().removesuffix("water").strip()
        if kind not in ("fresh", "sea"):
            raise ValueError(
                f"found '{given[:60]}'; write `fresh`, `sea`, or keys such as "
                "{kind: sea, temperature: 10}"
            )
        return {"kind": kind}

    @model_validator(mode="after")
    def _one_viscosity(self) -> Self:
        if self.viscosity is not None and self.temperature is not None:
            raise ValueError("give viscosity or temperature, not both")
        return self

    @property
    def nu(self) -> float:
        viscosity_at = sea_water_viscosity if self.kind == "sea" else fresh_water_viscosity
        return self.viscosity or viscosity_at(self._celsius)

    @property
    def rho(self) -> float:
        density_at = sea_water_density if self.kind == "sea" else fresh_water_density
        return self.density or density_at(self._celsius)

    @property
    def _celsius(self) -> float:
        return 15.0 if self.temperature is None else self.temperature


class StudyHull(HullSpec):
    """A built-in form, or a hull from a file."""

    draught: PositiveLength | Draughts | None = None  # type: ignore[assignment]
    """Draught in metres, at the size of `lpp`, or `{fore, aft}` for a trimmed ship. A form has its
    own, which follows `lpp`."""
    propeller: PropellerSpec | None = None
    """The propeller, for sweeps with `rpm`."""


class WallToWall(Model):
    """Offsets from the port wall to the starboard wall, closer together near the walls."""

    to_gap: PositiveLength
    """The gap left between hull and wall at each end, m."""
    count: Annotated[int, Field(ge=2, le=1001)] = 11
    """How many offsets. An odd count includes the centreline."""


def _sweep_key(axis: Axis) -> Any:
    values: Any = Annotated[list[axis.takes], NotEmpty]  # type: ignore[name-defined]
    kinds = values | WallToWall if axis.name == "offset" else values
    return kinds | None, Field(default=None, description=axis.meaning)


_PROGRAMME: Any = (
    Literal["mmg", "passage"] | None,
    Field(
        default=None,
        description="`mmg`: the cases that fix a manoeuvring model. `passage`: those that give "
        "the highest safe speed at each tide and offset.",
    ),
)
_WATER_LEVEL: Any = (
    Annotated[list[Length], NotEmpty] | None,
    Field(
        default=None,
        description="Tides, in place of `depth`: heights of the water above the datum, m.",
    ),
)
Sweep: Any = create_model(
    "Sweep",
    __base__=Model,
    __doc__="The product of its lists. What it leaves out comes from the top of the study.",
    **{name: _sweep_key(axis) for name, axis in AXES.items()},
    water_level=_WATER_LEVEL,
    programme=_PROGRAMME,
)


class MeshSettings(Model):
    """How meshes are made."""

    layers: Annotated[int, Field(ge=0, le=10)] = 3
    """Prism layers on hull and rudder. One more is added above a Reynolds number of 5e7."""
    shift: Length = 0.0
    """Slides the background cells against the hull, m, to measure the meshing noise."""
    reuse: bool = True
    """Turn and move one mesh for all cases of a hull and grid. `false` meshes each case anew."""


class SolverSettings(Model):
    """How the flow is solved, and when the solver stops."""

    turbulence: Turbulence = "spalart-allmaras"
    """The turbulence model. `k-omega-sst` is nearer to towing tanks in the side force."""
    algorithm: Literal["simplec", "simple"] = "simplec"
    """`simple`, with relaxation 0.3 and 0.7, is slower and more forgiving."""
    time_accurate: bool = False
    """Go on from the steady flow with pimpleFoam, and give the mean over time."""
    warm_start: bool = True
    """Start from the centreline's flow, or a coarser grid's. `false` starts from uniform flow."""
    tolerance: Annotated[float, Field(ge=0, le=0.05)] = 0.005
    """Stop when the forces are expected to change by less than this share of themselves."""
    min_iterations: Annotated[int, Field(ge=0, le=1_000_000)] = 0
    """Never stop before this iteration."""
    max_iterations: Annotated[int, Field(ge=1, le=1_000_000)] | None = None
    """Give up here. Default: 600, and more on grids finer than `coarse`."""
    wave_filter: Annotated[float, Field(ge=0.5, le=4)] = 1.0
    """Times the width of the filter that keeps short waves out of a free surface."""
    checkpoint_minutes: Positive = 10.0
    """Time between the saved flows that an interrupted solve goes on from."""
    cells_per_rank: Annotated[int, Field(ge=1000)] = 200_000
    """A case gets one MPI rank for this many cells, a base flow three, as far as cores allow."""

    def iteration_limit(self, grid: str) -> int:
        return self.max_iterations or round(600 * max(1.0, REFINEMENT[grid]))


class Cluster(Model):
    """Used with `--profile slurm`, and with any profile whose executor is not local."""

    account: str | None = None
    """The Slurm account."""
    partition: str | None = None
    """The Slurm partition."""
    setup: list[str] = Field(default=[])
    """Shell commands that load OpenFOAM in a job, such as `module load openfoam`."""
    max_ranks: Annotated[int, Field(ge=1)] = 32
    """The most MPI ranks for one case."""
    ranks_per_node: Annotated[int, Field(ge=1)] | None = None
    """A case with more ranks than this is spread over several nodes. Default: one node."""
    srun_mpi: Annotated[str, Field(pattern=r"^\w+$")] | None = None
    """The value of `srun --mpi` on several nodes. Default: `pmix` for Open MPI, else `pmi2`."""
    max_hours: Positive | None = None
    """The most time that a job asks for. Default: the limit of `partition`."""
    max_memory_gb: Positive | None = None
    """The most memory that a job asks for on a node. Default: that of `partition`'s largest."""


class Study(Model):
    """A study: hulls, a channel and the sweeps to run."""

    format: Literal[1] = 1
    """The version of this file's format."""
    title: str = "Restricted-water study"
    """The report's heading."""
    hulls: Annotated[dict[str, StudyHull], NotEmpty]
    """Hulls, by a name of your choice."""
    speed: PositiveSpeed
    """Speed through the water, m/s."""
    water: Water = Water()
    """The water's properties."""
    channel: Channel
    """The channel."""
    grid: Grid = "coarse"
    """The grid, where a sweep names none."""
    sweeps: Annotated[dict[str, Sweep], NotEmpty]
    """Sweeps, by a name of your choice. Sweeps that overlap share their cases."""
    experiments: list[ExperimentSpec] = Field(default=[])
    """Tables of captive tests, drawn beside the CFD."""
    mesh: MeshSettings = MeshSettings()
    """Mesh settings."""
    solver: SolverSettings = SolverSettings()
    """Solver settings."""
    cluster: Cluster = Cluster()
    """Slurm settings."""
    keep: Literal["all", "extracts"] = "all"
    """`extracts` drops each case's mesh and fields once it is extracted; base flows stay."""
    templates: str | None = None
    """A folder laid out like `templates/`, whose files replace ours one by one."""
    openfoam: Annotated[entries.Entries, AfterValidator(entries.check)] = Field(default={})
    """Entries to set or add in OpenFOAM's dictionaries, by each one's path in a case, such as
    `system/fvSchemes`."""
    postproc: str | None = None
    """A folder of scripts that replace or add to those in `postproc/`."""
    analysis: Analysis = Analysis()
    """Settings of the report's analyses. Changing them reruns no solver."""

    @property
    def is_passage(self) -> bool:
        """Whether a sweep has `programme: passage`."""
        return any(sweep.programme == "passage" for sweep in self.sweeps.values())

    @property
    def water_levels(self) -> list[float]:
        """The tides that its sweeps name, in metres above the datum."""
        return [level for sweep in self.sweeps.values() for level in sweep.water_level or ()]
