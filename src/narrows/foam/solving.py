"""Run simpleFoam from the last checkpoint until the forces settle."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from narrows.conventions import Floats
from narrows.files import copy_file
from narrows.foam import checkpoints
from narrows.foam.history import FORCES, primed_history
from narrows.foam.programs import CaseError, KilledError, Runner
from narrows.foam.recipe import SAFE_PATIENCE, Numerics, Recipe
from narrows.foam.stop_rule import (
    COLD_START_BLOCKS,
    Verdict,
    block_length,
    flip_fault,
    has_diverged,
    judge,
)
from narrows.study.model import REFINEMENT

SURFACE_FIELDS = ("wallShearStress", "yPlus")
STOP_DELAY = 2  # iterations between asking the solver to stop and its last one


class DivergedError(CaseError):
    """The flow blew up. Safer numerics may help."""


class FlippingError(CaseError):
    """The forces alternate between iterations. Damping the turbulence may help."""


class NotStartedError(CaseError):
    """The solver failed before its first iteration, for a fault of the files or of MPI."""


@dataclass(frozen=True)
class Solution:
    iterations: int
    verdict: Verdict
    flip: str | None
    """A flip that damping did not calm."""


def start_from(base: Path, case: Path, recipe: Recipe) -> bool:
    """Take the base flow as the start, if there is one. The meshes share their cell numbers."""
    iteration = checkpoints.latest_whole([base], recipe.fields)
    if iteration:
        # Not the fluxes, which belong to the old face areas; the solver makes new ones from U.
        for name in recipe.fields:
            copy_file(base / str(iteration) / name, case / "0" / name)
    return bool(iteration)


def solve(
    case: Path,
    recipe: Recipe,
    runner: Runner,
    *,
    ranks: int,
    numerics: Numerics,
    cold: bool,
    report: Callable[[Floats], None],
) -> Solution:
    """Solve, going on from the last whole checkpoint. `report` is shown the history as it grows."""
    fields = (*recipe.fields, "phi")
    start = _gather(case, fields, runner)
    checkpoints.keep_only(case, start)
    (case / "stop").unlink(missing_ok=True)
    system = [name for name in recipe.flow_files if name.startswith("system/")]
    recipe.render(case, system, numerics=numerics, ranks=ranks)
    if ranks > 1:
        # Copied, since making links changes folder, which fails under a path with spaces.
        runner.run(case, "decomposePar", "-copyUniform", "-time", str(start))

    watcher = _Watcher(case, recipe, start, report, numerics=numerics, cold=cold)
    try:
        runner.run(case, "simpleFoam", ranks=ranks, append=start > 0, watch=watcher.look)
    except (KilledError, DivergedError, FlippingError):
        raise
    except CaseError as error:
        if watcher.seen == start and "floating point" not in str(error):
            raise NotStartedError(str(error)) from None
        raise DivergedError(str(error)) from None
    finally:
        (case / "stop").unlink(missing_ok=True)

    last = _gather(case, (*fields, *SURFACE_FIELDS), runner)
    if watcher.verdict is None or last < watcher.seen:
        raise CaseError("simpleFoam ended without writing its last flow (see log.simpleFoam)")
    checkpoints.keep_only(case, last)
    return Solution(last, watcher.verdict, watcher.flip)


def _gather(case: Path, fields: tuple[str, ...], runner: Runner) -> int:
    """Join the ranks' last whole checkpoint, if it is the newest, and return its iteration."""
    joined = checkpoints.latest_whole([case], fields)
    split = checkpoints.latest_whole(checkpoints.rank_folders(case), fields)
    if split > joined:
        runner.run(case, "reconstructPar", "-time", str(split))
        return checkpoints.latest_whole([case], fields)
    return joined


class _Watcher:
    """Applies the stop rule to each new iteration while the solver runs."""

    def __init__(
        self,
        case: Path,
        recipe: Recipe,
        start: int,
        report: Callable[[Floats], None],
        *,
        numerics: Numerics,
        cold: bool,
    ) -> None:
        self.case, self.recipe, self.report = case, recipe, report
        self.file = case / FORCES / str(start) / "moment.dat"
        self.size = 0
        self.seen = start
        self.verdict: Verdict | None = None
        self.flip: str | None = None
        self.settings = recipe.study.solver
        self.standard = numerics == "standard"
        patience = 1 if self.standard and self.settings.algorithm == "simplec" else SAFE_PATIENCE
        self.block = patience * block_length(REFINEMENT[recipe.case.grid])
        self.least = max(self.settings.min_iterations, COLD_START_BLOCKS * self.block * cold)
        self.limit = recipe.max_iterations * (1 if self.settings.max_iterations else patience)

    def look(self) -> None:
        size = self.file.stat().st_size if self.file.exists() else 0
        if self.verdict or size == self.size:
            return
        self.size = size
        loads = primed_history(self.case, self.recipe)
        if len(loads) <= self.seen:
            return
        self.seen = len(loads)
        if has_diverged(loads, self.block):
            raise DivergedError(f"the forces diverged at iteration {self.seen}")
        self.report(loads)
        verdict = judge(loads, self.settings.tolerance, self.block)
        self.flip = None if verdict.status == "converged" else flip_fault(loads, self.block)
        if self.flip and self.standard:
            raise FlippingError(self.flip)
        last = self.seen + STOP_DELAY
        settled = verdict.status != "unconverged" and last >= self.least
        if settled or last >= self.limit:
            self.verdict = verdict
            (self.case / "stop").touch()
