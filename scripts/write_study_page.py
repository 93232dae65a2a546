"""Write the verdicts and the forces of the restricted-water study as a page of the manual.

narrows run cases/restricted-water.yaml
python scripts/write_study_page.py [RESULTS] [--page FILE]
"""

import argparse
import sys
from pathlib import Path

from markdown_tables import provenance, table

import narrows
from narrows.errors import InputError
from narrows.files import write_text
from narrows.pages.page import cell
from narrows.pages.study.context import Report
from narrows.pages.study.curves import in_order
from narrows.pages.study.words import describe, heading, varying
from narrows.results.families import groups

CHECKOUT = Path(__file__).parents[1]
OPENING = """# The restricted-water study: results

`scripts/write_study_page.py` writes this page from the results of
[the study](restricted-water.md)."""
ABOUT_FORCES = """The forces are in [ship axes, about midship](conventions.md), and the gaps are
divided by Lpp. *Iteration* is the iteration error, and ± is the
[numerical uncertainty](uncertainty.md) with the grid's part. A dash means that it is not known."""
VERDICTS = {
    "finding": "",
    "claim": "the thesis finds",
    "verdict": "verdict",
    "evidence": "evidence",
    "ruled_out": "ruled out",
}
FORCES = {
    "clearance_bow": ("bow gap", ".3f"),
    "clearance_stern": ("stern gap", ".3f"),
    "X": ("X'", ".4f"),
    "Y": ("Y'", ".4f"),
    "Y_iterative": ("iteration", ".5f"),
    "Y_uncertainty": ("±", ".4f"),
    "N": ("N'", ".4f"),
    "N_iterative": ("iteration", ".5f"),
    "N_uncertainty": ("±", ".4f"),
}


def force_tables(report):
    """Yield a heading and a table for each hull and grid."""
    forces = report.numbers("forces").merge(report.forces[["case", "X"]])
    for place, rows in groups(in_order(forces, ["hull", "grid"]), ["hull", "grid"]):
        axes = sorted({"drift", "width", "offset", *varying(rows)}, key=_rank)
        columns = {axis: (heading(axis), ".4g") for axis in axes} | FORCES
        lines = [
            [cell(row[name], spec) for name, (_, spec) in columns.items()]
            for row in in_order(rows, axes).to_dict("records")
        ]
        yield f"### {describe(place, place)}"
        yield table([words for words, _ in columns.values()], lines)


def _rank(axis):
    """Put the set-up first, so that the rows of one wall sweep stand together."""
    last = ("width", "drift", "offset")
    return (last.index(axis) if axis in last else -1), axis


def page(results):
    report = Report(results)
    blocks = [OPENING, provenance(results.trusted)]
    stand_ins = [hull.stand_in for hull in results.hulls.values() if hull.stand_in]
    blocks += stand_ins
    missing = len(results.forces) - len(results.trusted)
    if missing:
        blocks.append(f"Of the {len(results.forces)} cases, {missing} gave no result.")
    verdicts = report.numbers("findings")
    if len(verdicts):
        blocks += ["## Verdicts", table(list(VERDICTS.values()), verdicts[list(VERDICTS)].values)]
    blocks += ["## Forces", ABOUT_FORCES, *force_tables(report)]
    return "\n\n".join(blocks) + "\n"


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    default = CHECKOUT / "results/restricted-water"
    parser.add_argument("results", type=Path, nargs="?", default=default)
    parser.add_argument("--page", type=Path, default=CHECKOUT / "docs/restricted-water-results.md")
    given = parser.parse_args(arguments)
    try:
        results = narrows.open_results(given.results)
    except InputError as error:
        sys.exit(str(error))
    if (results.forces["status"] == "pending").any():
        sys.exit(f"{given.results}: some cases have not been run; run the study again first")
    write_text(given.page, page(results))


if __name__ == "__main__":
    main()
