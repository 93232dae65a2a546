"""A plan that defines the offset and the gaps."""

import numpy as np
import pandas as pd

from narrows import run_script

SECTION, ORDER, THESIS_FIGURE = "Set-up", 620, "figure 4-3"
CAPTION = (
    "The offset of midship, and the gaps at the waterline from the fore body and the after body "
    "to their nearer walls."
)
STYLE = {"font.size": 9, "savefig.dpi": 180}  # any matplotlib settings
WATER, SHALLOWS, HULL = "#dcecf7", "#e9e4da", "#aab1b8"


def build(report):
    rows = report.results.forces.query("from_centre != 0").dropna(subset="clearance_bow")
    if rows.empty:
        return
    nearest = (rows["drift"] - 20).abs().idxmin()
    case = dict(rows.loc[nearest, ["hull", "drift", "width", "depth", "offset"]])
    lpp, turn = report.results.hulls[case["hull"]].lpp, np.radians(case["drift"])
    # A small offset leaves room for the arrows, and gives the stern a wall of its own.
    centre = report.results.study.channel.centre or 0
    way = report.waterway(case | {"offset": centre})
    port, starboard = way.keel_banks
    room = min(way.waterline[:, 1].min() - port, starboard - way.waterline[:, 1].max())
    offset = case["offset"] = centre + np.copysign(min(0.06 * lpp, room / 2), turn)
    way = report.waterway(case)
    with report.figure(height=3.3) as (figure, ax):
        ax.axhspan(*way.banks, color=SHALLOWS, linewidth=0)
        ax.axhspan(port, starboard, color=WATER, linewidth=0)
        ax.fill(*way.waterline.T, color=HULL, linewidth=0)
        for y, dashes, width in ((port, "-", 1.5), (centre, "-.", 0.6), (starboard, "-", 1.5)):
            ax.axhline(y, color="black", linestyle=dashes, linewidth=width)
        for angle in (0, turn):
            x, y = 0.68 * lpp * np.cos(angle), 0.68 * lpp * np.sin(angle)
            ax.plot([0, x], [offset, offset + y], "k--", linewidth=0.6)
        ax.text(
            0.7 * lpp * np.cos(turn / 2), offset + 0.7 * lpp * np.sin(turn / 2), "β", va="center"
        )
        dimension(ax, 0, centre, offset, "from the centre" if centre else "offset")
        ahead = (way.waterline - [0, offset]) @ [np.cos(turn), np.sin(turn)] >= 0
        for end, points in (("bow", way.waterline[ahead]), ("stern", way.waterline[~ahead])):
            gaps = np.minimum(points[:, 1] - port, starboard - points[:, 1])
            tip = points[gaps <= gaps.min() + 1e-4 * lpp]
            x, y = tip[np.abs(tip[:, 0]).argmax()]
            dimension(ax, x, y, min(way.keel_banks, key=lambda bank: abs(bank - y)), f"{end} gap")
            case[f"clearance_{end}"] = gaps.min() / lpp
        arrow, y = {"arrowstyle": "->", "color": report.style()["color"]}, 0.6 * port + 0.4 * centre
        ax.annotate("flow", (0.4 * lpp, y), (0.65 * lpp, y), arrowprops=arrow, va="center")
        length, margin = max(0.9 * np.ptp(way.banks), lpp), 0.02 * np.ptp(way.banks)
        limits = way.banks[1] + margin, way.banks[0] - margin
        ax.set(aspect="equal", xlim=(-length, length), ylim=limits)
        ax.set(xlabel="Ahead of midship (m)", ylabel="To starboard (m)")
        ax.grid(False)
    note = " Here, at {drift:g}°, they are {clearance_bow:.3f} and {clearance_stern:.3f} Lpp."
    if not np.allclose(way.banks, way.keel_banks):
        note += " The thick lines are where the banks rise to the depth of the keel."
    data = pd.DataFrame([case])
    yield report.chart("channel-plan", figure, caption=CAPTION + note.format(**case), data=data)


def dimension(ax, x, start, end, words):
    arrow = {"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0, "linewidth": 0.8}
    ax.annotate("", (x, start), (x, end), arrowprops=arrow)
    # The bow's label stands to the right and the others to the left, so that they do not meet.
    shift, side = (4, "left") if words == "bow gap" else (-4, "right")
    middle = x, (start + end) / 2
    ax.annotate(words, middle, (shift, 0), textcoords="offset points", ha=side, va="center")


if __name__ == "__main__":
    run_script(__file__)
