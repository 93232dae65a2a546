"""Bank forces and squat, against the tests of Flanders Hydraulics Research and Ghent University.

The container ship's measurements are from Lataire, Vantorre and Eloot, "Systematic model tests on
ship-bank interaction effects" (Antwerp, 2009).
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from markdown_tables import errors, numbers, percent, provenance, table

from narrows.conventions import force_scale
from narrows.pages.page import cell
from narrows.results.columns import TRUSTED

DENSITY = 1000  # kg/m³


@dataclass(frozen=True)
class BankTest:
    Y: float
    """In N."""
    N: float
    """In N m."""
    sinkage: tuple[float, float]
    """Fore and aft, in mm."""
    remark: str = ""


TESTS = {
    "A": BankTest(5.139, 8.939, (5.07, 3.67), ", 5° of drift"),
    "C": BankTest(-0.962, -4.3, (3.9, 4.56)),
    "F": BankTest(1.648, -1.804, (6.63, 5.39)),
    "H": BankTest(-2.545, -6.959, (2.78, 5.0)),
    "B": BankTest(2.951, -4.99, (2.2, 3.3)),
    "D": BankTest(8.056, -16.407, (4.77, 11.75)),
    "E": BankTest(-5.415, 8.778, (7.59, 9.51), ", bank to port"),
    "G": BankTest(-0.77, -10.406, (4.97, 8.71), ", −2.5°"),
    "I": BankTest(3.682, -8.312, (6.96, 7.2)),
    "J": BankTest(2.264, -2.065, (5.8, 8.76)),
}
STUDIES = [f"bank-{name.lower()}" for name in TESTS]

# Along bank V: the sinkage fore and aft in mm, by speed, at each of these offsets.
OFFSETS = (-0.92, 0, 0.265, 0.49)
SINKAGE = {
    0.458: ((2.389, 2.191), (2.896, 2.698), (3.057, 2.822), (3.255, 3.057)),
    0.572: ((4.493, 4.035), (4.790, 4.369), (5.421, 5.000), (5.594, 5.186)),
    0.687: ((6.931, 6.386), (7.735, 7.104), (8.527, 7.946), (9.579, 9.158)),
    0.801: ((9.641, 10.780), (10.347, 14.047), (10.408, 16.064)),
}
# KVLCC2 beside a quay, from a secondary source.
QUAY_Y, QUAY_SINKAGE = 0.080, 3.36


def sinkage(row):
    """Return it fore and aft, in mm."""
    return 1000 * row[["sinkage_fore", "sinkage_aft"]].to_numpy(float)


def bank_forces(*studies):
    lines, computed, measured = [], [], []
    for (name, test), results in zip(TESTS.items(), studies, strict=True):
        row, hull = results.case(grid="coarse").row, results.hulls["ship"]
        scale = force_scale(DENSITY, hull.lpp, hull.draught, row["speed"])
        Y, N = test.Y / scale, test.N / (scale * hull.lpp)
        found = [row["status"]] * 3
        if row["status"] in TRUSTED:
            found = [errors([row["Y"]], [Y]), errors([row["N"]], [N]), numbers(sinkage(row), ".1f")]
            computed.append([row["Y"], row["N"]])
            measured.append([Y, N])
        depth = cell(row["depth"] / hull.draught, ".2f")
        line = [name + test.remark, depth, "turning" if row["rpm"] else ""]
        line += [cell(Y, ".4f"), found[0], cell(N, ".4f"), found[1]]
        lines.append([*line, numbers(test.sinkage, ".1f"), found[2]])
    headings = ["test", "h/T in the fairway", "propeller", "Y' measured", "error", "N' measured"]
    headings += ["error", "sinkage fore, aft (mm)", "CFD"]
    forces = pd.concat([results.forces for results in studies])
    summary = _summed_errors(np.array(computed), np.array(measured))
    return f"{table(headings, lines)}\n\n{summary}\n{provenance(forces)}"


def _summed_errors(computed, measured):
    Y, N = 100 * np.abs(computed - measured).sum(axis=0) / np.abs(measured).sum(axis=0)
    right = (np.sign(computed) == np.sign(measured)).sum()
    return (
        f"Over {len(computed)} tests, {right} of the {computed.size} signs are right. The sum of "
        f"the absolute errors is {Y:.0f} % of\nthe sum of the absolute measurements in Y', and "
        f"{N:.0f} % in N'."
    )


def squat(results):
    lines, mean_errors = [], []
    for speed, measurements in SINKAGE.items():
        line = []
        for offset, measured in zip(OFFSETS, measurements, strict=False):
            row = results.case(speed=speed, offset=offset, grid="coarse").row
            if row["status"] in TRUSTED:
                line.append(errors(sinkage(row), measured).removesuffix(" %"))
                mean_errors.append(sinkage(row).sum() / sum(measured) - 1)
            else:
                line.append(row["status"])
        lines.append([speed, *line, *[""] * (len(OFFSETS) - len(line))])
    headings = ["speed, m/s", *(f"y = {cell(offset, 'g')} m" for offset in OFFSETS)]
    summary = (
        f"The error of the mean sinkage is {percent(min(mean_errors))} to "
        f"{percent(max(mean_errors))} %, and its median is {percent(np.median(mean_errors))} %."
    )
    return f"{table(headings, lines)}\n\n{summary}\n{provenance(results.forces)}"


def quay(results):
    lines = [["measured", f"{QUAY_Y:.3f}", "", f"{QUAY_SINKAGE} mm"]]
    for _, row in results.forces.iterrows():
        found = [row["status"]] * 3
        if row["status"] in TRUSTED:
            mean = sinkage(row).mean()
            found = [
                f"{cell(row['Y'], '.4f')} ({errors([row['Y']], [QUAY_Y])})",
                cell(row["Y_iterative"], ".4f"),
                f"{mean:.2f} mm ({errors([mean], [QUAY_SINKAGE])})",
            ]
        lines.append([f"{row['surface']} surface, `{row['grid']}`", *found])
    headings = ["", "Y'", "its iteration error", "mean sinkage"]
    return f"{table(headings, lines)}\n\n{provenance(results.forces)}"
