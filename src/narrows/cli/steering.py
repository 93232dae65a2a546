"""`narrows steering`: charts for side-stepping an obstacle by trapezoid steering."""

from typing import Annotated

import typer

from narrows.cli.manoeuvre_output import Out, show
from narrows.cli.output import JsonFlag, option


def steering(
    K: Annotated[float, option("Nomoto's K, as `trial zigzag` gives it.", "1/S", "--K", "--k")],
    T: Annotated[float, option("Nomoto's T.", "S", "--T", "--t")],
    speed: Annotated[float, option("The speed at which K and T hold.", "M/S")],
    lpp: Annotated[float, option("Length between perpendiculars.", "M")],
    offset: Annotated[float | None, option("How far to step aside.", "M")] = None,
    rudder: Annotated[
        list[float] | None, option("A helm to chart; repeat it. Default: 10 to 35.", "DEG")
    ] = None,
    rudder_rate: Annotated[float | None, option("Default: 2.32.", "DEG/S")] = None,
    out: Out = None,
    json: JsonFlag = False,
) -> None:
    """Step aside and regain the course: the helm, how long to hold it, and the distance needed."""
    from narrows.manoeuvring.trapezoid import HELMS, steering_chart

    result = steering_chart(
        K=K,
        T=T,
        speed=speed,
        lpp=lpp,
        offset=offset,
        rudder=rudder or HELMS,
        rudder_rate=rudder_rate,
        out=out,
    )
    show(result.figures, out, json)


def register(app: typer.Typer) -> None:
    app.command()(steering)
