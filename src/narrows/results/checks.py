"""A claim about some cases, judged against the numerical uncertainty of what it claims."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from narrows.results.families import LOADS, loads
from narrows.results.grid_convergence import CAUTIOUS
from narrows.results.uncertainty import cell_sizes, verify_series

AGREES, DIFFERS, UNRESOLVED = "agrees", "differs", "not resolved"
ONE_GRID = "one grid: not known"
_COUNTS = {2: "two", 3: "three", 4: "four", 5: "five"}

Place = tuple[str, float, float, float]
"""Hull, drift, width and offset."""


@dataclass(frozen=True)
class Estimate:
    value: float = math.nan
    uncertainty: float = math.nan
    """With the grid's part, and NaN if that is not known."""
    basis: str = "cases missing"
    iterative: float = math.nan
    """The part of the uncertainty that one grid shows."""

    @property
    def knows_the_grid(self) -> bool:
        return math.isfinite(self.uncertainty)

    @property
    def margin(self) -> float:
        """The uncertainty or, where the grid's part is not known, the iteration error."""
        return self.uncertainty if self.knows_the_grid else self.iterative


@dataclass(frozen=True)
class Check:
    """The claim that an estimate lies between `low` and `high`."""

    subject: str
    estimate: Estimate
    low: float = -math.inf
    high: float = math.inf
    spec: str = "+.2%"
    """How its numbers are printed."""

    @property
    def verdict(self) -> str:
        return self._judged(self.estimate.uncertainty)

    @property
    def on_this_grid(self) -> str:
        """The verdict if the grid had no error: an indication, where that error is not known."""
        return self._judged(self.estimate.iterative)

    def _judged(self, margin: float) -> str:
        value = self.estimate.value
        if self.low < value - margin and value + margin < self.high:
            return AGREES
        return DIFFERS if value + margin < self.low or value - margin > self.high else UNRESOLVED


def overall(each: Iterable[str]) -> str:
    """One check that differs is enough to differ; to agree takes them all."""
    verdicts = set(each)
    return DIFFERS if DIFFERS in verdicts else AGREES if verdicts == {AGREES} else UNRESOLVED


class Cases:
    """The results of one set-up, judged on one grid with the others' help."""

    def __init__(self, forces: pd.DataFrame, grid: str) -> None:
        self.grid = grid
        table = loads(forces)
        self.planned = table[table["grid"] == grid]
        self._rows: dict[str, dict[Place, Any]] = {}
        # Hulls differ in length, so each one's cells are measured against its own on this grid.
        unit = table["hull"].map(self.planned.groupby("hull")["cell_size"].mean())
        self._sizes = (table["cell_size"] / unit).groupby(table["grid"]).mean().to_dict()
        for row in table.dropna(subset=list(LOADS)).itertuples():
            self._rows.setdefault(row.grid, {})[row.hull, row.drift, row.width, row.offset] = row

    def row(self, place: Place, grid: str | None = None) -> Any:
        return self._rows.get(grid or self.grid, {}).get(place)

    def estimate(self, formula: Callable[..., float], *forces: tuple[str, Place]) -> Estimate:
        """Return a function of some forces, each named by its load and place.

        A hull with one grid borrows the uncertainty of the same quantity on a hull with more.
        """
        own, hulls = self._estimate(formula, *forces), {place[0] for _, place in forces}
        if own.basis == ONE_GRID and len(hulls) == 1:
            for other in self.planned["hull"].unique():
                alike = ((load, (other, *place[1:])) for load, place in forces)
                if (lender := self._estimate(formula, *alike)).knows_the_grid:
                    margin = math.hypot(own.iterative, lender.uncertainty)
                    return Estimate(own.value, margin, f"borrowed from {other}", own.iterative)
        return own

    def _estimate(self, formula: Callable[..., float], *forces: tuple[str, Place]) -> Estimate:
        def on(grid: str) -> tuple[float, float] | None:
            rows = [(load, self.row(place, grid)) for load, place in forces]
            if any(row is None for _, row in rows):
                return None
            inputs = [getattr(row, load) for load, row in rows]
            value, shifts = formula(*inputs), []
            for n, (load, row) in enumerate(rows):
                moved = inputs[n] + getattr(row, f"{load}_iterative")
                shifts.append(formula(*inputs[:n], moved, *inputs[n + 1 :]) - value)
            return value, math.hypot(*shifts)

        return self.across_grids(on)

    def across_grids(self, on: Callable[[str], tuple[float, float] | None]) -> Estimate:
        """Return the estimate of a quantity, given its value and iteration error on any grid."""
        found = {grid: pair for grid in self._rows if (pair := on(grid))}
        if self.grid not in found:
            return Estimate()
        value, error = found[self.grid]
        if len(found) == 1:
            return Estimate(value, math.nan, ONE_GRID, error)
        grids, (values, errors) = list(found), zip(*found.values(), strict=True)
        sizes = cell_sizes(grids, [self._sizes[grid] for grid in grids])
        basis, band = f"{_COUNTS.get(len(grids), len(grids))} grids", math.nan
        if verified := verify_series(values, errors, sizes):
            basis += f", {verified.convergence}"
            band = verified.uncertainties[grids.index(self.grid)]
        if math.isnan(band):  # a claim may still be far beyond anything that the grids disagree by
            basis, band = f"{basis}: 3 × range", CAUTIOUS * (max(values) - min(values))
        return Estimate(value, math.hypot(error, band), basis, error)
