"""The derivatives of a study, as its report shows them."""

from collections.abc import Iterator

import pandas as pd

from narrows.captive.by_width import TERMS, derivatives_by_width, index_by_width
from narrows.report import style
from narrows.report.figures.common import describe, unlike_tests
from narrows.report.page import Chart
from narrows.report.study_context import Report
from narrows.results.families import groups, main_setup

_AXES = dict(zip(TERMS, ("Y′v", "Y′vvv", "N′v", "N′vvv"), strict=True)) | {
    "sway_lever": "N′v / Y′v"
}
_MOST_HULLS = 4


def derivative_tables(report: Report) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the derivatives in each channel, and the course stability index that they give."""
    derivatives = derivatives_by_width(report._results)
    return derivatives, index_by_width(report._results, derivatives)


def conditions(report: Report, derivatives: pd.DataFrame) -> str:
    """Return, for a caption, how the tests differ from the CFD."""
    return unlike_tests(report._results, derivatives["hull"])


def derivative_charts(report: Report, derivatives: pd.DataFrame, caption: str) -> Iterator[Chart]:
    """Yield a figure for each hull that has two widths, or a measurement to stand beside."""
    drawn = 0
    for hull, rows in derivatives.groupby("hull", sort=False):
        computed = main_setup(report._results.study, rows[rows["kind"] == "computed"])
        others = rows[rows["kind"] != "computed"]
        if len(computed) + len(others) < 2 or drawn == _MOST_HULLS:
            continue
        drawn += 1
        with report.figure(2, 3, height=4.8) as (figure, axes):
            order = ("Yv", "Nv", "sway_lever", "Yvvv", "Nvvv")
            for panel, key in zip(axes.flat, order, strict=False):
                for setup, own in groups(computed, ["hull", "grid"]):
                    label = f"CFD, {describe(setup)}"
                    panel.errorbar(
                        own["width"],
                        own[key],
                        own[f"{key}_stderr"],
                        label=label,
                        **style.computed(),
                    )
                for n, row in enumerate(others.to_dict("records"), 1):
                    value, error = row[key], row[f"{key}_stderr"]
                    if pd.notna(row["width"]):
                        panel.errorbar(
                            row["width"], value, error, label=row["source"], **style.measured(n)
                        )
                    elif pd.notna(value):
                        panel.axhline(value, label=row["source"], **style.line(n))
                        if pd.notna(error):
                            panel.axhspan(
                                value - error,
                                value + error,
                                color=style.line(n)["color"],
                                alpha=0.12,
                            )
                panel.set(xlabel="width (m)", ylabel=_AXES[key])
                panel.margins(0.1)
            axes.flat[-1].remove()
            style.legend(figure)
        name = "derivatives" if drawn == 1 else f"derivatives-{drawn}"
        data = pd.concat([computed, others]).assign(hull=hull)
        yield report.chart(name, figure, caption=caption, data=data)
