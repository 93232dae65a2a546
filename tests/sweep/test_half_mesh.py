"""A symmetric case on the half mesh must give the whole mesh's flow."""

import numpy as np
import pytest
from studies import QUICK, write_study

from narrows.results.store import open_results

pytestmark = [pytest.mark.openfoam, pytest.mark.xdist_group("half")]

# An entry that changes nothing, but that could have been a probe on the port side.
KEEPS_THE_WHOLE_MESH = {"system/controlDict": {"purgeWrite": 2}}


def solved(folder, narrows, *arguments, **keys):
    keys = QUICK | {"sweeps": {"one": {"drift": [0]}}} | keys
    study = write_study(folder, **keys)
    narrows("run", study, "--out", folder / "out", *arguments, "--", "--until", "extract_case")
    results = open_results(folder / "out")
    row = results.forces.iloc[0]
    return row, results.case(row["case"])


def test_the_half_gives_the_whole_meshs_resistance_and_fields(tmp_path, narrows):
    row, case = solved(tmp_path / "half", narrows)
    whole_row, whole = solved(tmp_path / "whole", narrows, openfoam=KEEPS_THE_WHOLE_MESH)
    assert (case.path / "half").is_dir()
    assert not (whole.path / "half").exists()
    assert (row["Y"], row["N"]) == (0, 0)
    assert row["X"] == pytest.approx(whole_row["X"], rel=0.005)
    assert case.history["X"].iloc[-1] == pytest.approx(row["X"], rel=0.005)
    difference = np.abs(case.volume["U"] - whole.volume["U"]).mean(axis=0)
    assert np.all(difference < 0.02 * np.abs(whole.volume["U"]).mean(axis=0))


@pytest.mark.slow
def test_a_propeller_and_a_free_surface_on_two_ranks(tmp_path, narrows):
    propeller = {"diameter": 0.216, "x": 0.14, "z": 0.127}
    keys = {
        "hulls": {"tanker": {"form": "s-cb81", "lpp": 7, "propeller": propeller}},
        "channel": {"width": 5.6, "depth": 0.9, "bank_slope": 3},
        "sweeps": {"one": {"drift": [0], "rpm": [400]}},
        "mesh": {},
        "solver": {"cells_per_rank": 20000},
    }
    row, _ = solved(tmp_path / "half", narrows, "--cores", 2, **keys)
    whole, _ = solved(tmp_path / "whole", narrows, openfoam=KEEPS_THE_WHOLE_MESH, **keys)
    assert row["ranks"] == 2
    for column in ("thrust", "sinkage_fore", "sinkage_aft"):
        assert row[column] == pytest.approx(whole[column], rel=0.02)
