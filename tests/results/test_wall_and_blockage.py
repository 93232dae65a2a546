import math

import pytest
from synthetic_results import (
    NARROWING,
    SUCTION,
    force,
    forces,
    gap,
    open_water,
    sweep,
    wall_to_wall,
    write_results,
)

from narrows.results.blockage import blockage_factors, width_effect_parts
from narrows.results.families import TYPICAL
from narrows.results.store import open_results
from narrows.results.wall import onset_gaps, wall_effect


def exact_onset(drift, tolerance):
    (centre,) = sweep(drift=drift)
    changes = (
        tolerance * max(abs(force(load, centre)), TYPICAL[load]) / (1.04 * SUCTION[load])
        for load in "YN"
    )
    return 1 / (min(changes) + 1 / gap(centre))


@pytest.mark.parametrize("count", [3, 7, 11, 41])
def test_onset_matches_the_closed_form_within_its_stated_range(count):
    table = onset_gaps(forces(wall_to_wall(count, (0, 10, -20))), [0.025, 0.05, 0.1])
    assert len(table) == 3 * 2 * 3
    for row in table.itertuples():
        exact = exact_onset(row.drift, row.tolerance)
        assert row.gap_low <= exact <= row.gap_high
        assert row.gap == pytest.approx(exact, abs={11: 0.006, 41: 0.0005}.get(count, 1))
        assert (row.end == "bow") == (row.drift == 0 or (row.drift > 0) == (row.wall != "port"))


def test_an_onset_among_missing_cases_is_rough():
    table = forces([case for case in wall_to_wall(11, 10) if case.offset >= 0])
    assert not onset_gaps(table)["rough"].item()
    table.loc[1:3, "status"] = "pending"
    found = onset_gaps(table).iloc[0]
    assert found["rough"]
    assert [found["gap_high"], found["gap_low"]] == table.loc[[0, 4], "clearance_bow"].tolist()


def test_noise_round_zero_force_is_no_onset():
    cases = sweep(drift=0, offset=(0, 0.1, 0.2))
    found = onset_gaps(forces(cases, lambda _, case: 1e-5 + 1e-3 * case.offset)).iloc[0]
    assert math.isnan(found["gap"])
    assert found["least_gap"] == pytest.approx(gap(cases[-1]))


def test_no_wall_effect_without_its_own_centreline_result():
    table = forces([*sweep(offset=(0, 0.3)), *sweep(grid="draft"), *sweep(width=3)])
    table.loc[0, "status"] = "unconverged"
    assert wall_effect(table)["Y"].isna().all()
    assert onset_gaps(table).empty


def test_blockage_factor_takes_the_narrow_force_to_the_widest():
    table = blockage_factors(forces(sweep(drift=(0, 10, -20), width=(2, 4, 8), depth=(0.5, 1))))
    assert len(table) == 8
    for row in table.itertuples():
        for load, share in NARROWING.items():
            exact = (1 + share / 16) / (1 + share * (2 / row.width) ** 2)
            assert getattr(row, f"{load}_factor") == pytest.approx(exact)


def test_a_failed_widest_channel_is_not_replaced_by_the_next():
    table = forces(sweep(width=(2, 4, 8)))
    table.loc[2, "status"] = "failed"
    assert blockage_factors(table).empty


def test_an_effect_within_the_errors_of_its_two_rows_is_unresolved():
    table = forces(sweep(offset=(0, 0.1, 0.6)))
    table["Y_iterative"] = [0.003, 0.004, 0.004]
    effect = wall_effect(table)
    assert effect["Y_iterative"].tolist() == pytest.approx([0, 0.005, 0.005])
    assert effect["Y_unresolved"].tolist() == [False, True, False]
    assert not effect["N_unresolved"].any()


@pytest.mark.parametrize(("error", "unresolved"), [(0.0005, False), (0.002, True)])
def test_a_blockage_factor_has_the_iteration_error_of_its_effect(error, unresolved):
    table = forces(sweep(width=(2, 8))).assign(Y_iterative=error)
    row = blockage_factors(table).iloc[0]
    narrow, wide = table["Y"]
    by_quotient_rule = wide / narrow * math.hypot(error / wide, error / narrow)
    assert row["Y_factor_iterative"] == pytest.approx(by_quotient_rule, rel=0.02)
    assert (row["Y_factor_unresolved"], row["N_factor_unresolved"]) == (unresolved, False)


@pytest.mark.parametrize(("error", "unresolved"), [(0.001, False), (0.003, True)])
def test_an_onset_is_unresolved_where_the_error_exceeds_the_tolerance(error, unresolved):
    table = forces(wall_to_wall(11, 10)).assign(Y_iterative=error)
    assert onset_gaps(table)["unresolved"].tolist() == [unresolved] * 2


def test_the_width_effect_splits_into_blockage_and_boundary_layers(tmp_path):
    def formula(load, case):
        layers = 0.02 / case.width if case.walls == "no-slip" else 0
        return open_water(load, case.drift) * (1 + 0.04 / case.width + layers)

    cases = sweep(drift=(10, 20), width=(2, 4), walls=("no-slip", "moving"))
    cases += sweep(drift=(10, 20), width=16, walls="moving") + sweep(width=3)
    results = open_results(write_results(tmp_path, cases, formula=formula, fields=False))
    parts = width_effect_parts(results.forces)
    assert len(parts) == 2 * 2 * 3
    for row in parts.itertuples():
        blockage, layers = 0.04 / row.width - 0.04 / 16, 0.02 / row.width
        share = {"blockage": blockage, "boundary layers": layers, "whole effect": blockage + layers}
        assert pytest.approx(open_water("N", row.drift) * share[row.part]) == row.N
        assert row.N_base == pytest.approx(open_water("N", row.drift) * (1 + 0.04 / 16))
    factors = blockage_factors(results.forces).query("walls == 'no-slip' and width == 3")
    assert factors["Y_factor"].item() == pytest.approx((1 + 0.04 / 16) / (1 + 0.06 / 3))
    assert results.case(drift=10, width="open").row["width"] == 16
