"""The gap at which the wall effect sets in."""

from narrows import run_script

SECTION, ORDER = "Near a wall", 230
CAPTION = (
    "The onset of the wall effect is the gap, divided by Lpp, at which Y′ or N′ first differs from "
    "its centreline value by the tolerance. The tolerance is a percentage of that value, or of "
    "Y′ = 0.063 or N′ = 0.024 (a tanker at 10°) where that is larger. A dash means that the change "
    "was not reached. An onset is marked as rough if it is based on too few cases, and as "
    "unresolved if the iteration error of the change is larger than the tolerance."
)
COLUMNS = {
    "wall": ("Wall", ""),
    "end": ("Gap at", ""),
    "gap": ("Onset", ".3f"),
    "gap_low": ("From", ".3f"),
    "gap_high": ("To", ".3f"),
    "with_grid_uncertainty": ("Range includes the grid", ""),
    "rough": ("Rough", ""),
    "unresolved": ("Unresolved", ""),
    "load": ("Set by", ""),
    "gap_at_half_tolerance": ("At half the tolerance", ".3f"),
    "gap_at_double_tolerance": ("At twice the tolerance", ".3f"),
    "least_gap": ("Smallest gap", ".3f"),
}


def build(report):
    numbers = report.numbers("onset")
    yield report.table(
        "onset",
        numbers,
        caption=CAPTION,
        columns=COLUMNS,
        conditions=True,
        folded=len(numbers) > 30,
    )


if __name__ == "__main__":
    run_script(__file__)
