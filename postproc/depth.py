"""Y′ and N′ against water depth."""

from narrows import run_script

SECTION, ORDER = "Depth", 150
CAPTION = "Y′ and N′ against the water depth at midship, on the ship's track."
STYLE = {"font.size": 9, "lines.linewidth": 1.3, "lines.markersize": 4.5}  # any matplotlib settings
PANELS = ["hull", "grid", "turbulence", "width"]


def build(report):
    if "depth" not in report.swept:
        return
    forces = report.numbers("forces")
    on_track = report.numbers("squat").set_index("case")["track_depth"]
    forces["depth_over_draught"] = forces["case"].map(on_track) / forces["draught"]
    for sheet in report.sheets(forces, "depth", PANELS):
        with report.figure(len(sheet.panels), 2, squeeze=False) as (figure, axes):
            for pair, panel in zip(axes, sheet.panels, strict=True):
                for ax, load in zip(pair, "YN", strict=True):
                    for curve in panel.curves:
                        look = curve.style | {"label": curve.label}
                        report.plot(ax, curve.rows, "depth_over_draught", load, **look)
                    ax.set(xlabel="Water depth over draught, h/T", ylabel=f"{load}′")
                pair[0].set_title(panel.title, loc="left")
            report.legend(figure)
        yield report.chart("depth", figure, caption=CAPTION + sheet.note, data=sheet.rows)


if __name__ == "__main__":
    run_script(__file__)
