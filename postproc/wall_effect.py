"""The change from the centreline against the bow's gap to the wall."""

import numpy as np
import pandas as pd

from narrows import run_script

SECTION, ORDER, THESIS_FIGURE = "Near a wall", 210, "figure 4-6"
CAPTION = (
    "The change from the centreline's forces, as the hull moves towards the wall that its bow "
    "points to. At zero drift that is the starboard wall, if the sweep includes it. The ticks "
    "along the top mark the gaps at which the wall effect begins."
)
STYLE = {"font.size": 9, "lines.linewidth": 1.3, "lines.markersize": 4.5}  # any matplotlib settings
PANELS = ["hull", "grid", "turbulence", "width", "depth"]


def build(report):
    onsets = report.numbers("onset").query("not rough and not unresolved").dropna(subset="gap")
    onsets = onsets.rename(columns={"gap": "onset"}).drop(columns=["load"])
    for sheet in report.sheets(report.numbers("wall-effect"), "offset", PANELS):
        data = [sheet.rows]
        with report.figure(len(sheet.panels), 2, squeeze=False) as (figure, axes):
            for pair, panel in zip(axes, sheet.panels, strict=True):
                for curve in panel.curves:
                    tests = list(tests_beside(report, curve))
                    data += [runs for runs, _ in tests]
                    gaps = curve.rows.head(1).merge(onsets)["onset"]
                    for ax, load in zip(pair, "YN", strict=True):
                        report.plot(ax, curve.rows, "gap", load, label=curve.label, **curve.style)
                        for runs, look in tests:
                            report.plot(ax, runs, "gap", load, **look)
                        for gap in gaps:
                            ax.axvline(gap, 0.9, 1, color=curve.style["color"], linewidth=2)
                for ax, load in zip(pair, "YN", strict=True):
                    ax.axhline(0, color="grey", linewidth=0.6)
                    if report.results.study.analysis.thesis:
                        ax.axvline(
                            report.wall_gap, color="grey", ls="--", label="The thesis's onset"
                        )
                    ax.set(xlabel="Gap from bow to wall / Lpp", ylabel=f"Change in {load}′")
                    ax.set_xlim(left=0)
                pair[0].set_title(panel.title, loc="left")
            report.legend(figure)
        caption = CAPTION + sheet.note
        yield report.chart("wall-effect", figure, caption=caption, data=pd.concat(data))


def tests_beside(report, curve):
    """Yield each test's runs along this curve's path, less their own values on the centreline."""
    case = curve.rows.iloc[0]
    for (index, source), runs in report.measured(curve.rows).groupby(["test", "source"]):
        runs = runs[np.isclose(runs["drift"], case["drift"], atol=0.05)]
        along = runs["offset"] / runs["lpp"] * (1 if case["wall"] == "starboard" else -1)
        centre = runs[along.abs() <= 0.001]
        if len(centre) and along.max() > 0.001 and np.allclose(runs["width"], case["width"], 0.05):
            changes = {load: runs[load] - centre[load].mean() for load in "YN"}
            moved = runs.assign(gap=curve.rows["gap"].max() - along, **changes)[along >= -0.001]
            look = {"color": curve.style["color"], "label": f"{source}, {case['drift']:g}°"}
            yield moved, report.style(index, measured=True) | look


if __name__ == "__main__":
    run_script(__file__)
