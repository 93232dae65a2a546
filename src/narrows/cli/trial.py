"""`narrows trial`: turning circles and zigzags from their logs."""

from pathlib import Path
from typing import Annotated, Any

import typer

import narrows
from narrows.cli.manoeuvre_output import Out, show
from narrows.cli.output import JsonFlag, option

LogFile = Annotated[Path, typer.Argument(metavar="LOG", help="A table of time, heading and more.")]
Lpp = Annotated[float, option("Length between perpendiculars, at the log's size.", "M")]
ColumnNames = Annotated[
    str | None,
    option(
        "The columns in order, from t, x, y, lat, lon, heading, roll, u, v, p, r, speed, rudder, "
        "rpm and - to skip, with units as in speed[kn]; or some by heading, as in heading=Gyro.",
        "NAMES",
    ),
]
Sheet = Annotated[str | None, option("A workbook's sheet, by name or number.", "SHEET")]
Against = Annotated[str | None, option("Simulate this ship alike, and compare.", "SHIP")]
Execute = Annotated[
    str | None, option("The time of the order. Default: found from the log.", "S|start|rudder")
]
Course = Annotated[float | None, option("The approach course. Default: from the log.", "DEG")]
Positions = Annotated[
    bool, typer.Option("--positions/--no-positions", help="Or reckon from heading and speed alone.")
]
Scale = Annotated[float | None, option("A model's scale, for the IMO's limits.", "RATIO")]
Area = Annotated[float | None, option("With --volume, for the estimate of K/T.", "M2")]
Volume = Annotated[float | None, option("Displaced volume.", "M3")]


def _run(kind: str, options: dict[str, Any]) -> None:
    json = options.pop("json")
    show(getattr(narrows, f"trial_{kind}")(**options).figures, options["out"], json)


def turning(
    log: LogFile,
    lpp: Lpp,
    rudder: Annotated[float | None, option("The rudder angle, if the log has none.", "DEG")] = None,
    current: Annotated[
        bool, typer.Option("--current/--no-current", help="Remove a steady current's drift.")
    ] = True,
    columns: ColumnNames = None,
    sheet: Sheet = None,
    against: Against = None,
    execute: Execute = None,
    course: Course = None,
    positions: Positions = True,
    scale: Scale = None,
    rudder_area: Area = None,
    volume: Volume = None,
    out: Out = None,
    json: JsonFlag = False,
) -> None:
    """A turning trial: advance, transfer, diameters, speed loss, K and T."""
    _run("turning", dict(locals()))


def zigzag(
    log: LogFile,
    lpp: Lpp,
    angle: Annotated[
        float | None, option("The heading of the reversals. Default: from the log.", "DEG")
    ] = None,
    columns: ColumnNames = None,
    sheet: Sheet = None,
    against: Against = None,
    execute: Execute = None,
    course: Course = None,
    positions: Positions = True,
    scale: Scale = None,
    rudder_area: Area = None,
    volume: Volume = None,
    out: Out = None,
    json: JsonFlag = False,
) -> None:
    """A zigzag trial: overshoots, their times, K and T."""
    _run("zigzag", dict(locals()))


def relation(
    logs: Annotated[list[Path], typer.Argument(metavar="LOG...", help="Trials of both kinds.")],
    lpp: Lpp,
    columns: ColumnNames = None,
    sheet: Sheet = None,
    rudder_area: Area = None,
    volume: Volume = None,
    out: Out = None,
    json: JsonFlag = False,
) -> None:
    """K and T of turning trials against those of zigzags, over several speeds."""
    _run("relation", dict(locals()))


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        help="Analyse manoeuvring trials from their logs.",
        no_args_is_help=True,
        rich_markup_mode=None,
    )
    for command in (turning, zigzag, relation):
        group.command()(command)
    app.add_typer(group, name="trial")
