"""The cases that check a passage's balance. They are chosen in rounds, while the study runs.

A check is an ordinary case, with its own name and fingerprint. Only the choice of it depends on
other results, so the record keeps each round with a digest of the results that it was chosen from.
"""

from dataclasses import dataclass
from typing import Any

from narrows import stored
from narrows.files import fingerprint, read_json
from narrows.results.extract import Extract
from narrows.study.case import Case
from narrows.study.layout import Layout
from narrows.study.model import Study

MOST_ROUNDS = 3
CHECKS_TO_COME = (
    "When these cases have results, up to three more are chosen to check the balance at the worst "
    "point. The estimate of the time leaves them out."
)


@dataclass(frozen=True)
class Round:
    chosen_from: str
    """The `digest` of the study's own cases and of the earlier rounds."""
    changes: list[dict[str, Any]]
    """Of each check: the axes that are away from their defaults. With none, the checks are over."""

    def cases(self, study: Study) -> list[Case]:
        return [Case.of(study, **each) for each in self.changes]


def digest(layout: Layout, rows: list[dict[str, Any]]) -> str:
    """Digest what a record's rows are to be solved from, and their stored forces."""
    facts = []
    for row in sorted(rows, key=lambda row: row["case"]):
        outcome = Extract(layout.extract(row["case"])).outcome()
        inputs = None if row.get("balance_check") else row["inputs"]  # which follow from the others
        facts.append([row["case"], inputs, *map(outcome.get, ("status", "Y", "N"))])
    return fingerprint(facts)


def stored_rounds(layout: Layout, study: Study, rows: list[dict[str, Any]]) -> list[Round]:
    """Return the record's rounds, up to the first that was chosen from other results than these."""
    rounds: list[Round] = []
    for values in read_json(layout.record).get("checks", []):
        checks: Round | None = stored.convert(values, Round)
        if checks is None or checks.chosen_from != digest(layout, rows):
            break
        rounds.append(checks)
        rows = rows + [{"case": case.name, "balance_check": True} for case in checks.cases(study)]
    return rounds
