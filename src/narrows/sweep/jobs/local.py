"""The rules that start no OpenFOAM, and whose failure is an error of the whole run."""

from pathlib import Path

from narrows.errors import InputError
from narrows.study.inputs import hull_key, stored_or_prepared_hull
from narrows.sweep.progress import Progress
from narrows.sweep.reporting import make_report
from narrows.sweep.work import REPORT, Work, layout_of


def prepare_hull(run: Path, work: Work, key: str) -> None:
    name = next(name for name, each in work.hull_keys.items() if each == key)
    spec, folder, layout = work.study.hulls[name], Path(work.study_folder), layout_of(run)
    if hull_key(name, spec, folder) != key:
        raise InputError(f"the files of hull '{name}' have changed since this run began")
    stored_or_prepared_hull(key, spec, folder, layout).save(layout.hull(key))


def choose_check(run: Path, work: Work, number: str) -> None:
    from narrows.sweep.jobs.checking import choose_round  # loads pandas

    choose_round(run, work, int(number))


def write_report(run: Path, work: Work, _: str) -> None:
    layout, progress = layout_of(run), Progress(run, REPORT)
    progress("writing the report")
    try:
        make_report(layout, _scripts(work), output=layout.root / work.jobs[REPORT].output)
    finally:
        progress.end()


def draw_figure(run: Path, work: Work, name: str) -> None:
    from narrows.pages.study import scripts  # loads matplotlib

    scripts.draw_figure(layout_of(run).root, name, _scripts(work))


def _scripts(work: Work) -> Path | None:
    return Path(work.scripts) if work.scripts else None
