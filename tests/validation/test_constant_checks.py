"""Constants against each other's tables and against a fluid's own points, all made up."""

import pandas as pd
import pytest

from wickbench.correlations import Constants
from wickbench.fluids.constants import Constant, cross_checked
from wickbench.fluids.fluid import Fluid
from wickbench.validation.constant_checks import contradictions
from wickbench.validation.rules import validate

CONSTANTS = Constants(
    molar_mass=0.1,
    critical_temperature=540,
    critical_pressure=27e5,
    acentric_factor=0.35,
    boiling_temperature=371,
    melting_temperature=300,
)
STATE = {"fluid_id": 1, "source_id": 1, "phase": "liquid", "saturated": True, "original_unit": ""}


def fluids(*confirmed):
    return {1: Fluid(1, "made up", "nonpolar", CONSTANTS, frozenset(), confirmed=frozenset(confirmed))}


def points(property, kelvin, values, evidence="measured"):
    table = pd.DataFrame(STATE | {"property": property, "temperature_K": kelvin, "value": values})
    unknown = dict.fromkeys(["pressure_Pa", "stated_molar_mass"], float("nan"))
    return table.assign(evidence=evidence, **unknown).reset_index(names="id")


def test_two_tables_that_agree_outvote_a_more_trusted_one():
    tables = [
        Constant("boiling_temperature", value, name, False)
        for name, value in zip("abc", (330, 400, 401), strict=True)
    ]
    chosen = cross_checked(tables)
    assert (chosen.value, chosen.confirmed_by) == (400, "c")


@pytest.mark.parametrize(
    ("confirmed", "expected"), [((), ["melting_temperature"]), (("melting_temperature",), [])]
)
def test_a_liquid_far_below_its_melting_point_contradicts_one_table_but_not_two(confirmed, expected):
    measured = points("liquid_density", [250.0, 255, 260], [720.0, 716, 712])
    assert [each.constant for each in contradictions(measured, fluids(*confirmed))] == expected


def test_measured_vapor_pressures_contradict_a_boiling_point_taken_under_vacuum():
    measured = points("vapor_pressure", [360.0, 370, 380], [2e3, 3e3, 4.5e3])
    assert [each.constant for each in contradictions(measured, fluids())] == ["boiling_temperature"]


@pytest.mark.parametrize(
    ("property", "values", "rule"),
    [
        ("liquid_density", [600.0, 620, 640], "wrong-trend"),
        ("liquid_density", [66.0, 65, 64], "implausible"),
        ("liquid_viscosity", [3e4, 900, 2], "implausible"),
        ("liquid_viscosity", [3e-6, 2e-6, 1e-6], "implausible"),
        ("vapor_pressure", [1.28e9, 1.29e9, 1.3e9], "implausible"),
    ],
)
def test_a_handbook_row_that_is_plainly_wrong_is_flagged_without_a_second_source(property, values, rule):
    flags = validate(points(property, [320.0, 400, 510], values, "handbook"), fluids())
    assert set(flags.rule) == {rule} and len(flags) >= 2
