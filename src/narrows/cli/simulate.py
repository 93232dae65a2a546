"""`narrows simulate`: standard manoeuvres by the MMG model."""

from typing import Annotated, Any

import typer

from narrows.cli.manoeuvre_output import Out, show
from narrows.cli.output import JsonFlag, option

ShipName = Annotated[
    str, typer.Argument(metavar="SHIP", help="A ship file, or built in: kvlcc2-l7, s175.")
]
Speed = Annotated[float | None, option("Approach speed, at the ship file's size.", "M/S")]
Rate = Annotated[float | None, option("Rudder rate, at the ship file's size.", "DEG/S")]
Gm = Annotated[float | None, option("Metacentric height, for heel.", "M", "--gm", "--GM")]
Heel = Annotated[
    bool | None, typer.Option("--heel/--no-heel", help="Default: with heel if the file allows it.")
]
Slipstream = Annotated[float | None, option("The slipstream factor k_x.", "K", "--k-x", "--kx")]
Derivatives = Annotated[
    str | None, option("A file from `fit`, whose hull derivatives replace the ship's.", "SHIP")
]
Removal = Annotated[
    str | None,
    option(
        "Take the rudder's share out of derivatives that were measured with it, behind a working "
        "propeller or without one.",
        "propelled|towed",
    ),
]
Rudder = Annotated[float, option("Rudder angle; positive to starboard.", "DEG", shown=True)]


def _run(manoeuvre: str, options: dict[str, Any]) -> None:
    from narrows.manoeuvring import simulate

    json = options.pop("json")
    show(getattr(simulate, f"simulate_{manoeuvre}")(**options).figures, options["out"], json)


def turning(
    ship: ShipName,
    rudder: Rudder = 35,
    speed: Speed = None,
    rudder_rate: Rate = None,
    gm: Gm = None,
    heel: Heel = None,
    k_x: Slipstream = None,
    derivatives: Derivatives = None,
    remove_rudder: Removal = None,
    out: Out = None,
    json: JsonFlag = False,
) -> None:
    """A turning circle: advance, transfer, diameters and speed loss."""
    _run("turning", dict(locals()))


def zigzag(
    ship: ShipName,
    angle: Annotated[
        float, option("Heading at which to reverse; negative starts to port.", "DEG", shown=True)
    ] = 10,
    rudder: Annotated[float | None, option("Rudder angle, if not the same.", "DEG")] = None,
    overshoots: Annotated[int, option("How many overshoots to run.", "N", shown=True)] = 3,
    speed: Speed = None,
    rudder_rate: Rate = None,
    gm: Gm = None,
    heel: Heel = None,
    k_x: Slipstream = None,
    derivatives: Derivatives = None,
    remove_rudder: Removal = None,
    out: Out = None,
    json: JsonFlag = False,
) -> None:
    """A zigzag: overshoots and their times."""
    _run("zigzag", dict(locals()))


def spiral(
    ship: ShipName,
    rudder: Annotated[float | None, option("The largest rudder angle.", "DEG")] = None,
    speed: Speed = None,
    rudder_rate: Rate = None,
    gm: Gm = None,
    heel: Heel = None,
    k_x: Slipstream = None,
    derivatives: Derivatives = None,
    remove_rudder: Removal = None,
    out: Out = None,
    json: JsonFlag = False,
) -> None:
    """Steady turning against rudder angle, with the loop of an unstable ship."""
    _run("spiral", dict(locals()))


def sidestep(
    ship: ShipName,
    rudder: Rudder = 20,
    heading: Annotated[float | None, option("Reverse at this heading; default 20.", "DEG")] = None,
    hold: Annotated[float | None, option("Or hold the helm for this long.", "S")] = None,
    equal: Annotated[
        bool, typer.Option("--equal", help="Hold the counter-helm just as long as the helm.")
    ] = False,
    speed: Speed = None,
    rudder_rate: Rate = None,
    gm: Gm = None,
    heel: Heel = None,
    k_x: Slipstream = None,
    derivatives: Derivatives = None,
    remove_rudder: Removal = None,
    out: Out = None,
    json: JsonFlag = False,
) -> None:
    """Step aside by helm and counter-helm, and regain the course."""
    _run("sidestep", dict(locals()))


def imo(
    ship: ShipName,
    speed: Speed = None,
    rudder_rate: Rate = None,
    gm: Gm = None,
    heel: Heel = None,
    k_x: Slipstream = None,
    derivatives: Derivatives = None,
    remove_rudder: Removal = None,
    out: Out = None,
    json: JsonFlag = False,
) -> None:
    """Judge the ship by IMO MSC.137(76), to both sides."""
    _run("imo", dict(locals()))


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        help="Simulate manoeuvres from a ship file. Exit status 1: the ship capsized or stopped.",
        no_args_is_help=True,
        rich_markup_mode=None,
    )
    for command in (turning, zigzag, spiral, sidestep, imo):
        group.command()(command)
    app.add_typer(group, name="simulate")
