import numpy as np
import pandas as pd
import pytest

from wickbench.correlations import Constants
from wickbench.fluids.fluid import Fluid
from wickbench.validation.rules import validate

CONSTANTS = Constants(molar_mass=0.1, critical_temperature=500, melting_temperature=200)
POINT = {
    "fluid_id": 1,
    "property": "liquid_density",
    "temperature_K": 300.0,
    "value": 700.0,
    "pressure_Pa": np.nan,
    "phase": "liquid",
    "saturated": False,
    "evidence": "measured",
    "original_unit": "kg/m3",
    "stated_molar_mass": np.nan,
}


def rules(*changes, estimated=()):
    """The rule raised on each flagged point, by position. By default each point is a source."""
    points = pd.DataFrame(POINT | {"id": n, "source_id": n} | change for n, change in enumerate(changes))
    flags = validate(points, {1: Fluid(1, "made up", "nonpolar", CONSTANTS, frozenset(estimated))})
    return dict(zip(flags.point_id, flags.rule, strict=True))


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"temperature_K": 510}, "outside-liquid-range"),
        ({"temperature_K": 150}, "outside-liquid-range"),
        ({"pressure_Pa": 5e6}, "compressed"),
        ({"phase": "metastable liquid"}, "metastable"),
        ({"value": 701}, "repeated"),
        ({"value": 0.7}, "unit-slip"),
        ({"value": 750}, "disagrees-with-others"),
        ({"stated_molar_mass": 0.15, "original_unit": "m3/mol"}, "molar-mass-mismatch"),
    ],
)
def test_each_rule_flags_only_its_point(change, rule):
    assert rules({"value": 701}, {"value": 699}, {"value": 702}, change) == {3: rule}


def test_two_papers_cannot_convict_each_other():
    assert rules({}, {"value": 800}) == {}


def test_an_estimated_constant_convicts_nothing():
    assert rules({"temperature_K": 510}, estimated=["critical_temperature"]) == {}


def test_a_reference_judges_until_it_is_outvoted():
    reference = {"evidence": "reference", "value": 800}
    assert rules(reference, {}) == {1: "disagrees-with-reference"}
    assert rules(reference, {}, {"value": 701}, {"value": 702}) == {0: "disagrees-with-others"}


def test_clausius_clapeyron():
    # ln P = 22 - 4000 / T gives h = 4000 R / M = 332.6 kJ/kg.
    curve = [
        {"property": "vapor_pressure", "temperature_K": t, "value": np.exp(22 - 4000 / t), "source_id": 9}
        for t in (280, 300, 320)
    ]
    right, wrong = ({"property": "latent_heat", "value": value} for value in (335e3, 450e3))
    assert rules(right, wrong, *curve) == {1: "clausius-clapeyron"}
    backwards = [point | {"value": 1 / point["value"]} for point in curve]
    assert set(rules(*backwards).values()) == {"clausius-clapeyron"}


@pytest.mark.parametrize(
    ("source", "fluid", "property"),
    [
        ("Dhingra 2014", "propene", "surface_tension"),
        ("Dhingra 2014", "propene", "liquid_viscosity"),
        ("Dhingra 2014", "butane", "latent_heat"),
        ("Dhingra 2014", "ethanol", "latent_heat"),
        ("VDI Heat Atlas", "sulfur", None),
        ("VDI Heat Atlas", "R125", "latent_heat"),
        ("VDI Heat Atlas", "R125", "liquid_heat_capacity"),
        ("VDI Heat Atlas", "cyclopentane", "vapor_density"),
    ],
)
def test_faults_in_the_built_in_tables(built_in, source, fluid, property):
    flags = built_in.data(fluid, property, source=source)["flags"]
    assert len(flags) and (flags != "").all()


def test_sound_values_in_those_tables_stay(built_in):
    assert list(built_in.data("water", source="Dhingra 2014")["flags"]) == [""] * 4
    assert (built_in.data("R125", "vapor_pressure", source="VDI Heat Atlas")["flags"] == "").all()
