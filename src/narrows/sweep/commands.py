"""The work behind the commands on a study, which `api/study.py` offers."""

import os
import re
import subprocess
import time
from collections import Counter
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from narrows.errors import InputError
from narrows.pages.text.section import section_drawing
from narrows.results.case_cautions import two_states_warnings
from narrows.study.layout import Layout
from narrows.study.record import read_record
from narrows.sweep import estimate, folder, launch, old_method
from narrows.sweep.job_list import list_work
from narrows.sweep.jobs.failures import record_failure
from narrows.sweep.machine import Machine, choose_machine
from narrows.sweep.options import Options
from narrows.sweep.plan import Plan, make_plan
from narrows.sweep.progress import Progress, Snapshot, activities, snapshot
from narrows.sweep.refusals import read_refusal
from narrows.sweep.reporting import current_report, make_report, rows_of
from narrows.sweep.states import Forecast, StudyState
from narrows.sweep.work import REPORT, Job, Work

SNAKEMAKE_LOG = "snakemake.log"
_JOB_MESSAGE = re.compile(r"message: (?!None)(.+?)(?:\. |$)")
_ERROR = re.compile(r"\w+(Error|Exception)\b|error: ")


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _longest_chain(jobs: list[Job]) -> float:
    """Return the seconds of the jobs that wait for each other, however many cores there are."""
    by_key = {job.key: job for job in jobs}

    @cache
    def ends_at(key: str) -> float:
        job = by_key.get(key)
        return job.cost.seconds + max(map(ends_at, job.needs), default=0.0) if job else 0.0

    return max(map(ends_at, by_key), default=0.0)


def forecast(plan: Plan) -> Forecast:
    folder.check_folder(plan.layout)
    work = list_work(plan, Options(), Machine(), record={"cases": []})  # its report costs nothing
    jobs = work.forecast()
    to_run = {job.name for job in jobs if job.origin}
    seconds: Counter[str] = Counter()
    for job in work.jobs.values():
        seconds[job.name] += round(job.cost.seconds)
    rows = [
        plan.row(case)
        | {"cells": plan.cells(case), "seconds": seconds[case.name], "to_run": case.name in to_run}
        for case in plan.cases
    ]
    report_seconds = estimate.report_seconds(len(plan.cases)) if to_run else 0.0
    job_seconds = sum(job.cost.seconds for job in jobs)
    return Forecast(
        folder=plan.layout.root,
        cases=rows,
        meshes_to_make=sum(job.rule == "make_mesh" for job in jobs),
        cases_to_solve=len(to_run),
        core_seconds=job_seconds + report_seconds,
        seconds=max(job_seconds / available_cores(), _longest_chain(jobs)) + report_seconds,
        memory_bytes=max((job.cost.memory for job in jobs), default=0.0),
        disk_bytes=sum(job.cost.disk for job in jobs),
        notes=plan.notes,
        warnings=plan.warnings + old_method.notices(plan.layout, work),
        section=section_drawing([plan.recipe(case).position for case in plan.cases]),
    )


def run_plan(
    plan: Plan,
    options: Options,
    cores: int | None,
    show: Callable[[Snapshot], None] = lambda _: None,
    say: folder.Say | None = None,
) -> StudyState:
    """Run the study. What `say` would be told at the start is otherwise among the warnings."""
    layout = plan.layout
    notices: list[str] = []
    say = say or notices.append
    machine = choose_machine(options, plan.study.cluster)
    cores = cores or options.cores or available_cores()
    if not options.only_looks:
        with folder.real_run(plan, options, machine, say) as (run, work):
            # With every output there, Snakemake would take seconds to find nothing to do.
            if work.forecast() or not options.are_plain:
                problems = _launch(plan, options, cores, run, work, show)
                notices += problems
    if options.only_looks or options.report:
        with folder.looked_at(plan, options, machine, say) as (run, _):
            if subprocess.run(launch.command(run, cores, options)).returncode:
                raise InputError("Snakemake failed; its own message is above")
    if options.only_looks:
        return StudyState(layout.root, None, [], plan.warnings + notices)
    return _state(layout, read_record(layout), plan.scripts, notices)


def _launch(
    plan: Plan,
    options: Options,
    cores: int,
    run: Path,
    work: Work,
    show: Callable[[Snapshot], None],
) -> list[str]:
    """Run Snakemake to its end, and return the problems of the run itself."""
    layout, expected, started = plan.layout, work.forecast(), time.monotonic()

    def tick() -> None:
        nonlocal work, expected
        if plan.study.is_passage:  # whose checks add jobs to the run
            work = Work.load(run)
            expected = work.forecast()
        show(snapshot(run, work, expected, cores, time.monotonic() - started))

    status = launch.launch(
        launch.command(run, cores, options),
        launch.environment_for(layout, work.machine),
        log=layout.state / SNAKEMAKE_LOG,
        tick=tick,
    )
    if not status:
        return []
    problems = _what_stopped(layout, work, run, status)
    try:
        if not current_report(layout, plan.scripts).exists:
            make_report(layout, plan.scripts)
    except OSError as error:
        if not _state(layout, read_record(layout), plan.scripts, []).failed:
            raise
        problems.append(f"The report could not be written: {error.strerror}.")
    return problems


def current_state(study: Path, out: Path | None) -> StudyState:
    """Return each case's state, also during a run. `study` may be a results folder."""
    if Path(study).is_dir():
        layout = Layout(Path(study).absolute())
        return _state(layout, read_record(layout), None, [])
    plan = make_plan(study, out, as_stored=True)
    has_started = plan.layout.record.exists()
    record = folder.revised_record(plan) if has_started else folder.current_record(plan)
    return _state(plan.layout, record, plan.scripts, [])


def rebuild_report(study: Path, out: Path | None) -> StudyState:
    """Rebuild the report of a study file or of a results folder."""
    if Path(study).is_dir():
        if out is not None:
            raise InputError(f"{study} is already a results folder; leave out --out")
        layout, scripts = Layout(Path(study).absolute()), None
    else:
        plan = make_plan(study, out, as_stored=True)
        layout, scripts, record = plan.layout, plan.scripts, folder.revised_record(plan)
        if folder.live_run(layout) is None:  # a live run's record stays as it is
            with folder.taken(layout, "report"):
                folder.write_record(plan, record)
    make_report(layout, scripts)
    return _state(layout, read_record(layout), scripts, [])


def _what_stopped(layout: Layout, work: Work, run: Path, status: int) -> list[str]:
    """Say why Snakemake failed, and give each job that died without an outcome its row."""
    if refusal := read_refusal(run):
        return [f"Slurm refused a job, so the run has stopped: {refusal}"]
    for job in (work.jobs[activity.key] for activity in activities(run)):
        if job.key != REPORT and not (layout.root / job.output).exists():
            reason = "its job was killed, perhaps at a time limit or for lack of memory"
            record_failure(layout, job, reason)
    log = layout.state / SNAKEMAKE_LOG
    lines = [line.strip() for line in log.read_text(errors="replace").splitlines()]
    if Progress(run, REPORT).ended.exists():  # then only the report failed, and says why
        return []
    errors = [" ".join(lines[i : i + 2]) for i, line in enumerate(lines) if _ERROR.match(line)]
    # A scheduler's word on the last job that failed says more than Snakemake's summing-up.
    causes = [found[1] for found in map(_JOB_MESSAGE.match, reversed(lines)) if found] + errors
    said = f" ({causes[0][:300]})" if causes else ""
    return [f"Snakemake ended with status {status}{said}; see {log}"]


def _state(
    layout: Layout, record: dict[str, Any], scripts: Path | None, problems: list[str]
) -> StudyState:
    run = folder.live_run(layout)
    running = {each.key.partition("/")[2]: each for each in activities(run)} if run else {}
    rows = rows_of(layout, record, scripts)
    for row in rows:
        if activity := running.get(row["case"]):
            row |= {"status": "running", "reason": activity.phase}
            if activity.iteration:
                row |= {"iterations": activity.iteration, "Y": activity.Y, "N": activity.N}
    report = layout.report if layout.report.exists() else None
    warnings = [*record["warnings"], *two_states_warnings(rows), *problems]
    return StudyState(layout.root, report, rows, warnings)
