"""Run the solver for one stage, from the last checkpoint until the forces settle."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from narrows.conventions import Floats
from narrows.foam import checkpoints, pseudo_time
from narrows.foam.half_case import HalfCase
from narrows.foam.history import History, read_history, read_residuals
from narrows.foam.programs import CaseError, KilledError, Runner
from narrows.foam.recipe import SAFE_PATIENCE, Recipe
from narrows.foam.solution import Convergence, Numerics
from narrows.foam.stages import Flow, Stage
from narrows.foam.stop_rule import COLD_START_BLOCKS, StopRule, block_length, has_diverged
from narrows.mesh.core import FINENESS

SURFACE_FIELDS = ("wallShearStress", "yPlus")
STOP_DELAY = 2  # iterations between asking the solver to stop and its last one
ROUGH_TOLERANCES = 4


class DivergedError(CaseError):
    """The flow blew up. Safer numerics may help."""


class NotStartedError(CaseError):
    """The solver failed before its first iteration, for a fault of the files or of MPI."""


@dataclass(frozen=True)
class Solver:
    case: Path
    recipe: Recipe
    runner: Runner
    ranks: int
    numerics: Numerics
    report: Callable[[Floats], None]
    """It is shown the history of the loads as that grows."""

    @cached_property
    def folder(self) -> Path:
        return checkpoints.solver_folder(self.case)

    @cached_property
    def half(self) -> HalfCase | None:
        return HalfCase(self.case, self.recipe) if checkpoints.has_half(self.case) else None

    @cached_property
    def _rates(self) -> Floats:
        rates = pseudo_time.rates(self.case, self.recipe)
        return rates[self.half.addressing.cells] if self.half else rates

    def run(self, stage: Stage) -> Flow:
        """Solve a stage, from its last whole checkpoint if it was interrupted."""
        flow = self._solve(stage)
        if self.half:
            self.half.mirror_flow(flow.time, (*self.recipe.fields, "phi", *SURFACE_FIELDS))
        return flow

    def _solve(self, stage: Stage) -> Flow:
        fields = (*self.recipe.fields, "phi")
        start = self._gather(fields)
        reached = self._iteration_at(start)
        if stage.average_over and stage.before and reached > stage.first:  # written at its end only
            return Flow(stage, start, reached, stage.before)
        checkpoints.keep_only(self.folder, start)
        self._set_up(stage, start)
        watcher = _Watcher(self, stage, start, reached)
        self._iterate(stage, watcher, append=reached > 0)
        end = self._gather((*fields, *SURFACE_FIELDS))
        last = self._iteration_at(end)
        convergence = stage.before if stage.average_over else watcher.convergence
        if last < watcher.seen or convergence is None:
            raise CaseError("the solver ended without writing its last flow (see log.simpleFoam)")
        checkpoints.keep_only(self.folder, end)
        return Flow(stage, end, last, convergence)

    def _set_up(self, stage: Stage, start: str) -> None:
        recipe = self.recipe
        time_step = recipe.time_step if stage.time_accurate else None
        # narrows stops the solver itself, unless it averages: reaching endTime writes no fields.
        steps = stage.average_over or 100 * recipe.max_iterations + 1000
        body_forces = stage.body_forces
        if self.half:
            self.half.follow_whole(start)
            body_forces = self.half.own_body_forces(body_forces)
        recipe.render(
            self.folder,
            [name for name in recipe.flow_files if not name.startswith("0/")],
            numerics=self.numerics,
            ranks=self.ranks,
            time_step=time_step,
            body_forces=body_forces,
            averaging=bool(stage.average_over),
            end_iteration=stage.first + steps,
            end_time=float(start) + steps * (time_step or 1),
        )
        pseudo_time.write_rates(self.folder, start, recipe, self._rates)
        if self.ranks > 1:
            # Copied, since making links changes folder, which fails under a path with spaces.
            self.runner.run(self.case, "decomposePar", *self._place, "-copyUniform", "-time", start)

    def _iterate(self, stage: Stage, watcher: "_Watcher", *, append: bool) -> None:
        seen_before = watcher.seen
        watcher.stop_file.unlink(missing_ok=True)
        try:
            self.runner.run(
                self.case,
                "pimpleFoam" if stage.time_accurate else "simpleFoam",
                *self._place,
                ranks=self.ranks,
                log_name="simpleFoam",  # one log holds every iteration's residuals
                append=append,
                watch=watcher.look,
            )
        except (KilledError, DivergedError):
            raise
        except CaseError as error:
            if watcher.seen == seen_before and "floating point" not in str(error):
                raise NotStartedError(str(error)) from None
            raise DivergedError(str(error)) from None
        finally:
            watcher.stop_file.unlink(missing_ok=True)

    @property
    def _place(self) -> tuple[str, ...]:
        """The arguments that send a program to the half. Its log stays in the case's folder."""
        return ("-case", checkpoints.HALF) if self.half else ()

    def _gather(self, fields: tuple[str, ...]) -> str:
        """Join the ranks' last whole checkpoint, if it is the newest, and return the newest."""
        joined = checkpoints.latest_whole([self.folder], fields)
        split = checkpoints.latest_whole(checkpoints.rank_folders(self.folder), fields)
        if float(split) > float(joined):
            self.runner.run(self.case, "reconstructPar", *self._place, "-time", split)
            return checkpoints.latest_whole([self.folder], fields)
        return joined

    def _iteration_at(self, time: str) -> int:
        return read_history(self.case, self.recipe).iteration_at(time)


class _Watcher:
    """Applies the stop rule to each new iteration while the solver runs."""

    def __init__(self, solver: Solver, stage: Stage, start: str, reached: int) -> None:
        self.solver = solver
        self.stage = stage
        self.stop_file = solver.folder / "stop"
        self.moments = solver.folder / checkpoints.FORCES / start / "moment.dat"
        self.size = 0
        self.seen = self.next_look = reached
        self.convergence: Convergence | None = None

        recipe, settings = solver.recipe, solver.recipe.study.solver
        is_quick = solver.numerics == "standard" and settings.algorithm == "simplec"
        patience = 1 if is_quick and not stage.time_accurate else SAFE_PATIENCE
        self.block = patience * block_length(FINENESS[recipe.case.grid])
        cold_start = COLD_START_BLOCKS * self.block
        self.rule = StopRule(
            tolerance=settings.tolerance * (ROUGH_TOLERANCES if stage.rough else 1),
            block=self.block,
            drift=recipe.case.drift,
            yaw_rate=recipe.case.yaw_rate,
            earlier=stage.before,
            is_later_stage=stage.number > 0,
        )
        self.least = max(settings.min_iterations, cold_start if stage.cold else 0)
        most = settings.max_iterations or patience * recipe.max_iterations
        self.limit = stage.first + (min(most, cold_start) if stage.rough else most)
        if stage.blocks:
            self.limit = stage.first + stage.blocks * self.block

    def look(self) -> None:
        size = self.moments.stat().st_size if self.moments.exists() else 0
        if self.convergence or size == self.size:
            return
        self.size = size
        recipe = self.solver.recipe
        history = read_history(self.solver.case, recipe)
        loads = history.loads
        if len(loads) <= self.seen:
            return
        self.seen = len(loads)
        if has_diverged(loads, self.block):
            raise DivergedError(f"the forces diverged at iteration {self.seen}")
        self.solver.report(loads)
        if self.stage.average_over or self.seen < self.next_look:
            return
        # Searching a long history for cycles takes longer than an iteration of a small mesh.
        self.next_look = self.seen + (self.seen - self.stage.first) // 60
        judged = loads[self.stage.first :]
        if recipe.is_symmetric:  # on a whole mesh too, there is no Y' or N' to wait for
            judged = judged * [1, 0, 0]
        convergence = self.rule.judge(judged, self._residuals(history))
        last = self.seen + STOP_DELAY
        if last >= self.limit or (convergence.status != "unconverged" and last >= self.least):
            self.convergence = convergence
            self.stop_file.touch()

    def _residuals(self, history: History) -> Floats | None:
        if self.stage.time_accurate:
            return None
        times = history.times[self.stage.first :]
        residuals = read_residuals(self.solver.case / "log.simpleFoam", times).get("residual_p")
        # mpirun passes the log on a little later than the forces are written.
        return None if residuals is None else residuals[np.isfinite(residuals)]
