"""The width effect, split into the blockage and the channel's own boundary layers."""

import numpy as np

from narrows import run_script

SECTION, ORDER = "Drift and width", 115
CAPTION = (
    "The width effect of a channel with no-slip walls, as a share of the force in the widest "
    "channel with moving walls. The blockage is the effect that remains with moving walls. The "
    "rest is that of the channel's boundary layers and of any slope of its floor."
)
TABLE = " A part is unresolved if it is smaller than its iteration error."
STYLE = {"font.size": 9, "lines.linewidth": 1.3, "lines.markersize": 4.5}  # any matplotlib settings
COLUMNS = {"reference_width": ("Widest (m)", "g"), "part": ("Part", "")}
for name in "XYN":
    COLUMNS[f"{name}_share"] = (f"Δ{name}′", "+.2%")
    COLUMNS[f"{name}_share_iterative"] = ("Iteration error", ".2%")
    COLUMNS[f"{name}_unresolved"] = ("Unresolved", "")


def build(report):
    parts = report.numbers("width-parts")
    if parts.empty:
        return
    percent = parts.copy()
    for load in "XYN":
        percent[load] = 100 * parts[f"{load}_share"]
        percent[f"{load}_iterative"] = 100 * parts[f"{load}_share_iterative"]
    for load in "YN":
        percent[f"{load}_uncertainty"] *= 100 / parts[f"{load}_base"].abs().replace(0, np.nan)

    whole = parts[parts["part"] == "whole effect"]
    # The parts are a panel's curves, so every other axis needs panels of its own.
    for sheet in report.sheets(whole, "drift", panels=list(whole.columns)):
        with report.figure(len(sheet.panels), 3, squeeze=False) as (figure, axes):
            for row, panel in zip(axes, sheet.panels, strict=True):
                draw(report, row, same_cases(percent, panel.rows))
                row[0].set_title(panel.title, loc="left")
            report.legend(figure)
        data = same_cases(parts, sheet.rows)
        yield report.chart("width-parts", figure, caption=CAPTION + sheet.note, data=data)
    yield report.table(
        "width-parts",
        parts,
        caption=CAPTION + TABLE,
        columns=COLUMNS,
        conditions=True,
        folded=len(parts) > 30,
    )


def same_cases(parts, whole):
    """Return all the parts of these whole effects."""
    return parts[parts["case"].isin(whole["case"])]


def draw(report, axes, parts):
    for ax, load in zip(axes, "XYN", strict=True):
        for index, (part, rows) in enumerate(parts.groupby("part", sort=False)):
            look = report.style(index) | {"label": part.capitalize()}
            report.plot(ax, rows.sort_values("drift"), "drift", load, **look)
        ax.axhline(0, color="grey", linewidth=0.6)
        ax.set(xlabel="Drift angle (°)", ylabel=f"Increase in {load}′ (%)")


if __name__ == "__main__":
    run_script(__file__)
