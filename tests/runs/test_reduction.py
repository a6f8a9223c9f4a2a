from math import nan, sqrt

import numpy as np
import pytest

from wickbench.runs.reduction import Uncertain, calorimeter_power, parasitic_loss, rod_conductance
from wickbench.support.errors import WickbenchError

# Spacing, area and conductivity: 40 W for each kelvin between sensors, known to 3%.
BLOCK = Uncertain(0.01, 1e-4), Uncertain(1e-3, 2e-5), Uncertain(400, 8)


def test_uncertainties_add_in_quadrature():
    assert Uncertain(10, 0.3).minus(Uncertain(4, 0.4)) == pytest.approx((6, 0.5))
    three_percent, four_percent = Uncertain(10, 0.3), Uncertain(-2, 0.08)
    assert three_percent.times(four_percent) == pytest.approx((-20, 1))
    assert three_percent.over(four_percent) == pytest.approx((-5, 0.25))
    assert Uncertain(0, 0.3).over(four_percent) == pytest.approx((0, 0.15))


@pytest.mark.parametrize(("operation", "value"), [("minus", 4), ("times", 12), ("over", 3)])
def test_an_unknown_uncertainty_stays_unknown(operation, value):
    assert getattr(Uncertain(6, 0.1), operation)(Uncertain(2)) == pytest.approx((value, nan), nan_ok=True)


def test_the_loss_line():
    # The line is 2 + 0.1 (T - 310). Residuals of 0.1, -0.2 and 0.1 leave a variance of 0.06.
    loss = parasitic_loss(np.array([310.0, 330]), np.array([300.0, 310, 320]), np.array([1.1, 1.8, 3.1]))
    assert loss.value == pytest.approx([2, 4])
    assert loss.uncertainty == pytest.approx([sqrt(0.06 / 3), sqrt(0.06 * (1 / 3 + 400 / 200))])


def test_two_points_give_a_line_but_no_uncertainty():
    loss = parasitic_loss(np.array([305.0]), np.array([300.0, 320]), np.array([1.0, 3]))
    assert loss.value == pytest.approx(1.5) and np.isnan(loss.uncertainty)


@pytest.mark.parametrize("count", range(1, 13))
def test_one_temperature_gives_no_line_however_its_mean_rounds(count):
    with pytest.raises(WickbenchError, match="two different"):
        parasitic_loss(np.array([320.0]), np.full(count, 313.15), np.linspace(1, 2, count))


@pytest.mark.parametrize("middle", [59, 70])
def test_the_calorimeters_middle_sensor_cancels(middle):
    # The step is (60 - 58) / 2, with an uncertainty of 0.1 sqrt(2) / 2.
    power = calorimeter_power([60, middle, 58], 0.1, *BLOCK)
    assert power == pytest.approx((40, 40 * sqrt(0.005 + 0.03**2)))


def test_a_calorimeter_of_four_sensors_read_twice():
    # The step is (3 T1 + T2 - T3 - 3 T4) / 10, with a variance of 0.1^2 / 5.
    power = calorimeter_power([[60, 59, 57, 54], [50, 50, 50, 50]], 0.1, *BLOCK)
    assert power.value == pytest.approx([80, 0])
    assert power.uncertainty == pytest.approx([40 * sqrt(0.002 + 0.06**2), 40 * sqrt(0.002)])


@pytest.mark.parametrize("temperatures", [60, [], [60]])
def test_a_calorimeter_needs_two_sensors(temperatures):
    with pytest.raises(WickbenchError, match="two temperatures"):
        calorimeter_power(temperatures, 0.1, *BLOCK)


def test_the_rod_is_interpolated_but_never_extrapolated():
    rod = Uncertain(np.array([0.09, 0.08]), np.array([0.002, 0.004]))
    found = rod_conductance(np.array([1.0, 3, 40]), np.array([6.0, 2]), rod)
    assert found.value == pytest.approx([0.08, 0.0825, 0.09])
    assert found.uncertainty == pytest.approx([0.004, 0.0035, 0.002])


def test_a_rod_without_an_uncertainty():
    found = rod_conductance(np.array([4.0]), np.array([2.0, 6]), Uncertain(np.array([0.08, 0.09])))
    assert found.value == pytest.approx(0.085) and np.isnan(found.uncertainty)


@pytest.mark.parametrize("repeats", [(0.08, 0.10), (0.10, 0.08)])
def test_rod_runs_at_one_power_are_averaged_in_either_order(repeats):
    rod = Uncertain(np.array([0.07, *repeats]), np.full(3, 0.002))
    found = rod_conductance(np.array([4.0, 40]), np.array([2.0, 6, 6]), rod)
    assert found.value == pytest.approx([0.08, 0.09])
    assert found.uncertainty == pytest.approx(0.002)
