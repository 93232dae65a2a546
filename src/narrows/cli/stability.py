"""`narrows stability`: the course stability of one or more ships."""

from pathlib import Path
from typing import Annotated

import typer

from narrows.cli.captive_options import print_notes
from narrows.cli.output import JsonFlag, option, print_json, print_table, print_warnings


def stability(
    ships: Annotated[
        list[str],
        typer.Argument(
            metavar="SHIP...", help="Ship files, or built in: s-cb81, s-cb87, kvlcc2-l7, s175."
        ),
    ],
    out: Annotated[Path | None, option("Write a page with a figure here.", "DIR")] = None,
    json: JsonFlag = False,
) -> None:
    """Judge course stability by the levers of sway and yaw."""
    from narrows.captive.stability import course_stability, stability_rows
    from narrows.captive.wording import STABILITY_HEADER, stability_cells

    answer = course_stability(ships, out=out)
    judged = answer["ships"]
    print_warnings(warning for ship in judged for warning in ship["warnings"])
    if json:
        print_json(answer)
        return
    title = "Levers over Lpp; the ship is stable if C = l'r − l'v > 0"
    print_table(STABILITY_HEADER, map(stability_cells, stability_rows(judged)), title)
    owners: dict[str, list[str]] = {}
    for ship in judged:
        for note in ship["notes"]:
            owners.setdefault(note, []).append(ship["ship"])
    print_notes((f"{', '.join(names)}: {note}" for note, names in owners.items()), out)


def register(app: typer.Typer) -> None:
    app.command()(stability)
