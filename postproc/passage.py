"""The passage chart: the helm and the drift that hold the ship on its track along a bank."""

from narrows import run_script

SECTION, ORDER = "Passage", 80
CAPTION = (
    "The rudder angle and the drift that make Y′ and N′ vanish, and the clearance under the keel "
    "after squat. Both angles are positive to starboard. Dashed lines are the limits set under "
    "analysis, and a cross marks a point beyond one. A bar shows how far an angle depends on the "
    "side of an asymmetric stern flow, and counts towards the limit. The angles come from "
    "a linear fit, and their other errors are not known: solve a case with them to check it."
)
NET = " The clearance is the net one, after the track tolerance and the allowances."
TABLE = (
    "A point without its own derivatives takes those of the nearest offsets and speed that have "
    "them. An extrapolated point needs over 1.5 times the angles of the cases that gave them."
)
MISSING = (
    "The simplest way to a passage chart is programme: passage. Otherwise it needs a "
    "propelled case at each offset and speed, and two more at the offset "
    "nearest the bank: one with about 3° of drift away from the bank, and one with about 10° of "
    "rudder towards it. With a number for rpm, it needs those two at each speed."
)
REJECTED = (
    "No rudder angle is derived from the cases at these places. The uncertainty of a derivative "
    "comes from the iteration errors and from the asymmetry of the stern flow, which may change "
    "sides between two cases. Solve them with larger angles, up to 5° of drift and 25° of rudder, "
    "or on a finer grid."
)
COLUMNS = {
    "rudder_needed": ("Rudder (°)", ".1f"),
    "rudder_band": ("± from flow asymmetry", ".1f"),
    "drift_needed": ("Drift (°)", ".2f"),
    "keel_clearance": ("Keel clearance (m)", ".4g"),
    "beyond": ("Beyond the limit of", ""),
    "own_slopes": ("Own derivatives", ""),
    "extrapolated": ("Extrapolated", ""),
}
BARS = {"fmt": "none", "ecolor": "grey", "elinewidth": 0.8, "capsize": 2}
STYLE = {"font.size": 9, "lines.linewidth": 1.3, "lines.markersize": 4.5}  # any matplotlib settings


def build(report):
    table, results = report.numbers("passage"), report.results
    rejected = report.numbers("passage-rejected")
    if len(rejected):
        columns = {"offset": ("Offset (m)", ".4g"), "reason": ("Reason", "")}
        yield report.table(
            "passage-rejected", rejected, caption=REJECTED, columns=columns, conditions=True
        )
    if table.empty:
        equipped = any(
            spec.propeller and results.hulls[name].rudder
            for name, spec in results.study.hulls.items()
        )
        if equipped and "offset" in report.swept and rejected.empty:
            yield MISSING
        return
    limits = results.study.analysis
    panels = {
        "rudder_needed": ("rudder", limits.rudder_limit),
        "drift_needed": ("drift", limits.drift_limit),
        "keel_clearance": ("keel clearance", limits.keel_clearance_limit),
    }
    caption = CAPTION + (NET if limits.has_clearance_budget else "")
    for sheet in report.sheets(table, "offset", ["hull", "grid", "turbulence", "width", "depth"]):
        with report.figure(len(sheet.panels), 3, squeeze=False) as (figure, axes):
            for row, panel in zip(axes, sheet.panels, strict=True):
                for ax, (column, (name, limit)) in zip(row, panels.items(), strict=True):
                    for curve in panel.curves:
                        report.plot(
                            ax, curve.rows, "offset", column, label=curve.label, **curve.style
                        )
                    rows = panel.rows
                    if (band := f"{name}_band") in rows:
                        ax.errorbar(rows["offset"], rows[column], rows[band], **BARS)
                    for sign in (1, -1):
                        if limit and (sign * rows[column] > 0.1 * rows[column].abs().max()).any():
                            ax.axhline(sign * limit, color="black", linestyle="--", linewidth=0.8)
                    beyond = rows[rows["beyond"].str.contains(name)]
                    ax.scatter(beyond["offset"], beyond[column], 70, "black", marker="x", zorder=3)
                    ax.set(xlabel="Offset (m)", ylabel=COLUMNS[column][0])
                row[0].set_title(panel.title, loc="left")
            report.legend(figure)
        yield report.chart("passage", figure, caption=caption + sheet.note, data=sheet.rows)
    columns = {"offset": ("Offset (m)", ".4g"), **COLUMNS}
    yield report.table("passage", table, caption=TABLE, columns=columns, conditions=True)


if __name__ == "__main__":
    run_script(__file__)
