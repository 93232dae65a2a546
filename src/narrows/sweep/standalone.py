"""Begin and end a run that was started by a workflow manager instead of by `narrows run`."""

import atexit
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from narrows.errors import InputError
from narrows.foam.install import find_openfoam
from narrows.results.rows import case_rows
from narrows.study.layout import Layout
from narrows.study.record import read_record
from narrows.sweep import folder
from narrows.sweep.plan import make_plan
from narrows.sweep.reporting import refresh_report
from narrows.sweep.work import Work


def open_study(files: Sequence[Path], out: str | None, dry: bool) -> tuple[str, str]:
    """Take the results folder until this process ends; return it, and the run's name."""
    until_exit = ExitStack()
    atexit.register(until_exit.close)
    name = folder.new_run_name()
    try:
        if len(files) != 1:
            raise InputError("name one study file: --configfile cases/demo.yaml")
        plan = make_plan(files[0], out)
        if dry:
            return str(until_exit.enter_context(folder.dry_run(plan, name))), name
        until_exit.enter_context(folder.real_run(plan, name, lambda: find_openfoam().release))
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    return str(plan.layout.root), name


def finish_run(run: Path) -> str | None:
    """Write the report; return what went wrong, if anything did."""
    layout, scripts = Layout(run.resolve().parents[1]), Work.load(run).scripts
    try:
        refresh_report(layout, Path(scripts) if scripts else None)
    except (InputError, OSError) as error:
        return f"error: {error}"
    failed = [row for row in case_rows(layout, read_record(layout)) if row["status"] == "failed"]
    return "\n".join(f"{row['case']}: failed: {row['reason']}" for row in failed) or None
