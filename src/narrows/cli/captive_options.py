"""The flags and the printout that `fit` and `pmm` share."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from narrows.cli.output import option, print_json, print_table, print_warnings

Sheet = Annotated[str | None, option("A workbook's sheet, by name or number.", "S")]
Columns = Annotated[str | None, option("Names in order, or pairs such as Y=Fy,N=5.", "NAMES")]
AngleUnit = Annotated[str | None, option("deg or rad, where a heading has no unit.", "UNIT")]
ForceUnit = Annotated[str | None, option("N, kN or kgf, where a heading has no unit.", "UNIT")]
MomentOrigin = Annotated[float | None, option("Where N is taken, over Lpp ahead of midship.", "X")]
Lpp = Annotated[float | None, option("The model's length between perpendiculars.", "M")]
Draught = Annotated[float | None, option("The model's draught.", "M")]
Density = Annotated[float | None, option("The water's density. Default: 999.1.", "KG/M3")]
Mass = Annotated[float | None, option("The model's mass, to remove its inertia.", "KG")]
MassPrime = Annotated[float | None, option("The same as m', on the L·d basis.", "M'")]
CentreOfGravity = Annotated[float | None, option("Centre of gravity, ahead of midship.", "M")]
YawInertia = Annotated[float | None, option("The model's, about its centre of gravity.", "KG·M2")]
SurgeMass = Annotated[float | None, option("Added mass in surge, to part it from Yr.", "M'X")]
RigMass = Annotated[float | None, option("What moves with the model below the balance.", "KG")]
Slope = Annotated[float | None, option("The surface's fall downstream, in m per m.", "SLOPE")]
Linear = Annotated[bool, typer.Option("--linear", help="Fit no cubic terms.")]
Origin = Annotated[str, option("Of the results: midship (default) or centre-of-gravity.", "POINT")]
Appended = Annotated[
    bool | None,
    typer.Option("--appended/--bare", help="Whether the model had its rudder, for the ship file."),
]
ShipFile = Annotated[Path | None, option("Write a ship file, or add to one.", "FILE")]
Out = Annotated[Path | None, option("Write a page here, and ship.yaml if no --ship.", "DIR")]


def cell(value: Any, spec: str = ".4g") -> str:
    if isinstance(value, bool):
        return "yes" if value else "NO"
    text = "-" if value is None else format(value, spec)
    return text.lstrip("-") if isinstance(value, float) and not float(text) else text


def print_rows(
    rows: Iterable[Mapping[str, Any]], columns: Mapping[str, tuple[str, str]], title: str = ""
) -> None:
    cells = [[cell(row.get(key), spec) for key, (_, spec) in columns.items()] for row in rows]
    print_table([heading for heading, _ in columns.values()], cells, title)


def print_notes(notes: Iterable[str], out: Path | None) -> None:
    lines = [*notes, *([f"The page is {out / 'report.html'}"] if out else [])]
    if lines:
        print("", *lines, sep="\n")


def print_derivatives(answer: dict[str, Any], json: bool, out: Path | None) -> None:
    from narrows.captive.wording import RUN_COLUMNS, by_need, heading

    print_warnings(answer["warnings"])
    if json:
        print_json(answer)
        return
    if answer.get("runs"):
        print_rows(answer["runs"], RUN_COLUMNS)
        print()
    if answer["derivatives"]:
        rows = [
            (name, cell(value, " .4g"), cell(answer["stderr"][name], ".2g"))
            for name, value in answer["derivatives"].items()
        ]
        print_table(("derivative", " value", "standard error"), rows, heading(answer))
    if len(answer.get("rudder_loads", ())) > 1:
        columns = {"speed": ("U (m/s)", ".4g"), "rps": ("n (1/s)", ".4g")}
        columns["loading"] = (answer["loading_measure"] or "loading", ".4g")
        for name in ("Ydelta", "Ndelta"):
            columns |= {name: (name, ".4f"), f"{name}_stderr": ("±", ".4f")}
        print_rows(answer["rudder_loads"], columns, "\nThe rudder against propeller loading")
    rig, units = answer.get("rig", {}), {"mass": "kg", "moment": "kg·m", "inertia": "kg·m²"}
    parts = [
        f"{part} {rig[part]:.4g}"
        + (f" ± {error:.2g}" if (error := rig[f"{part}_stderr"]) else "")
        + f" {unit}"
        for part, unit in units.items()
        if part in rig
    ]
    if missing := by_need(answer):
        print("\nNot determined:", *(f"  {line}" for line in missing), sep="\n")
    weighed = [f"The rig: {', '.join(parts)}."] if parts else []
    print_notes([*weighed, *answer["notes"]], out if answer["derivatives"] else None)
