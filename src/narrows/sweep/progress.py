"""How a run is getting on: each job keeps a small file, and `run` and `status` read them."""

import json
import os
import time
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from narrows import stored
from narrows.sweep.estimate import report_seconds
from narrows.sweep.work import REPORT, Job, Work

WRITE_SECONDS = 0.5


@dataclass(frozen=True)
class Activity:
    key: str
    started: float
    phase: str
    iteration: int | None = None
    Y: float | None = None
    N: float | None = None


@dataclass(frozen=True)
class Snapshot:
    finished: list[Job]
    running: list[tuple[Job, Activity]]
    reporting: bool
    cases_done: int
    cases: int
    seconds_left: float


class Progress:
    """A job's file. It stays in `running/` if the job ends without an output."""

    def __init__(self, run: Path, key: str) -> None:
        self.key = key
        self.path = run / "running" / f"{key.replace('/', '.')}.json"
        self.ended = run / "ended" / self.path.name
        self.started = time.time()
        self.written = 0.0

    def __call__(
        self,
        phase: str,
        iteration: int | None = None,
        Y: float | None = None,
        N: float | None = None,
    ) -> None:
        if iteration and time.monotonic() - self.written < WRITE_SECONDS:
            return
        self.written = time.monotonic()
        activity = Activity(self.key, self.started, phase, iteration, Y, N)
        with suppress(OSError):  # never a reason to fail, nor to wait for the disk
            self.path.parent.mkdir(exist_ok=True)
            scratch = self.path.with_suffix(f".{os.getpid()}")
            scratch.write_text(json.dumps(asdict(activity)))
            scratch.replace(self.path)

    def end(self) -> None:
        with suppress(OSError):
            self.ended.parent.mkdir(exist_ok=True)
            self.path.replace(self.ended)


def activities(run: Path) -> list[Activity]:
    found = (stored.load(path, Activity) for path in sorted(run.glob("running/*.json")))
    return [activity for activity in found if activity]


def snapshot(run: Path, work: Work, expected: list[Job], cores: int, elapsed: float) -> Snapshot:
    ended = {path.stem.replace(".", "/", 1) for path in run.glob("ended/*.json")}
    finished = [work.jobs[key] for key in sorted(ended)]
    running = [(work.jobs[each.key], each) for each in activities(run) if each.key not in ended]
    total = sum(job.cost.seconds for job in expected)
    done = sum(job.cost.seconds for job in finished)
    for job, activity in running:
        done += min(time.time() - activity.started, 0.9 * job.cost.seconds)
    # The estimate's own pace counts as a tenth of the work, until this machine's is known.
    pace = (elapsed + 0.1 * total / cores) / (done + 0.1 * total) if total else 0.0
    cases = {job.name for job in expected if job.origin}
    unfinished = {job.name for job in expected if job.origin and job.key not in ended}
    return Snapshot(
        finished=finished,
        running=[(job, activity) for job, activity in running if job.key != REPORT],
        reporting=any(job.key == REPORT for job, _ in running),
        cases_done=len(cases - unfinished),
        cases=len(cases),
        seconds_left=max(0.0, total - done) * pace + report_seconds(len(cases)),
    )
