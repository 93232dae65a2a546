"""The checkpoint `choose_check`: add the cases that check a passage's balance to a live run."""

from dataclasses import asdict
from pathlib import Path

from narrows import stored
from narrows.files import write_json
from narrows.results.balance_checks import cases_to_check
from narrows.results.rows import is_left_out
from narrows.results.store import Results, results_of
from narrows.study.record import read_record
from narrows.sweep.checks import Round, digest
from narrows.sweep.job_list import with_round
from narrows.sweep.outputs import remove_earlier
from narrows.sweep.plan import Plan
from narrows.sweep.work import Work, layout_of


def choose_round(run: Path, work: Work, number: int) -> None:
    layout = layout_of(run)
    record = read_record(layout)
    # An earlier run may have left this round, and later ones.
    rows = [row for row in record["cases"] if row.get("balance_check", 0) < number]
    rounds = record.get("checks", [])[: number - 1]
    results = results_of(layout, record | {"cases": rows})
    checks = Round(
        chosen_from=digest(layout, [row for row in rows if not is_left_out(row)]),
        changes=[case.changes for case in cases_to_check(results)],
    )
    plan = _plan_of(work, results)
    record["cases"] = rows + plan.check_rows(number, checks)
    record["checks"] = [*rounds, asdict(checks)]
    write_json(layout.record, record)
    with_round(work, plan, number, checks).save(run)
    output = layout.root / work.jobs[f"choose_check/{number}"].output
    remove_earlier(output)
    stored.save(output, checks)


def _plan_of(work: Work, results: Results) -> Plan:
    """Return enough of the run's plan to list jobs. The study file may have been edited since."""
    return Plan(
        file=Path(work.study_folder, results.study_file),
        study=work.study,
        layout=results.layout,
        hulls=results.hulls,
        hull_keys=work.hull_keys,
        cases=[],
        experiments=[],
        own_templates=work.own_templates,
        scripts=None,
        style=None,
        propeller_notes={},
        section_warnings=[],
    )
