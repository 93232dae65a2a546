"""`narrows power`: revolutions and power from tank tests."""

from pathlib import Path
from typing import Annotated, Any

import typer

from narrows.cli.output import JsonFlag, option, print_json, print_table, print_warnings


def power(
    resistance: Annotated[Path, option("Resistance or effective power against speed.", "TABLE")],
    open_water: Annotated[Path, option("K_T and K_Q against J.", "TABLE")],
    diameter: Annotated[float, option("The ship's propeller diameter.", "M")],
    wake: Annotated[float | None, option("The ship's wake fraction w.", "W")] = None,
    thrust_deduction: Annotated[float | None, option("Thrust deduction t.", "T")] = None,
    rotative_efficiency: Annotated[float | None, option("η_R; default 1.", "ETA")] = None,
    factors: Annotated[Path | None, option("w, t and η_R against speed.", "TABLE")] = None,
    shaft_efficiency: Annotated[float | None, option("P_D/P_B; default 1.", "ETA")] = None,
    propellers: Annotated[int, option("How many share the thrust; default 1.", "N")] = 1,
    density: Annotated[float, option("Of the sea; default 1025.", "KG/M3")] = 1025,
    speed: Annotated[
        list[str] | None, option("Only these ship speeds: 7.5,8 or 15.5kn.", "M/S")
    ] = None,
    power: Annotated[
        list[str] | None, option("Find the speed at this brake power: 20000 or 27000PS.", "KW")
    ] = None,
    scale: Annotated[
        float | None, option("The tables are a model's, at 1 to this.", "RATIO")
    ] = None,
    length: Annotated[float | None, option("With --scale: the ship's length.", "M")] = None,
    wetted_surface: Annotated[
        float | None, option("With --scale: the ship's wetted surface.", "M2")
    ] = None,
    form_factor: Annotated[
        str | None, option("With --scale: k, or how to find it.", "K|prohaska")
    ] = None,
    temperature: Annotated[
        float | None, option("Of the tank's fresh water; default 15.", "CELSIUS")
    ] = None,
    viscosity: Annotated[float | None, option("Of the sea; default 1.19e-6.", "M2/S")] = None,
    roughness: Annotated[float | None, option("Of the ship's hull; default 150e-6.", "M")] = None,
    roughness_allowance: Annotated[float | None, option("Or ΔC_F itself.", "DCF")] = None,
    correlation_allowance: Annotated[
        float | None, option("Added to the ship's C_T; default 0.", "CA")
    ] = None,
    self_propulsion: Annotated[
        Path | None, option("The model's speed, rps, thrust, torque and FD.", "TABLE")
    ] = None,
    model_wake: Annotated[float | None, option("The model's wake, to be scaled.", "W")] = None,
    wake_ratio: Annotated[
        float | None, option("Scale it by this (1 − w_S)/(1 − w_M).", "RATIO")
    ] = None,
    speed_unit: Annotated[str | None, option("Where the table states none.", "kn|m/s")] = None,
    resistance_unit: Annotated[
        str | None, option("Likewise: N, kN, kgf, kW, PS or hp.", "UNIT")
    ] = None,
    kt_factor: Annotated[float | None, option("The table holds K_T times this.", "N")] = None,
    kq_factor: Annotated[float | None, option("The table holds K_Q times this.", "N")] = None,
    sheet: Annotated[str | None, option("The sheet of --resistance.", "NAME")] = None,
    columns: Annotated[str | None, option("Its columns: speed[kn],PE[kW].", "NAMES")] = None,
    open_water_sheet: Annotated[str | None, option("The sheet of --open-water.", "NAME")] = None,
    open_water_columns: Annotated[str | None, option("Its columns: J,KT,10KQ.", "NAMES")] = None,
    factors_sheet: Annotated[
        str | None, option("The sheet of --factors or --self-propulsion.", "NAME")
    ] = None,
    factors_columns: Annotated[str | None, option("Its columns.", "NAMES")] = None,
    out: Annotated[Path | None, option("Write a page with figures here.", "DIR")] = None,
    json: JsonFlag = False,
) -> None:
    """Predict revolutions and power from resistance and open-water tests."""
    options = {name: value for name, value in locals().items() if name != "json"}
    from narrows.powering.command import predict_power

    result = predict_power(**options)
    if json:
        print_json(result)
    else:
        _print(result, out)
    print_warnings(result["warnings"])


def _print(result: dict[str, Any], out: Path | None) -> None:
    from narrows.report.power_tables import formats, tables

    for key, title, layout in tables(result):
        specs = formats(result[key], layout)
        cells = [[format(row[name], spec) for name, spec in specs.items()] for row in result[key]]
        print_table([heading for heading, _ in layout.values()], cells, title)
        print()
    print(*result["notes"], sep="\n")
    if out:
        print(f"The figures are in {out / 'report.html'}")


def register(app: typer.Typer) -> None:
    app.command()(power)
