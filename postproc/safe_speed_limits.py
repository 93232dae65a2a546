"""What each limit of the safe speed is judged by, against speed, with its margin."""

from narrows import run_script

SECTION, ORDER = "The limits", 30
CAPTION = (
    "At {where}. Lines join the computed values. The shading reaches to the values with their "
    "margin, which are the ones that are judged. A dashed line is a limit."
)
STYLE = {"font.size": 9, "lines.linewidth": 1.3, "lines.markersize": 4.5}  # any matplotlib settings
LABELS = {
    "clearance": "Net clearance (m)",
    "rudder": "Rudder (°)",
    "drift": "Drift (°)",
    "drawdown": "Drawdown (m)",
}


def build(report):
    points = report.numbers("passage-points").dropna(subset="squat")
    if points.empty:
        return
    analysis = report.results.study.analysis
    limits = {
        "clearance": analysis.keel_clearance_limit,
        "rudder": analysis.rudder_limit,
        "drift": analysis.drift_limit,
        "drawdown": analysis.drawdown_limit,
    }
    tracks = list(points["track"].unique())
    for (setup, tide), rows in points.groupby(["setup", "tide"], sort=False):
        with report.figure(1, len(LABELS), height=2.5) as (figure, axes):
            for ax, (name, label) in zip(axes, LABELS.items(), strict=True):
                for track, curve in rows.groupby("track", sort=False):
                    look = report.style(tracks.index(track))
                    ax.plot(curve["knots"], curve[name], label=track, **look)
                    margin = curve[name], curve[f"{name}_with_error"]
                    ax.fill_between(curve["knots"], *margin, color=look["color"], alpha=0.15, lw=0)
                if limits[name] is not None:
                    ax.axhline(limits[name], color="black", linestyle="--", linewidth=0.8)
                ax.set(xlabel="Speed (kn)", ylabel=label)
                ax.set_ylim(bottom=min(0, ax.get_ylim()[0]))
            report.legend(figure)
        caption = CAPTION.format(where=", ".join(filter(None, [tide, setup])))
        yield report.chart("safe-speed-limits", figure, caption=caption, data=rows)


if __name__ == "__main__":
    run_script(__file__)
