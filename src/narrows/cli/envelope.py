"""`narrows envelope`: what a facility can test without wall, depth or frequency effects."""

from pathlib import Path
from typing import Annotated

import typer

from narrows.cli import captive_options as shared
from narrows.cli.captive_options import print_notes, print_rows
from narrows.cli.output import JsonFlag, option, print_json, print_table, print_warnings


def envelope(
    width: Annotated[float, option("The channel's width.", "M")],
    depth: Annotated[float, option("The water's depth.", "M")],
    speed: Annotated[float, option("The speed of the tests.", "M/S")],
    hull: Annotated[
        str | None,
        typer.Argument(
            metavar="[FILE|FORM]",
            help="A hull, as for `narrows hull`. Without it, give --lpp, --beam and --draught.",
            show_default=False,
        ),
    ] = None,
    lpp: shared.Lpp = None,
    beam: Annotated[float | None, option("The model's beam, where there is no hull.", "M")] = None,
    draught: shared.Draught = None,
    file_lpp: Annotated[float | None, option("Lpp in the file's own numbers.", "L")] = None,
    file_ap: Annotated[float | None, option("The aft perpendicular in the file.", "X")] = None,
    file_keel: Annotated[float | None, option("The baseline in the file.", "Z")] = None,
    unit: Annotated[str | None, option("The file's unit: m, cm, mm, ft or in.", "UNIT")] = None,
    bow: Annotated[str | None, option("The file's axis to the bow, such as -x.", "AXIS")] = None,
    up: Annotated[str | None, option("The file's upward axis, such as +y.", "AXIS")] = None,
    gap: Annotated[float | None, option("The least gap to a wall. Default: 0.25.", "LPP")] = None,
    walls: Annotated[Path | None, option("Take that gap from a wall sweep.", "RESULTS")] = None,
    drift: Annotated[str | None, option("Check these drift angles, as 10,20,30.", "DEG")] = None,
    sway: Annotated[str | None, option("Check these amplitudes of pure sway.", "M")] = None,
    yaw_rate: Annotated[str | None, option("Check these r' of pure yaw.", "R'")] = None,
    period: Annotated[str | None, option("The periods of --sway and --yaw-rate.", "S")] = None,
    programme: Annotated[Path | None, option("Check a table of planned runs.", "TABLE")] = None,
    sheet: shared.Sheet = None,
    out: Annotated[Path | None, option("Write a page with a plan view here.", "DIR")] = None,
    json: JsonFlag = False,
) -> None:
    """Find the depths, periods and motions that a facility can test."""
    options = {name: value for name, value in locals().items() if name != "json"}
    from narrows.captive.envelope import facility_envelope
    from narrows.captive.wording import PROGRAMME_COLUMNS, YAWING_COLUMNS, envelope_rows

    answer = facility_envelope(**options)
    print_warnings(answer["warnings"])
    if json:
        print_json(answer)
        return
    print_table(("limit", "value", "rule"), envelope_rows(answer))
    if answer["max_drift"] is not None:
        print_rows(answer["yawing"], YAWING_COLUMNS, "\nThe largest pure yaw")
    if runs := answer["programme"]:
        title = f"\nThe programme: {sum(run['passes'] for run in runs)} of {len(runs)} runs pass"
        print_rows(runs, PROGRAMME_COLUMNS, title)
    print_notes(answer["notes"], out)


def register(app: typer.Typer) -> None:
    app.command()(envelope)
