"""The sway derivatives in each channel, and how the channel's width shifts the index C."""

import textwrap

import pandas as pd

from narrows import run_script

SECTION, ORDER = "Derivatives and course stability", 450
CAPTION = (
    "The sway derivatives about midship against the channel's width. A horizontal line is a value "
    "for open water, or from a source that states no width. A measurement's bar or band is one "
    "standard error of its fit. The CFD has no bar, because its error comes mostly from the grid "
    "and the turbulence model."
)
TABLE = (
    "Y′ = Y′v v′ + Y′vvv v′³, and N′ likewise, fitted on the centreline about midship. ± is the "
    "standard error of the fit, without the grid's error. The split between the two terms depends "
    "on the drift angles, so compare rows that have the same angles."
)
INDEX = (
    "The course stability index C = l′r − l′v about the centre of gravity, from the CFD's sway "
    "lever and the measured yaw lever. Its shift from the widest channel is the walls' effect on "
    "oblique towing only; their effect on a yaw test is not included. The shift is more reliable "
    "than C itself."
)
PANELS = {"Yv": "Y′v", "Nv": "N′v", "sway_lever": "N′v / Y′v", "Yvvv": "Y′vvv", "Nvvv": "N′vvv"}
COLUMNS = {
    "source": ("Source", ""),
    "runs": ("Runs", ".0f"),
    "max_drift": ("Largest drift (°)", ".3g"),
    "Yv": ("Y′v", ".4f"),
    "Yv_stderr": ("±", ".4f"),
    "Yvvv": ("Y′vvv", ".3f"),
    "Nv": ("N′v", ".4f"),
    "Nv_stderr": ("±", ".4f"),
    "Nvvv": ("N′vvv", ".3f"),
    "sway_lever": ("N′v / Y′v", ".4f"),
}
INDEX_COLUMNS = {
    "sway_lever": ("l′v", ".4f"),
    "yaw_lever": ("l′r", ".4f"),
    "index": ("C", "+.4f"),
    "shift": ("Shift in C", "+.4f"),
}


def build(report):
    derivatives = report.numbers("derivatives")
    if derivatives.empty:
        return
    for _, rows in derivatives.groupby("hull", sort=False):
        computed, others = rows.query("kind == 'computed'"), rows.query("kind != 'computed'")
        for sheet in report.sheets(computed, "width")[:1] if len(rows) > 1 else []:
            panel = sheet.panels[0]
            with report.figure(2, 3, height=4.2) as (figure, axes):
                for ax, (key, label) in zip(axes.flat, PANELS.items(), strict=False):
                    draw(report, ax, key, panel.curves, others)
                    ax.set(xlabel="Width (m)", ylabel=label)
                    ax.margins(0.1)
                axes[0, 0].set_title(panel.title, loc="left")
                axes[1, 2].set_axis_off()
                legend = axes[1, 2].legend(*legend_entries(axes[0, 0]), loc="center right")
                legend.set_in_layout(False)
            data = pd.concat([panel.rows, others])
            yield report.chart("derivatives", figure, caption=CAPTION, data=data)
    yield report.table("derivatives", derivatives, caption=TABLE, columns=COLUMNS, conditions=True)
    if len(index := report.numbers("stability-index")):
        yield report.table(
            "stability-index", index, caption=INDEX, columns=INDEX_COLUMNS, conditions=True
        )


def draw(report, ax, key, curves, others):
    bars = {f"{key}_stderr": f"{key}_uncertainty"}
    for curve in curves:
        report.plot(ax, curve.rows, "width", key, label=curve.label, **curve.style)
    for index, row in enumerate(others.rename(columns=bars).to_dict("records"), len(curves)):
        look, value, error = report.style(index, measured=True), row[key], row[f"{key}_uncertainty"]
        if pd.notna(row["width"]):
            report.plot(ax, pd.DataFrame([row]), "width", key, label=row["source"], **look)
        elif pd.notna(value):
            ax.axhline(value, label=row["source"], **report.style(index) | {"marker": ""})
            if pd.notna(error):
                ax.axhspan(value - error, value + error, color=look["color"], alpha=0.12)


def legend_entries(ax):
    lines, labels = ax.get_legend_handles_labels()
    return lines, [textwrap.fill(label, 20, max_lines=3) for label in labels]


if __name__ == "__main__":
    run_script(__file__)
