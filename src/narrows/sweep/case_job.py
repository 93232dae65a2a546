"""Take one case from a mesh to its extract, going on from wherever an earlier try stopped."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from narrows.conventions import Floats
from narrows.files import read_json, write_json
from narrows.foam import checkpoints, legs, meshing
from narrows.foam.extracting import extract_case
from narrows.foam.programs import CaseError, Runner, usage
from narrows.foam.recipe import MESH_ATTEMPTS
from narrows.foam.solving import DivergedError, NotStartedError, Solver
from narrows.foam.starting import start_from, start_turning
from narrows.results.extract import Extract
from narrows.results.squat import squat
from narrows.study.axes import SELF_PROPELLED
from narrows.study.cautions import case_warnings, lean_warnings, waterway_warnings
from narrows.study.layout import Layout
from narrows.sweep.work import Work, has_flow, is_solved, mesh_result

Row = dict[str, Any]

_OFF_THE_STRAIGHT = ("drift", "yaw_rate", "rudder_angle", "width", "offset")


class CaseJob:
    def __init__(
        self,
        layout: Layout,
        work: Work,
        name: str,
        runner: Runner,
        progress: Callable[..., None],
        *,
        ranks: int,
        cluster: bool,
    ) -> None:
        job = work.jobs[name]
        self.layout, self.job, self.study = layout, job, work.study
        self.runner, self.progress, self.ranks, self.cluster = runner, progress, ranks, cluster
        self.recipe = work.recipe(layout, job.case)
        self.folder = layout.case(job.case.name)
        self.extract = Extract(layout.extract(job.case.name))
        self.source = Extract(layout.extract(job.source.name)) if job.source else None
        self.state_file = self.folder / "state.json"
        self.state = read_json(self.state_file)

    def run(self, *, afresh: bool = False) -> None:
        """With `afresh`, make no use of what is stored of this case."""
        job, limit, started = self.job, self.recipe.max_iterations, time.monotonic()
        flow = has_flow(self.layout, self.recipe)
        done = is_solved(self.layout, job.case, job.method, limit) and (flow or not job.keeps_flow)
        if done and not afresh:
            return
        (self.extract.folder / "result.json").unlink(missing_ok=True)
        row = self._mirror() if job.is_mirrored else self._compute(afresh, flow)
        row |= {"inputs": job.inputs, "method": job.method, "method_name": job.method_name}
        row["seconds"] = round(time.monotonic() - started, 2)
        self.extract.write_outcome(row | usage())
        if self.study.keep == "extracts" and not job.keeps_flow:
            checkpoints.drop_volume(self.folder)

    def _mirror(self) -> Row:
        assert self.source is not None
        self._clear()
        original = self.source.outcome()
        if original.get("status", "failed") == "failed":
            raise CaseError(f"its mirror image failed: {original.get('reason', 'it was not run')}")
        return self.source.write_mirror_image(self.extract) | {"mesh": "mirrored"}

    def _compute(self, afresh: bool, flow: bool) -> Row:
        stale = self.state.get("method") != self.job.method
        if afresh or stale or not meshing.has_mesh(self.folder):
            self._prepare()
        solved, limit = self.state.get("solved"), self.recipe.max_iterations
        cut_short = solved and solved["status"] == "unconverged" and solved["limit"] < limit
        if cut_short or not (solved and flow):
            self._solve()
        self.progress(phase="extracting")
        solved = self.state["solved"]
        row = self.state["row"] | solved
        row |= extract_case(
            self.folder, self.recipe, solved["iterations"], self.extract, solved["averaged"]
        )
        row["X"] += row.get("thrust", 0)
        if self.recipe.is_symmetric:
            row |= {f"{load}_iterative": abs(row[load]) for load in "YN"} | {"lean": abs(row["Y"])}
        row |= squat(self.extract, self.recipe.position)
        warnings = [*self.state["notes"], *lean_warnings(row, self.recipe.is_symmetric)]
        warnings += case_warnings(row, self.study.channel.walls)
        warnings += waterway_warnings(row, self.recipe.position)
        return row | {
            "openfoam": self.runner.foam.release,
            "warnings": " | ".join(warnings) or None,
        }

    def _clear(self) -> None:
        self.state_file.unlink(missing_ok=True)
        checkpoints.clear(self.folder, self.state.get("rendered", []))

    def _prepare(self) -> None:
        self._clear()
        self.state = {"method": self.job.method, "notes": [], "rendered": self.recipe.flow_files}
        before = self.source.outcome() if self.source else {}
        start = self._propeller_start(before)
        row = self._mesh()
        self.recipe.render(self.folder, self.recipe.flow_files)
        (self.folder / "case.foam").touch()
        warm = self._warm_start(row, before)
        if self.job.case.yaw_rate:
            start_turning(self.folder, self.recipe)
        row |= {"start": "warm" if warm else "cold", "numerics": "standard"}
        row["lean"] = before.get("lean", 0.0) if warm else 0.0
        self._remember(row=row, start=start)

    def _propeller_start(self, before: Row) -> Row:
        """Return what the propeller takes from the source: first guesses, or its very rate."""
        case = self.job.case
        guesses: Row = {key: before[key] for key in ("wake_fraction", "thrust") if key in before}
        if case.rpm != SELF_PROPELLED or not any(map(case.differs, _OFF_THE_STRAIGHT)):
            return guesses
        # The side force may wander on a straight course, and the resistance still be known.
        source = self.job.source
        found_there = source and not any(map(source.differs, _OFF_THE_STRAIGHT))
        if "rpm" not in before or (found_there and before["X_iterative"] > 0.02 * before["thrust"]):
            raise CaseError(
                "the self-propelled rate is not known, since the case that it comes from gave no "
                f"result ({before.get('reason', 'the ship does not fit on the centreline')})"
            )
        return guesses | {"rpm": before["rpm"]}

    def _mesh(self) -> Row:
        notes, recipe, tried = self.state["notes"], self.recipe, 0
        if meshed_as := self.job.meshed_as:
            self.progress(phase="moving the mesh")
            made = mesh_result(self.layout, meshed_as)
            source = self.layout.mesh(meshed_as.mesh_name)
            if "quality" not in made:
                raise CaseError(f"meshes/{source.name}: {made.get('reason', 'it was not made')}")
            core = replace(recipe, case=meshed_as).core()
            quality = meshing.move_mesh(source, core, self.folder, recipe, self.runner)
            if not quality.fault:
                kind = "base" if self.job.keeps_flow else "moved"
                return made["quality"] | meshing.columns(quality) | {"mesh": kind}
            notes.append(f"meshed separately, because in the deformed mesh {quality.fault}")
            tried = 1
        for attempt in range(tried, MESH_ATTEMPTS):
            self.progress(phase="meshing")
            checkpoints.clear(self.folder)
            recipe = replace(recipe, attempt=attempt)
            row = meshing.make_mesh(self.folder, recipe, self.runner)
            quality = meshing.move_mesh(
                self.folder, recipe.core(), self.folder, recipe, self.runner
            )
            if not quality.fault:
                return row | meshing.columns(quality) | {"mesh": "own"}
        raise CaseError(f"the mesh failed its quality check: {quality.fault} (see log.checkMesh)")

    def _warm_start(self, row: Row, before: Row) -> bool:
        case, source = self.job.case, self.job.source
        if not (source and self.study.solver.warm_start) or before.get("status") in (
            None,
            "failed",
        ):
            return False
        if (source.drift, source.yaw_rate) != (case.drift, case.yaw_rate):
            return False  # it gives only the propeller's rate
        shared = "own" not in (row["mesh"], before["mesh"])
        shared &= (source.grid, source.rudder_angle) == (case.grid, case.rudder_angle)
        if shared and before["cells"] != row["cells"]:  # a lost mesh, made by another OpenFOAM
            self.state["notes"].append(
                f"its mesh has {row['cells']:,} cells and the base flow's {before['cells']:,}, so "
                "the difference between their forces includes meshing noise; delete the sweep's "
                "cases to solve them all on one mesh"
            )
            return False
        return start_from(
            self.layout.case(source.name),
            self.folder,
            self.recipe,
            same_cells=shared,
            speed=source.speed,
        )

    def _solve(self) -> None:
        row = self.state["row"]
        self._remember(solved=None)
        solver = Solver(
            self.folder, self.recipe, self.runner, self.ranks, row["numerics"], self._report
        )
        start = self.state["start"] | {"cold": row["start"] == "cold"}
        # Without a saved flow the solve begins again, and so does its first leg.
        progress = self.state.get("legs") if has_flow(self.layout, self.recipe) else None
        try:
            solved = legs.solve(solver, start, progress or {}, lambda now: self._remember(legs=now))
        except DivergedError as error:
            if row["numerics"] == "safe":
                self._remember(method=None)  # the next run starts afresh
                raise CaseError(f"diverged with safe numerics too: {error}") from None
            self.recipe.render(self.folder, self.recipe.flow_files, numerics="safe")
            checkpoints.keep_only(self.folder, 0)
            (self.folder / "log.simpleFoam").replace(self.folder / "log.simpleFoam.diverged")
            self.state["notes"].append(
                "solved again with safe numerics, whose numerical diffusion increases the side "
                f"force; the first attempt failed: {error}"
            )
            self._remember(row=row | {"numerics": "safe", "start": "cold", "lean": 0.0})
            return self._solve()
        except NotStartedError as error:
            # On a cluster one core would only use up the job's time, with the others idle.
            if self.ranks == 1 or self.cluster:
                raise
            self.ranks = 1
            self.state["notes"].append(f"solved without MPI, after: {error}")
            return self._solve()
        self._remember(solved=solved | {"ranks": self.ranks})

    def _report(self, loads: Floats) -> None:
        self.progress(phase="solving", iteration=len(loads), Y=loads[-1, 1], N=loads[-1, 2])

    def _remember(self, **changes: Any) -> None:
        self.state |= changes
        write_json(self.state_file, self.state)
