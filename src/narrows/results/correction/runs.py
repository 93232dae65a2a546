"""Correcting the runs of a table to open water, for `narrows correct` and `fit --blockage`."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from narrows.errors import InputError
from narrows.hull.model import Hull
from narrows.remarks import Remarks
from narrows.results.channel_sizes import ample
from narrows.results.correction.cases import (
    Cases,
    Choice,
    cases_for,
    chosen_hull,
    stands_for_open_water,
)
from narrows.results.correction.effect import LOADS, ChannelEffect
from narrows.results.correction.missing import sweeps_to_add
from narrows.results.correction.values import corrected_run
from narrows.results.store import Results, open_results
from narrows.study.axes import AXES
from narrows.study.model import REFINEMENT
from narrows.tables.captive.conditions import settings
from narrows.tables.table import line_ranges

MAX_RUNS = 2000
GREATEST_DRIFT = 45.0  # degrees; no study goes beyond
SAME_SPEED = 0.1
_PLACE = ["drift", "offset", "nearness"]


@dataclass(frozen=True, eq=False)
class Corrector:
    """A study whose results correct the runs of a model of its hull."""

    results: Results
    folder: Path
    choice: Choice
    model_lpp: float | None
    needs_open_water: bool = True
    """If not, any wider channel serves as the reference, with a warning."""

    @classmethod
    def open(
        cls, folder: Path, choice: Choice, model_lpp: float | None, needs_open_water: bool = True
    ) -> "Corrector":
        results = open_results(folder)
        choice = replace(choice, hull=chosen_hull(results, choice, str(folder)))
        return cls(results, folder, choice, model_lpp, needs_open_water)

    @property
    def hull(self) -> Hull:
        return self.results.hulls[str(self.choice.hull)]

    @property
    def size(self) -> float:
        """The study's hull over the tested model."""
        return self.hull.lpp / (self.model_lpp or self.hull.lpp)

    def correct(self, runs: pd.DataFrame, place: str, said: Remarks) -> pd.DataFrame:
        """Return runs in which `Y` is corrected, beside `Y_measured`, `Y_correction` and
        `Y_uncertainty`; and likewise N, and X if it was measured.

        The runs have `line`, `drift`, `offset` and `width`, and may have `depth` and `speed`.
        """
        if len(runs) > MAX_RUNS:
            raise InputError(f"{place}: {len(runs):,} runs to correct; the limit is {MAX_RUNS:,}")
        _refuse(runs, runs["drift"].abs() > GREATEST_DRIFT, place, "no study goes beyond 45°")
        _refuse(runs, runs["offset"].isna(), place, "the offset is missing")
        _refuse(runs, runs["width"].isna(), place, "the width is missing")
        channels = runs.reindex(columns=["width", "depth"]).astype(float).apply(settings)
        parts = []
        for (width, depth), channel in channels.groupby(["width", "depth"], dropna=False):
            parts.append(self._in_one_channel(runs.loc[channel.index], width, depth, place, said))
        return pd.concat(parts).sort_index()

    def _in_one_channel(
        self, runs: pd.DataFrame, width: float, depth: float, place: str, said: Remarks
    ) -> pd.DataFrame:
        scaled = runs.filter(["line", "drift"]).assign(offset=runs["offset"] * self.size)
        if "speed" in runs:
            scaled["speed"] = runs["speed"] * np.sqrt(self.size)
        own_depth = None if np.isnan(depth) else depth * self.size
        cases = cases_for(
            self.results, self.choice, scaled, width * self.size, own_depth, str(self.folder)
        )
        walls = next(iter(cases.effects.values())).walls
        places = list(zip(scaled["drift"], scaled["offset"], strict=True))
        touching = np.array([min(*walls.gaps(b, y), *walls.gaps(b, 0.0)) <= 0 for b, y in places])
        cause = f"the model would touch a wall; check the width ({width:g} m), --lpp and the offset"
        _refuse(runs, touching, place, cause)
        scaled["nearness"] = [walls.nearness(*where) for where in places]
        grid = self._grid(cases, scaled, place)
        effects = _with_same_reference(cases.effects, grid)

        measured = runs.reindex(columns=LOADS).to_numpy(float)
        stated = runs.reindex(columns=[f"{load}_uncertainty" for load in LOADS]).to_numpy(float)
        found = [
            corrected_run(measured[row], stated[row], tuple(where), effects, grid)
            for row, where in enumerate(scaled[_PLACE].to_numpy(float))
        ]
        columns = {}
        for index, load in enumerate(LOADS):
            if load in runs:
                values = np.array([run.values[index] for run in found])
                columns[f"{load}_measured"] = runs[load]
                columns[f"{load}_correction"] = values - runs[load]
                columns[load] = values
                columns[f"{load}_uncertainty"] = [run.uncertainty[index] for run in found]
        has_grid_part = np.array([run.has_grid_uncertainty for run in found])
        self._remark(cases, grid, scaled.assign(has_grid_part=has_grid_part), said)
        return runs.drop(columns=list(columns), errors="ignore").assign(**columns)

    def _grid(self, cases: Cases, runs: pd.DataFrame, place: str) -> str:
        """Return the grid that covers all the runs with the most cases; of equals, the finest."""
        covered = {grid: self._covered(effect, runs) for grid, effect in cases.effects.items()}

        def merit(grid: str) -> tuple[int, int, float]:
            return int(covered[grid].sum()), len(cases.effects[grid].channel), REFINEMENT[grid]

        grid = max(covered, key=merit)
        if covered[grid].all():
            return grid
        outside, effect = runs[~covered[grid]], cases.effects[grid]
        has_wall_effect = [effect.has_wall_effect(*where) for where in outside[_PLACE].to_numpy()]
        outside = outside.assign(has_wall_effect=has_wall_effect)
        raise InputError(
            f"{place}: the runs on lines {line_ranges(outside['line'].tolist())} are outside the "
            f"study in {self.folder}: {self._cause(cases, effect, outside)}. Add this under "
            "`sweeps:` in its file, and run it again:\n"
            + sweeps_to_add(self.results.study, cases, grid, outside)
        )

    def _covered(self, effect: ChannelEffect, runs: pd.DataFrame) -> np.ndarray:
        is_wider = effect.open_water["width"].max() > effect.channel["width"].max()
        has_reference = stands_for_open_water(effect) or (is_wider and not self.needs_open_water)
        return np.array([has_reference and effect.covers(*at) for at in runs[_PLACE].to_numpy()])

    def _cause(self, cases: Cases, effect: ChannelEffect, outside: pd.DataFrame) -> str:
        if not cases.widths:
            return f"it has no case at the test's depth, {cases.setup['depth'] / self.size:.4g} m"
        if cases.width not in cases.widths:
            listed = ", ".join(f"{width / self.size:.4g} m" for width in cases.widths)
            return f"none of its widths is the test's; at the model's size they are {listed}"
        if not stands_for_open_water(effect):
            least = ample("width", self.hull) / self.hull.lpp
            return f"it has no channel about {least:.0f} Lpp wide or more, to stand for open water"
        if not all(map(effect.covers_drift, outside["drift"])):
            return "it lacks their drift in the test's channel or in the widest"
        return "it has no cases as far from the centreline at or around their drift"

    def _remark(self, cases: Cases, grid: str, runs: pd.DataFrame, said: Remarks) -> None:
        effect, setup = cases.effects[grid], cases.setup
        reference = effect.open_water["width"].max()
        said.notes.append(
            f"Corrected from a width of {cases.width / self.size:.4g} m to one of "
            f"{reference / self.size:.4g} m ({reference / self.hull.lpp:.3g} Lpp), both "
            f"{setup['depth'] / self.size:.4g} m deep, with the cases of {setup['hull']} on the "
            f"{grid} grid: {AXES['turbulence'].describe(setup['turbulence'])}, "
            f"{setup['walls']} walls."
        )
        if self.model_lpp is None:
            said.notes.append(
                f"Took the model to have the hull's length, {self.hull.lpp:g} m; if not, set --lpp."
            )
        if self.hull.stand_in:
            said.notes.append(self.hull.stand_in)
        if cases.is_mirrored and not cases.is_symmetric:
            said.notes.append(
                "Mirror images of the cases fill in the other side, although a propeller or the "
                "study's own templates may make the two sides differ."
            )
        if not stands_for_open_water(effect):
            said.warnings.append(
                f"{self.folder}: the widest channel is only {reference / self.hull.lpp:.3g} Lpp "
                "wide, so the corrected forces are not those of open water"
            )
        if not runs["has_grid_part"].all():
            lines = line_ranges(runs.loc[~runs["has_grid_part"], "line"].tolist())
            said.warnings.append(
                f"{self.folder}: only the {grid} grid is used for the runs on lines {lines}, so "
                "their uncertainty leaves out the grid's error; add a second grid to the study"
            )
        if "speed" in runs and ((runs["speed"] / setup["speed"] - 1).abs() > SAME_SPEED).any():
            said.warnings.append(
                f"{self.folder}: the Froude number of some runs differs from the study's by more "
                f"than {SAME_SPEED:.0%}; at the model's size the study's speed is "
                f"{setup['speed'] / np.sqrt(self.size):.3g} m/s"
            )


def _with_same_reference(effects: dict[str, ChannelEffect], grid: str) -> dict[str, ChannelEffect]:
    reference = effects[grid].open_water["width"].max()
    return {
        name: own for name, own in effects.items() if own.open_water["width"].max() == reference
    }


def _refuse(runs: pd.DataFrame, wrong: np.ndarray | pd.Series, place: str, cause: str) -> None:
    if wrong.any():
        lines = line_ranges(runs.loc[wrong, "line"].tolist())
        raise InputError(f"{place}: the runs on lines {lines} cannot be corrected: {cause}")
