"""Compare a plan with its results folder, and list the jobs that are still to do."""

from dataclasses import asdict
from typing import Any

from narrows.study.case import Case
from narrows.sweep import estimate
from narrows.sweep.plan import Marks, Plan
from narrows.sweep.work import Job, Work, has_flow, is_meshed, is_solved


def pending_work(plan: Plan) -> Work:
    layout, study = plan.layout, plan.study
    jobs: dict[str, Job] = {}
    ready: dict[str, bool] = {}

    def solved(case: Case) -> bool:
        return is_solved(layout, case, plan.marks(case).method, plan.recipe(case).max_iterations)

    def need_mesh(base: Case) -> list[str]:
        name = f"mesh/{base.mesh_name}"
        if name not in ready:
            marks = plan.mesh_marks(base)
            ready[name] = is_meshed(layout, base, marks.method)
            if not ready[name]:
                jobs[name] = _job(base, base, marks, estimate.mesh_cost(plan.cells(base)), [])
        return [] if ready[name] else [name]

    def need_flow(base: Case) -> list[str]:
        name = f"case/{base.name}"
        if name not in ready:
            ready[name] = solved(base) and has_flow(layout, plan.recipe(base))
            if not ready[name]:
                add(base)
        return [] if ready[name] else [name]

    def add(case: Case) -> None:
        base = plan.base(case)
        after = need_mesh(base) if study.mesh.reuse else []
        if case != base and study.solver.warm_start:
            after += need_flow(base)
        jobs[f"case/{case.name}"] = _job(case, base, plan.marks(case), cost_of(plan, case), after)

    for case in plan.cases:
        if not solved(case):
            add(case)
    scripts = str(plan.scripts) if plan.scripts else None
    return Work(study, plan.hull_keys, plan.templates, scripts, jobs)


def cost_of(plan: Plan, case: Case) -> estimate.Cost:
    study, base, cells = plan.study, plan.base(case), plan.cells(case)
    is_base = case == base and study.mesh.reuse
    warm = case != base and study.solver.warm_start
    cost = estimate.case_cost(plan.recipe(case), cells, warm, study.keep == "all" or is_base)
    if study.mesh.reuse:
        return cost
    mesh = estimate.mesh_cost(cells)
    return estimate.Cost(
        cells, cost.seconds + mesh.seconds, max(cost.memory, mesh.memory), cost.disk
    )


def _job(case: Case, base: Case, marks: Marks, cost: estimate.Cost, after: list[str]) -> Job:
    facts: dict[str, Any] = asdict(marks) | asdict(cost)
    return Job(case=case, base=base, after=after, **facts)
