import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread
from synthetic_results import force, sweep, write_results

from narrows import InputError, run_script
from narrows.files import bundled
from narrows.pages.folder import STUDY, write_files
from narrows.pages.study.report import write_report
from narrows.pages.study.scripts import draw_figure

OWN = """
SECTION = "Mine"

def build(report):
    yield "My own words."
    yield report.table("lever", report.forces.eval("lever = N / Y")[["drift", "lever"]])
"""


@pytest.fixture
def results(tmp_path):
    return write_results(tmp_path / "results", sweep(drift=(10, 20)), fields=False)


def test_a_script_runs_alone(results):
    command = [sys.executable, bundled("postproc") / "drift.py", results]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stdout.split() == [
        f"{results}/figures/drift.{end}" for end in ("png", "pdf", "csv")
    ]
    assert not (results / "report.html").exists()


def test_users_scripts_restyle_add_and_fail_without_loss(results, tmp_path):
    own = tmp_path / "own"
    own.mkdir()
    ours = (bundled("postproc") / "drift.py").read_text()
    red = """STYLE = {"figure.figsize": (5, 3), "axes.prop_cycle": "cycler(color=['red'])", """
    (own / "drift.py").write_text(ours.replace("STYLE = {", red))
    (own / "lever.py").write_text(OWN)
    (own / "broken.py").write_text("def build(report):\n    yield report.numbers('onsett')\n")
    with pytest.raises(InputError, match=r"broken\.py, line 2: .*did you mean 'onset'"):
        write_report(results, own)
    page = (results / "report.html").read_text()
    assert "My own words." in page
    assert "Part of this report is missing" in page
    picture = imread(results / "figures/drift.png")
    assert picture.shape[1] == 5 * 180
    assert np.all(picture == [1, 0, 0, 1], axis=2).any()
    assert {path.name for path in own.iterdir()} == {"drift.py", "lever.py", "broken.py"}


def test_what_a_lone_script_made_outlives_the_next_report(results, tmp_path):
    (tmp_path / "lever.py").write_text(OWN)
    (written,) = run_script(tmp_path / "lever.py", results=results)
    write_files(results, STUDY, {"report.html": ""})
    assert written.read_text().startswith("drift,lever")


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("x = 1", "no function build"),
        ("def build(:", "SyntaxError"),
        ("def build(report): yield 3", "must yield"),
        ("def build(report): yield report.table('../x', report.forces)", "cannot name a file"),
        ("def build(r): yield r.table('x', r.forces, columns={'Y': ('Y', 'q')})", "format code"),
        ("STYLE = {'font.siez': 3}\ndef build(report): yield ''", "font.siez"),
    ],
)
def test_a_faulty_script_is_named_with_its_cause(results, tmp_path, script, cause):
    (tmp_path / "mine.py").write_text(script)
    with pytest.raises(InputError, match=rf"mine\.py.*{cause}"):
        run_script(tmp_path / "mine.py", results=results)


def test_the_manuals_script_draws_its_figure(results, tmp_path):
    manual = (bundled("postproc").parent / "docs/report.md").read_text()
    (tmp_path / "lever.py").write_text(manual.split("```python")[-1].split("```")[0])
    *_, numbers = run_script(tmp_path / "lever.py", results=results)
    levers = [force("N", case) / force("Y", case) for case in sweep(drift=(10, 20))]
    assert list(pd.read_csv(numbers)["lever"]) == pytest.approx(levers)


@pytest.mark.filterwarnings("ignore:.*missing or damaged")  # these results have no fields
def test_one_figure_is_drawn_alone_in_the_format_that_is_asked_for(results):
    draw_figure(results, "drift.svg", None)
    made = {path.name for path in results.glob("figures/*")}
    assert made == {"drift.png", "drift.pdf", "drift.svg", "drift.csv"}
    with pytest.raises(InputError, match=r"no figure 'offset'.* channel-sections, .*drift"):
        draw_figure(results, "offset.pdf", None)
    with pytest.raises(InputError, match=r"must end in \.png"):
        draw_figure(results, "drift.jpg", None)
