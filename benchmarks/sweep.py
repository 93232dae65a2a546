"""Time a wall sweep our way and the usual way, and check ours against long solves.

The usual way meshes each case anew and starts cold with the tutorials' SIMPLE settings. Both ways
use the same mesher, schemes and stop rule, and fill the cores. Takes about 13 minutes on two.

    python benchmarks/sweep.py [--grid coarse] [--count 11] [--cores 2] [--keep DIR]
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
import yaml

from narrows.files import bundled

NARROWS = [sys.executable, "-m", "narrows"]
CONVERGED_ITERATIONS = 200


def timed(*arguments):
    """Return the wall and CPU seconds of a narrows command."""
    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run([*NARROWS, *map(str, arguments)], check=True, capture_output=True)
    wall, after = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    return wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def write_study(folder, name, grid, count=11, **keys):
    study = {
        "hulls": {"s-cb81": {"form": "s-cb81"}},
        "speed": 0.629,
        "channel": {"width": 2.0, "depth": 1.0},
        "grid": grid,
        "sweeps": {"wall": {"drift": [10], "offset": {"to_gap": 0.03, "count": count}}},
    }
    (folder / f"{name}.yaml").write_text(yaml.safe_dump(study | keys))
    return folder / f"{name}.yaml"


def tutorial_templates(folder):
    """Set through a template, since `algorithm: simple` would also lengthen the stop rule."""
    settings = "{% set consistent = false %}"
    settings += "{% set relaxation = {'p': 0.3, 'U': 0.7, 'turbulence': 0.7} %}\n"
    path = folder / "tutorial/system/fvSolution"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(settings + (bundled("templates") / "system/fvSolution").read_text())
    return "tutorial"


def sweep(folder, given):
    ways = {
        "ours": {},
        "usual": {"mesh": {"reuse": False}, "templates": tutorial_templates(folder)},
        "converged": {"solver": {"min_iterations": CONVERGED_ITERATIONS}},
    }
    tables, times = {}, {}
    for name, keys in ways.items():
        study = write_study(folder, name, given.grid, given.count, **keys)
        times[name] = wall, cpu = timed(
            "run", study, "--out", folder / name, "--cores", given.cores
        )
        tables[name] = table = pd.read_csv(folder / name / "forces.csv")
        print(
            f"{name}: {wall:.0f} s, {cpu:.0f} s of CPU, {table['iterations'].sum()} iterations, "
            f"{table['status'].value_counts().to_dict()}",
            flush=True,
        )
    (wall, cpu), (usual_wall, usual_cpu) = times["ours"], times["usual"]
    print(f"the usual way over ours: {usual_wall / wall:.2f}; in CPU time {usual_cpu / cpu:.2f}")
    for name, mesh in (("ours", "the same mesh"), ("usual", "our mesh")):
        errors = (tables[name][list("XYN")] / tables["converged"][list("XYN")] - 1).abs().max()
        worst = ", ".join(f"{load}' {error:.2%}" for load, error in errors.items())
        print(f"{name} against converged forces on {mesh}, at worst: {worst}")
    outcomes = [
        *folder.glob("ours/cases/*/extract/result.json"),
        *folder.glob("ours/*/*/mesh.json"),
    ]
    inside = sum(json.loads(path.read_text())["program_cpu_seconds"] for path in outcomes)
    print(f"CPU time outside OpenFOAM's programs: {1 - inside / cpu:.1%}")
    idle = timed("run", folder / "ours.yaml", "--out", folder / "ours")[0]
    print(f"run with nothing to do: {idle:.2f} s; --help: {timed('--help')[0]:.2f} s")


def scaling(folder):
    for label, command, more in (("plan", "plan", []), ("dry run", "run", ["--", "-n"])):
        few, many = (
            timed(command, write_study(folder, "many", "coarse", n), "--out", folder / "no", *more)[
                0
            ]
            for n in (100, 1000)
        )
        print(f"{label}: 100 cases {few:.2f} s, 1,000 cases {many:.2f} s, {many / few:.1f} times")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--grid", default="coarse")
    parser.add_argument("--count", type=int, default=11)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--keep", type=Path, help="a new folder to keep the runs in")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = given.keep or Path(scratch)
        folder.mkdir(exist_ok=not given.keep)
        scaling(folder)
        sweep(folder, given)
