"""Each expected value is published, or is worked out here from velocities and friction factors."""

from dataclasses import replace
from math import log, nan, pi, radians, sin, sqrt

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from wickbench.heatpipes import ducts
from wickbench.heatpipes.capillary import ito_ratio
from wickbench.heatpipes.device import Saturation
from wickbench.heatpipes.fields import Material, Stated
from wickbench.heatpipes.kinds.cylindrical import Cylindrical
from wickbench.heatpipes.kinds.flattened import Flattened
from wickbench.heatpipes.kinds.loop import Loop
from wickbench.heatpipes.kinds.triangular import Triangular, of_triangle
from wickbench.heatpipes.model import LIMIT_MODELS
from wickbench.heatpipes.resistance import RESISTANCE_MODELS
from wickbench.heatpipes.route import Attitude
from wickbench.heatpipes.wick import WICKS

# Water at 100 C. The liquid's values are those of Kreith, Manglik and Bohn, 7th ed., example 10.6.
T, P, H, RHO, RHO_V, SIGMA = 373.15, 101325.0, 2.26e6, 958.0, 0.6, 0.0589
MU, MU_V, K, GAMMA, R, G = 2.79e-4, 1.2e-5, 0.68, 1.33, 461.5, 9.80665
WATER = Saturation(*np.array([[T, P, H, RHO, RHO_V, SIGMA, MU, MU_V, K, GAMMA]]).T, R)


def walls(*conductivities):
    return tuple(Material("", each) for each in conductivities)


def estimated(name, bore_radius=3e-3, **sizes):
    return WICKS[name].estimate(Stated({f"wick.{field}": size for field, size in sizes.items()}), bore_radius)


def powder(porosity, model, solid):
    return replace(POWDER, porosity=porosity, conductivity_model=model, material=Material("", solid))


POWDER = WICKS["sintered"](
    thickness=1e-3, porosity=0.6, pore_radius=2e-5, permeability=3e-11, surface_pore_radius=1e-5
)
# Radii of 4, 3 and 2 mm; 0.4 m long, and 0.3 m effective. No two sections are alike.
PIPE = Cylindrical(
    name="pipe",
    fluid="water",
    wick=powder(0.6, "parallel", 50),
    outer_diameter=8e-3,
    wall_thickness=1e-3,
    evaporator_length=0.05,
    adiabatic_length=0.2,
    condenser_length=0.15,
    bend_radius=0.02,
    walls=walls(400, 0.2, 200),
    nucleation_radius=1e-6,
    cooling_conductance=2,
    sink_temperature=293.15,
)
CORE, BORE, WICK_AREA, HEAD = pi * 4e-6, 4e-3, pi * 5e-6, 5890
K_WICK = 0.6 * 0.68 + 0.4 * 50
LOOP = Loop(
    name="loop",
    fluid="water",
    wick=PIPE.wick,
    line_length=1,
    vapor_line_diameter=4e-3,
    liquid_line_diameter=3e-3,
    wick_outer_diameter=15e-3,
    wick_inner_diameter=6e-3,
    wick_length=0.1,
)
TRIANGLE = Triangular(
    name="triangle",
    fluid="water",
    walls=walls(16, 16, 16),
    height=1e-3,
    wall_thickness=1e-4,
    evaporator_length=0.03,
    adiabatic_length=0.005,
    condenser_length=0.09,
)
MODELS = {model.name: model.function for model in LIMIT_MODELS}


def limit(name, device=PIPE, tilt=0, bend=0, vertical=False, fluid=WATER):
    return MODELS[name](device, fluid, Attitude(np.radians([tilt]), np.radians([bend]), vertical * pi / 2))


def with_wick(device=PIPE, **changes):
    return replace(device, wick=replace(device.wick, **changes))


def darcy(heat, length=0.3, permeability=3e-11):
    return MU * heat / (H * RHO * WICK_AREA) * length / permeability


def reynolds(heat):
    return heat / (H * CORE) * BORE / MU_V


def dynamic_pressure(heat):
    return RHO_V * (heat / (H * RHO_V * CORE)) ** 2 / 2


def poiseuille(heat, length=0.3):
    return 64 / reynolds(heat) * length / BORE * dynamic_pressure(heat)


def blasius(heat):
    return 0.3164 * reynolds(heat) ** -0.25 * 0.3 / BORE * dynamic_pressure(heat)


def inertia(heat):
    """Coulson 2018, Eq. 2.2 and 2.3."""
    evaporator = (heat / H) ** 2 / (8 * RHO_V * 2e-3**4)
    return evaporator - 4 / pi**2 * evaporator


def bend_loss(heat, degrees):
    """Odhekar 2005, Eq. 5.30 to 5.32 and 5.38."""
    dean = reynolds(heat) * sqrt(2 / 20)
    ratio = 0.1033 * sqrt(dean) * (sqrt(1 + 1.729 / dean) - 1.315 / sqrt(dean)) ** -3
    return 0.02 * radians(degrees) * 64 / reynolds(heat) / BORE * (ratio - 1) * dynamic_pressure(heat)


def test_felt_has_odhekars_permeability():
    felt = estimated("felt", fiber_diameter=35e-6, porosity=0.87)
    assert (felt.permeability * 1e12, felt.pore_radius * 1e6) == pytest.approx((442.76, 134.615), rel=2e-5)


def test_screen_has_the_published_porosity_and_permeability():
    screen = estimated("screen", wire_diameter=28.06e-6, opening=102.09e-6, layers=3, crimping=1)
    assert (screen.porosity, screen.permeability * 1e10) == pytest.approx((0.83067, 1.29013), rel=2e-5)
    sizes = np.array([screen.thickness, screen.pore_radius, screen.surface_pore_radius])
    assert sizes * 1e6 == pytest.approx([168.36, 65.075, 51.045])


def test_a_screen_is_crimped_unless_its_porosity_is_given():
    mesh = {"wire_diameter": 1e-4, "opening": 1e-4}
    assert estimated("screen", **mesh).porosity == pytest.approx(1 - 1.05 * pi / 8)
    assert estimated("screen", **mesh, porosity=0.5).permeability * 1e8 == pytest.approx(0.5 / 122)


def test_sintered():
    wick = estimated("sintered", particle_diameter=1e-4, porosity=0.4)
    assert wick.permeability * 1e12 == pytest.approx(1e4 * 0.064 / (150 * 0.36))
    assert (wick.pore_radius, wick.surface_pore_radius) == pytest.approx((40e-6 / 1.8, 20.5e-6))


@pytest.mark.parametrize(("depth", "friction"), [(0.25e-3, 15.548), (0.5e-3, 14.227), (2e-3, 18.233)])
def test_a_groove_is_half_a_duct(depth, friction):
    """Shah and London's exact f Re, at aspect ratios of 1/2, 1 and 1/4."""
    wick = estimated("grooves", 5e-3, groove_width=1e-3, thickness=depth, grooves=10)
    porosity = 10 * 1e-3 * depth / (pi * (5e-3**2 - (5e-3 - depth) ** 2))
    diameter = 4 * 1e-3 * depth / (1e-3 + 2 * depth)
    assert (wick.porosity, wick.pore_radius) == pytest.approx((porosity, 1e-3))
    assert wick.permeability == pytest.approx(porosity * diameter**2 / (2 * friction), rel=1e-3)


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("parallel", 0.6 + 0.4 * 10),
        ("series", 10 / (0.6 * 10 + 0.4)),
        ("rayleigh", (11 + 0.4 * 9) / (11 - 0.4 * 9)),
        ("maxwell", 10 * (21 - 2 * 0.6 * 9) / (21 + 0.6 * 9)),
        ("alexander", 10 ** (0.4**0.59)),
    ],
)
def test_wick_conductivity(model, expected):
    for porosity, value in ((0.6, expected), (0, 10), (1, 1)):
        wick = powder(porosity, model, 10)
        assert wick.conductivity(np.ones(1)) == pytest.approx(value)


@pytest.mark.parametrize(
    ("model", "porosity", "expected"),
    [("hadley", 0.5, 5.44), ("maxwell", 0.5, 160.5), ("alexander", 0.6466, 21.0)],
)
def test_the_check_values_of_copper_and_water(model, porosity, expected):
    wick = powder(porosity, model, 400)
    assert wick.conductivity(np.array([0.65])) == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize(("depth", "expected"), [(0.5, 2.88), (1, 1.33), (2, 0.591), (3, 0.372)])
def test_the_series_for_shear_meets_finite_elements(depth, expected):
    assert ducts.groove_shear(depth) == pytest.approx(expected, rel=0.004)


CLOSED_FORMS = {
    "chi": HEAD / darcy(1),
    "asselman": HEAD / darcy(1),
    "odhekar": (HEAD - RHO * G * BORE) / (darcy(1) + poiseuille(1)),
    "dunbar_cadell": H * (HEAD * RHO_V * BORE**4.75 / (0.24 * 0.3 * MU_V**0.25)) ** (4 / 7),
    "busse": 0.474 * CORE * H * sqrt(RHO_V * P),
    "levy": CORE * RHO_V * H * sqrt(GAMMA * R * T / (2 * 2.33)),
    "coulson_mach": 0.3 * sqrt(GAMMA * R * T) * RHO_V * CORE * H,
    "busse_viscous": P / 2 / poiseuille(1),  # isothermal flow into a vacuum
    "weber": sqrt(SIGMA / (2 * 1e-5 * RHO_V)) * RHO_V * CORE * H,
    "nucleation": 2 * pi * 0.05 * K_WICK / log(3 / 2) * T / (H * RHO_V) * (117800 - HEAD),
    "critical_flux": sqrt(25e4 * 250e4) * pi * 6e-3 * 0.05,
    "heat_sink": 2 * 80,
    "coulson_cap": 3000,
}


def test_every_model_of_a_wicked_pipe_is_checked():
    apart = {"full_balance", "busse_profile", "coulson", "micro_triangle", "mishkinis", "wet_point"}
    wicked = [model for model in LIMIT_MODELS if model.applies_to not in [["thermosyphon"], ["oscillating"]]]
    assert sorted(model.name for model in wicked) == sorted({*CLOSED_FORMS, *apart})
    assert set(RESISTANCE_MODELS) == {
        "coulson_network",
        "radial_conduction",
        "esdu_network",
        "imura_nusselt",
        "of_triangle",
    }


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_closed_forms(name):
    assert limit(name).heat == pytest.approx(CLOSED_FORMS[name], rel=2e-6)


def test_kreith():
    pipe = with_wick(thickness=3e-3 - sqrt(9e-6 - 5.655e-6 / pi))
    pipe = replace(pipe, evaporator_length=0, adiabatic_length=0.3, condenser_length=0)
    assert limit("asselman", pipe, tilt=-30).heat == pytest.approx(19.66, rel=0.005)


def test_a_short_evaporator_is_capped_by_its_flux():
    assert limit("coulson_cap", replace(PIPE, evaporator_length=0.01)).heat == pytest.approx(800 * pi)


def test_the_condenser_needs_a_known_and_colder_sink():
    assert limit("heat_sink", replace(PIPE, sink_temperature=400)).heat == 0
    unknown = limit("heat_sink", replace(PIPE, cooling_conductance=nan))
    assert np.isnan(unknown.heat) and "cooling.conductance" in unknown.note


def test_an_assumed_nucleation_radius_is_declared():
    found = limit("nucleation", replace(PIPE, nucleation_radius=nan))
    assert found.heat == pytest.approx(CLOSED_FORMS["nucleation"] * (1 / 2.5 - 1 / 20) / (1 - 1 / 20))
    assert "2.5 um" in found.note


@pytest.mark.parametrize(
    ("tilt", "bend", "vertical", "rise", "across"),
    [
        (0, 0, False, 0, 1),  # Odhekar's Eq. 5.25
        (90, 0, False, 0.4, 0),  # 5.26
        (-90, 0, False, -0.4, 0),
        (30, 0, False, 0.2, sqrt(3) / 2),  # 5.24
        (-30, 0, False, -0.2, sqrt(3) / 2),
        (0, 60, False, 0, 1),  # 5.40
        *((90, 60, plane, 0.2 * 1.5, sqrt(3) / 2) for plane in (False, True)),  # 5.41
        *((-90, 60, plane, -0.2 * 1.5, sqrt(3) / 2) for plane in (False, True)),  # 5.42
        (0, 30, True, 0.1, 1),
        (45, 15, -1, 0.2 * (sqrt(0.5) + 0.5), sqrt(3) / 2),
        (-45, 15, True, -0.2 * (sqrt(0.5) + 0.5), sqrt(3) / 2),
        (30, 90, True, 0.2 * (0.5 + sqrt(3) / 2), sqrt(3) / 2),
        (30, 90, -1, 0.2 * (0.5 - sqrt(3) / 2), sqrt(3) / 2),
        (30, 60, False, 0.2 * (0.5 + 0.25), sqrt(15) / 4),
        (-30, 90, False, -0.1, 1),
    ],
)
def test_tilt_and_bend(tilt, bend, vertical, rise, across):
    found = limit("odhekar", PIPE, tilt, bend, vertical)
    (heat,), gravity = found.heat, RHO * G * (BORE * across - rise)
    assert found.budget["gravity"] == pytest.approx(gravity)
    assert found.budget.get("bend", 0) == pytest.approx(bend_loss(heat, bend))
    assert darcy(heat) + poiseuille(heat) + bend_loss(heat, bend) + gravity == pytest.approx(HEAD, rel=1e-5)
    axial_only = limit("asselman", PIPE, tilt, bend, vertical).heat
    assert axial_only == pytest.approx((HEAD + RHO * G * rise) / darcy(1))


def test_a_slow_flow_loses_nothing_in_a_bend():
    assert ito_ratio(np.array([0, 1, 5.0])) == pytest.approx(1, abs=0.002)
    assert ito_ratio(np.array([13.499])) == pytest.approx(ito_ratio(np.array([13.501])), abs=1e-4)


def test_a_bend_without_a_radius_has_one_of_three_diameters():
    assumed, stated = (
        limit("odhekar", replace(PIPE, bend_radius=radius), bend=60) for radius in (nan, 0.024)
    )
    assert assumed.heat == pytest.approx(stated.heat)


def test_a_nucleation_site_is_smaller_than_the_pores():
    found = limit("nucleation", replace(PIPE, nucleation_radius=1e-4))
    assert found.heat == pytest.approx(CLOSED_FORMS["nucleation"] * HEAD / (117800 - HEAD))


def test_gravity_scales_the_head():
    for gravity in (0, 1.62):
        attitude = Attitude(np.radians([-90]), np.zeros(1), gravity=gravity)
        expected = (HEAD - RHO * gravity * 0.4) / (darcy(1) + poiseuille(1))
        assert MODELS["odhekar"](PIPE, WATER, attitude).heat == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    "name", [model.name for model in LIMIT_MODELS if model.applies(Cylindrical, type(POWDER))]
)
def test_a_flattened_pipe_tends_to_the_round_one(name):
    nearly_round = Flattened(**vars(PIPE), height=7.999e-3)
    assert limit(name, nearly_round, 20, 30).heat == pytest.approx(limit(name, PIPE, 20, 30).heat, rel=1e-4)


def test_a_flattened_pipe_by_hand():
    flat = Flattened(**vars(PIPE), height=5e-3)  # a gap of 1 mm, between flats of 1.5 pi mm
    area = pi * 0.5e-3**2 + 1.5e-3 * pi * 1e-3
    diameter = 4 * area / (pi * BORE)
    (heat,) = limit("odhekar", flat).heat
    speed = heat / (H * RHO_V * area)
    vapor = 2 * 20.56 * MU_V * speed * 0.3 / diameter**2  # f Re of a stadium of aspect 0.175
    assert darcy(heat) + vapor + RHO * G * 1e-3 == pytest.approx(HEAD, rel=1e-4)
    assert limit("busse", flat).heat == pytest.approx(CLOSED_FORMS["busse"] * area / CORE)


@pytest.mark.parametrize("name", ["asselman", "full_balance", "busse_profile", "odhekar", "mishkinis"])
@pytest.mark.parametrize("bend", [0, 30])
def test_nothing_flows_where_gravity_beats_the_wick(name, bend):
    coarse = with_wick(LOOP if name == "mishkinis" else PIPE, pore_radius=1e-4)  # lifts 0.125 m
    found = limit(name, coarse, -90, bend)
    assert found.heat == 0 and found.budget.get("vapor", 0) == 0


@pytest.mark.parametrize(
    "name",
    ["chi", "asselman", "dunbar_cadell", "full_balance", "busse_profile", "odhekar", "coulson", "mishkinis"],
)
@pytest.mark.parametrize(("tilt", "bend"), [(0, 0), (40, 90), (-20, 45)])
def test_each_budget_closes(name, tilt, bend):
    budget = dict(limit(name, LOOP if name == "mishkinis" else PIPE, tilt, bend, True).budget)
    assert budget.pop("capillary") == pytest.approx(sum(budget.values()), rel=1e-5)


@pytest.mark.parametrize(
    ("permeability", "friction", "pressure"),
    [(3e-11, poiseuille, P), (1e-9, blasius, P), (3e-11, poiseuille, 400), (1e-9, blasius, 6000)],
)
def test_full_balance(permeability, friction, pressure):
    fluid = WATER._replace(vapor_pressure=np.array([pressure]))
    (heat,) = limit("full_balance", with_wick(permeability=permeability), fluid=fluid).heat
    assert (reynolds(heat) > 2300) == (friction is blasius)
    vapor = pressure - sqrt(pressure**2 - 2 * pressure * friction(heat))
    assert darcy(heat, 0.3, permeability) + vapor + RHO * G * BORE == pytest.approx(HEAD, rel=1e-5)


def test_full_balance_stops_at_the_viscous_limit():
    found = limit("full_balance", fluid=WATER._replace(vapor_pressure=np.array([20.0])))
    assert found.heat == pytest.approx(10 / poiseuille(1), rel=1e-5)
    assert found.budget["vapor"] == pytest.approx(20, rel=0.002)


@pytest.mark.parametrize("bend", [0, 90])
def test_the_budget_closes_within_the_jump_to_turbulence(bend):
    heat = 2300 / reynolds(1)
    between = (poiseuille(heat) + blasius(heat)) / 2
    permeability = darcy(heat, 0.3, 1) / (HEAD - RHO * G * BORE - between - bend_loss(heat, bend))
    found = limit("full_balance", with_wick(permeability=permeability), bend=bend)
    assert found.heat == pytest.approx(heat, rel=1e-5)
    assert found.budget["vapor"] == pytest.approx(between, rel=1e-4)


def test_busse_profile():
    (heat,) = limit("busse_profile").heat
    radial = heat / (H * pi * BORE * 0.05) * 2e-3 / MU_V  # the injected mass flux, times r / mu
    a = 15 / 22 * (5 + 18 / radial - sqrt((5 + 18 / radial) ** 2 - 44 / 5))  # Odhekar's Eq. 5.14
    evaporator = poiseuille(heat, 0.025) * (1 + radial * (7 / 9 - 8 * a / 27 + 23 * a**2 / 405))
    losses = darcy(heat) + evaporator + poiseuille(heat, 0.275)
    assert losses + RHO * G * BORE == pytest.approx(HEAD, rel=2e-6)


GROOVES = estimated("grooves", groove_width=5e-4, thickness=1e-3, grooves=12)


def test_coulsons_grooves():
    (heat,) = limit("coulson", replace(PIPE, wick=GROOVES)).heat
    speed = heat / (H * RHO * 12 * 5e-4 * 1e-3)
    liquid = 2 * 18.233 * MU * speed * 0.4 / 8e-4**2  # a hydraulic diameter of 0.8 mm
    assert liquid + poiseuille(heat, 0.2) + inertia(heat) == pytest.approx(4 * SIGMA / 5e-4, rel=1e-3)


def saturated_water(kelvin):
    keys = (("P", 0), ("H", 1), ("H", 0), ("D", 0), ("D", 1), ("I", 0), ("V", 0), ("V", 1), ("L", 0))
    pressure, vapor, liquid, *rest = (PropsSI(key, "T", kelvin, "Q", x, "Water") for key, x in keys)
    return Saturation(*np.array([[kelvin, pressure, vapor - liquid, *rest, GAMMA]]).T, R)


@pytest.mark.parametrize(("kelvin", "expected"), [(313.15, 0.157), (323.15, 0.210)])
def test_micro_triangle(kelvin, expected):
    found = limit("micro_triangle", TRIANGLE, fluid=saturated_water(kelvin))
    assert found.heat == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(("tilt", "bend"), [(10, 0), (0, 10)])
def test_the_triangle_must_be_straight_and_level(tilt, bend):
    assert np.isnan(limit("micro_triangle", TRIANGLE, tilt, bend).heat)


@pytest.mark.parametrize("tilt", [0, 30, -30])
def test_mishkinis_meets_dhingras_eq_11_to_14(tilt):
    (heat,) = limit("mishkinis", LOOP, tilt).heat
    vapor = 4 * heat / (pi * H * RHO_V * 4e-3**2)
    seepage = 2 * heat / (pi * H * RHO * 0.6 * 0.1 * 21e-3)
    liquid = 4 * heat / (pi * RHO * H * 3e-3**2)
    losses = 0.0385 * RHO_V * vapor**2 / 8e-3 + 16 * seepage * MU * 9e-3 / 4e-5**2 + 32 * liquid * MU / 9e-6
    assert losses == pytest.approx(HEAD + RHO * G * sin(radians(tilt)))


def shell(outer, inner, conductivity, length):
    return log(outer / inner) / (2 * pi * conductivity * length)


EVAPORATOR = shell(4, 3, 400, 0.05) + shell(3, 2, K_WICK, 0.05)
CONDENSER = shell(4, 3, 200, 0.15) + shell(3, 2, K_WICK, 0.15)
INTERFACE = 1 / (2 / 3 * H**2 * RHO_V / (T * sqrt(2 * pi * R * T)) * pi * BORE)  # K m/W
HEAT = np.array([20.0])


def test_radial_conduction():
    network = RESISTANCE_MODELS["radial_conduction"](PIPE, WATER, HEAT)
    assert network.total == pytest.approx(EVAPORATOR + CONDENSER)
    along = np.ravel(network.wall_temperatures(WATER.temperature, HEAT))
    assert along - T == pytest.approx([20 * EVAPORATOR, 0, -20 * CONDENSER])


@pytest.mark.parametrize("adiabatic", [400, 0.2])
def test_coulson_network_with_a_metal_or_plastic_middle(adiabatic):
    pipe = replace(PIPE, walls=walls(400, adiabatic, 200))
    network = RESISTANCE_MODELS["coulson_network"](pipe, WATER, HEAT)
    hot, cold = EVAPORATOR + INTERFACE / 0.05, CONDENSER + INTERFACE / 0.15
    vapor = (poiseuille(20, 0.2 + 0.2 / 3) + inertia(20)) * T / (RHO_V * H) / 20
    sections = ((0.025, 400), (0.2, adiabatic), (0.075, 200))
    axial = sum(length / (k * pi * 7e-6 + K_WICK * WICK_AREA) for length, k in sections)
    assert np.ravel(network) == pytest.approx([hot, vapor, cold, axial])
    series = hot + vapor + cold
    assert network.total == pytest.approx(series * axial / (series + axial))
    carried = 20 * axial / (series + axial)
    along = np.ravel(network.wall_temperatures(WATER.temperature, HEAT))
    assert along - T == pytest.approx([carried * (hot + vapor / 2), 0, -carried * (cold + vapor / 2)])


def test_a_grooved_evaporator_follows_coulsons_eq_2_9():
    network = RESISTANCE_MODELS["coulson_network"](replace(PIPE, wick=GROOVES), WATER, HEAT)
    grooves = (1 - pi / 4) / (2 * K * 0.05 * 12)
    assert network.evaporator == pytest.approx(shell(4, 3, 400, 0.05) + grooves + INTERFACE / 0.05)


def test_the_triangles_resistance():
    network = of_triangle(TRIANGLE, WATER, HEAT)
    perimeter = 3 * (1e-3 + 0.7e-3) / sqrt(3)  # midway between triangles 1 and 0.7 mm high
    interface = 1 / (2 * H**2 * RHO_V / (T * sqrt(2 * pi * R * T)) * 2 * pi * 0.7e-3 / 3)
    assert network.evaporator == pytest.approx((1e-4 / (16 * perimeter) + interface) / 0.03)


def test_the_wet_point_meets_htpipes_printed_run():
    """Its potassium pipe at 900 K, with its own properties."""
    state = [900, 24622, 1.9936e6, 696.15, 0.1364, 0.07187, 1.508e-4, 1.8534e-5, 35, 1.6295]
    lengths = {"evaporator_length": 0.5, "adiabatic_length": 0.2, "condenser_length": 0.5}
    pipe = replace(
        PIPE,
        wick=estimated("annular", gap=1e-3, thickness=1e-3, pore_radius=4e-5),
        outer_diameter=0.037,
        **lengths,
    )
    found = limit("wet_point", pipe, fluid=Saturation(*np.array([state]).T, 212.7))
    assert found.heat == pytest.approx(28495, rel=0.04)  # HTPIPE leaves out the climb across the core
    assert found.budget["liquid"] / found.heat == pytest.approx(171.7 / 28495, rel=0.01)
