"""`narrows hull`: hydrostatics, lines plan and export."""

from pathlib import Path
from typing import Annotated

import typer

from narrows.cli.output import JsonFlag, option, print_json, print_table
from narrows.errors import InputError


def hull(
    source: Annotated[
        str,
        typer.Argument(
            metavar="FILE|FORM",
            help="STL, OBJ, PLY, VTK, IGES, STEP or a table of offsets; or a built-in form: "
            "s-cb81, s-cb87, sr221-a, sr221-b, wigley.",
        ),
    ],
    lpp: Annotated[float | None, option("Length between perpendiculars to scale to.", "M")] = None,
    draught: Annotated[float | None, option("Draught, at the size of --lpp.", "M")] = None,
    file_lpp: Annotated[float | None, option("Lpp in the file's own numbers.", "L")] = None,
    file_ap: Annotated[float | None, option("The aft perpendicular in the file.", "X")] = None,
    file_keel: Annotated[float | None, option("The baseline in the file.", "Z")] = None,
    unit: Annotated[str | None, option("The file's unit: m, cm, mm, ft or in.", "UNIT")] = None,
    bow: Annotated[str | None, option("The file's axis to the bow, such as -x.", "AXIS")] = None,
    up: Annotated[str | None, option("The file's upward axis, such as +y.", "AXIS")] = None,
    rudder: Annotated[
        bool | None,
        typer.Option("--rudder/--no-rudder", help="Add a usual rudder, or leave it off."),
    ] = None,
    rudder_span: Annotated[float | None, option("A foil's span, with its area.", "M")] = None,
    rudder_area: Annotated[float | None, option("A foil's side area.", "M2")] = None,
    rudder_file: Annotated[str | None, option("A rudder, in the hull's axes.", "FILE")] = None,
    out: Annotated[Path | None, option("Write the lines plan and surfaces here.", "DIR")] = None,
    json: JsonFlag = False,
) -> None:
    """Check a hull: its hydrostatics, how its file was read, and its lines."""
    from narrows.hull.particulars import particulars, rows
    from narrows.hull.prepare import read_hull

    given = {"span": rudder_span, "area": rudder_area, "file": rudder_file}
    blade = {key: value for key, value in given.items() if value is not None}
    if blade and rudder is False:
        raise InputError(f"--no-rudder contradicts --rudder-{next(iter(blade))}")
    prepared = read_hull(
        source,
        lpp=lpp,
        draught=draught,
        file_lpp=file_lpp,
        file_ap=file_ap,
        file_keel=file_keel,
        unit=unit,
        bow=bow,
        up=up,
        rudder=blade or rudder,
        out=out,
    )
    facts = particulars(prepared)
    if json:
        print_json(facts)
        return
    print_table(("quantity", "value", "unit"), rows(facts))
    remarks = [remark for remark in (prepared.stand_in, *prepared.notes) if remark]
    if out:
        remarks.append(f"The lines plan is in {out / 'report.html'}")
    if remarks:
        print("", *remarks, sep="\n")


def register(app: typer.Typer) -> None:
    app.command()(hull)
