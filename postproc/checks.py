"""The numbers behind the verdicts."""

from narrows import run_script

SECTION, ORDER = "The thesis's findings", 60
CAPTION = "Every check behind the verdicts, and the source of its uncertainty."
COLUMNS = {
    "finding": ("No.", "d"),
    "subject": ("Quantity", ""),
    "found": ("Found", ""),
    "claim": ("Claimed", ""),
    "basis": ("Uncertainty from", ""),
    "verdict": ("Verdict", ""),
    "on_this_grid": ("On this grid alone", ""),
    "ruled_out": ("Ruled out", ""),
}


def build(report):
    numbers = report.numbers("checks")
    yield report.table("checks", numbers, caption=CAPTION, columns=COLUMNS, folded=True)


if __name__ == "__main__":
    run_script(__file__)
