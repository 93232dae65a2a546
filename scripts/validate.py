"""Run the studies in cases/validation/, and write the tables of docs/validation.md from them.

NARROWS_REFERENCE_DATA must name the folder that holds the published hulls. The same command
resumes after an interruption. A table is left as it is until all of its cases have been run.

    python scripts/validate.py [STUDY ...] [--out FOLDER] [--cores N] [--no-solve]
"""

import argparse
import json
import os
import re
import subprocess
import sys
from pathlib import Path

from markdown_tables import with_region
from validation import banks, manoeuvring, oblique

import narrows
from narrows.errors import InputError
from narrows.files import write_text

CHECKOUT = Path(__file__).parents[1]
STUDIES = CHECKOUT / "cases/validation"
# Each region of the page, with the function that writes it and the studies that it is given.
TABLES = {
    "banks": (banks.bank_forces, banks.STUDIES),
    "quay": (banks.quay, ["quay"]),
    "squat": (banks.squat, ["squat"]),
    "manoeuvring": (manoeuvring.virtual_tank, ["manoeuvring"]),
    "nmri": (oblique.against_nmri, ["oblique"]),
    "other-tanks": (oblique.against_other_tanks, ["oblique"]),
}
NAMES = list(dict.fromkeys(name for _, names in TABLES.values() for name in names))
_HULL_FILE = re.compile(r"(?<=file: )reference-data/(\S+)")


def with_hull_files(name, data):
    """Return a study's text with the paths of its hulls. Exit if one of them is missing."""

    def located(match):
        path = data / match[1]
        if not path.is_file():
            sys.exit(f"{STUDIES / name}.yaml: NARROWS_REFERENCE_DATA has no file {path}")
        return json.dumps(str(path.absolute()), ensure_ascii=False)

    return _HULL_FILE.sub(located, (STUDIES / f"{name}.yaml").read_text("utf-8"))


def solve(names, folder, cores):
    """Run the studies one after another, and return the names of those that failed."""
    data = os.environ.get("NARROWS_REFERENCE_DATA")
    if not data:
        sys.exit(
            "set NARROWS_REFERENCE_DATA to the folder of published hulls; see docs/validation.md"
        )
    texts = {name: with_hull_files(name, Path(data)) for name in names}
    failed = []
    for name, text in texts.items():
        print(f"Study {name}", flush=True)
        write_text(folder / f"{name}.yaml", text)
        command = [sys.executable, "-m", "narrows", "run", folder / f"{name}.yaml"]
        command += ["--out", folder / name]
        if cores:
            command += ["--cores", str(cores)]
        if subprocess.run(command).returncode:
            failed.append(name)
    return failed


def finished(folder):
    """Return a study's results, or None if some of its cases have not been run."""
    if not (folder / "narrows.json").is_file():
        return None
    results = narrows.open_results(folder)
    is_finished = len(results.trusted) and (results.forces["status"] != "pending").all()
    return results if is_finished else None


def write_tables(folder, page):
    studies = {name: finished(folder / name) for name in NAMES}
    for region, (write, names) in TABLES.items():
        missing = [name for name in names if studies[name] is None]
        if missing:
            print(f"Table {region}: left as it is, since it lacks {', '.join(missing)}")
            continue
        text = write(*(studies[name] for name in names))
        write_text(page, with_region(page.read_text("utf-8"), region, text))
        print(f"Table {region}: written")


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("studies", nargs="*", help=f"default: all of {', '.join(NAMES)}")
    parser.add_argument("--out", type=Path, default=CHECKOUT / "results/validation")
    parser.add_argument("--page", type=Path, default=CHECKOUT / "docs/validation.md")
    parser.add_argument("--cores", type=int, help="default: all")
    parser.add_argument("--no-solve", action="store_true", help="only write the tables")
    given = parser.parse_args(arguments)
    for name in set(given.studies) - set(NAMES):
        parser.error(f"there is no study '{name}'; choose from {', '.join(NAMES)}")
    failed = [] if given.no_solve else solve(given.studies or NAMES, given.out, given.cores)
    try:
        write_tables(given.out, given.page)
    except (InputError, ValueError, OSError) as error:
        sys.exit(f"{given.page}: {error}")
    if failed:
        sys.exit(f"These studies did not end well: {', '.join(failed)}")


if __name__ == "__main__":
    main()
