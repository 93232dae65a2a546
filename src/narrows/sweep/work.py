"""The jobs of one run, frozen so that editing the study cannot upset them."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from pydantic import TypeAdapter

from narrows.files import atomic
from narrows.foam.recipe import Recipe
from narrows.hull.model import Hull
from narrows.legacy.targets import jobs_of
from narrows.results.outcome import Origin
from narrows.study.case import Case
from narrows.study.layout import Layout
from narrows.study.model import Study
from narrows.sweep.estimate import Cost
from narrows.sweep.machine import Machine

Rule = Literal[
    "prepare_hull",
    "make_mesh",
    "solve_case",
    "extract_case",
    "mirror_case",
    "choose_check",
    "write_report",
]
REPORT = "write_report/page"
WORK_FILE = "work.json"


@dataclass(frozen=True)
class Job:
    rule: Rule
    name: str
    """Of its hull, mesh or case, or the number of its round of checks."""
    output: str
    """The path from the results folder."""
    needs: tuple[str, ...]
    """The keys of the jobs whose outputs it reads."""
    is_finished: bool
    is_forced: bool
    """Whether the user has forced it, or a job that it needs."""
    cost: Cost
    case: dict[str, Any] | None = None
    """The axes that are away from their defaults."""
    origin: Origin | None = None
    keeps_flow: bool = False
    """Whether other cases may start from its fields."""

    @property
    def key(self) -> str:
        return f"{self.rule}/{self.name}"


@dataclass(frozen=True)
class Work:
    study_keys: dict[str, Any]
    study_folder: str
    hull_keys: dict[str, str]
    hull_files: dict[str, list[str]]
    """By the hull's key."""
    templates: dict[str, str]
    scripts: str | None
    jobs: dict[str, Job]
    """By their keys, finished or not."""
    machine: Machine
    lists_files: bool = False
    """True if Snakemake is to write its own report, which lists the figures and tables."""
    own_templates: dict[str, str] = field(default_factory=dict)

    @cached_property
    def study(self) -> Study:
        return Study.model_validate(self.study_keys)

    def case(self, job: Job) -> Case:
        return Case.of(self.study, **job.case or {})

    def recipe(self, layout: Layout, job: Job) -> Recipe:
        case = self.case(job)
        hull = Hull.load(layout.hull(self.hull_keys[case.hull]))
        return Recipe(self.study, hull, case, self.templates)

    def needed(self, job: Job, rule: Rule) -> Job | None:
        """Return the job of this rule whose output `job` reads."""
        return next((self.jobs[key] for key in job.needs if self.jobs[key].rule == rule), None)

    def inputs(self, key: str) -> list[Job]:
        """Return the jobs that one waits for. A finished job waits for nothing that is gone."""
        job = self.jobs[key]
        needs = [self.jobs[each] for each in job.needs]
        if job.is_finished and not job.is_forced:
            return [need for need in needs if need.is_finished]
        return needs

    def forecast(self) -> list[Job]:
        """Return the jobs that a whole run is expected to do, for `plan` and the progress line."""
        expected = {key: job for key, job in self.jobs.items() if job.is_forced or key == REPORT}
        waiting = list(expected)
        while waiting:
            for need in self.inputs(waiting.pop()):
                if not need.is_finished and need.key not in expected:
                    expected[need.key] = need
                    waiting.append(need.key)
        return [job for job in expected.values() if job.is_forced or not job.is_finished]

    def outputs_for(self, path: str) -> list[str]:
        """Return the outputs that a path on the command line stands for, in their order."""
        return [self.jobs[key].output for key in jobs_of(path) if key in self.jobs] or [path]

    def save(self, run: Path) -> None:
        with atomic(run / WORK_FILE) as scratch:
            scratch.write_bytes(TypeAdapter(Work).dump_json(self, exclude_defaults=True))

    @classmethod
    def load(cls, run: Path) -> "Work":
        return TypeAdapter(cls).validate_json((run / WORK_FILE).read_bytes())


def layout_of(run: Path) -> Layout:
    """Return the results folder that a run's state folder is in."""
    return Layout(run.absolute().parents[1])
