import numpy as np
import pytest

from wickbench import Plate, WickbenchError
from wickbench.heatpipes.plate import Air, Convector


@pytest.fixture(scope="module")
def found(built_in):
    return built_in.studies().thermal_control("micro-triangle", ["water", "nonanal"])


def test_the_attainable_region_and_the_perfect_barrier(found):
    # Below T = 35 C lies a triangle of 35 K by 35/30 W. The band is a strip 15 K high beside it.
    assert found.attainable_pct == pytest.approx(74.5, abs=0.5)
    strip = (50**2 - 10**2 - 35**2) / (2 * 30)
    assert found.best.set_index("design").share_pct["perfect barrier"] == pytest.approx(
        100 * strip / 80, abs=0.2
    )


def test_the_circuit_conserves_energy(found):
    rows = found.surfaces
    assert list(rows.leaked_W + rows.convected_W) == pytest.approx(list(rows.load_W), rel=1e-6)
    assert list(rows.leaked_W) == pytest.approx(list((rows.temperature_K - rows.ambient_K) / 30))


def test_the_continuous_plate_conducts_by_fouriers_law(found):
    rows = found.surfaces.query("design == 'continuous plate'")
    resistance = 0.065 / (215 * 0.05 * 0.00125)
    assert list(rows.temperature_K - rows.cooled_K) == pytest.approx(
        list(resistance * rows.convected_W), rel=1e-6
    )


def test_pipes_dry_out_when_cold_and_loaded(found):
    rows = found.surfaces.query("design == 'water' and load_W > 1.98").sort_values("ambient_K")
    assert list(rows.pipes_work.iloc[[0, -1]]) == [False, True]
    best = found.best.iloc[0]
    assert best.share_pct == found.by_count.query("design == 'water'").share_pct.max()
    assert best.low_pct <= best.share_pct <= best.high_pct


def test_natural_convection_by_hand():
    air = Air(np.array([300.0]), np.array([0.026]), np.array([3.6e-10]))
    # Ra = 9.80665 * 20 * 0.1^3 / (300 * 3.6e-10) = 1.816e6, so Nu = 19.82.
    assert Convector(0.16, 0.1, air).conductance(np.array(20.0), np.array(290.0)) == pytest.approx(
        19.82 * 0.026 * 1.6, rel=1e-3
    )


def test_any_pipe_that_fits(built_in):
    with pytest.raises(WickbenchError, match="thickness"):
        built_in.studies().thermal_control("HP02")
    found = built_in.studies().thermal_control("HP02", plate=Plate(width=0.02, thickness=0.01))
    assert list(found.by_count.pipes) == [1, 2, 3]
    with pytest.raises(WickbenchError, match="band"):
        Plate(band=(320, 310))
