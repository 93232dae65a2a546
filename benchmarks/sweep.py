"""Time a sweep our way and the usual way, and the way to an accurate side force, then and now.

The usual way meshes each case anew and starts it cold. Both ways use the same mesher, numerics and
stop rule, and fill the cores. `coarse` takes about 45 minutes on two.

    python benchmarks/sweep.py [PART ...] [--grid coarse] [--cores 2] [--keep DIR]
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

NARROWS = [sys.executable, "-m", "narrows"]
FIRST_TEMPLATES = Path(__file__).parents[1] / "tests/released/templates-0.1"
GRIDS = ["draft", "coarse", "medium"]


def timed(*arguments):
    """Return the wall and CPU seconds of a narrows command."""
    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    done = subprocess.run([*NARROWS, *map(str, arguments)], capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"narrows {arguments[0]} failed:\n{done.stdout}{done.stderr[-2000:]}")
    wall, after = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    return wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def write_study(folder, name, grid, count=5, drift=(0, 10, 20, 30), **keys):
    study = {
        "hulls": {"s-cb81": {"form": "s-cb81"}},
        "speed": 0.629,
        "channel": {"width": 2.0, "depth": 1.0},
        "grid": grid,
        "sweeps": {"wall": {"drift": list(drift), "offset": {"to_gap": 0.03, "count": count}}},
    }
    (folder / f"{name}.yaml").write_text(yaml.safe_dump(study | keys))
    return folder / f"{name}.yaml"


def run(folder, name, grid, cores, **keys):
    study = write_study(folder, name, grid, **keys)
    wall, cpu = timed("run", study, "--out", folder / name, "--cores", cores)
    return wall, cpu, pd.read_csv(folder / name / "forces.csv")


def openfoam_seconds(out):
    outputs = [*out.glob("cases/*/solution.*.json"), *out.glob("meshes/*/mesh.*.json")]
    return sum(json.loads(path.read_text())["usage"]["program_cpu_seconds"] for path in outputs)


def sweep(folder, given):
    """Four drift angles by five offsets."""
    ways = {}
    for name, keys in {"ours": {}, "usual": {"mesh": {"reuse": False}}}.items():
        ways[name] = wall, cpu, table = run(folder, name, given.grid, given.cores, **keys)
        solved = table[table["mesh"] != "mirrored"]
        print(
            f"{name}: {wall:.0f} s, {cpu:.0f} s of CPU, {solved['iterations'].sum()} iterations, "
            f"{table['status'].value_counts().to_dict()}, "
            f"{(table['numerics'] == 'safe').sum()} with safe numerics",
            flush=True,
        )
    (wall, cpu, ours), (usual_wall, usual_cpu, usual) = ways.values()
    print(f"the usual way over ours: {usual_wall / wall:.2f}; in CPU time {usual_cpu / cpu:.2f}")
    for load in "YN":
        worst = ((ours[load] / usual[load] - 1)[ours["drift"] > 0]).abs().max()
        print(f"the two ways differ in {load}' by at most {worst:.1%}")
    print(
        f"CPU time outside OpenFOAM's programs: {1 - openfoam_seconds(folder / 'ours') / cpu:.1%}"
    )
    idle = timed("run", folder / "ours.yaml", "--out", folder / "ours")[0]
    print(f"run with nothing to do: {idle:.2f} s; --help: {timed('--help')[0]:.2f} s")


def accuracy(folder, given):
    """The bare tanker at 12°, on ever finer grids, with our templates and with release 0.1's."""
    keys = {
        "hulls": {"s-cb81": {"form": "s-cb81", "lpp": 4.97, "rudder": False}},
        "speed": 0.9914,
        "water": {"viscosity": 1.249e-6},
        "channel": {"width": 19.88, "depth": 9.94, "walls": "slip"},
        "sweeps": {"one": {"drift": [12]}},
    }
    found = {}
    for name, templates in {"now": {}, "then": {"templates": str(FIRST_TEMPLATES)}}.items():
        for grid in GRIDS:
            table = run(folder, f"{name}-{grid}", grid, 1, **keys, **templates)[2]
            found[name, grid] = table["Y"][0], openfoam_seconds(folder / f"{name}-{grid}")
    for (name, grid), (force, seconds) in found.items():
        error = force / found["now", GRIDS[-1]][0] - 1
        print(f"{name}, {grid}: Y' {force:.4f}, {error:+.1%} from our finest, in {seconds:.0f} s")


def scaling(folder, given):
    """Planning many cases."""
    for label, command, more in (("plan", "plan", []), ("dry run", "run", ["--", "-n"])):
        times = []
        for count in (100, 1000):
            study = write_study(folder, "many", "coarse", count, [10])
            times.append(timed(command, study, "--out", folder / "none", *more)[1])
        print(f"{label}: 100 cases {times[0]:.2f} s of CPU, 1,000 cases {times[1]:.2f} s")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (scaling, sweep, accuracy)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts), help=", ".join(parts))
    parser.add_argument("--grid", default="coarse")
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--keep", type=Path, help="a new folder to keep the runs in")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = given.keep or Path(scratch)
        folder.mkdir(exist_ok=not given.keep)
        for name in given.parts:
            parts[name](folder, given)
