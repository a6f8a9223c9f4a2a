import pytest

from wickbench.correlations import Constants


@pytest.fixture(scope="session")
def fluid():
    """Round constants close to toluene's. They are inputs to the equations, not measurements."""
    return Constants(
        inchikey="YXFVVABEGXRONW-UHFFFAOYSA-N",
        molar_mass=0.092,
        critical_temperature=590.0,
        critical_pressure=41e5,
        critical_volume=316e-6,
        acentric_factor=0.26,
        boiling_temperature=384.0,
        melting_temperature=178.0,
        dipole_moment=0.4,
        sugden_parachor=246.0,
        quayle_parachor=245.0,
        joback_viscosity_a=900.0,
        joback_viscosity_b=-15.0,
        gas_heat_capacity_0=30.0,
        gas_heat_capacity_1=0.2,
        gas_heat_capacity_2=1e-4,
        gas_heat_capacity_3=-1e-7,
        gas_heat_capacity_4=1e-11,
    )
