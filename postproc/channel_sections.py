"""The channels' sections with the hull, to scale."""

import numpy as np

from narrows import run_script

SECTION, ORDER, THESIS_FIGURE = "Set-up", 610, "figure 4-1"
CAPTION = "The channels and the midship section, to one scale, seen from astern."
STYLE = {"font.size": 9, "savefig.dpi": 180}  # any matplotlib settings
WATER, HULL, MOST = "#dcecf7", "#aab1b8", 5


def build(report):
    if report.results.study.channel.open:
        return
    forces = report.results.forces.dropna(subset="clearance_bow")  # a ship aground has none
    channels = forces.loc[forces["hull"] == forces["hull"].iloc[0], ["hull", "width", "depth"]]
    channels = channels.drop_duplicates().sort_values(["width", "depth"])
    rows = channels.to_dict("records")
    channel = report.results.study.channel
    ways = [report.waterway(row | {"drift": 0, "offset": channel.centre or 0}) for row in rows]
    if all(np.isnan(way.bed).all() for way in ways):
        return
    closed = [not np.isnan(way.bed).any() for way in ways]
    channels["blockage"] = np.where(closed, [area(w.midship) / area(w.water) for w in ways], 0)
    picks = np.linspace(0, len(ways) - 1, min(MOST, len(ways))).round().astype(int)
    widths, depths = np.array([np.ptp(ways[n].water, axis=0) for n in picks]).T
    step = max(0.2 * depths.max(), 0.06 * widths.max())
    tops = step + np.r_[0, np.cumsum(depths + step)]
    with report.figure(height=float(np.clip(7 * tops[-1] / widths.max(), 1.2, 3.6))) as (
        figure,
        ax,
    ):
        for top, n in zip(tops, picks, strict=False):
            down, share = np.array([0, top]), channels["blockage"].iloc[n]
            ax.fill(*(ways[n].water + down).T, color=WATER, linewidth=0)
            ax.plot(*(ways[n].bed + down).T, color="black", linewidth=1)
            ax.fill(*(ways[n].midship + down).T, color=HULL, linewidth=0)
            wide = "Open water" if channel.open else f"{np.ptp(ways[n].banks):.4g} m wide"
            words = f"{wide}, {'up to ' if channel.section else ''}{rows[n]['depth']:g} m deep"
            words += f"; the hull fills {share:.2%}" if share else ""
            middle = ways[n].water[[0, -1], 0].mean()
            ax.annotate(
                words, (middle, top), (0, 3), textcoords="offset points", ha="center", size="small"
            )
        ax.set(aspect="equal", ylim=(tops[-1] - 0.8 * step, 0))
        ax.margins(x=0.01)
        ax.set_axis_off()
    note = f" The hull is {rows[0]['hull']}."
    note += f" {len(picks)} of {len(ways)} channels are drawn." if len(picks) < len(ways) else ""
    yield report.chart("channel-sections", figure, caption=CAPTION + note, data=channels)


def area(outline):
    y, z = outline.T
    return abs(y @ np.roll(z, 1) - z @ np.roll(y, 1)) / 2


if __name__ == "__main__":
    run_script(__file__)
