"""Give a case its mesh and the flow that it starts from."""

from dataclasses import replace

from narrows import stored
from narrows.foam import checkpoints, meshing
from narrows.foam.empty_channel import SHIP_AXES, inlet_speed
from narrows.foam.programs import CaseError
from narrows.foam.recipe import MESH_ATTEMPTS
from narrows.foam.solution import Convergence, Failure, Mesh, Propulsion, SetUp, Solution
from narrows.foam.stages import Source
from narrows.foam.starting import start_from, start_turning
from narrows.study.axes import SELF_PROPELLED
from narrows.study.caution import Caution
from narrows.sweep.jobs.task import Task
from narrows.sweep.lineage import SMALL_DRIFT, Lineage

KNOWN_RESISTANCE = 0.02  # the iteration error of X', over the thrust


class CaseSetUp:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.recipe = task.recipe
        self.case = task.recipe.case
        self.folder = task.output.parent
        self.lineage = Lineage(
            task.work.study, {self.case.hull: task.recipe.hull}, task.work.templates
        )
        self.source_job = task.work.needed(task.job, "solve_case")
        self.source: Solution | Failure | None = None
        if self.source_job:
            self.source = stored.load(task.layout.root / self.source_job.output, Solution | Failure)

    def source_of_controllers(self) -> Source | None:
        propulsion = self._propeller_start()
        if not (self.source_job and isinstance(self.source, Solution)):
            return None
        folder = self.task.layout.case(self.source_job.name)
        speed = self.task.work.case(self.source_job).speed
        return Source(folder, speed, propulsion, self.source.flotation)

    def verdict_on_source(self) -> Convergence | None:
        if not (self.source_job and isinstance(self.source, Solution)):
            return None
        if self.task.work.case(self.source_job).grid == self.case.grid:
            return self.source.convergence
        return replace(self.source.convergence, span=0)  # another grid has other cycles

    def _propeller_start(self) -> Propulsion:
        """Return what the propeller takes from the source: first guesses, or its very rate."""
        source = self.source
        straight = self.lineage.straight_course(self.case)
        if self.case.rpm != SELF_PROPELLED or self.case == straight:
            return (
                replace(source.propulsion, rpm=None)
                if isinstance(source, Solution)
                else Propulsion()
            )
        if not (self.source_job and isinstance(source, Solution)):
            cause = (
                source.reason
                if isinstance(source, Failure)
                else "the ship does not fit on the centreline"
            )
            raise _unknown_rate(cause)
        # The side force may wander on a straight course, and the resistance still be known.
        is_known = source.convergence.X_iterative <= KNOWN_RESISTANCE * (
            source.propulsion.thrust or 0
        )
        if self.task.work.case(self.source_job) == straight and not is_known:
            raise _unknown_rate(
                f"its resistance had not converged in {source.iterations} iterations"
            )
        return source.propulsion

    def prepare(self) -> SetUp:
        set_up = replace(self._mesh(), inlet_speed=self._inlet_speed())
        self.recipe = replace(self.recipe, calibrated_speed=set_up.inlet_speed)
        self.recipe.render(self.folder, self.recipe.flow_files)
        (self.folder / "case.foam").touch()
        set_up = self._warm_start(set_up)
        if self.case.yaw_rate:
            start_turning(self.folder, self.recipe)
        return set_up

    def _inlet_speed(self) -> float | None:
        if not self.recipe.position.channel.needs_calibration:
            return None
        if self.source_job and isinstance(self.source, Solution):
            other = self.task.work.case(self.source_job)
            if other.at_defaults(*SHIP_AXES) == self.case.at_defaults(*SHIP_AXES):
                return self.source.set_up.inlet_speed
        self.task.progress("solving the empty channel")
        return inlet_speed(self.folder, self.recipe, self.task.runner)

    def _mesh(self) -> SetUp:
        task, recipe = self.task, self.recipe
        job = task.work.needed(task.job, "make_mesh")
        if not job:
            return self._own_mesh(first_attempt=0)
        task.progress("moving the mesh")
        output = task.layout.root / job.output
        made: Mesh | Failure | None = stored.load(output, Mesh | Failure)
        if not isinstance(made, Mesh):
            raise CaseError(f"meshes/{job.name}: {made.reason if made else 'it was not made'}")
        core = replace(recipe, case=task.work.case(job)).core()
        quality = meshing.move_mesh(output.parent, core, self.folder, recipe, task.runner)
        if quality.fault:
            caution = Caution("own_mesh", {"fault": quality.fault})
            return replace(self._own_mesh(first_attempt=1), cautions=(caution,))
        is_base = self.lineage.is_base(self.case)
        return SetUp(
            made.size, "base" if is_base else "moved", quality.non_orthogonality, quality.skewness
        )

    def _own_mesh(self, first_attempt: int) -> SetUp:
        folder, runner = self.folder, self.task.runner
        self.task.progress("meshing")
        for attempt in range(first_attempt, MESH_ATTEMPTS):
            checkpoints.clear(folder)
            recipe = replace(self.recipe, attempt=attempt)
            size = meshing.make_mesh(folder, recipe, runner)
            quality = meshing.move_mesh(folder, recipe.core(), folder, recipe, runner)
            if not quality.fault:
                return SetUp(size, "own", quality.non_orthogonality, quality.skewness)
        raise CaseError(f"the mesh failed its quality check: {quality.fault} (see log.checkMesh)")

    def _warm_start(self, set_up: SetUp) -> SetUp:
        work, source, job = self.task.work, self.source, self.source_job
        if not (job and isinstance(source, Solution) and work.study.solver.warm_start):
            return set_up
        other = work.case(job)
        if abs(other.drift - self.case.drift) > SMALL_DRIFT or other.yaw_rate != self.case.yaw_rate:
            return set_up  # it gives only the propeller's rate
        same_cells = "own" not in (set_up.mesh, source.set_up.mesh)
        same_cells &= work.needed(job, "make_mesh") == work.needed(self.task.job, "make_mesh")
        cells, base_cells = set_up.size.cells, source.set_up.size.cells
        if same_cells and cells != base_cells:  # a lost mesh, made again by another OpenFOAM
            caution = Caution("other_mesh", {"cells": cells, "base_cells": base_cells})
            return replace(set_up, cautions=(*set_up.cautions, caution))
        flow = self.task.layout.case(job.name)
        speed = source.set_up.inlet_speed or other.speed
        start_from(flow, self.folder, self.recipe, same_cells=same_cells, speed=speed)
        return replace(set_up, start="warm")


def _unknown_rate(cause: str) -> CaseError:
    return CaseError(
        "the self-propelled rate is not known, since the case that it comes from gave no result "
        f"({cause})"
    )
