"""Read what the solver says of each iteration: its forces, and its residuals."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from narrows.conventions import Floats, channel_to_ship
from narrows.files import read_json, write_json
from narrows.foam.checkpoints import ADDED, FORCES, solver_folder, times_in
from narrows.foam.programs import CaseError
from narrows.foam.recipe import Recipe

_RESIDUAL = re.compile(r"Solving for (\w+), Initial residual = (\d[\d.]*(?:e[-+]\d+)?),")


@dataclass(frozen=True, eq=False)
class History:
    """One row for each iteration or time step, over all the solver's restarts."""

    times: Floats
    loads: Floats
    """X', Y' and N': the solver's own, and what a free surface adds to them."""

    def iteration_at(self, time: str) -> int:
        return int(np.searchsorted(self.times, float(time), side="right"))


def read_history(case: Path, recipe: Recipe) -> History:
    folder = solver_folder(case)
    force = _joined(folder, "force")
    moment = _joined(folder, "moment")
    count = min(len(force), len(moment))
    in_ship_axes = channel_to_ship(force[:count, 1:], recipe.case.drift)
    loads = np.column_stack([in_ship_axes[:, :2], moment[:count, 3] / recipe.hull.lpp])
    if folder != case:  # the other half adds as much resistance, and cancels the rest
        loads = loads * [2, 0, 0]
    times, added = force[:count, 0], np.zeros((count, 3))
    for start, values in sorted(read_json(case / ADDED).items(), key=lambda item: float(item[0])):
        added[times > float(start)] = values
    return History(times, loads / recipe.force_scale + added)


def add_from(case: Path, time: str, loads: list[float]) -> None:
    """Note the X', Y' and N' that the solver's forces lack after this time."""
    write_json(case / ADDED, read_json(case / ADDED) | {time: loads})


def _joined(case: Path, name: str) -> Floats:
    rows = np.empty((0, 4))
    for start in times_in(case / FORCES):
        # A second start from the same time writes force_<time>.dat beside force.dat.
        paths = (case / FORCES / start).glob(f"{name}*.dat")
        for path in sorted(paths, key=lambda path: len(path.name)):
            rows = np.vstack([rows[rows[:, 0] <= float(start)], read_totals(path.read_text())])
    return rows


def read_totals(text: str) -> Floats:
    """Return the time and the total vector in each line of a force.dat or moment.dat."""
    lines = text.replace("(", " ").replace(")", " ").split("\n")[:-1]  # the last may be torn
    rows = [line.split() for line in lines if line.strip() and not line.startswith("#")]
    if not rows:
        return np.empty((0, 4))
    header = next((line[1:].split() for line in lines if re.match(r"#\s*Time\b", line)), [])
    if "total_x" not in header:
        raise CaseError("the solver's force file has no total_x column")
    first = header.index("total_x")
    try:
        return np.array([[row[0], *row[first : first + 3]] for row in rows], dtype=float)
    except ValueError:
        raise CaseError("the solver's force file is damaged") from None


def read_residuals(log: Path, times: Floats) -> dict[str, Floats]:
    """Return each field's first initial residual at these times; NaN where it has none."""
    rows = {time: row for row, time in enumerate(times.tolist())}
    residuals: dict[str, Floats] = {}
    # A restart repeats some iterations, and its values replace those before it.
    _, *steps = re.split(r"\nTime = ([\d.]+)", log.read_text(errors="replace"))
    for time, text in zip(map(float, steps[::2]), steps[1::2], strict=True):
        if time not in rows:
            continue
        for field, value in reversed(_RESIDUAL.findall(text)):
            column = residuals.setdefault(f"residual_{field}", np.full(len(times), np.nan))
            column[rows[time]] = float(value)
    return dict(reversed(residuals.items()))
