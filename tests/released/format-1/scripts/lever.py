"""A user's script, as release 0.1 ran it."""

from narrows import run_script

SECTION, ORDER = "Levers", 100
STYLE = {"font.family": "serif"}


def build(report):
    rows = report.forces.eval("lever = N / Y")
    with report.figure(height=3) as (figure, axes):
        axes.plot(rows["offset"], rows["lever"], "o")
    yield report.chart("lever", figure, caption="The side force's lever.", data=rows)
    yield report.table("all-cases", report.numbers("cases"), columns={"Y": ("Y′", ".4f")})


if __name__ == "__main__":
    run_script(__file__)
