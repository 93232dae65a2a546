"""Take a results folder for one run, and record in it what is being run."""

import json
import os
import platform
import secrets
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import asdict, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

from narrows import __version__
from narrows.errors import InputError
from narrows.files import read_json, to_json, write_json
from narrows.foam.install import find_openfoam
from narrows.hull.model import Hull
from narrows.study.layout import RESULTS_FORMAT, Layout
from narrows.study.record import read_record
from narrows.sweep import locks, old_method
from narrows.sweep.fingerprints import METHOD_NAME
from narrows.sweep.job_list import list_work
from narrows.sweep.kept_inputs import keep_inputs
from narrows.sweep.machine import Machine, with_partition_limits
from narrows.sweep.options import Options
from narrows.sweep.plan import Plan
from narrows.sweep.reporting import make_report
from narrows.sweep.work import Work

Say = Callable[[str], None]

_OUR_NAMES = ("cases", "meshes", "hulls", "figures", "tables", "forces.csv", "report.html")


def check_folder(layout: Layout) -> None:
    """Refuse a folder that is someone else's, or from a later release."""
    if layout.root.exists() and not layout.root.is_dir():
        raise InputError(f"{layout.root} is a file; results need a folder")
    if layout.state.is_dir():
        if "format" in read_json(layout.record):
            read_record(layout)
        return
    if layout.record.exists():
        read_record(layout)
    elif taken := [name for name in _OUR_NAMES if (layout.root / name).exists()]:
        raise InputError(
            f"{layout.root} has a {taken[0]} that narrows did not make; choose another --out"
        )


@contextmanager
def taken(layout: Layout, note: str) -> Iterator[None]:
    """Hold the folder's lock, or say who does."""
    check_folder(layout)
    with ExitStack() as stack:
        try:
            stack.enter_context(
                locks.hold(layout.lock, f"{note}: process {os.getpid()} on {platform.node()}")
            )
        except locks.BusyError as busy:
            who = str(busy).partition(": ")[2]
            raise InputError(
                f"{layout.root} is in use by another run ({who}); wait for it, or choose another "
                "--out"
            ) from None
        yield


@contextmanager
def looked_at(
    plan: Plan, options: Options, machine: Machine, say: Say
) -> Iterator[tuple[Path, Work]]:
    """Yield a run in a scratch folder of links to the real one, which stays untouched."""
    layout = plan.layout
    check_folder(layout)
    work = list_work(plan, options, machine, current_record(plan))
    work = replace(work, lists_files=bool(options.report))
    for line in old_method.notices(layout, work):
        say(line)
    here = Path.cwd()
    with tempfile.TemporaryDirectory() as folder:
        scratch = Layout(Path(folder, layout.root.name))
        run = scratch.state / _new_run_name()
        work.save(run)
        for name in (
            *_OUR_NAMES,
            "ships",
            layout.technical_report.name,
            *(f".narrows/{p.name}" for p in layout.state.glob("*.json")),
        ):
            if (layout.root / name).exists():
                (scratch.root / name).symlink_to(layout.root / name)
        with suppress(OSError):  # Snakemake's notes on past jobs, for --summary and --report
            notes, without_logs = ".snakemake", shutil.ignore_patterns("*log", "*logs")
            shutil.copytree(layout.root / notes, scratch.root / notes, ignore=without_logs)
        # Snakemake takes a relative path from its own folder.
        if options.report and not options.report.is_absolute():
            (scratch.root / options.report).parent.mkdir(parents=True, exist_ok=True)
        yield run, work
        if options.report and (scratch.root / options.report).is_file():
            (here / options.report).parent.mkdir(parents=True, exist_ok=True)
            shutil.move(scratch.root / options.report, here / options.report)


@contextmanager
def real_run(
    plan: Plan, options: Options, machine: Machine, say: Say
) -> Iterator[tuple[Path, Work]]:
    """Take the folder, record the study, and yield the run's state folder and its jobs."""
    layout, cluster, name = plan.layout, plan.study.cluster, _new_run_name()
    check_folder(layout)
    record = current_record(plan)
    work = list_work(plan, options, machine, record)
    if any(job.rule in ("make_mesh", "solve_case") for job in work.forecast()):
        machine = with_partition_limits(machine, cluster.partition)
        foam = find_openfoam(cluster.setup if machine.is_cluster else ())
        record["versions"]["OpenFOAM"] = foam.release
    with taken(layout, name):
        for line in (*options.notes, *old_method.notices(layout, work)):
            say(line)
        old_method.keep_tables(layout, METHOD_NAME)
        for old in layout.state.glob("run-*"):
            shutil.rmtree(old, ignore_errors=True)
        # If this run were cut short, the old report would go on showing forces that no longer hold.
        is_outdated = layout.report.exists() and old_method.replaced_outcomes(layout, work)
        write_record(plan, record, options.config)
        if is_outdated:
            make_report(layout, plan.scripts)
        work = list_work(plan, options, machine, record)  # another run may have ended meanwhile
        work.save(layout.state / name)
        yield layout.state / name, work


def _new_run_name() -> str:
    return f"run-{secrets.token_hex(4)}"


def current_record(plan: Plan) -> dict[str, Any]:
    """Return the record of a study that is about to run."""
    versions = {
        "narrows": __version__,
        "OpenFOAM": read_json(plan.layout.record).get("versions", {}).get("OpenFOAM"),
        "Snakemake": version("snakemake"),
        "pyvista": version("pyvista"),
        "Python": platform.python_version(),
    }
    rows = [*map(plan.recorded_row, plan.cases), *plan.left_out_rows()]
    for number, checks in enumerate(plan.rounds, start=1):
        rows += plan.check_rows(number, checks)
    optional = {"survey": plan.survey, "checks": [asdict(checks) for checks in plan.rounds]}
    return {
        "format": RESULTS_FORMAT,
        "versions": {name: number for name, number in versions.items() if number},
        "study_file": plan.file.name,
        "study": plan.study.model_dump(mode="json", exclude_none=True),
        "hulls": plan.hull_keys,
        "warnings": plan.warnings,
        "experiments": json.loads(to_json(plan.experiments)),  # as they will be read again
        "cases": rows,
        **{key: value for key, value in optional.items() if value},
    }


def revised_record(plan: Plan) -> dict[str, Any]:
    """Return the stored record, brought up to date with the study file but not with our code."""
    stored, record = read_record(plan.layout), current_record(plan)
    methods = {row["inputs"]: row["method"] for row in stored["cases"]}
    for row in record["cases"]:
        row["method"] = methods.get(row["inputs"], row["method"])
    return record | {"versions": stored["versions"]}


def write_record(plan: Plan, record: dict[str, Any], changes: dict[str, Any] | None = None) -> None:
    """`changes` are those that the plan has laid over the study file's keys."""
    for name, key in plan.hull_keys.items():
        if not _is_stored(plan.hulls[name], plan.layout.hull(key)):
            plan.hulls[name].save(plan.layout.hull(key))
    if plan.style:
        from narrows.pages.study.figure_style import keep_style  # loads matplotlib

        keep_style(plan.layout.root, plan.style)
    keep_inputs(plan, changes)
    write_json(plan.layout.record, record)


def _is_stored(hull: Hull, path: Path) -> bool:
    try:
        return Hull.load(path).topsides is not None or hull.topsides is None
    except (InputError, OSError):
        return False


def live_run(layout: Layout) -> Path | None:
    """Return the state folder of the run that holds the results folder now."""
    name = (locks.holder(layout.lock) or "").partition(":")[0]
    return layout.state / name if name.startswith("run-") else None
