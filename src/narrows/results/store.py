"""Open a results folder. Needs neither OpenFOAM, the study file nor any volume field."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from narrows.errors import InputError
from narrows.foam.recipe import Recipe
from narrows.hull.model import Hull
from narrows.results.case import CaseResult
from narrows.results.case_cautions import two_states_warnings
from narrows.results.columns import COLUMNS, TRUSTED
from narrows.results.families import as_asked
from narrows.results.lookup import find_case
from narrows.results.rows import Table
from narrows.results.two_states import flow_asymmetry
from narrows.study.axes import AXES
from narrows.study.case import Case
from narrows.study.caution import Caution
from narrows.study.layout import Layout
from narrows.study.model import Study
from narrows.study.record import read_record
from narrows.tables.experiment import ExperimentSpec

INTERNAL = {"internal": True}  # marks a field that is no part of the public interface


@dataclass(frozen=True)
class Experiment:
    """The oblique-towing runs of one entry of `experiments`, in our conventions."""

    spec: ExperimentSpec
    hull: str
    label: str
    runs: pd.DataFrame
    reynolds: float | None
    rudder: bool | None
    propeller: bool | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    in_waterway: pd.DataFrame
    """The runs of sinkage and bank forces, each at its own speed, depth and offset."""
    gauges: pd.DataFrame
    """The samples of wave gauges, as `GaugeRecord` has them."""


def _warn(path: Path) -> None:
    warnings.warn(f"{path}: this file is missing or damaged", stacklevel=4)


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """A study as it was run, with its results. `narrows.open_results` returns it."""

    forces: pd.DataFrame
    """`forces.csv` as a DataFrame, with a row for every case, even if it gave no result."""
    hulls: dict[str, Hull]
    """The hulls by their names in the study, as `narrows.read_hull` returns them."""
    study: Study
    """The study file's keys as attributes, such as `study.analysis.wall_tolerance`."""
    warnings: tuple[str, ...]
    """Warnings about the study as a whole. Those about one case are in its row."""

    layout: Layout = field(metadata=INTERNAL)
    study_file: str = field(metadata=INTERNAL)
    versions: dict[str, str] = field(metadata=INTERNAL)
    experiments: tuple[Experiment, ...] = field(metadata=INTERNAL)
    cautions: dict[str, list[Caution]] = field(default_factory=dict, metadata=INTERNAL)
    rows: list[dict[str, Any]] = field(default_factory=list, metadata=INTERNAL)
    survey: str = field(default="", metadata=INTERNAL)
    on_lost_file: Callable[[Path], None] = field(default=_warn, metadata=INTERNAL)

    def __repr__(self) -> str:
        return f"<Results in {self.layout.root}: {len(self.trusted)} of {len(self.forces)} cases>"

    @property
    def trusted(self) -> pd.DataFrame:
        """The rows of `forces` that are results: `converged` or `oscillating`."""
        return self.forces[self.forces["status"].isin(TRUSTED)]

    def case(self, name: str | None = None, **axes: Any) -> CaseResult:
        """Return a case's history and surfaces, given its name or its axes.

        Parameters
        ----------
        name
            A value of the column `case` in `forces`.
        axes
            In its place, the values of as many axes as tell the case from the others.

        Returns
        -------
        CaseResult

        Examples
        --------
        >>> results.case(drift=12, width=2).row["Y"]
        """
        try:
            index = find_case(self.forces, name, axes)
        except InputError as error:
            raise InputError(f"{self.layout.root}: {error}") from None
        asked = as_asked(self.forces.iloc[[index]]).iloc[0]
        case = Case.of(self.study, **{axis: asked[axis] for axis in AXES})
        recipe = Recipe(self.study, self.hulls[case.hull], case, templates={})
        return CaseResult(self.forces.iloc[index], self.layout, recipe, self.on_lost_file)


def open_results(folder: str | Path) -> Results:
    """Open the results of a study. This needs no OpenFOAM, and writes nothing.

    Parameters
    ----------
    folder
        A results folder, of this release or an earlier one.

    Returns
    -------
    Results

    Examples
    --------
    >>> results = narrows.open_results("results/demo")
    >>> results.trusted.query("offset == 0")[["drift", "width", "Y", "N"]]
    >>> case = results.case(results.trusted["case"].iloc[0])
    >>> case.history.plot("iteration", "Y")
    >>> case.hull.plot(scalars="cp")
    """
    layout = Layout(Path(folder))
    return results_of(layout, read_record(layout))


def results_of(layout: Layout, record: dict[str, Any]) -> Results:
    table = Table(layout, record)
    study, hulls, solved = table.study, table.hulls, table.rows()
    rows, centre = [dict(row.columns) for row in solved], Case.of(study).offset
    for row in rows:
        lpp = hulls[row["hull"]].lpp
        row["from_centre"] = (row["offset"] - centre) / lpp
        row["open_water"] = study.channel.is_open_water(row["width"], row["walls"], lpp)
    forces = pd.DataFrame(rows, columns=list(COLUMNS))
    for index, size in flow_asymmetry(forces, study).items():
        forces.loc[index, "flow_asymmetry"] = size
        solved[index].columns["flow_asymmetry"] = size
    return Results(
        layout=layout,
        study=study,
        study_file=record["study_file"],
        versions=record["versions"],
        survey=record.get("survey", ""),
        hulls=hulls,
        experiments=tuple(map(_experiment, record["experiments"])),
        warnings=(*record["warnings"], *two_states_warnings(row.columns for row in solved)),
        cautions={row.columns["case"]: row.cautions for row in solved},
        rows=[row.columns for row in solved],
        forces=forces,
    )


def _experiment(stored: dict[str, Any]) -> Experiment:
    restored = {
        "spec": ExperimentSpec.model_validate(stored["spec"]),
        "runs": pd.DataFrame(stored["runs"]),
        "in_waterway": pd.DataFrame(stored.get("in_waterway", {})),
        "gauges": pd.DataFrame(stored.get("gauges", {})),
        "notes": tuple(stored["notes"]),
        "warnings": tuple(stored["warnings"]),
    }
    return Experiment(**{**stored, **restored})
