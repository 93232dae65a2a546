"""What the commands on a study print."""

import shlex
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

from narrows.pages.text.printout import Printout, TextTable, paragraph
from narrows.sweep.states import Check, Forecast, StudyState

PLACE_COLUMNS = {"hull": "", "grid": "", "drift": "g", "width": "g", "depth": "g", "offset": "g"}
OTHER_COLUMNS = {"turbulence": "", "speed": "g", "yaw_rate": "g", "rudder_angle": "g", "rpm": ""}
MOST_REASONS = 20


def init_printout(study: Path) -> Printout:
    said = f"Wrote {study}. Next: narrows run {shlex.quote(str(study))}"
    return Printout([said], {"study": study})


def doctor_printout(checks: list[Check]) -> Printout:
    ready = all(check.ok for check in checks if check.required)
    rows = (
        [c.name, "works" if c.ok else "FAILS" if c.required else "no (optional)", c.detail]
        for c in checks
    )
    table = TextTable.of_cells(["part", "state", "detail"], rows)
    verdict = "Ready to run studies." if ready else "Not ready to run studies."
    json = {"ready": ready, "checks": [vars(check) for check in checks]}
    return Printout([table, verdict], json, status=0 if ready else 2)


def plan_printout(forecast: Forecast) -> Printout:
    from narrows.sweep.commands import available_cores

    cores, columns = available_cores(), {"clearance_bow": ".3f", "clearance_stern": ".3f"}
    lines = [
        f"Cases: {len(forecast.cases)}. Still to do: {forecast.meshes_to_make} to mesh and "
        f"{forecast.cases_to_solve} to solve, base flows included."
    ]
    if forecast.cases_to_solve:
        lines.append(
            f"About {duration(forecast.seconds)} on {cores} cores, "
            f"{forecast.memory_bytes / 1e9:.1f} GB of memory for the largest job, and "
            f"{forecast.disk_bytes / 1e9:.2f} GB in {forecast.folder}"
        )
    table = _cases(forecast.cases, columns | {"cells": ",d"})
    blocks: list[str | TextTable] = [
        paragraph(forecast.notes),
        table,
        forecast.section,
        paragraph(lines),
    ]
    return Printout(blocks, vars(forecast), forecast.warnings, has_page=False)


def report_printout(state: StudyState) -> Printout:
    reasons = [
        f"{row['case']}: {row['status']}: {row['reason']}"
        for row in state.cases
        if row["status"] in ("failed", "unconverged")
    ]
    more = len(reasons) - MOST_REASONS
    warnings = state.warnings + reasons[:MOST_REASONS] + [f"and {more} more"] * (more > 0)
    counts = Counter(row["status"] for row in state.cases)
    lines = [", ".join(f"{count} {status}" for status, count in counts.most_common()) + "."]
    for hull in dict.fromkeys(row["hull"] for row in state.cases if row["stand_in"]):
        lines.append(f"The hull '{hull}' is a stand-in, not the real ship's lines.")
    if state.report:
        lines.append(f"Report: {state.report}")
    return Printout([paragraph(lines)], vars(state), warnings, has_page=False)


def state_printout(state: StudyState) -> Printout:
    printout = report_printout(state)
    table = _cases(state.cases, {"Y": ".5f", "N": ".5f", "iterations": "d", "status": ""})
    return replace(printout, blocks=[table, *printout.blocks])


def run_printout(state: StudyState) -> Printout:
    return replace(state_printout(state), status=1 if state.failed else 0)


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"


def _cases(rows: list[dict[str, Any]], formats: dict[str, str]) -> TextTable:
    """Return where each case is, and then the columns that `formats` has."""
    varied = {k: spec for k, spec in OTHER_COLUMNS.items() if len({r.get(k) for r in rows}) > 1}
    shown = PLACE_COLUMNS | varied | formats
    known = [{k: value for k, value in row.items() if value is not None} for row in rows]
    for row in known:
        row["rpm"] = f"{row['rpm']:g}" if "rpm" in row else "self-propelled"
    return TextTable({k: (f"{k}'" if k in ("Y", "N") else k, shown[k]) for k in shown}, known)
