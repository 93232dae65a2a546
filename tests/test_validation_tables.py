"""The scripts that write the manual's tables, on synthetic results."""

import runpy
import shutil
from pathlib import Path

import pytest
from synthetic_results import sweep, write_results

from narrows.results.references import REFERENCES

CHECKOUT = Path(__file__).parents[1]
NMRI = REFERENCES["nmri-kvlcc2m"].runs.set_index("drift")


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(CHECKOUT / "scripts")
    return lambda name: runpy.run_path(str(CHECKOUT / "scripts" / name))


@pytest.fixture
def page(tmp_path):
    return Path(shutil.copy(CHECKOUT / "docs/validation.md", tmp_path))


def write_oblique(folder, pending=False):
    def formula(load, case):
        return NMRI[load][case.drift] * (1.02 if case.turbulence == "k-omega-sst" else 0.9)

    models = ("spalart-allmaras", "k-omega-sst")
    cases = sweep(drift=(6, 12, 18), grid=("coarse", "medium"), turbulence=models)
    changes = {cases[0]: None} if pending else {}
    write_results(folder / "oblique", cases, formula=formula, changes=changes, fields=False)


def test_every_study_has_a_table_and_every_table_a_region(script):
    validate = script("validate.py")
    assert set(validate["NAMES"]) == {path.stem for path in validate["STUDIES"].iterdir()}
    text = (CHECKOUT / "docs/validation.md").read_text("utf-8")
    for region in validate["TABLES"]:
        assert "\n\nnew\n\n" in validate["with_region"](text, region, "new")


def test_only_the_tables_of_finished_studies_are_written(script, page, tmp_path):
    before, arguments = (
        page.read_text("utf-8"),
        ["--no-solve", f"--out={tmp_path}", f"--page={page}"],
    )
    write_oblique(tmp_path, pending=True)
    script("validate.py")["main"](arguments)
    assert page.read_text("utf-8") == before
    write_oblique(tmp_path)
    script("validate.py")["main"](arguments)
    after = page.read_text("utf-8")
    assert "| 12° | 0.0708 | −10.0 % | +2.0 % | 0.0254 | −10.0 % | +2.0 % |" in after
    assert "| NMRI's measurement | −22, −11, −9 % | −26, −11, −14 % |" in after
    assert after.partition("## The grids")[2] == before.partition("## The grids")[2]


def test_a_missing_hull_is_named_before_any_solve(script, page, tmp_path, monkeypatch):
    monkeypatch.setenv("NARROWS_REFERENCE_DATA", str(tmp_path))
    with pytest.raises(SystemExit, match=r"has no file .*kvlcc2\.igs"):
        script("validate.py")["main"](["quay", f"--out={tmp_path / 'out'}", f"--page={page}"])
    assert not (tmp_path / "out").exists()


def test_the_studys_page_has_each_result_and_each_verdict(script, tmp_path):
    cases = sweep("s-cb81", drift=(10, 30), width=(2, 8))
    write_results(
        tmp_path, cases, formula=lambda _, case: case.drift / 1000, analysis={"thesis": True}
    )
    script("write_study_page.py")["main"]([str(tmp_path), f"--page={tmp_path / 'page.md'}"])
    text = (tmp_path / "page.md").read_text("utf-8")
    assert text.count("| −0.0180 | 0.0300 | 0.00002 | – | 0.0300 |") == 2
    assert "| 9 | At 30° on the centreline" in text
