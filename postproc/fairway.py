"""The ship on each of its tracks, drawn to scale in the waterway's section."""

import numpy as np

from narrows import run_script

SECTION, ORDER = "The ship and the fairway", 20
CAPTION = (
    "The section{survey}, seen from astern, with the ship at rest at {tide}. Above, both axes have "
    "one scale. Below, heights are stretched to show the bed. Each track is marked with its "
    "distance from the nearer toe, and the triangles are the toes."
)
STYLE = {"font.size": 9, "savefig.dpi": 180}  # any matplotlib settings
WATER, HULL, EDGE = "#dcecf7", "#aab1b8", "#39424b"


def build(report):
    points = report.numbers("passage-points")
    afloat = points[points["shoalest_depth"] > points["greatest_draught"]]
    if afloat.empty:
        return
    afloat = afloat[afloat["setup"] == afloat["setup"].iloc[0]]
    tracks = afloat[afloat["depth"] == afloat["depth"].min()].drop_duplicates("offset")
    tides = afloat.drop_duplicates("depth")
    low = tracks.iloc[0]
    level = np.nan_to_num(low["water_level"])  # of the water that the ship is drawn in
    with report.figure(2, 1, height=3.3, sharex=True, height_ratios=[1, 2.6]) as (figure, axes):
        for ax in axes:
            for tide in tides.to_dict("records"):
                way = report.waterway(tide | {"drift": 0})
                surface = level + tide["depth"] - low["depth"]
                ax.fill(way.water[:, 0], surface - way.water[:, 1], color=WATER, linewidth=0)
                ax.plot(way.bed[:, 0], surface - way.bed[:, 1], color="black", linewidth=1)
                ax.plot(way.banks, [surface, surface], color="#0072B2", linewidth=0.8)
                if ax is axes[1]:
                    label(ax, tide["tide"], (way.banks[0], surface), (14, 2), "left")
            for track in tracks.to_dict("records"):
                y, z = report.waterway(track | {"drift": 0}).midship.T
                ax.fill(y, level - z, facecolor=HULL, edgecolor=EDGE, linewidth=0.6, alpha=0.75)
                if ax is axes[1]:
                    mark(report, ax, track, level)
        axes[0].set(aspect="equal", yticks=[], frame_on=False)
        axes[0].tick_params(bottom=False)
        zero = "still water" if np.isnan(low["water_level"]) else "datum"
        axes[1].set(xlabel="Distance across the section (m)", ylabel=f"Above the {zero} (m)")
        axes[1].margins(x=0.01, y=0.12)
        for ax in axes:
            ax.grid(visible=False)
    survey = f" of {report.results.survey}" if report.results.survey else ""
    caption = CAPTION.format(survey=survey, tide=low["tide"])
    yield report.chart("fairway", figure, caption=caption)


def label(ax, words, place, shift, align):
    ax.annotate(words, place, shift, textcoords="offset points", ha=align, size="small")


def mark(report, ax, track, level):
    distance = track["distance_from_toe"]
    middle = (track["offset"], level - track["greatest_draught"] / 2)
    label(ax, f"{distance:.3g} m".replace("-", "−"), middle, (0, 0), "center")
    toe = track["offset"] + (distance if track["bank"] == "starboard" else -distance)
    y, depth = report.waterway(track | {"drift": 0}).bed.T
    bed = level - np.interp(toe, y[1:-1], depth[1:-1])
    ax.plot(toe, bed, marker=6, color="#D55E00", markersize=7)


if __name__ == "__main__":
    run_script(__file__)
