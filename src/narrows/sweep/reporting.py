"""Write the report of a run, and know whether anything that it shows has changed since."""

import hashlib
import json
from pathlib import Path
from typing import Any

from narrows import stored
from narrows.files import bundled, read_json, write_json
from narrows.results.extract import Extract
from narrows.results.rows import case_rows
from narrows.study.layout import Layout
from narrows.study.record import read_record
from narrows.sweep.outputs import Manifest, Output, remove_earlier, report_output

ROWS = "rows.json"


def report_fingerprint(layout: Layout, record: dict[str, Any], scripts: Path | None) -> str:
    """Digest the record, the outcomes, and the code that derives tables and figures from them."""
    digest = hashlib.sha256(json.dumps(record, sort_keys=True, default=str).encode())
    files = [Extract(layout.extract(row["case"])).outcome_file for row in record["cases"]]
    files += sorted(Path(stored.__file__).parent.rglob("*.py"))
    for folder in filter(None, [bundled("postproc"), scripts]):
        files += sorted(folder.glob("*.py"))
    for path in (*files, *layout.root.glob("*.mplstyle")):
        digest.update(path.read_bytes() if path.is_file() else b"none")
    return digest.hexdigest()[:16]


def current_report(layout: Layout, scripts: Path | None) -> Output:
    return report_output(layout, report_fingerprint(layout, read_record(layout), scripts))


def make_report(layout: Layout, scripts: Path | None, output: Path | None = None) -> None:
    from narrows.pages.study.report import write_report  # loads matplotlib
    from narrows.results.store import open_results

    record = read_record(layout)
    made_from = report_fingerprint(layout, record, scripts)
    output = output or report_output(layout, made_from).path
    remove_earlier(output)
    results = open_results(layout.root)
    write_report(layout.root, scripts, results)
    files = [layout.report, layout.forces, *layout.figures.glob("*"), *layout.tables.glob("*")]
    files += layout.ships.glob("*.yaml")
    if results.study.is_passage:
        files.append(layout.technical_report)
    write_json(layout.state / ROWS, {"made_from": made_from, "rows": results.rows})
    stored.save(output, Manifest(Manifest.sizes_of(layout, sorted(files)), made_from))


def rows_of(layout: Layout, record: dict[str, Any], scripts: Path | None) -> list[dict[str, Any]]:
    """Return the rows of `forces.csv`. The report's are used if they hold, since squat is slow."""
    kept = read_json(layout.state / ROWS)
    if kept.get("made_from") == report_fingerprint(layout, record, scripts):
        return list(kept["rows"])
    return case_rows(layout, record)
