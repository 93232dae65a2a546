"""A verdict on each of the nine findings of Hashizume (2016)."""

from narrows import run_script

SECTION, ORDER = "The thesis's findings", 50
CAPTION = (
    "The findings of chapter 4 of Hashizume (2016), judged on the study's own grid. A check passes "
    "or fails only if its margin is larger than its uncertainty; if the uncertainty is not known, "
    "the check is not resolved. A finding differs if one of its checks fails. “On this grid alone” "
    "allows for the iteration error only. The evidence quotes the decisive checks, each with its "
    "uncertainty. For a finding that is not resolved, the last column gives the values that lie "
    "outside that uncertainty."
)
COLUMNS = {
    "finding": ("No.", "d"),
    "claim": ("The thesis finds", ""),
    "verdict": ("Verdict", ""),
    "on_this_grid": ("On this grid alone", ""),
    "criterion": ("Criterion", ""),
    "evidence": ("Evidence", ""),
    "ruled_out": ("Ruled out", ""),
}


def build(report):
    numbers = report.numbers("findings")
    yield report.table("findings", numbers, caption=CAPTION, columns=COLUMNS)


if __name__ == "__main__":
    run_script(__file__)
