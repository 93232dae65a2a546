"""What `simulate`, `trial` and `steering` share: `--out`, and their printing."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from narrows.cli.output import option, print_json, print_table, print_warnings

Out = Annotated[Path | None, option("Write a page with figures and records here.", "DIR")]


def show(figures: dict[str, Any], out: Path | None, json: bool) -> None:
    """Print a result. A manoeuvre that could not be completed ends with exit status 1."""
    from narrows.report.manoeuvre_tables import conditions, headline, tables

    if json:
        print_json(figures)
    else:
        print(*filter(None, (headline(figures), conditions(figures))), sep="\n")
        for table in tables(figures):
            print()
            print_table(table.header, table.rows, table.title)
        notes = figures["notes"] + ([f"The page is {out / 'report.html'}"] if out else [])
        if notes:
            print("", *notes, sep="\n")
    sys.stdout.flush()
    print_warnings(figures["warnings"])
    if "reason" in figures:
        print(f"no figures: {figures['reason']}", file=sys.stderr)
        raise typer.Exit(1)
