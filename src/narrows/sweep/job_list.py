"""List a plan's jobs, with the name of each one's output and the jobs that it reads from."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from narrows.legacy.targets import jobs_of
from narrows.study.case import Case
from narrows.sweep import estimate, outputs, reporting
from narrows.sweep.checks import MOST_ROUNDS, Round
from narrows.sweep.machine import Machine
from narrows.sweep.options import Options
from narrows.sweep.outputs import Output
from narrows.sweep.plan import Plan
from narrows.sweep.work import REPORT, Job, Rule, Work
from narrows.tables.source import locate


def list_work(plan: Plan, options: Options, machine: Machine, record: dict[str, Any]) -> Work:
    """`record` is what the report will be made from."""
    jobs = _JobList(plan, options)
    extracts = [jobs.extract(case) for case in plan.cases]
    needs = jobs.with_checks(extracts, plan.rounds) if plan.study.is_passage else extracts
    report = outputs.report_output(
        plan.layout,
        reporting.report_fingerprint(plan.layout, record, plan.scripts),
        will_change=not all(need.is_finished for need in needs),
    )
    jobs.add("write_report", "page", report, needs, cost=estimate.NO_COST)
    folder = plan.file.parent.absolute()
    return Work(
        study_keys=plan.study.model_dump(mode="json", exclude_defaults=True),
        study_folder=str(folder),
        hull_keys=plan.hull_keys,
        hull_files={
            key: [str(locate(folder, typed)) for typed in plan.study.hulls[name].files()]
            for name, key in plan.hull_keys.items()
        },
        templates=plan.templates,
        scripts=str(plan.scripts) if plan.scripts else None,
        jobs=jobs.by_key,
        machine=machine,
        own_templates=plan.own_templates,
    )


def with_round(work: Work, plan: Plan, number: int, checks: Round) -> Work:
    """Return a run's work with the jobs of a round of checks that has just been chosen."""
    jobs = _JobList(plan, Options())
    added = [jobs.extract(case) for case in checks.cases(plan.study)]
    if added and number < MOST_ROUNDS:
        added.append(jobs.choice(number + 1, added))
    merged = dict(work.jobs)
    for key, job in jobs.by_key.items():
        # A flow may have been dropped since the run began, and then has a new output to make.
        if key not in merged or merged[key].output != job.output:
            merged[key] = job
    needs = (*merged[REPORT].needs, *(job.key for job in added))
    merged[REPORT] = replace(merged[REPORT], needs=needs)
    return replace(work, jobs=merged)


class _JobList:
    def __init__(self, plan: Plan, options: Options) -> None:
        self.plan = plan
        self.layout = plan.layout
        self.options = options
        self.by_key: dict[str, Job] = {}
        self.forced = {*options.forced, *(key for path in options.forced for key in jobs_of(path))}

    def add(
        self, rule: Rule, name: str, output: Output, needs: Sequence[Job], **details: Any
    ) -> Job:
        path = output.path.relative_to(self.layout.root).as_posix()
        is_named = not self.forced.isdisjoint([rule, path, f"{rule}/{name}"])
        job = Job(
            rule=rule,
            name=name,
            output=path,
            needs=tuple(need.key for need in needs),
            is_finished=output.exists,
            is_forced=is_named or self.options.forces_all or any(need.is_forced for need in needs),
            **details,
        )
        self.by_key[job.key] = job
        return job

    def hull(self, case: Case) -> Job:
        key = self.plan.hull_keys[case.hull]
        if known := self.by_key.get(f"prepare_hull/{key}"):
            return known
        # Checking a study needs the surface, so it is stored before Snakemake starts.
        output = Output(self.layout.hull(key), exists=self.layout.hull(key).is_file())
        return self.add("prepare_hull", key, output, [], cost=estimate.NO_COST)

    def mesh(self, case: Case) -> Job:
        if known := self.by_key.get(f"make_mesh/{case.mesh_name}"):
            return known
        folder = self.layout.mesh(case.mesh_name)
        output = outputs.mesh_output(folder, self.plan.fingerprints.of_mesh(case).method)
        details = {"cost": estimate.mesh_cost(self.plan.cells(case)), "case": case.changes}
        return self.add("make_mesh", case.mesh_name, output, [self.hull(case)], **details)

    def solve(self, case: Case) -> Job:
        if known := self.by_key.get(f"solve_case/{case.name}"):
            return known
        plan, lineage = self.plan, self.plan.lineage
        meshed_as = lineage.meshed_as(case)
        needs = [self.mesh(meshed_as) if meshed_as else self.hull(case)]
        if source := lineage.source(case):
            needs.append(self._as_source(self.solve(source)))
        recipe, origin = plan.recipe(case), plan.fingerprints.of_case(case)
        folder = self.layout.case(case.name)
        output = outputs.solve_output(folder, origin.method, recipe.fields, recipe.max_iterations)
        details = {"cost": plan.cost(case), "case": case.changes, "origin": origin}
        keeps_flow = lineage.is_base(case)
        return self.add("solve_case", case.name, output, needs, keeps_flow=keeps_flow, **details)

    def extract(self, case: Case) -> Job:
        plan = self.plan
        is_mirrored = plan.lineage.is_mirrored(case)
        rule: Rule = "mirror_case" if is_mirrored else "extract_case"
        if known := self.by_key.get(f"{rule}/{case.name}"):
            return known
        need = self.extract(case.mirrored()) if is_mirrored else self.solve(case)
        origin, limit = (
            plan.fingerprints.of_case(case),
            plan.study.solver.iteration_limit(case.grid),
        )
        output = outputs.extract_output(
            self.layout, case.name, origin.method, limit, is_mirrored=is_mirrored
        )
        cost = estimate.extract_cost(need.cost.cells, is_mirrored=is_mirrored)
        return self.add(
            rule, case.name, output, [need], cost=cost, case=case.changes, origin=origin
        )

    def with_checks(self, extracts: list[Job], rounds: list[Round]) -> list[Job]:
        """Add the stored checks of a passage, up to the first that must be chosen anew."""
        jobs = list(extracts)
        for number in range(1, MOST_ROUNDS + 1):
            will_change = any(job.is_forced or not job.is_finished for job in jobs)
            if will_change or number > len(rounds):
                return [*jobs, self.choice(number, jobs)]
            cases = rounds[number - 1].cases(self.plan.study)
            if not cases:
                break
            jobs += map(self.extract, cases)
        return jobs

    def choice(self, number: int, needs: list[Job]) -> Job:
        output = outputs.choice_output(self.layout, number)
        return self.add("choose_check", str(number), output, needs, cost=estimate.NO_COST)

    def _as_source(self, job: Job) -> Job:
        if not job.keeps_flow:
            self.by_key[job.key] = replace(job, keeps_flow=True)
        return job
