"""Synthetic results folders, whose forces follow formulas with known answers. No CFD is in them."""

import math
from functools import cache
from itertools import product

import numpy as np
import pandas as pd

from narrows.conventions import ship_to_channel
from narrows.files import slug, write_json
from narrows.foam.cuts import PLANES
from narrows.hull.hydrostatics import hydrostatics
from narrows.hull.model import Hull, Surface
from narrows.results.columns import COLUMNS
from narrows.results.extract import Cuts, Extract, SurfaceField
from narrows.study.axes import AXES
from narrows.study.case import Case
from narrows.study.layout import Layout
from narrows.study.model import REFINEMENT, Study

LPP = 2.0
NARROWING = {"Y": 0.03, "N": 0.04}  # share gained in a channel 1 Lpp wide; it falls as 1/width²
SUCTION = {"Y": 0.002, "N": 0.0004}  # times 1/gap − 1/(the centreline's gap)
POINTS = [81, 13]  # along the hull and round it
VORTEX = (0.08, 0.1)  # y and z of an anticlockwise vortex; to port at negative drift, and clockwise
GRID_ERROR = 0.04  # share of the force on `coarse`; second order


def open_water(load, drift):
    sin = math.sin(math.radians(drift))
    return 0.3 * sin + 1.6 * sin**3 if load == "Y" else 0.13 * sin


def gap(case):
    """The gap over Lpp at the leading end; it is the thesis's at 30° on the centreline."""
    reach = 0.09 + 0.37 * abs(math.sin(math.radians(case.drift)))
    return (case.width / 2 - abs(case.offset)) / LPP - reach


def force(load, case, error=GRID_ERROR):
    narrowing = NARROWING[load] * (1.5 if "87" in case.hull else 1) * (LPP / case.width) ** 2
    side = math.copysign(1, case.offset)
    if load == "N":
        side = math.copysign(1, case.drift) if case.drift else -side
    suction = side * SUCTION[load] * (1 / gap(case) - 1 / gap(case.at(offset=0)))
    value = open_water(load, case.drift) * (1 + narrowing) + suction
    model = 1.1 if case.turbulence == "k-omega-sst" else 1
    return value * model * (1 + error / REFINEMENT[case.grid] ** 2)


STUDY = Study.model_validate(
    {
        "hulls": {"a": {"form": "wigley"}},
        "speed": 0.629,
        "channel": {"width": 2, "depth": 1},
        "sweeps": {"all": {}},
    }
)


def sweep(hull="a", grid="coarse", **others):
    given = {"hull": hull, "grid": grid, "drift": 10} | others
    lists = {name: np.atleast_1d(values).tolist() for name, values in given.items()}
    lists = {name: lists[name] for name in AXES if name in lists}
    return [Case.of(STUDY, **dict(zip(lists, v, strict=True))) for v in product(*lists.values())]


def wall_to_wall(count=11, drift=(0, 10, 20, 30), **others):
    """Offsets that leave 0.03 Lpp at each wall, closer together there."""
    shares = np.sin(np.linspace(-np.pi / 2, np.pi / 2, count))
    centres = sweep(drift=drift, **others)
    return [c.at(offset=s * (gap(c) - 0.03) * LPP) for c in centres for s in shares]


def thesis_cases(hull=("s-cb81", "s-cb87"), **others):
    widths = sweep(hull=hull, drift=(0, 10, 20, 30), width=(2, 3, 8), **others)
    return widths + wall_to_wall(hull=hull, **others)


def row(case, formula=force):
    return {
        "case": case.name,
        **case.values,
        "from_centre": case.offset / LPP,
        "clearance_bow": gap(case),
        "clearance_stern": gap(case),
        "X": -0.018,
        **{load: formula(load, case) for load in "YN"},
        "Y_iterative": 2e-5,
        "N_iterative": 1e-5,
        "cells": int(130_000 * REFINEMENT[case.grid] ** 3),
        "iterations": 80,
        "status": "converged",
        "method": "narrows-1",
        "start": "warm" if case.offset else "cold",
    }


def forces(cases, formula=force):
    return pd.DataFrame(
        [row(case, formula) for case in dict.fromkeys(cases)], columns=list(COLUMNS)
    )


def _quads(rows, columns):
    corner = (np.arange(rows - 1)[:, None] * columns + np.arange(columns - 1)).ravel()
    quad = np.c_[corner, corner + 1, corner + columns + 1, corner + columns]
    return np.vstack([quad[:, [0, 1, 2]], quad[:, [0, 2, 3]]])


@cache
def hull(name):
    x, angle = np.meshgrid(
        np.linspace(-1, 1, POINTS[0]), np.linspace(0, np.pi, POINTS[1]), indexing="ij"
    )
    size = np.sqrt(1 - x**6) + 1e-6
    points = np.stack([x, 0.18 * size * np.cos(angle), 0.13 * size * np.sin(angle).round(12)], -1)
    body = Surface(points.reshape(-1, 3), _quads(*POINTS))
    form = name if name.startswith("s-cb") else None
    stand_in = "A synthetic stand-in." if form else ""
    return Hull(LPP, 0.36, 0.13, body, None, hydrostatics(body, LPP, 0.13), form, stand_in)


def fullest_study(folder, title="Synthetic study"):
    """Write the fewest cases that give every figure and table."""
    cases = [
        *sweep("s-cb81", drift=(10, 20), width=(2, 8)),
        *sweep("s-cb81", offset=(0.3, 0.6)),
        *sweep("s-cb81", depth=0.5),
        *sweep("s-cb81", ("draft", "medium"), width=(2, 8)),
        *sweep("s-cb81", turbulence="k-omega-sst"),
    ]
    tank = experiment({"drift": [10], "Y": [0.06], "N": [0.02]}, "s-cb81", title, propeller=True)
    analysis = {"thesis": True, "references": {"s-cb81": ["mmg-kvlcc2"]}}
    return write_results(folder, cases, experiments=[tank], title=title, analysis=analysis)


@cache
def _vortex(side):
    y, z = np.meshgrid(np.linspace(-0.6, 0.6, 31), np.linspace(0, 0.4, 21), indexing="ij")
    dy, dz = (y - side * VORTEX[0]).ravel(), (z - VORTEX[1]).ravel()
    core, planes = np.exp(-(dy**2 + dz**2) / 0.003), np.array(PLANES)
    velocity = np.c_[core / 2 - 1, 5 * side * core * dz, -5 * side * core * dy]
    points = np.vstack([np.c_[0 * dy + LPP * x, y.ravel(), z.ravel()] for x in planes])
    triangles = np.vstack([_quads(31, 21) + n * len(dy) for n in range(len(planes))])
    vorticity = -30 * side * np.tile(core, len(planes))
    return Cuts(points, triangles, np.tile(velocity, (len(planes), 1)), vorticity)


def _write_fields(extract, case, outcome, low_station):
    body = hull(case.hull).body
    x, y, _ = body.points.T
    low = np.exp(-((5 * x + 5 - low_station) ** 2)) * (y > 0) * 0.02 / gap(case)
    cp = x**8 - 0.1 - low + case.drift / 100 * y
    shear = ship_to_channel([-0.004, 0, 0], -case.drift) + 0 * body.points
    extract.write_surface("hull", SurfaceField(body.points, body.triangles, cp, x, shear))
    extract.write_surface("cuts", _vortex(math.copysign(1, case.drift)))
    sides = np.linspace(-case.width / 2, case.width / 2, 9) - case.offset
    x, y = (values.ravel() for values in np.meshgrid(np.linspace(-3, 2.4, 9), sides, indexing="ij"))
    plane = SurfaceField(np.c_[x, y, 0 * x], _quads(9, 9), -0.3 * np.exp(-x * x - y * y), x[:0])
    extract.write_surface("waterplane", plane)
    x, n = np.linspace(-0.5, 0.5, 21), np.arange(1.0, 81)
    extract.write_columns("side_force", {"x": x, "dY_dx": outcome["Y"] + 12 * outcome["N"] * x})
    history = {load: outcome[load] * (1 + np.exp(-n / 8) * np.cos(n / 4)) for load in "XYN"}
    extract.write_columns("history", {"iteration": n, **history, "residual_p": np.exp(-n / 10)})


def experiment(runs, hull="a", label="Synthetic tank", spec=None, **conditions):
    return {
        "spec": {"file": "synthetic.csv", **(spec or {})},
        "hull": hull,
        "label": label,
        "runs": runs,
        **dict.fromkeys(["reynolds", "rudder", "propeller"]),
        "notes": [],
        "warnings": [],
        **conditions,
    }


def write_results(
    folder,
    cases,
    *,
    formula=force,
    changes=None,
    experiments=(),
    fields=True,
    low_station=9,
    **study,
):
    """Write a results folder. `changes` alters outcomes by case; None leaves a case pending."""
    layout, cases = Layout(folder), list(dict.fromkeys(cases))
    names = list(dict.fromkeys(case.hull for case in cases))
    settings = {
        "title": "Synthetic study",
        "hulls": {name: {"form": "wigley"} for name in names},
        "speed": 0.629,
        "channel": {"width": 2, "depth": 1},
        "sweeps": {"synthetic": {}},
    }
    planned = []
    for case in cases:
        outcome, change = (
            {**row(case, formula), "inputs": "0", "method": "0"},
            (changes or {}).get(case, {}),
        )
        known = ["case", *case.values, "clearance_bow", "clearance_stern", "inputs", "method"]
        if not case.differs("walls"):  # it has those of this folder's channel
            known.remove("walls")
            del outcome["walls"]
        stand_in = bool(hull(case.hull).stand_in)
        planned.append({key: outcome[key] for key in known} | {"stand_in": stand_in})
        if change is not None:
            extract = Extract(layout.extract(case.name))
            extract.write_outcome({**outcome, **change})
            if fields is True or (fields and fields(case)):
                _write_fields(extract, case, outcome, low_station)
    for name in names:
        hull(name).save(layout.hull(slug(name)))
    record = {
        "format": 1,
        "study": Study.model_validate({**settings, **study}).model_dump(),
        "study_file": "synthetic.yaml",
        "versions": {"narrows": "0"},
        "hulls": {name: slug(name) for name in names},
        "experiments": experiments,
        "warnings": [],
        "cases": planned,
    }
    write_json(layout.record, record)
    return folder
