"""The rule `solve_case`: take a case from a mesh to its flow, going on from where it stopped."""

from dataclasses import dataclass, replace

from narrows import stored
from narrows.conventions import Floats
from narrows.files import read_json
from narrows.foam import checkpoints, meshing, stages
from narrows.foam.controllers import controllers_for
from narrows.foam.controllers.propeller import propulsion
from narrows.foam.programs import CaseError, usage
from narrows.foam.solution import SetUp, Solution
from narrows.foam.solver import DivergedError, NotStartedError, Solver
from narrows.foam.stages import Flow, Stage
from narrows.study.caution import Caution
from narrows.sweep.jobs.set_up import CaseSetUp
from narrows.sweep.jobs.task import Task
from narrows.sweep.outputs import remove_earlier


@dataclass(frozen=True)
class State:
    """How far a solve has come. An interrupted one goes on from here."""

    method: str
    rendered: list[str]
    """The dictionaries that were written, which a solve with other templates must remove."""
    set_up: SetUp
    stage: Stage | None = None


def run(task: Task) -> None:
    remove_earlier(task.output)
    stored.save(task.output, _Solve(task).solution())


class _Solve:
    state: State

    def __init__(self, task: Task) -> None:
        assert task.job.origin is not None
        self.task = task
        self.recipe = task.recipe
        self.folder = task.output.parent
        self.state_file = self.folder / "state.json"
        self.ranks = task.ranks
        self.case = CaseSetUp(task)
        self.source = self.case.source_of_controllers()  # first, since it may refuse the case
        state: State | None = stored.load(self.state_file, State)
        afresh = task.job.is_forced and task.job.is_finished and task.attempt == 1
        method = task.job.origin.method
        if afresh or not state or state.method != method or not meshing.has_mesh(self.folder):
            state = self._prepare(method)
        self.recipe = replace(self.recipe, calibrated_speed=state.set_up.inlet_speed)
        self._remember(state)

    def solution(self) -> Solution:
        flow = self._solve_or_recover()
        return Solution(
            set_up=self.state.set_up,
            convergence=flow.convergence,
            propulsion=propulsion(flow.stage.propeller, self.recipe),
            iterations=flow.iteration,
            averaged=flow.stage.average_over,
            limit=self.recipe.max_iterations,
            ranks=self.ranks,
            openfoam=self.task.runner.foam.release,
            usage=usage(self.task.started),
            flotation=flow.stage.flotation,
        )

    def _prepare(self, method: str) -> State:
        rendered = read_json(self.state_file).get("rendered", [])
        self.state_file.unlink(missing_ok=True)
        checkpoints.clear(self.folder, rendered)
        return State(method, self.recipe.flow_files, self.case.prepare())

    def _solve_or_recover(self) -> Flow:
        try:
            return self._solve()
        except DivergedError as error:
            if self.state.set_up.numerics == "safe":
                self._remember(replace(self.state, method=""))  # the next run starts afresh
                raise CaseError(f"diverged with safe numerics too: {error}") from None
            self._start_again_safely(cause=str(error))
        except NotStartedError as error:
            # On a cluster one core would only use up the job's time, with the others idle.
            if self.ranks == 1 or self.task.work.machine.is_cluster:
                raise
            self.ranks = 1
            self._note(Caution("without_mpi", {"cause": str(error)}), self.state.set_up)
        return self._solve_or_recover()

    def _solve(self) -> Flow:
        state, folder, recipe = self.state, self.folder, self.recipe
        controllers = controllers_for(folder, recipe, self.task.runner, self.source)
        stage = state.stage
        # Without a saved flow the solve begins again, and so does its first stage.
        if not stage or (stage.first and not checkpoints.has_flow(folder, recipe.fields)):
            is_cold = state.set_up.start == "cold"
            stage = Stage(cold=is_cold, before=None if is_cold else self.case.verdict_on_source())
            for controller in controllers:
                stage = controller.begin(stage)
        numerics = state.set_up.numerics
        solver = Solver(folder, recipe, self.task.runner, self.ranks, numerics, self._report)
        return stages.solve(stage, controllers, solver.run, remember=self._remember_stage)

    def _start_again_safely(self, cause: str) -> None:
        self.recipe.render(self.folder, self.recipe.flow_files, numerics="safe")
        checkpoints.keep_only(self.folder, checkpoints.START)
        (self.folder / "log.simpleFoam").replace(self.folder / "log.simpleFoam.diverged")
        self.state = replace(self.state, stage=None)
        cold = replace(self.state.set_up, numerics="safe", start="cold")
        self._note(Caution("safe_numerics", {"cause": cause}), cold)

    def _note(self, caution: Caution, set_up: SetUp) -> None:
        noted = replace(set_up, cautions=(*set_up.cautions, caution))
        self._remember(replace(self.state, set_up=noted))

    def _report(self, loads: Floats) -> None:
        _, Y, N = loads[-1].tolist()
        self.task.progress("solving", iteration=len(loads), Y=Y, N=N)

    def _remember_stage(self, stage: Stage) -> None:
        self._remember(replace(self.state, stage=stage))

    def _remember(self, state: State) -> None:
        self.state = state
        stored.save(self.state_file, state)
