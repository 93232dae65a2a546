"""Y′ and N′ less their centreline values."""

from narrows import run_script

SECTION, ORDER = "Near a wall", 240
CAPTION = (
    "The wall effect of every case: Y′ and N′ minus their values on the centreline. An effect is "
    "unresolved if it is smaller than its iteration error."
)
COLUMNS = {
    "clearance_bow": ("Bow gap", ".3f"),
    "clearance_stern": ("Stern gap", ".3f"),
    "Y": ("ΔY′", "+.5f"),
    "Y_uncertainty": ("±", ".5f"),
    "Y_iterative": ("Iteration error", ".5f"),
    "Y_unresolved": ("Unresolved", ""),
    "N": ("ΔN′", "+.5f"),
    "N_uncertainty": ("±", ".5f"),
    "N_iterative": ("Iteration error", ".5f"),
    "N_unresolved": ("Unresolved", ""),
}


def build(report):
    numbers = report.numbers("wall-differences")
    yield report.table(
        "wall-differences", numbers, caption=CAPTION, columns=COLUMNS, conditions=True, folded=True
    )


if __name__ == "__main__":
    run_script(__file__)
