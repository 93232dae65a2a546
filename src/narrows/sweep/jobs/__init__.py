"""Do one job of a run. A failure becomes a row with its reason, not an exception."""

import math
import signal
import sys
from importlib import import_module
from pathlib import Path

from narrows.errors import InputError
from narrows.foam.programs import AbandonedError, KilledError
from narrows.sweep import locks
from narrows.sweep.jobs.failures import reason_for, record_failure
from narrows.sweep.jobs.task import Task
from narrows.sweep.work import Work


def run_job(run: Path, key: str, *, attempt: int, ranks: int, nodes: int) -> int:
    """Do the job with this key; return 0 if it has written its output."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(128 + signal.SIGTERM))
    work = Work.load(run)
    rule, _, name = key.partition("/")
    if rule in ("prepare_hull", "choose_check", "write_report", "draw_figure"):
        try:
            getattr(import_module(f"{__name__}.local"), rule)(run, work, name)
        except (InputError, OSError) as error:
            print(f"error: {error}", file=sys.stderr)
            return 1
        return 0
    task = Task(run, work, work.jobs[key], attempt=attempt, ranks=ranks, nodes=nodes)
    task.progress("starting")
    try:
        # A cluster's job of an earlier run may still be at work here. Its output is then kept.
        with locks.hold(task.layout.state / "locks" / name, patience=math.inf):
            if not task.output.exists():
                import_module(f"{__name__}.{rule}").run(task)
    except (KeyboardInterrupt, AbandonedError):
        return 128 + signal.SIGINT
    except Exception as error:
        if isinstance(error, KilledError | MemoryError) and attempt <= work.machine.retries:
            task.progress("killed, and waiting to be tried again")
            return 1
        record_failure(task.layout, task.job, reason_for(error, task.job))
    task.progress.end()
    return 0
