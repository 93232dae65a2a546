"""Record long force histories, on which the stop rule is developed and judged.

Each study is solved as usual, so that warm starts begin from the flows that they really get. Then
the last stage of each case is run on, whatever the stop rule said. All takes about an hour of CPU.
FOLDER/histories then holds the files of tests/foam/histories.

    python benchmarks/record_histories.py FOLDER [STUDY ...]
"""

import argparse
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import yaml

import narrows
from narrows import stored
from narrows.foam import checkpoints
from narrows.foam.history import read_history, read_residuals
from narrows.foam.install import find_openfoam
from narrows.foam.programs import Runner
from narrows.foam.solver import Solver
from narrows.foam.stop_rule import block_length
from narrows.mesh.core import FINENESS
from narrows.sweep.jobs.solve_case import State
from narrows.sweep.plan import make_plan

ITERATIONS = 400
STUDIES = yaml.safe_load("""
demo:
  hulls: {t: {form: s-cb81, lpp: 4.97, rudder: false}}
  speed: 0.9914
  water: {viscosity: 1.249e-6}
  channel: {width: 5.0, depth: 2.5, walls: moving}
  solver: {turbulence: k-omega-sst}
  sweeps: {a: {drift: [6, 12, 18], width: [5, 18]}, b: {drift: [0, 12], offset: [0.9, 1.5]}}
thesis:
  hulls: {t: {form: s-cb81}}
  speed: 0.629
  channel: {width: 2, depth: 1}
  sweeps:
    a: {drift: [10, 20, 30], width: [2, 8]}
    b: {drift: [0, 10], offset: [0.3, 0.65]}
    c: {drift: [20, 30], offset: [-0.3, 0.4]}
canal:
  hulls: {t: {form: s-cb81, lpp: 7}}
  speed: 0.6
  channel: {width: 5.6, depth: 0.68, bank_slope: 3, surface: rigid}
  sweeps:
    a: {drift: [3], offset: [0, 0.7, 1.9]}
    b: {drift: [3], speed: [0.75]}
    c: {drift: [3], offset: [0, 1.4], surface: [free]}
turn:
  hulls: {t: {form: s-cb81, lpp: 7, propeller: {diameter: 0.216, x: 0.14, z: 0.127}}}
  speed: 1.179
  channel: open
  sweeps:
    a: {drift: [0, 14], yaw_rate: [0.6], turbulence: [k-omega-sst]}
    b: {drift: [10], yaw_rate: [0.4], rpm: [700]}
    c: {drift: [4], rpm: [700], speed: [1.179, 1.0]}
coarse:
  hulls: {t: {form: s-cb81}}
  speed: 0.629
  channel: {width: 2, depth: 1}
  grid: coarse
  sweeps: {a: {drift: [10], offset: [-0.65, 0.3]}, b: {drift: [20], offset: [0.5]}}
""")


def run_on(plan, case, runner):
    """Return the loads and the residual of the case's last stage, and what else the rule knows."""
    folder, recipe = plan.layout.case(case.name), plan.recipe(case)
    state = stored.load(folder / "state.json", State)
    history = read_history(folder, recipe)
    starts = checkpoints.times_in(folder / checkpoints.FORCES)
    first = history.iteration_at(starts[-2 if state.stage.average_over else -1])
    block = block_length(FINENESS[case.grid])
    blocks = -(-(first + ITERATIONS - len(history.loads)) // block)
    if blocks > 0:
        stage = replace(state.stage, first=len(history.loads), average_over=0, cold=False)
        endless = recipe.study.solver.model_copy(update={"min_iterations": first + ITERATIONS})
        recipe = replace(recipe, study=recipe.study.model_copy(update={"solver": endless}))
        solver = Solver(folder, recipe, runner, 1, state.set_up.numerics, lambda _: None)
        solver.run(replace(stage, blocks=blocks))
    source = plan.lineage.source(case)
    known = {
        "block": block,
        "drift": case.drift,
        "yaw_rate": case.yaw_rate,
        "start": "later stage" if first else state.set_up.start,
        "source": f"{plan.file.stem}-{source.name}" if source else None,
    }
    history = read_history(folder, recipe)
    residuals = read_residuals(folder / "log.simpleFoam", history.times)["residual_p"]
    return np.column_stack([history.loads, residuals])[first:], known


def record(name, folder):
    path = folder / f"{name}.yaml"
    path.write_text(yaml.safe_dump({"grid": "draft"} | STUDIES[name]))
    until = ["--until", "extract_case"]
    narrows.run_study(path, out=folder / name, cores=1, snakemake_args=until)
    plan, runner = make_plan(path, folder / name), Runner(find_openfoam())
    for case in plan.cases:
        output = folder / "histories" / f"{name}-{case.name}.npz"
        if not output.exists() and not plan.lineage.is_mirrored(case):
            columns, known = run_on(plan, case, runner)
            np.savez_compressed(output, columns=columns.astype("f4"), known=json.dumps(known))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a folder to keep the runs in, or to go on in")
    parser.add_argument("studies", nargs="*", default=list(STUDIES), help=", ".join(STUDIES))
    given = parser.parse_args()
    (given.folder / "histories").mkdir(parents=True, exist_ok=True)
    for each in given.studies:
        record(each, given.folder.absolute())
