"""The bare KVLCC2 in oblique towing, against three tanks."""

import numpy as np
from markdown_tables import errors, provenance, table

from narrows.pages.page import cell
from narrows.results.references import REFERENCES
from narrows.study.axes import TURBULENCE_LABELS

DRIFTS = [6, 12, 18]


def measured(reference, load):
    """Return a tank's force at `DRIFTS`, linearly between its runs."""
    runs = REFERENCES[reference].runs
    return np.interp(DRIFTS, runs["drift"], runs[load])


def computed(results, load, model, grid="medium"):
    """Return the force at `DRIFTS`; NaN where a case gave no result."""
    rows = results.trusted
    rows = rows[(rows["turbulence"] == model) & (rows["grid"] == grid)]
    return rows.set_index("drift")[load].reindex(DRIFTS).to_numpy(float)


def against_nmri(results):
    headings = ["drift"]
    columns = [[*(f"{drift}°" for drift in DRIFTS), "mean size", "the same on `coarse`"]]
    for load in "YN":
        tank = measured("nmri-kvlcc2m", load)
        headings.append(f"measured {load}'")
        columns.append([*(cell(value, ".4f") for value in tank), "", ""])
        for model, label in TURBULENCE_LABELS.items():
            medium, coarse = (computed(results, load, model, grid) for grid in ("medium", "coarse"))
            each = [errors([value], [truth], 1) for value, truth in zip(medium, tank, strict=True)]
            means = [100 * np.abs(values / tank - 1).mean() for values in (medium, coarse)]
            headings.append(label)
            columns.append([*each, *(f"{cell(mean, '.1f')} %" for mean in means)])
    return f"{table(headings, zip(*columns, strict=True))}\n\n{provenance(results.forces)}"


def against_other_tanks(results):
    sources = {"NMRI's measurement": {load: measured("nmri-kvlcc2m", load) for load in "YN"}}
    for model, label in TURBULENCE_LABELS.items():
        sources[label] = {load: computed(results, load, model) for load in "YN"}
    lines = []
    for label, forces in sources.items():
        line = [label]
        for load, values in forces.items():
            line.append(errors(values, measured("hmri-kvlcc2", load)))
            line.append(errors(values, REFERENCES["mmg-kvlcc2"].force(load, DRIFTS)))
        lines.append(line)
    polynomial = "against the polynomial"
    return table(["", "Y' against HMRI", polynomial, "N' against HMRI", polynomial], lines)
