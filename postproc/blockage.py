"""Factors that take a narrow channel's forces to the widest one's."""

from narrows import run_script

SECTION, ORDER = "Drift and width", 120
CAPTION = (
    "Blockage factors. Multiply a force in the narrow channel by its factor to get the force in "
    "the widest. A dash under ± means that the uncertainty is not known. A factor is unresolved "
    "if it differs from 1 by less than its iteration error."
)
COLUMNS = {
    "reference_width": ("Widest (m)", "g"),
    "Y_factor": ("Y′ factor", ".4f"),
    "Y_factor_uncertainty": ("±", ".4f"),
    "Y_factor_iterative": ("Iteration error", ".4f"),
    "Y_factor_unresolved": ("Unresolved", ""),
    "N_factor": ("N′ factor", ".4f"),
    "N_factor_uncertainty": ("±", ".4f"),
    "N_factor_iterative": ("Iteration error", ".4f"),
    "N_factor_unresolved": ("Unresolved", ""),
}


def build(report):
    numbers = report.numbers("blockage")
    yield report.table(
        "blockage",
        numbers,
        caption=CAPTION,
        columns=COLUMNS,
        conditions=True,
        folded=len(numbers) > 30,
    )


if __name__ == "__main__":
    run_script(__file__)
