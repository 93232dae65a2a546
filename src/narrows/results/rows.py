"""The rows of `forces.csv`: each planned case, its outcome, and all that is derived from them."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from narrows.conventions import force_scale
from narrows.hull.model import Hull
from narrows.legacy import results as legacy
from narrows.results.case_cautions import case_cautions
from narrows.results.columns import COLUMNS
from narrows.results.extract import DAMAGE, Extract
from narrows.results.outcome import Outcome, restored
from narrows.results.squat import squat
from narrows.results.water_level import bank_columns
from narrows.study.axes import AXES, SELF_PROPELLED
from narrows.study.case import Case
from narrows.study.caution import Caution
from narrows.study.layout import Layout
from narrows.study.model import Study
from narrows.study.position import Position
from narrows.study.symmetry import is_alike_to_both_sides

Columns = dict[str, Any]


@dataclass(frozen=True)
class Row:
    columns: Columns
    """Those of `forces.csv` that are not empty."""
    cautions: list[Caution]


def case_rows(layout: Layout, record: dict[str, Any]) -> list[Columns]:
    return [row.columns for row in Table(layout, record).rows()]


@dataclass(frozen=True)
class Table:
    """Joins a record's cases to their outcomes, so that nothing stale passes for fresh."""

    layout: Layout
    record: dict[str, Any]

    @cached_property
    def study(self) -> Study:
        return Study.model_validate(self.record["study"])

    @cached_property
    def hulls(self) -> dict[str, Hull]:
        return {name: self._hull(name) for name in self.record["hulls"]}

    @cached_property
    def _hull(self) -> Callable[[str], Hull]:
        """Loads each on first use, since a hull that has not been run yet is not stored."""
        return cache(lambda name: Hull.load(self.layout.hull(self.record["hulls"][name])))

    @cached_property
    def _default(self) -> Case:
        return Case.of(self.study)

    def case(self, planned: Columns) -> Case:
        """Return the case of one of the record's rows. An axis that it lacks was at its default."""
        values = {name: planned[name] for name in AXES if name in planned}
        if values.get("rpm", 0) is None:  # the solve finds it
            values["rpm"] = SELF_PROPELLED
        return self._default.at(**values)

    def rows(self) -> list[Row]:
        return [self._row({**self._default.values, **planned}) for planned in self.record["cases"]]

    def _row(self, planned: Columns) -> Row:
        case = self.case(planned)
        extract = Extract(self.layout.extract(planned["case"]))
        columns = planned | _current_outcome(extract, planned)
        columns["self_propelled"] = case.rpm == SELF_PROPELLED
        has_forces = columns.get("Y") is not None
        cautions = self._complete(case, planned, extract, columns) if has_forces else []
        columns["warnings"] = " | ".join(caution.sentence for caution in cautions) or None
        filled = {name: columns[name] for name in COLUMNS if columns.get(name) is not None}
        return Row(filled, cautions)

    def _complete(
        self, case: Case, planned: Columns, extract: Extract, columns: Columns
    ) -> list[Caution]:
        """Add all that follows from a case's forces, and return its warnings."""
        position = Position(self.study.channel, self._hull(case.hull), case)
        cautions = []
        if legacy.is_finished_row(columns):
            columns |= legacy.renamed_columns(columns)
            said = legacy.warnings(
                columns | {"lpp": position.hull.lpp},
                time_accurate=self.study.solver.time_accurate,
                is_open=self.study.channel.open,
            )
            cautions = [Caution(code, {"text": text}) for code, text in said]
        elif isinstance(outcome := restored(columns | {"method": planned["method"]}), Outcome):
            cautions = self._derive(position, outcome, extract, columns)
        columns |= _iteration_errors(columns) | self._dimensional(position, columns)
        with suppress(*DAMAGE):
            columns |= bank_columns(extract, columns, position)
        return cautions

    def _derive(
        self, position: Position, outcome: Outcome, extract: Extract, columns: Columns
    ) -> list[Caution]:
        """Add the derived columns, and return the warnings."""
        case = position.case
        for part, kinds in outcome.measured.parts.items():
            for kind, values in kinds.items():
                columns |= {f"{load}_{part}_{kind}": values[n] for n, load in enumerate("XYN")}
        if case.rpm != SELF_PROPELLED:
            columns["rpm"] = case.rpm
        is_symmetric = case.side == 0
        is_symmetric &= is_alike_to_both_sides(self.study, case.hull, case.rpm, position.section)
        if is_symmetric:  # whatever Y' and N' it has are errors
            columns |= {f"{load}_iterative": abs(columns[load]) for load in "YN"}
        if columns["status"] == "unconverged":
            columns["reason"] = (
                "after {iterations} iterations Y' may still change by {Y_iterative:.2g} and N' by "
                "{N_iterative:.2g}; raise solver.max_iterations and run again to continue"
            ).format(**columns)
        columns["non_orthogonality"] = outcome.solution.non_orthogonality
        with suppress(*DAMAGE):  # the page names the file, and `run` makes it again
            columns |= squat(extract, position, outcome.solution.flotation)
        clearance = columns.get("keel_clearance")
        reynolds = case.speed * position.hull.lpp / self.study.water.nu
        return case_cautions(outcome, position, keel_clearance=clearance, reynolds=reynolds)

    def _dimensional(self, position: Position, columns: Columns) -> Columns:
        hull, case = position.hull, position.case
        scale = force_scale(self.study.water.rho, hull.lpp, hull.draught, case.speed)
        return {
            "force_X": columns["X"] * scale,
            "force_Y": columns["Y"] * scale,
            "moment_N": columns["N"] * scale * hull.lpp,
        }


def is_left_out(planned: Columns) -> bool:
    """Say whether a record's row failed when it was planned, as at a tide that grounds the ship."""
    return planned.get("status") == "failed"


def is_current(outcome: Columns, planned: Columns) -> bool:
    return all(outcome.get(mark) == planned.get(mark) for mark in ("inputs", "method"))


def _current_outcome(extract: Extract, planned: Columns) -> Columns:
    if is_left_out(planned):
        return {"method": None}
    outcome = extract.outcome()
    if is_current(outcome, planned):
        # In stored files `method` is a fingerprint. The column is the method's name.
        return outcome | {"method": legacy.method_name(outcome)}
    reason = "its inputs have changed since this case was run" if outcome else None
    return {"status": "pending", "reason": reason, "method": None}


def _iteration_errors(columns: Columns) -> Columns:
    """An oscillating case's iteration error is at least its amplitude (ITTC 7.5-03-01-01)."""
    return {
        f"{load}_iterative": max(columns.get(f"{load}_iterative") or 0, amplitude)
        for load in "XYN"
        if (amplitude := columns.get(f"{load}_amplitude"))
    }
