"""The highest safe speed at each tide and distance from the bank, and the limit that governs it."""

import numpy as np

from narrows import run_script

SECTION, ORDER = "Safe speeds", 10
KNOT = 1852 / 3600
TABLE = (
    "The highest speed through the water, in knots, that keeps {limits}. Each limit is judged with "
    "the known error of the computation as a margin. A track is the path of the ship's centreline."
)
CAPTION = (
    "Bars are the safe speeds, with the limit that governs each. The hatched part is the margin: "
    "the speed that is given up for the known error of the computation. An arrow means that the "
    "limit lies above the speeds that have results."
)
STYLE = {"font.size": 9}  # any matplotlib settings
OPEN_ENDED = ("highest speed studied", "missing result")
MOST_PANELS = 4


def build(report):
    table = report.numbers("passage-speeds")
    if table.empty:
        return
    study = report.results.study
    columns = {"setup": ("Set-up", "")} if table["setup"].any() else {}
    columns |= {"tide": ("Water", ""), "track": ("Track", ""), "safe": ("Safe speed (kn)", "")}
    if study.channel.current:
        columns["over_ground"] = ("Over the ground (kn)", "")
    columns |= {"limited_by": ("Limited by", ""), "without_margin": ("Without margin (kn)", "")}
    caption = TABLE.format(limits=limits_in_words(study.analysis))
    yield report.table("safe-speed", table, caption=caption, columns=columns)
    top_speed = report.numbers("passage-points")["knots"].max()
    panels = [rows for _, rows in table.groupby(["setup", "tide"], sort=False)]
    for start in range(0, len(panels), MOST_PANELS):
        shown = panels[start : start + MOST_PANELS]
        height = 0.6 + sum(0.35 + 0.24 * len(rows) for rows in shown)
        with report.figure(len(shown), 1, height=height, squeeze=False, sharex=True) as (
            figure,
            axes,
        ):
            for ax, rows in zip(axes[:, 0], shown, strict=True):
                draw(ax, rows, report.style(0)["color"], top_speed)
            axes[-1, 0].set_xlabel("Speed through the water (kn)")
        data = table.loc[np.concatenate([rows.index for rows in shown])]
        yield report.chart("safe-speed", figure, caption=CAPTION, data=data)


def limits_in_words(analysis):
    limits = [
        f"a net clearance of {analysis.keel_clearance_limit:g} m under the keel",
        f"the rudder within {analysis.rudder_limit:g}°",
        f"the drift within {analysis.drift_limit:g}°",
    ]
    if analysis.drawdown_limit:
        limits.append(f"the drawdown at the banks within {analysis.drawdown_limit:g} m")
    return f"{', '.join(limits[:-1])} and {limits[-1]}"


def draw(ax, rows, colour, top_speed):
    places = np.arange(len(rows))
    safe = rows["safe_speed"].fillna(0) / KNOT
    computed = np.maximum(rows["speed_without_margin"].fillna(0) / KNOT, safe)
    ax.barh(places, safe, 0.6, color=colour)
    ax.barh(places, computed - safe, 0.6, safe, color="white", edgecolor=colour, hatch="////")
    for place, end, row in zip(places, computed, rows.itertuples(), strict=True):
        words = f"{row.safe} kn: {row.limited_by}"
        if np.isnan(row.safe_speed):
            words = f"no safe speed found: {row.limited_by}"
        elif row.limited_by in OPEN_ENDED:
            words = f"→ {row.safe} kn"
        ax.annotate(words, (end, place), (4, 0), textcoords="offset points", va="center")
    first = rows.iloc[0]
    title = ", ".join(filter(None, [first["tide"].capitalize(), first["setup"]]))
    ax.set_title(title, loc="left")
    ax.set_yticks(places, rows["track"])
    ax.set(xlim=(0, 1.55 * top_speed), ylim=(len(rows) - 0.5, -0.5))
    ax.set_xticks([tick for tick in ax.get_xticks() if tick <= 1.01 * top_speed])
    ax.grid(axis="y", visible=False)


if __name__ == "__main__":
    run_script(__file__)
