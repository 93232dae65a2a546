"""`narrows pmm`: derivatives from the time records of oscillating tests."""

from pathlib import Path
from typing import Annotated

import typer

from narrows.cli import captive_options as shared
from narrows.cli.output import JsonFlag, option


def pmm(
    records: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="RECORD...",
            help="A file for each run, with time, sway position, heading, Y and N.",
            show_default=False,
        ),
    ] = None,
    lpp: shared.Lpp = None,
    draught: shared.Draught = None,
    speed: Annotated[float | None, option("Of the carriage or the stream.", "M/S")] = None,
    density: shared.Density = None,
    facility: Annotated[
        str, option("towing (default), or channel for a circulating one.", "KIND")
    ] = "towing",
    sheet: shared.Sheet = None,
    columns: shared.Columns = None,
    flip: Annotated[
        list[str] | None, option("Signs to reverse: X, Y, N, sway, heading.", "NAMES")
    ] = None,
    angle_unit: shared.AngleUnit = None,
    force_unit: shared.ForceUnit = None,
    moment_origin: shared.MomentOrigin = None,
    start: Annotated[float | None, option("Leave out what comes before this time.", "S")] = None,
    end: Annotated[float | None, option("Leave out what comes after this time.", "S")] = None,
    mass: shared.Mass = None,
    mass_prime: shared.MassPrime = None,
    x_g: shared.CentreOfGravity = None,
    yaw_inertia: shared.YawInertia = None,
    m_x: shared.SurgeMass = None,
    rig_mass: shared.RigMass = None,
    rig_inertia: Annotated[
        float | None, option("The rig's, in yaw about midship.", "KG·M2")
    ] = None,
    tare: Annotated[
        list[Path] | None,
        option("A run in air with no hull, to weigh the rig. Repeatable.", "RECORD"),
    ] = None,
    surface_slope: shared.Slope = None,
    instant_speed: Annotated[
        bool, typer.Option("--instant-speed", help="Prime as the MMG model does, not with U_m.")
    ] = False,
    linear: shared.Linear = False,
    origin: shared.Origin = "midship",
    appended: shared.Appended = None,
    ship: shared.ShipFile = None,
    out: shared.Out = None,
    json: JsonFlag = False,
) -> None:
    """Find derivatives from pure sway, pure yaw and yaw with drift."""
    options = {name: value for name, value in locals().items() if name not in ("json", "records")}
    from narrows.captive.pmm import analyse_pmm

    shared.print_derivatives(analyse_pmm(records or (), **options), json, out)


def register(app: typer.Typer) -> None:
    app.command()(pmm)
