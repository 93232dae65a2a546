"""A synthetic passage study: a real plan, with results from formulas in place of CFD."""

from studies import write_study

from narrows.conventions import KNOT
from narrows.results.extract import Extract
from narrows.sweep import folder as folders
from narrows.sweep.plan import make_plan

# Levels of the bed: a floor at -16 m from y = 120 to 400 m, with a scour hole and a shoal.
BED = [(0, 8), (120, -16), (185, -16), (195, -17), (205, -16), (330, -16), (335, -15.8)]
BED += [(340, -16), (400, -16), (472, 8)]
SHIP = {"form": "s-cb81", "lpp": 216, "draught": 13.5}
SHIP["propeller"] = {"diameter": 6.6, "x": 4.3, "z": 4}
SWEEP = {"programme": "passage", "speed": ["6 kn", "8 kn", "10 kn"], "water_level": [0.5, 4]}
SWEEP["offset"] = [260, 320, 360]


def write_fairway(folder, sweep=(), **keys):
    (folder / "survey.csv").write_text("y,level\n" + "".join(f"{y},{z}\n" for y, z in BED))
    section = {"file": "survey.csv", "water_level": 0.5, "rises_to": "starboard"}
    study = {"hulls": {"ship": SHIP}, "speed": "8 kn", "water": "sea", "grid": "coarse"}
    study |= {"channel": {"section": section, "centre": 260}}
    return write_study(folder, **study | {"sweeps": {"a": SWEEP | dict(sweep)}} | keys)


def outcome(case, rudder_gain=1):
    """All is linear in the angles and in the square of the speed. `rudder_gain` is at 10 kn."""
    square = (case.speed / (10 * KNOT)) ** 2
    bank = ((case.offset - 260) / 100) ** 3 * square * 17.5 / case.depth
    helm = case.rudder_angle * (rudder_gain if square > 0.99 else 1)
    return {
        "status": "converged",
        "X": 0.0,
        "Y": 0.0175 * bank + 0.008 * case.drift - 0.001 * helm,
        "N": -0.006 * bank + 0.003 * case.drift + 0.0005 * helm,
        "sinkage_fore": 0.5 * square,
        "sinkage_aft": 0.6 * square,
        "sinkage_rigid": 0.4 * square,
        "keel_clearance": case.depth - 14.5 - 0.6 * square,
        "drawdown_port": 0.2 * square,
        "drawdown_starboard": 0.3 * square,
        "rpm": 60.0,
        "iterations": 80,
        "cells": 130_000,
    }


def solve(plan, cases, formula=outcome):
    """Store each case's outcome. The formula returns None for a case that is to have none."""
    for case in cases:
        row, found = plan.recorded_row(case), formula(case)
        if found:
            marks = {key: row[key] for key in ("case", "inputs", "method")}
            Extract(plan.layout.extract(case.name)).write_outcome(marks | found)


def solved_fairway(folder, sweep=(), formula=outcome, **keys):
    plan = make_plan(write_fairway(folder, sweep, **keys), out=folder / "out")
    plan.layout.state.mkdir(parents=True)
    folders.write_record(plan, folders.current_record(plan))
    solve(plan, plan.cases, formula)
    return plan
