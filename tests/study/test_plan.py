import json
from pathlib import Path

import jsonschema
import pytest
import yaml
from studies import QUICK, offsets, write_study

import narrows as library
from narrows import InputError, plan_study
from narrows.files import bundled
from narrows.study.model import Study
from narrows.study.reference import json_schema
from narrows.sweep.plan import make_plan
from narrows.yamlfile import load_model

CHECKOUT = Path(__file__).parents[2]
WIGLEY = QUICK["hulls"]["wigley"]


def refusal(tmp_path, **keys):
    with pytest.raises(InputError) as caught:
        plan_study(write_study(tmp_path, **QUICK | keys), out=tmp_path / "out")
    assert not (tmp_path / "out").exists()
    return str(caught.value)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"sped": 1}, ["study.yaml:", "sped", "'speed'"]),
        ({"speed": "fast"}, ["speed", "fast"]),
        ({"format": 2}, ["upgrade"]),
        ({"hulls": {"a": {"file": "no.stl", "lpp": 2, "draught": 0.1}}}, ["hulls.a", "no.stl"]),
        ({"experiments": [{"file": "no.csv"}]}, ["experiments", "no.csv"]),
        ({"sweeps": {"a": {"hull": ["wigly"]}}}, ["sweeps.a.hull", "'wigley'"]),
        ({"sweeps": {"a": {"offset": [-0.95]}}}, ["50 mm into the port wall", "-0.89"]),
        ({"sweeps": {"a": {"depth": [0.12]}}}, ["depth 0.12 m", "least depth that fits is 0.129"]),
        ({"sweeps": {"a": {"drift": [30], "width": [0.8]}}}, ["needs a width of 1.01 m"]),
        ({"sweeps": {"a": {"offset": {"to_gap": 1.5}}}}, ["no room to move"]),
        ({"sweeps": {"a": {"width": [2000]}}}, ["lengths are in metres"]),
        ({"channel": {"width": 2, "depth": 0.2, "floor_slope": 0.04}}, ["the floor rises"]),
        ({"channel": {"width": 2, "depth": 1, "upstream": 1}}, ["upstream", "1.48 m"]),
        ({"channel": {"width": 2, "depth": 1, "floor_slope": 0.01, "walls": "moving"}}, ["steady"]),
        ({"sweeps": {"a": {"drift": [0] * 300, "width": [2] * 300}}}, ["90,000 cases"]),
        ({"templates": "absent"}, ["templates", "no folder"]),
    ],
)
def test_bad_input_names_its_cause(tmp_path, keys, words):
    message = refusal(tmp_path, **keys)
    assert all(word in message for word in words), message


def test_the_offset_that_a_refusal_offers_does_fit(tmp_path):
    message = refusal(tmp_path, sweeps=offsets(0.9))
    assert "puts the bow" in message
    largest = float(message.split("fits is ")[1].split()[0])
    assert plan_study(write_study(tmp_path, sweeps=offsets(largest), **QUICK)).cases
    assert "wall" in refusal(tmp_path, sweeps=offsets(largest + 0.002))


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("0/U", "{{ -speed }}", "-1.5", "-1.5 0 0, but"),
        ("constant/transportProperties", "{{ nu }}", "[0 2 -1 0 0 0 0] 1e-5", "1e-05, but"),
        ("system/controlDict", "(0 0 0)", "(0.07 0 0)", "CofR"),
        ("system/controlDict", "    stop\n", "    halt\n", "'stop' is missing"),
        ("system/fvSchemes", "safe", "sfae", "'sfae' is undefined"),
    ],
)
def test_a_template_may_not_contradict_the_study(tmp_path, name, old, new, words):
    (tmp_path / "mine" / name).parent.mkdir(parents=True)
    (tmp_path / "mine" / name).write_text(
        (bundled("templates") / name).read_text().replace(old, new)
    )
    assert words in refusal(tmp_path, templates="mine")


def test_a_wall_to_wall_sweep_ends_at_the_gap_and_passes_the_centre(tmp_path):
    sweeps = {"wall": {"drift": [0, 20], "offset": {"to_gap": 0.03, "count": 11}}}
    cases = plan_study(write_study(tmp_path, sweeps=sweeps)).cases
    for rows in (cases[:11], cases[11:]):
        assert rows[5]["offset"] == 0
        assert [row["offset"] for row in rows] == sorted(row["offset"] for row in rows)
        assert 0.015 <= rows[-1]["clearance_bow"] < 0.017
        assert 0.015 <= rows[0]["clearance_stern"] < 0.017
    assert cases[5]["clearance_bow"] == pytest.approx((2 - 0.3623) / 4, abs=1e-3)


def test_a_dense_wall_sweep_keeps_all_its_points(tmp_path):
    sweeps = {"wall": {"offset": {"to_gap": 0.03, "count": 301}}}
    assert len(plan_study(write_study(tmp_path, sweeps=sweeps, **QUICK)).cases) == 301


def test_equal_points_are_one_case(tmp_path):
    sweeps = {"a": {"offset": [0, -0.0, 0.3]}, "b": {"offset": [0.1 + 0.2], "width": [2, 2.0]}}
    cases = plan_study(write_study(tmp_path, sweeps=sweeps, **QUICK)).cases
    assert [case["case"] for case in cases] == [
        "wigley_draft_drift0_width2_depth1_offset0",
        "wigley_draft_drift0_width2_depth1_offset0.3",
    ]


def test_names_stay_text_and_stay_apart(tmp_path):
    names = ["船 一", "船 二", "../x", "$(touch y)", '#include "z"', "{{ 7*7 }}", "=1+1", "A", "a"]
    hulls = dict.fromkeys(names, WIGLEY)
    plan = make_plan(write_study(tmp_path, title="<script>", hulls=hulls))
    folders = [case.name for case in plan.cases]
    assert len({folder.casefold() for folder in folders}) == len(names)
    assert all(folder.replace("_", "").replace("-", "").isalnum() for folder in folders)
    texts = [plan.recipe(case).texts(list(plan.templates)) for case in plan.cases]
    assert all(text == texts[0] for text in texts)


def test_shallow_fast_water_is_warned_of(tmp_path):
    waves, critical = plan_study(write_study(tmp_path, sweeps={"a": {"depth": [0.156]}})).warnings
    assert "depth Froude number is 0.51" in waves
    assert "of the critical speed" in critical


def test_a_folder_of_someone_elses_files_is_refused(tmp_path, narrows):
    (tmp_path / "forces.csv").write_text("mine")
    done = narrows("run", write_study(tmp_path, **QUICK), "--out", tmp_path, status=2)
    assert "did not make" in done.stderr
    assert (tmp_path / "forces.csv").read_text() == "mine"


def test_init_keeps_an_existing_study(tmp_path, narrows):
    narrows("init", tmp_path / "new")
    cases = json.loads(narrows("plan", tmp_path / "new/study.yaml", "--json").stdout)["cases"]
    assert {"case", "hull", "grid", "drift", "clearance_bow", "cells"} <= cases[0].keys()
    with pytest.raises(InputError, match="already there"):
        library.init_study(tmp_path / "new")


@pytest.mark.parametrize("path", sorted(bundled("cases").rglob("*.yaml")), ids=lambda p: p.name)
def test_shipped_studies_fit_model_and_schema(path):
    assert load_model(path, Study).value.sweeps
    jsonschema.validate(yaml.safe_load(path.read_text()), json_schema())


def test_the_schema_takes_a_lone_number_but_no_unknown_key(tmp_path):
    study = yaml.safe_load(write_study(tmp_path, sweeps={"a": {"drift": 10}}).read_text())
    jsonschema.validate(study, json_schema())
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(study | {"sped": 1}, json_schema())
