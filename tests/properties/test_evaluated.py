"""The evaluated curves of the built-in database, and of that with the archive."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import thermo
from CoolProp.CoolProp import PropsSI, get_fluid_param_string

from wickbench import Database, WickbenchError
from wickbench.correlations import coolprop
from wickbench.db import fluids, results
from wickbench.db.connection import open_engine, transaction
from wickbench.properties.curves.curve import FluidCurves
from wickbench.support.glossary import PROPERTIES

RISING = ("vapor_pressure", "vapor_density", "vapor_viscosity")
FALLING = ("latent_heat", "liquid_density", "surface_tension", "liquid_viscosity")
# Water is densest at 4 C, and helium at its lambda point. The latent heat has a maximum in quantum fluids,
# and where warmth breaks up the vapor's clusters.
QUANTUM = {"helium", "hydrogen", "parahydrogen", "orthohydrogen"}
ANOMALIES = {
    "liquid_density": {"water", "helium"},
    "liquid_viscosity": {"helium"},
    "latent_heat": QUANTUM | {"acids", "hydrogen fluoride"},
}


@pytest.fixture(scope="module", params=["built_in_path", "archive_path"])
def path(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="module")
def stored(path):
    with transaction(open_engine(path)) as connection:
        known = fluids.load(connection)
        return [
            (known[key], FluidCurves.from_bytes(each).curves)
            for key, each in results.curves.load(connection).items()
        ]


@pytest.mark.parametrize(
    ("fluid", "property", "kelvin", "right", "tolerance"),
    [
        ("pentane", "liquid_viscosity", 298.15, 2.175e-4, 0.05),  # two papers of the ThermoML Archive
        ("pentane", "liquid_viscosity", 150, 2.75e-3, 0.25),  # the NIST WebBook, in CoolProp issue 1541
        ("cyclopentane", "liquid_viscosity", 253.15, 7.27e-4, 0.08),  # doi:10.1021/je0202174
        ("2-hexanol", "liquid_density", 298.15, 810.2, 0.01),  # the ThermoML Archive
        ("isopropanol", "liquid_density", 293.15, 785.3, 0.005),  # the ThermoML Archive
        ("water", "liquid_density", 272, 999.8, 0.001),  # that at the triple point
        ("R1234ze(E)", "surface_tension", 223.15, 0.0201, 0.05),  # REFPROP-issues 742
    ],
)
def test_values_that_single_sources_get_wrong(path, fluid, property, kelvin, right, tolerance):
    assert Database(path).predict(fluid, property, kelvin).value.item() == pytest.approx(right, rel=tolerance)


def test_no_curve_has_a_step_or_a_wrong_trend(stored):
    wrong = []
    for fluid, own in stored:
        for property, curve in own.items():
            axis = curve.spline.axis
            kelvin = np.linspace(max(axis.low, 0.2 * axis.critical), 0.95 * axis.critical, 400)
            steps = np.diff(np.log(curve.value(kelvin)))
            assert np.isfinite(steps).all() and (curve.width(kelvin) > 0).all(), (fluid.name, property)
            if np.abs(np.diff(steps)).max() > 0.005 + 0.1 * np.abs(steps).max():
                wrong.append((fluid.name, property, "step"))
            if {fluid.name, fluid.constants.family} & ANOMALIES.get(property, set()):
                continue
            if (property in RISING and steps.min() <= 0) or (property in FALLING and steps.max() >= 0):
                wrong.append((fluid.name, property, "trend"))
    assert len(stored) > 2000
    assert wrong == []


def test_water_is_densest_at_4_degrees(path):
    kelvin = np.arange(272, 290, 0.1)
    density = Database(path).fluid("water").liquid_density(kelvin)
    assert kelvin[density.argmax()] == pytest.approx(277.13, abs=1)


def test_every_molecular_fluid_obeys_clapeyrons_equation(stored):
    worst = 0
    for fluid, own in stored:
        if fluid.is_metal or not {"vapor_density", "liquid_density"} <= set(own):
            continue
        axis = own["vapor_pressure"].spline.axis
        kelvin = axis.low + np.array([0.1, 0.5, 0.9]) * (axis.critical - axis.low)
        slope = (
            own["vapor_pressure"].value(kelvin + 1e-3) - own["vapor_pressure"].value(kelvin - 1e-3)
        ) / 2e-3
        expansion = 1 / own["vapor_density"].value(kelvin) - 1 / own["liquid_density"].value(kelvin)
        worst = max(worst, np.abs(kelvin * slope * expansion / own["latent_heat"].value(kelvin) - 1).max())
    assert 0 < worst < 0.012


@pytest.mark.parametrize("fluid", ["Water", "Ammonia", "Methanol", "Acetone", "R134a", "Nitrogen"])
@pytest.mark.parametrize(
    ("property", "key", "quality"),
    [("vapor_pressure", "P", 0), ("liquid_density", "D", 0), ("vapor_density", "D", 1)],
)
def test_a_good_reference_equation_is_followed(path, fluid, property, key, quality):
    kelvin = np.linspace(0.6, 0.9, 7) * PropsSI("Tcrit", fluid)
    expected = PropsSI(key, "T", kelvin, "Q", quality, fluid)
    tolerance = 0.02 if property == "vapor_density" else 0.005
    assert Database(path).predict(fluid, property, kelvin).value.to_numpy() == pytest.approx(
        expected, rel=tolerance
    )


@pytest.mark.parametrize(
    ("fluid", "kelvin", "widest"),
    [
        ("water", 333.15, 0.03),
        ("ammonia", 293.15, 0.07),
        ("methanol", 333.15, 0.07),
        ("acetone", 313.15, 0.12),
    ],
)
def test_the_usual_fluids_have_narrow_merit_numbers(built_in, fluid, kelvin, widest):
    liquid = built_in.merit(fluid, kelvin).set_index("kind").loc["liquid"]
    assert 0.005 < liquid.high / liquid.value - 1 < widest


def test_an_answer_has_two_intervals_and_its_sources(built_in):
    row = built_in.predict("acetone", "liquid_viscosity", 313.15).iloc[0]
    assert row.method == "evaluated"
    assert row.measurement_low < row.low < row.value < row.high < row.measurement_high
    behind = built_in.curve_sources("acetone", "liquid_viscosity", 313.15)
    assert behind.weight_pct.sum() == pytest.approx(100, abs=0.5)
    assert row.sources.startswith(behind.source[0]) and behind.citation[0]


def test_without_data_the_curve_is_the_estimate_and_says_so(built_in):
    row = built_in.predict("squalene", "liquid_conductivity", 400).iloc[0]
    estimate = built_in.predict("squalene", "liquid_conductivity", 400, inputs="constants").iloc[0]
    assert (row.inputs, row.sources) == ("constants", "estimate from constants (100.0%)")
    assert row.value == pytest.approx(estimate.value, rel=1e-3)
    assert row.high == pytest.approx(estimate.high, rel=0.01)


def test_beyond_its_data_a_curve_is_still_fitted_and_is_marked_as_extrapolated(built_in):
    assert built_in.data("water", "vapor_pressure").temperature_K.max() < 635
    rows = built_in.predict("water", "vapor_pressure", [350, 640, 700])  # critical at 647.1 K
    assert list(rows.extrapolated) == [False, True, False]
    assert list(rows.inputs[:2]) == ["fitted", "fitted"] and rows.note[1].startswith("extrapolated")
    assert built_in.predict("water", "vapor_pressure", 640, inputs="fitted").extrapolated[0]
    assert not built_in.predict("water", "latent_heat", 640, inputs="one-point").extrapolated[0]


def test_each_caveat_is_a_boolean_even_where_there_is_no_answer(built_in):
    fluids = ["water", "sodium", "HFE-7100", "watre"]
    queries = pd.DataFrame({"fluid": fluids, "temperature_K": [640, 900, 300, 300]})
    rows = built_in.predict_batch(queries.assign(property="vapor_pressure"))
    caveats = rows[["extrapolated", "unmeasured_metal", "one_isomer"]]
    assert all(map(pd.api.types.is_bool_dtype, caveats.dtypes))
    assert (caveats.to_numpy() == np.eye(4, 3)).all()


@pytest.mark.parametrize(
    ("fluid", "kelvin", "caveat"), [("sodium", 900, "no measured point"), ("HFE-7100", 300, "two isomers")]
)
def test_a_merit_number_keeps_its_caveat_after_a_temperature_without_an_answer(
    built_in, fluid, kelvin, caveat
):
    frozen, liquid = built_in.merit(fluid, [50, kelvin]).query("kind == 'liquid'").note
    assert caveat in liquid and caveat not in frozen


def test_an_odd_molecule_gets_a_wider_estimate_than_a_usual_one(built_in):
    def width(fluid):
        row = built_in.predict(fluid, "surface_tension", 320, inputs="constants").iloc[0]
        return row.high / row.value - 1

    assert width("methanol") > 2 * width("heptane")


def test_every_property_that_coolprop_has_is_answered(built_in):
    rows = built_in.property_table("R1336mzz(E)", 300).set_index("property").value
    for property, key in (("vapor_pressure", "P"), ("liquid_density", "D"), ("liquid_heat_capacity", "C")):
        assert rows[property] == pytest.approx(PropsSI(key, "T", 300, "Q", 0, "R1336mzz(E)"), rel=0.01)


def test_every_name_and_number_of_coolprop_is_known(built_in):
    for name in coolprop.names_by_inchikey().values():
        for text in (name, get_fluid_param_string(name, "CAS")):
            assert built_in.fluid(text).critical_temperature == pytest.approx(PropsSI("Tcrit", name)), text


@pytest.mark.parametrize(
    ("fluid", "cas", "kelvin"), [("acetic acid", "64-19-7", 350), ("hydrogen fluoride", "7664-39-3", 293)]
)
def test_a_vapor_that_forms_clusters_keeps_its_low_latent_heat(built_in, fluid, cas, kelvin):
    expected = thermo.Chemical(cas, T=kelvin).Hvap
    assert built_in.fluid(fluid).latent_heat(kelvin) == pytest.approx(expected, rel=0.08)


def test_the_vapor_viscosity_says_where_the_vapor_is_not_dilute(built_in):
    notes = built_in.predict("water", "vapor_viscosity", [333.15, 600]).note
    assert notes[0] == "" and "dilute gas" in notes[1]


def test_helium_has_no_answer_below_its_lambda_point(built_in):
    rows = built_in.predict("helium", "liquid_density", [1.5, 2.1, 2.2])
    assert rows.value.isna().tolist() == [True, True, False]
    assert "lambda point" in rows.note[0]


def test_parahydrogen_is_not_normal_hydrogen(built_in):
    for name in ("ParaHydrogen", "Hydrogen"):  # they differ by 3%
        found = built_in.predict(name, "vapor_pressure", 20).value.item()
        assert found == pytest.approx(PropsSI("P", "T", 20, "Q", 0, name), rel=0.005)


def test_a_batch_names_the_fluid_that_it_resolved(built_in):
    queries = pd.DataFrame({"fluid": ["R718", "nothing"], "property": "latent_heat", "temperature_K": 300})
    rows = built_in.predict_batch(queries)
    assert rows.fluid.tolist() == ["water", "nothing"]
    assert rows.fluid_as_given.tolist() == ["R718", "nothing"]


@pytest.mark.parametrize("property", PROPERTIES)
def test_the_fluid_object_gives_what_predict_does(built_in, property):
    function = getattr(built_in.fluid("ammonia"), property)
    kelvin = np.array([100, 196, 250, 333.15, 405, 500, np.nan, -1])
    expected = built_in.predict("ammonia", property, kelvin).value.to_numpy()
    np.testing.assert_allclose(function(kelvin.reshape(2, 4)), expected.reshape(2, 4), rtol=1e-9)
    np.testing.assert_allclose([function(t) for t in kelvin.tolist()], expected, rtol=1e-9)
    assert type(function(300)) is float


def test_the_fluid_object_refuses_a_metal_without_equations(built_in):
    with pytest.raises(WickbenchError, match="gallium"):
        built_in.fluid("gallium")


def test_a_question_loads_no_heavy_library(built_in_path):
    script = f"""
import sys
from wickbench.cli import app
question = ["predict", "water", "latent_heat", "-T", "60degC"]
app(["--db", {str(built_in_path)!r}, *question], standalone_mode=False)
print([name for name in ("CoolProp", "rdkit", "pandas", "pint", "chemicals") if name in sys.modules])
"""
    printed = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout
    assert "evaluated" in printed and printed.endswith("[]\n")


def test_the_intervals_hold_on_papers_that_were_left_out(archive_path):
    rows = Database(archive_path).curve_scores().query("fluids >= 100")
    assert len(rows) >= 5
    assert rows.coverage_pct.between(92, 98).all()
    assert (rows.halves_agree_pct[rows.halves_fluids >= 100] >= 90).all()
