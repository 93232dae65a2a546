"""`walls` as an axis, `open` as a width, and `speed_at`."""

import pytest
from studies import QUICK, write_study

from narrows.errors import InputError
from narrows.sweep.plan import make_plan

CHANNEL = {"width": 2, "depth": 1, "floor_slope": 0.005}


def plan_of(folder, sweep, **channel):
    study = write_study(folder, **QUICK, channel=CHANNEL | channel, sweeps={"a": sweep})
    return make_plan(study, folder / "out")


def test_open_water_is_one_case_on_the_channels_mesh(tmp_path):
    sweep = {"width": [2, "open"], "walls": ["no-slip", "moving"], "offset": [0, 0.2]}
    plan = plan_of(tmp_path, sweep)
    assert [case.name for case in plan.cases if case.width > 2] == [
        "wigley_draft_drift0_width16_depth1_offset0_moving"
    ]
    assert len(plan.cases) == 5
    assert len({plan.lineage.meshed_as(case) for case in plan.cases}) == 1


def test_each_kind_of_wall_has_its_boundary_condition_floor_and_patch_type(tmp_path):
    plan = plan_of(tmp_path, {"drift": [5], "walls": ["no-slip", "moving", "slip"]})
    conditions = ("floor { type noSlip", "floor { type translating", "floor { type slip")
    for case, condition, slope in zip(plan.cases, conditions, (0.005, 0, 0), strict=True):
        assert condition in plan.recipe(case).texts(["0/U"])["0/U"]
        assert plan.recipe(case).position.channel.floor_slope == slope
    meshes = [plan.lineage.meshed_as(case).mesh_name for case in plan.cases]
    assert meshes == ["wigley_draft", "wigley_draft", "wigley_draft_slip"]


def test_the_speed_at_the_ship_changes_only_the_cases_with_no_slip_walls(tmp_path):
    sweep = {"walls": ["no-slip", "moving", "slip"]}
    inlet, ship = (plan_of(tmp_path, sweep, speed_at=place) for place in ("inlet", "ship"))
    same = [inlet.fingerprints.of_case(c) == ship.fingerprints.of_case(c) for c in inlet.cases]
    assert same == [False, True, True]
    assert [ship.recipe(c).position.channel.needs_calibration for c in ship.cases] == [
        True,
        False,
        False,
    ]


@pytest.mark.parametrize(
    ("sweep", "channel", "words"),
    [
        ({"walls": ["no-slip"]}, {"bank_slope": 2, "floor_slope": 0}, "circulating channel"),
        ({"walls": ["fixed"]}, {}, "no-slip"),
        ({"width": ["wide"]}, {}, "open"),
        ({}, {"speed_at": "model"}, "ship"),
    ],
)
def test_a_wrong_value_is_refused(tmp_path, sweep, channel, words):
    with pytest.raises(InputError, match=words):
        plan_of(tmp_path, sweep, **channel)
