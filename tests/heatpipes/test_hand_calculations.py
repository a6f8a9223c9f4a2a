from dataclasses import replace
from math import cos, log, pi, radians, sin, sqrt

import numpy as np
import pytest

from wickbench.heatpipes import reduction, wicks
from wickbench.heatpipes.device import Attitude, Device, Loop, Saturation
from wickbench.heatpipes.model import LIMIT_MODELS
from wickbench.heatpipes.reduction import Uncertain
from wickbench.heatpipes.resistance import coulson_network, radial_conduction

# Round numbers near water's at 100 C; the liquid's are those of Kreith, Manglik and Bohn, example 10.6.
T, P, H, RHO, RHO_V, SIGMA, MU, MU_V, K, GAMMA, R = (
    373,
    1e5,
    2.26e6,
    958,
    0.6,
    0.0589,
    2.79e-4,
    1.2e-5,
    0.68,
    1.33,
    461.5,
)
WATER = Saturation(*(np.array([float(x)]) for x in (T, P, H, RHO, RHO_V, SIGMA, MU, MU_V, K, GAMMA)), R)
WICK = wicks.Wick("sintered", 1e-3, 0.5, 2e-5, 3e-11, 2e-5, "parallel", 400)
# A vapor radius of 3 mm, and an effective length of 0.2 m.
PIPE = Device(
    "a", "water", "cylindrical", WICK, None, 0.01, np.nan, 1e-3, 0.1, 0.1, 0.1, 0.02, (400, 0.2, 400), 1e-6
)
AREA, HEAD = pi * 9e-6, 2 * SIGMA / 2e-5
LIQUID = MU * 0.2 / (3e-11 * pi * 7e-6 * RHO * H)
VAPOR = 8 * MU_V * 0.2 / (pi * 81e-12 * RHO_V * H)


def limit(name, device=PIPE, tilt=0, bend=0, vertical=False, fluid=WATER):
    (model,) = (model for model in LIMIT_MODELS if model.name == name)
    return model.function(device, fluid, Attitude(np.radians([tilt]), np.radians([bend]), vertical))


def test_kreith():
    wick = replace(WICK, thickness=4e-3 - sqrt(16e-6 - 5.655e-6 / pi))
    pipe = replace(PIPE, wick=wick, evaporator_length=0, adiabatic_length=0.3, condenser_length=0)
    assert limit("asselman", pipe, tilt=-30).heat == pytest.approx(19.66, rel=0.001)


def test_wicks():
    assert wicks.felt(35e-6, 0.87).permeability == pytest.approx(442.76e-12, rel=2e-5, abs=0)
    screen = wicks.screen(28.06e-6, 102.09e-6, crimping=1)  # da Silva 2017
    assert (screen.porosity, screen.permeability * 1e10) == pytest.approx((0.83067, 1.29013), rel=1e-4)
    assert wicks.sintered(1e-4, 0.5).permeability * 1e8 == pytest.approx(0.5 / 150)
    square = wicks.grooves(1e-3, 5e-4, 10, 5e-3)  # half of a square duct, whose f Re is 14.23
    assert square.permeability / square.porosity == pytest.approx(2 * 5e-4**2 / 14.23, rel=1e-3)
    expected = {"parallel": 200.5, "series": 2 / (1 + 1 / 400), "rayleigh": 600.5 / 201.5, "maxwell": 160.72}
    for model, value in expected.items():
        assert replace(WICK, conductivity_model=model).conductivity(1.0) == pytest.approx(value, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("chi", HEAD / LIQUID),
        ("dunbar_cadell", H * (HEAD * RHO_V * 6e-3**4.75 / (0.24 * 0.2 * MU_V**0.25)) ** (1 / 1.75)),
        ("odhekar", (HEAD - RHO * 9.80665 * 6e-3) / (LIQUID + VAPOR)),
        ("busse", 0.474 * AREA * H * sqrt(RHO_V * P)),
        ("levy", AREA * RHO_V * H * sqrt(GAMMA * R * T / (2 * (GAMMA + 1)))),
        ("coulson_mach", 0.3 * AREA * RHO_V * H * sqrt(GAMMA * R * T)),
        ("busse_viscous", AREA * 6e-3**2 * H * RHO_V * P / (64 * MU_V * 0.2)),
        ("weber", AREA * H * sqrt(SIGMA * RHO_V / 4e-5)),
        ("nucleation", 2 * pi * 0.1 * 200.34 * T * (2 * SIGMA / 1e-6 - HEAD) / (H * RHO_V * log(4 / 3))),
        ("coulson_cap", 3000),
    ],
)
def test_limits(name, expected):
    assert limit(name).heat == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("tilt", "bend", "vertical", "rise", "across"),
    [
        (0, 0, False, 0, 1),
        (0, 60, False, 0, 1),
        (0, 30, True, 0.15 * 0.5, 1),
        (90, 0, False, 0.3, 0),
        (-90, 0, False, -0.3, 0),
        (90, 60, True, 0.15 * 1.5, sin(pi / 3)),  # Odhekar's Eq. 5.41
        (-90, 60, True, -0.15 * 1.5, sin(pi / 3)),  # and 5.42
        (-30, 0, False, -0.15, cos(pi / 6)),
        (30, 90, True, 0.15 * (0.5 - sin(pi / 3)), cos(pi / 6)),
        (30, 90, False, 0.15 * 0.5, 1),
    ],
)
def test_tilt_and_bend(tilt, bend, vertical, rise, across):
    (heat,) = limit("odhekar", PIPE, tilt, bend, vertical).heat
    reynolds = 4 * heat / (H * pi * 6e-3 * MU_V)
    dean, speed = reynolds * sqrt(3 / 20), heat / (H * RHO_V * AREA)
    ito = 0.1033 * sqrt(dean) * (sqrt(1 + 1.729 / dean) - 1.315 / sqrt(dean)) ** -3
    turning = 0.02 * radians(bend) * 64 / reynolds / 6e-3 * (ito - 1) * RHO_V * speed**2 / 2
    gravity = RHO * 9.80665 * (6e-3 * across - rise)
    assert (LIQUID + VAPOR) * heat + turning + gravity == pytest.approx(HEAD, rel=1e-5)


def test_turbulent_and_compressible_vapor():
    found = limit("full_balance", replace(PIPE, wick=replace(WICK, permeability=1e-8)))
    (heat,), (vapor,) = found.heat, found.budget["vapor"]
    reynolds, speed = 4 * heat / (H * pi * 6e-3 * MU_V), heat / (H * RHO_V * AREA)
    incompressible = 0.3164 * reynolds**-0.25 * 0.2 / 6e-3 * RHO_V * speed**2 / 2  # Blasius
    assert reynolds > 2300 and P**2 - (P - vapor) ** 2 == pytest.approx(2 * P * incompressible, rel=1e-4)


def test_busses_profile():
    found = limit("busse_profile")
    radial = found.heat[0] / H / 0.1 / (2 * pi * MU_V)
    a = 15 / 22 * (5 + 18 / radial - sqrt((5 + 18 / radial) ** 2 - 44 / 5))
    length = 0.05 * (1 + radial * (7 / 9 - 8 * a / 27 + 23 * a**2 / 405)) + 0.15
    assert found.budget["vapor"] == pytest.approx(VAPOR / 0.2 * length * found.heat)


@pytest.mark.parametrize("name", ["chi", "asselman", "full_balance", "busse_profile", "odhekar", "coulson"])
def test_each_budget_closes(name):
    budget = dict(limit(name, PIPE, -20, 45, True).budget)
    assert budget.pop("capillary") == pytest.approx(sum(budget.values()), rel=1e-5)


def test_the_loop_meets_dhingras_eq_11():
    loop = Device("a", "water", "loop", WICK, Loop(1, 4e-3, 3e-3, 15e-3, 6e-3, 0.1))
    flow = limit("mishkinis", loop).heat[0] / H
    vapor = 0.0385 * RHO_V * (4 * flow / (pi * RHO_V * 4e-3**2)) ** 2 / (2 * 4e-3)
    wick = 16 * 2 * flow / (pi * RHO * 0.5 * 0.1 * 21e-3) * MU * 9e-3 / 4e-5**2
    assert vapor + wick + 32 * 4 * flow / (pi * RHO * 3e-3**2) * MU / 3e-3**2 == pytest.approx(HEAD)


def test_the_triangle_matches_an_independent_integration(built_in):
    limits = built_in.heat_pipes().limits("micro-triangle", [313.15, 323.15])
    assert list(limits.q_W[limits.governing]) == pytest.approx([0.157, 0.210], rel=0.005)


def test_resistance_with_a_plastic_adiabatic_wall():
    heat = np.array([10.0])
    radial = (log(5 / 4) / 400 + log(4 / 3) / 200.34) / (2 * pi * 0.1)
    assert radial_conduction(PIPE, WATER, heat).total == pytest.approx(2 * radial)
    network = coulson_network(PIPE, WATER, heat)
    interface = 2 / 3 * H**2 * RHO_V / (T * sqrt(2 * pi * R * T)) * 2 * pi * 3e-3 * 0.1
    assert network.evaporator == pytest.approx(radial + 1 / interface)
    assert network.axial == pytest.approx(sum(0.1 / (pi * (k * 9e-6 + 200.34 * 7e-6)) for k in (400, 0.2)))
    hot, _, cold = network.wall_temperatures(WATER.temperature, heat)
    assert hot - cold == pytest.approx(10 * network.total)


def test_the_calorimeters_middle_sensor_cancels():
    block = Uncertain(0.01, 1e-4), Uncertain(1e-3, 0), Uncertain(400, 0)
    for middle in (59, 70):
        power = reduction.calorimeter_power([60, middle, 58], 0.1, *block)
        assert power == pytest.approx((40, 40 * sqrt((0.1 * sqrt(2) / 2) ** 2 + 0.01**2)))


def test_the_loss_lines_uncertainty():
    # Residuals of -1/3, 2/3 and -1/3 leave a variance of 2/3.
    loss = reduction.parasitic_loss(np.array(320.0), np.array([300.0, 310, 320]), np.array([1.0, 3, 3]))
    assert loss == pytest.approx((10 / 3, sqrt(2 / 3 * (1 / 3 + 1 / 2))))
