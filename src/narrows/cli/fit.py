"""`narrows fit`: derivatives from captive tests or from a study's forces."""

from pathlib import Path
from typing import Annotated

import typer

from narrows.cli import captive_options as shared
from narrows.cli.output import JsonFlag, option


def fit(
    table: Annotated[
        Path,
        typer.Argument(
            metavar="TABLE",
            help="Oblique towing, circular motion, rudder tests or PMM harmonics; or a forces.csv.",
        ),
    ],
    sheet: shared.Sheet = None,
    columns: shared.Columns = None,
    basis: Annotated[
        str | None, option("What divides the forces: Ld, L2 or dimensional.", "B")
    ] = None,
    flip: Annotated[
        list[str] | None, option("Signs to reverse: drift, X, Y, N, r, rudder, offset.", "NAMES")
    ] = None,
    angle_unit: shared.AngleUnit = None,
    force_unit: shared.ForceUnit = None,
    moment_origin: shared.MomentOrigin = None,
    lpp: shared.Lpp = None,
    draught: shared.Draught = None,
    speed: Annotated[float | None, option("The test's speed, or the one to pick.", "M/S")] = None,
    density: shared.Density = None,
    max_drift: Annotated[float | None, option("Leave out larger drift angles.", "DEG")] = None,
    hull: Annotated[str | None, option("Pick the runs of this hull.", "NAME")] = None,
    grid: Annotated[str | None, option("Pick the cases on this grid.", "NAME")] = None,
    turbulence: Annotated[str | None, option("Pick the cases with this model.", "NAME")] = None,
    width: Annotated[
        float | None, option("Pick this width; with --blockage, the test's.", "M")
    ] = None,
    depth: Annotated[float | None, option("Pick this depth.", "M")] = None,
    offset: Annotated[float | None, option("Pick this offset, not the centreline.", "M")] = None,
    test: Annotated[str | None, option("Pick the runs of this test type.", "NAME")] = None,
    mass: shared.Mass = None,
    mass_prime: shared.MassPrime = None,
    x_g: shared.CentreOfGravity = None,
    yaw_inertia: shared.YawInertia = None,
    m_x: shared.SurgeMass = None,
    rig_mass: shared.RigMass = None,
    inertia_removed: Annotated[
        bool, typer.Option("--inertia-removed", help="The model's inertia is already taken out.")
    ] = False,
    surface_slope: shared.Slope = None,
    blockage: Annotated[
        Path | None, option("Correct with this study's factors.", "RESULTS")
    ] = None,
    propeller_diameter: Annotated[float | None, option("To give the loading as C_T.", "M")] = None,
    linear: shared.Linear = False,
    constant: Annotated[
        bool, typer.Option("--constant", help="Also fit Y0 and N0, the forces going straight.")
    ] = False,
    origin: shared.Origin = "midship",
    appended: shared.Appended = None,
    ship: shared.ShipFile = None,
    out: shared.Out = None,
    json: JsonFlag = False,
) -> None:
    """Fit hull and rudder derivatives to captive tests or to CFD."""
    options = {name: value for name, value in locals().items() if name != "json"}
    from narrows.captive.fit import fit_derivatives

    shared.print_derivatives(fit_derivatives(**options), json, out)


def register(app: typer.Typer) -> None:
    app.command()(fit)
