"""The width effect, as a share of the force in the widest channel."""

from narrows import run_script

SECTION, ORDER = "Drift and width", 110
CAPTION = (
    "The increase of the forces on the centreline over those in the widest channel. Drift angles "
    "at which the force is almost zero are omitted."
)
STYLE = {"font.size": 9, "lines.linewidth": 1.3, "lines.markersize": 4.5}  # any matplotlib settings
LEAST = {"Y": 0.0063, "N": 0.0024}  # a share of a smaller force means nothing
PANELS = ["hull", "grid", "turbulence", "depth"]


def build(report):
    if report.numbers("blockage").empty:
        return
    effect = report.numbers("width-effect").eval("width_over_lpp = width / lpp")
    percent = {}
    for load, least in LEAST.items():
        widest = effect[f"{load}_base"].where(effect[f"{load}_base"].abs() >= least)
        for column in (load, f"{load}_uncertainty", f"{load}_grid", f"{load}_iterative"):
            effect[column] *= 100 / (widest if column == load else widest.abs())
            percent[column] = f"{column}_percent"

    for sheet in report.sheets(effect, "width", PANELS):
        with report.figure(len(sheet.panels), 2, squeeze=False) as (figure, axes):
            for pair, panel in zip(axes, sheet.panels, strict=True):
                for ax, load in zip(pair, "YN", strict=True):
                    for curve in panel.curves:
                        look = curve.style | {"label": curve.label}
                        report.plot(ax, curve.rows, "width_over_lpp", load, **look)
                    ax.set(xlabel="Channel width / Lpp", ylabel=f"Increase in {load}′ (%)")
                pair[0].set_title(panel.title, loc="left")
            report.legend(figure)
        data = sheet.rows.rename(columns=percent)
        yield report.chart("width", figure, caption=CAPTION + sheet.note, data=data)


if __name__ == "__main__":
    run_script(__file__)
