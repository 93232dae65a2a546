"""The verdicts on the thesis's findings, and the checks behind them, as tables."""

import math
from functools import lru_cache

import pandas as pd

from narrows.pages.page import cell
from narrows.results.checks import AGREES, DIFFERS, UNRESOLVED, Check
from narrows.results.findings import Finding, judge_findings
from narrows.results.store import Results

MOST_QUOTED = 2  # checks of one finding


@lru_cache(maxsize=1)  # for the findings, and then for their checks
def _judged(results: Results) -> list[Finding]:
    return judge_findings(results) if results.study.analysis.thesis else []


def _value(check: Check) -> str:
    found = check.estimate
    if math.isnan(found.value):
        return found.basis
    value = cell(found.value, check.spec)
    if not found.margin > 0:
        return value
    value += f" ± {cell(found.margin, check.spec.lstrip('+'))}"
    return value if found.knows_the_grid else f"{value} (iteration error only)"


def _ruled_out(check: Check) -> str:
    """Return the sizes that a check which is not resolved still excludes."""
    found = check.estimate
    if check.verdict != UNRESOLVED:
        return ""
    if math.isnan(found.value + found.margin):
        return f"nothing ({found.basis})"
    low, high = (cell(found.value + sign * found.margin, check.spec) for sign in (-1, 1))
    condition = "" if found.knows_the_grid else ", if the grid has no error"
    return f"below {low} and above {high}{condition}"


def _closeness(check: Check) -> float:
    """Return how far inside its limits a check lies, in units of its uncertainty."""
    found = check.estimate
    inside = min(found.value - check.low, check.high - found.value)
    return math.inf if math.isnan(inside) else inside / max(found.margin, 1e-12)


def findings(results: Results) -> pd.DataFrame:
    rows = []
    for finding in _judged(results):
        verdicts = [check.verdict for check in finding.checks]
        counts = [
            f"{verdicts.count(v)} {word}"
            for v, word in ((AGREES, "passed"), (DIFFERS, "failed"), (UNRESOLVED, "not resolved"))
            if v in verdicts
        ]
        deciding = sorted(
            (c for c in finding.checks if c.verdict == finding.verdict), key=_closeness
        )
        quoted = deciding[:MOST_QUOTED]
        numbers = " ".join(f"{check.subject}: {_value(check)}." for check in quoted)
        ruled_out = ""
        if finding.verdict == UNRESOLVED:
            ruled_out = " ".join(f"{check.subject}: {_ruled_out(check)}." for check in quoted)
        bases = [check.estimate.basis for check in finding.checks]
        gridded = sum(check.estimate.knows_the_grid for check in finding.checks)
        grid = (
            "" if set(bases) == {"geometry"} else f"; {gridded or 'none'} with a grid uncertainty"
        )
        evidence = f"{numbers} {finding.remark}".strip() + f" Checks: {', '.join(counts)}{grid}."
        said = (finding.verdict, finding.criterion, evidence, finding.on_this_grid, ruled_out)
        rows.append((finding.number, finding.claim, *said))
    names = ["finding", "claim", "verdict", "criterion", "evidence", "on_this_grid", "ruled_out"]
    return pd.DataFrame(rows, columns=names)


def checks(results: Results) -> pd.DataFrame:
    rows = []
    for finding in _judged(results):
        for check in finding.checks:
            limits = (("above", check.low), ("below", check.high))
            wanted = ", ".join(
                f"{word} {cell(end, check.spec)}" for word, end in limits if math.isfinite(end)
            )
            found = (check.estimate.value, check.estimate.uncertainty, check.estimate.basis)
            said = (_value(check), wanted, check.verdict, check.on_this_grid, _ruled_out(check))
            rows.append((finding.number, check.subject, *found, *said))
    names = ["finding", "subject", "value", "uncertainty", "basis", "found", "claim", "verdict"]
    return pd.DataFrame(rows, columns=[*names, "on_this_grid", "ruled_out"])
