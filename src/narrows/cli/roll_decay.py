"""`narrows roll-decay`: roll damping from free or forced rolling."""

from pathlib import Path
from typing import Annotated, Any

import typer

from narrows.cli.output import JsonFlag, option, print_json, print_table, print_warnings


def roll_decay(
    records: Annotated[
        list[Path], typer.Argument(metavar="LOG...", help="Records of roll against time.")
    ],
    time: Annotated[str | None, option("The time's heading or number.", "COLUMN")] = None,
    roll: Annotated[str | None, option("The roll's heading or number.", "COLUMN")] = None,
    unit: Annotated[str | None, option("The roll's unit, if the file has none.", "deg|rad")] = None,
    time_unit: Annotated[str | None, option("The time's unit, likewise.", "s|ms")] = None,
    columns: Annotated[str | None, option("The columns in order: t,-,roll.", "NAMES")] = None,
    sheet: Annotated[str | None, option("A workbook's sheet.", "NAME")] = None,
    start: Annotated[float | None, option("Ignore what comes before this time.", "S")] = None,
    end: Annotated[float | None, option("Ignore what comes after this time.", "S")] = None,
    extremes: Annotated[
        bool, typer.Option("--extremes", help="The rows are extremes, port and starboard in turn.")
    ] = False,
    one_side: Annotated[
        bool, typer.Option("--one-side", help="The rows are extremes a whole period apart.")
    ] = False,
    period: Annotated[float | None, option("Natural period, if no times give it.", "S")] = None,
    amplitude: Annotated[list[str] | None, option("Also give κ_e and N here: 5,15.", "DEG")] = None,
    speed: Annotated[list[str] | None, option("Each record's speed: 0,0.97.", "M/S")] = None,
    froude: Annotated[list[str] | None, option("Or each one's Froude number.", "FN")] = None,
    lpp: Annotated[float | None, option("The tested model's length.", "M")] = None,
    forced: Annotated[
        bool, typer.Option("--forced", help="The files are tables of forced-rolling results.")
    ] = False,
    beam: Annotated[float | None, option("For --forced: the model's beam.", "M")] = None,
    gm: Annotated[float | None, option("For --forced: its GM.", "M")] = None,
    volume: Annotated[float | None, option("For damping in Nms: its volume.", "M3")] = None,
    density: Annotated[float, option("And the water's density; default 1000.", "KG/M3")] = 1000,
    ship: Annotated[Path | None, option("Write the damping into this ship file.", "FILE")] = None,
    out: Annotated[Path | None, option("Write a page with figures here.", "DIR")] = None,
    json: JsonFlag = False,
) -> None:
    """Find the natural period and roll damping from decay tests."""
    from narrows.roll import command

    result = command.roll_decay(
        records,
        time=time,
        roll=roll,
        unit=unit,
        time_unit=time_unit,
        columns=columns,
        sheet=sheet,
        start=start,
        end=end,
        extremes=extremes,
        one_side=one_side,
        period=period,
        amplitude=amplitude,
        speed=speed,
        froude=froude,
        lpp=lpp,
        forced=forced,
        beam=beam,
        gm=gm,
        volume=volume,
        density=density,
        ship=ship,
        out=out,
    )
    if json:
        print_json(result)
    else:
        _print(result, out)
    print_warnings(result["warnings"])


def _print(result: dict[str, Any], out: Path | None) -> None:
    from narrows.report import roll_tables

    rows = result["records"]
    for row in rows:
        print(row["file"], roll_tables.how_it_was_read(row), *row["notes"], "", sep="\n")
        print_table(*roll_tables.coefficients(row))
        print()
    if len(rows[0]["amplitudes"]) > 1:
        print_table(*roll_tables.at_amplitudes(rows))
        print()
    if len(rows) > 1:
        print_table(*roll_tables.against_speed(rows))
        print()
    print(roll_tables.ERRORS, *(n for n in result["notes"] if n not in rows[0]["notes"]), sep="\n")
    if out:
        print(f"The figures are in {out / 'report.html'}")


def register(app: typer.Typer) -> None:
    app.command("roll-decay")(roll_decay)
