"""The real KVLCC2, from its untidy published surface, on the coarse grid."""

import pytest
from studies import forces, kvlcc2, write_study

pytestmark = [pytest.mark.openfoam, pytest.mark.slow]


@pytest.fixture(scope="module")
def table(tmp_path_factory, narrows, reference_data):
    folder = tmp_path_factory.mktemp("kvlcc2")
    sweeps = {
        "mirror": {"drift": [10, -10]},
        "wide": {"drift": [10], "width": [8]},
        "wall": {"drift": [10], "offset": [0.4]},
    }
    hulls = {"kvlcc2": kvlcc2(reference_data)}
    narrows("run", write_study(folder, hulls=hulls, grid="coarse", sweeps=sweeps), cwd=folder)
    return forces(folder / "results/study").set_index(["drift", "width", "offset"])


def test_forces_at_ten_degrees(table):
    assert set(table["status"]) == {"converged"}
    assert 0.058 <= table.Y[10, 2, 0] <= 0.072
    assert 0.022 <= table.N[10, 2, 0] <= 0.028


def test_width_and_offset(table):
    assert table.Y[10, 8, 0] < table.Y[10, 2, 0] < table.Y[10, 2, 0.4]
    assert table.N[10, 8, 0] < table.N[10, 2, 0]


def test_port_drift_mirrors_starboard_drift(table):
    for load in "YN":
        assert -table[load][-10, 2, 0] == pytest.approx(table[load][10, 2, 0], rel=0.03)
