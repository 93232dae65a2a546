"""The legs of one case's solve: the steady flow, the propeller's loads, time, and the means."""

import math
from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from narrows.foam.disk import Disk, Load
from narrows.foam.history import primed_history
from narrows.foam.programs import CaseError
from narrows.foam.solving import Leg, Solver
from narrows.foam.stop_rule import LEAST_SCALE, Verdict
from narrows.mesh.polymesh import count_cells, write_cell_zones
from narrows.study.axes import SELF_PROPELLED

# First guesses, which the flow then corrects.
USUAL_WAKE, USUAL_DEDUCTION, USUAL_THRUST = 0.35, 0.2, 0.025
SWINGING_THRUST = 0.03
MOST_PROPELLER_LEGS = 8

Columns = dict[str, Any]


def solve(
    solver: Solver, start: Columns, progress: Columns, remember: Callable[[Columns], None]
) -> Columns:
    """Solve every leg of a case, and return what its row says of them.

    `start` has `cold`, and the `rpm` and `wake_fraction` of the case that this one follows.
    `progress` is what `remember` was last given, if the solve was interrupted.
    """
    recipe, disk = solver.recipe, _disk(solver)
    balanced = recipe.case.rpm == SELF_PROPELLED and not start.get("rpm")
    if progress:
        leg, load = Leg(**progress["leg"]), progress["load"] and Load(**progress["load"])
    else:
        _write_zones(solver, disk)
        leg, load = Leg(cold=start["cold"]), None
        if disk:
            load = _first_load(disk, start, balanced)
            leg = replace(leg, rough=True, body_forces=disk.body_forces(load))
    row, changes = progress.get("row", {}), 0
    while True:
        remember({"leg": asdict(leg), "load": load and asdict(load), "row": row})
        last, verdict = solver.run(leg)
        if verdict is None:
            break
        row, following = _columns(verdict, last), Leg(last, body_forces=leg.body_forces)
        if verdict.status == "unconverged" and not leg.rough:
            break
        if disk and load and not leg.time_accurate:
            wanted, change = _next_load(disk, load, last, verdict, balanced)
            if leg.rough or change > 1:
                if (changes := changes + 1) > MOST_PROPELLER_LEGS:
                    raise CaseError("the propeller's thrust does not converge")
                load = wanted
                leg = Leg(last, rough=change > 10, body_forces=disk.body_forces(load))
                continue
        if recipe.study.solver.time_accurate and not leg.time_accurate:
            leg = replace(following, time_accurate=True)
        elif verdict.span:
            leg = replace(following, time_accurate=leg.time_accurate, average_over=verdict.span)
        else:
            break
    row |= {"iterations": last, "averaged": leg.average_over, "limit": recipe.max_iterations}
    if load:
        ahead = recipe.speed * math.cos(math.radians(recipe.case.drift))
        row |= {
            "rpm": start.get("rpm") or round(60 * load.rps, 6),
            "thrust": load.thrust / recipe.force_scale,
            "wake_fraction": 1 - load.advance_speed / ahead,
        }
    return row


def _write_zones(solver: Solver, disk: Disk | None) -> None:
    """Name the cells that the propeller pushes, and those that go round a turning circle."""
    zones = dict(disk.zones) if disk else {}
    if solver.recipe.case.yaw_rate:
        zones["water"] = np.arange(count_cells(solver.case))
    if zones:
        write_cell_zones(solver.case, zones)


def _disk(solver: Solver) -> Disk | None:
    propeller = solver.recipe.propeller
    return (
        Disk(solver.case, solver.recipe, propeller)
        if propeller and solver.recipe.case.rpm
        else None
    )


def _first_load(disk: Disk, start: Columns, balanced: bool) -> Load:
    recipe, propeller = disk.recipe, disk.propeller
    inflow = recipe.speed * (1 - start.get("wake_fraction", USUAL_WAKE))
    if balanced:
        thrust = start.get("thrust", USUAL_THRUST) * recipe.force_scale
        return Load(propeller.rps_for(thrust, inflow), thrust, inflow)
    rps = (start.get("rpm") or recipe.case.rpm) / 60
    return Load(rps, propeller.thrust(rps, inflow), inflow)


def _next_load(
    disk: Disk, load: Load, last: int, verdict: Verdict, balanced: bool
) -> tuple[Load, float]:
    """Return the load that suits the flow, and its change of thrust over what may be neglected."""
    recipe, thrust = disk.recipe, None
    if balanced:
        surge = primed_history(disk.case, recipe)[last - 1 - verdict.span : last, 0].mean()
        surplus = surge * recipe.force_scale + load.thrust
        thrust = float(max(load.thrust - surplus / (1 - USUAL_DEDUCTION), load.thrust / 4))
    wanted = disk.suited_load(load, last, thrust)
    allowed = 2 * recipe.study.solver.tolerance * LEAST_SCALE[0] * recipe.force_scale
    if verdict.span:  # the inflow swings too, and this is only one moment's
        allowed += SWINGING_THRUST * abs(load.thrust)
    return wanted, float(abs(wanted.thrust - load.thrust) / allowed)


def _columns(verdict: Verdict, iterations: int) -> Columns:
    row: Columns = {"status": verdict.status}
    for suffix, values in (("_iterative", verdict.error), ("_amplitude", verdict.amplitude)):
        if values is not None:
            row |= {load + suffix: float(value) for load, value in zip("XYN", values, strict=True)}
    if verdict.status == "unconverged":
        _, y, n = verdict.error
        row["reason"] = (
            f"after {iterations} iterations Y' may still change by {y:.2g} and N' by {n:.2g}; "
            "raise solver.max_iterations and run again to continue"
        )
    return row
