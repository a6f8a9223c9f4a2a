"""Every published coefficient set against thermo's own reading of the same table."""

import numpy as np
import pytest
import thermo
from chemicals import MW, Tc, dippr, heat_capacity
from CoolProp.CoolProp import PropsSI

from wickbench.correlations import METHODS, Constants
from wickbench.correlations.published_sets import COMPILATIONS
from wickbench.fluids import coefficient_tables

CLASSES = {
    "vapor_pressure": thermo.VaporPressure,
    "latent_heat": thermo.EnthalpyVaporization,
    "liquid_density": thermo.VolumeLiquid,
    "surface_tension": thermo.SurfaceTension,
    "liquid_viscosity": thermo.ViscosityLiquid,
    "vapor_viscosity": thermo.ViscosityGas,
    "liquid_conductivity": thermo.ThermalConductivityLiquid,
    "liquid_heat_capacity": thermo.HeatCapacityLiquid,
}
PEER_NAMES = {
    "dippr_perry": "DIPPR_PERRY_8E",
    "vdi_ppds": "VDI_PPDS",
    "refprop_fit": "HEOS_FIT REFPROP_FIT",
    "antoine_poling": "ANTOINE_POLING",
    "antoine_extended": "ANTOINE_EXTENDED_POLING",
    "wagner_poling": "WAGNER_POLING",
    "wagner_mcgarry": "WAGNER_MCGARRY",
    "antoine_webbook": "ANTOINE_WEBBOOK",
    "antoine_landolt": "LANDOLT",
    "jasper": "JASPER",
    "somayajulu": "SOMAYAJULU",
    "mulero": "REFPROP STREFPROP",
    "thermo_linear": "Fit_2023",
    "thermo_power": "Fit_2023",
    "viswanath_3": "VISWANATH_NATARAJAN_3",
    "viswanath_2": "VISWANATH_NATARAJAN_2",
    "dutt_prasad": "DUTT_PRASAD",
    "zabransky_spline": "ZABRANSKY_SPLINE_C ZABRANSKY_SPLINE ZABRANSKY_SPLINE_SAT",
    "zabransky_quasi": "ZABRANSKY_QUASIPOLYNOMIAL_C ZABRANSKY_QUASIPOLYNOMIAL ZABRANSKY_QUASIPOLYNOMIAL_SAT",
}
SETS = [(property, name) for name, compilation in COMPILATIONS.items() for property in compilation.forms]


def constants_of(cas):
    sets = coefficient_tables.by_cas()[cas]
    return Constants(molar_mass=MW(cas) / 1000, critical_temperature=Tc(cas), coefficient_sets=sets)


@pytest.mark.parametrize(("property", "name"), SETS)
def test_a_set_gives_thermos_value(property, name):
    having = [cas for cas, sets in coefficient_tables.by_cas().items() if (property, name) in sets]
    cas = next(cas for cas in ["108-88-3", "71-43-2", "67-64-1", *having] if cas in having and Tc(cas))
    fluid = constants_of(cas)
    published = fluid.coefficient_sets[property, name]
    kelvin = published.low + np.array([0.3, 0.6]) * (min(published.high, Tc(cas)) - published.low)
    peer = getattr(thermo.Chemical(cas, autocalc=False), CLASSES[property].__name__)
    offered = {method.replace(" ", "_"): method for method in peer.all_methods}
    if (property, name) == ("liquid_heat_capacity", "dippr_perry"):  # thermo does not read this table
        row = heat_capacity.Cp_data_Perry_Table_153_100.loc[cas]
        expected = [dippr.EQ100(t, *row[list("ABCDE")]) / MW(cas) for t in kelvin]
        assert METHODS[property][name](kelvin, fluid) == pytest.approx(expected, rel=1e-6)
        return
    peer_method = next(offered[each] for each in PEER_NAMES[name].split() if each in offered)
    expected = np.array([peer.calculate(t, peer_method) for t in kelvin])
    if property == "liquid_density":
        expected = fluid.molar_mass / expected
    elif property in ("latent_heat", "liquid_heat_capacity"):
        expected = expected / fluid.molar_mass
    assert METHODS[property][name](kelvin, fluid) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("name", ["dippr_perry", "vdi_ppds", "refprop_fit"])
def test_a_compilation_implies_the_vapor_density(name):
    expected = PropsSI("D", "T", 373.15, "Q", 1, "Toluene")
    assert METHODS["vapor_density"][name](373.15, constants_of("108-88-3")) == pytest.approx(
        expected, rel=0.01
    )


def test_a_set_has_its_own_range_and_no_answer_for_another_fluid(fluid):
    method = METHODS["vapor_pressure"]["antoine_poling"]
    toluene = constants_of("108-88-3")
    published = toluene.coefficient_sets["vapor_pressure", "antoine_poling"]
    kelvin = np.array([published.low - 1, published.low, published.high, published.high + 1])
    assert method.in_range(kelvin, toluene).tolist() == [False, True, True, False]
    assert np.isnan(method(350, fluid))


def test_a_term_without_an_exponent_is_left_out():
    """Benzophenone's row has such a term; thermo gives 44.9 mN/m."""
    found = METHODS["surface_tension"]["thermo_power"](283.15, constants_of("119-61-9"))
    assert found == pytest.approx(0.0449, rel=0.002)


def test_a_ppds_viscosity_ends_at_its_minimum():
    """thermo's determine_PPDS9_limits puts glycerol's at 516.4 K."""
    published = coefficient_tables.by_cas()["56-81-5"]["liquid_viscosity", "vdi_ppds"]
    assert published.high == pytest.approx(516.4, abs=5)
