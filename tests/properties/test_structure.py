"""Fluids that are given by their structure or by their constants, isomers, and the second opinion."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI

from wickbench import Database, File, WickbenchError
from wickbench.fluids import identity, molecule
from wickbench.support import units
from wickbench.support.glossary import PROPERTIES

UNLISTED = "smiles:COC(F)C(F)(F)C(C)(OC)C(F)(F)F"
CRITICAL_POINT = "constants:molar_mass=100.2g/mol,critical_temperature=540.2K,critical_pressure=27.4bar"
HEPTANE = f"{CRITICAL_POINT},boiling_temperature=371.6K"
EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="module")
def scores(built_in):
    return built_in.structure_scores().set_index(["quantity", "method"]).sort_index()


@pytest.mark.parametrize(
    ("quantity", "target_pct"),
    [
        ("boiling_temperature", 1.0),
        ("critical_temperature", 1.1),
        ("critical_pressure", 3),
        ("surface_tension", 4),
        ("liquid_viscosity", 22),
    ],
)
def test_out_of_fold_it_meets_its_target_and_beats_the_published_methods(scores, quantity, target_pct):
    rows = scores.loc[quantity]
    assert rows.median_pct["from_structure"] <= target_pct and rows.fluids["from_structure"] > 400
    assert len(rows) == 3 and rows.shared_median_pct.idxmin() == "from_structure"


@pytest.mark.parametrize("property", ["surface_tension", "liquid_viscosity"])
def test_the_intervals_hold_at_room_temperature(scores, property):
    row = scores.loc[property, "from_structure"]
    assert 92 <= row.coverage_pct <= 98 and 0 < row.median_width_pct < 100


def test_the_merit_numbers_interval_holds(scores):
    assert 92 <= scores.coverage_pct["liquid_merit", "from_structure"] <= 99


def test_jobacks_constants_are_those_of_his_own_example():
    """p-Dichlorobenzene in Joback and Reid (1987). His Tc of 681 K rests on the measured boiling point."""
    values = molecule.describe("Clc1ccc(Cl)cc1").published["joback_constants"]
    assert values["boiling_temperature"] == pytest.approx(443.4, abs=0.3)
    assert values["critical_pressure"] == pytest.approx(41.5e5, rel=2e-3)
    assert values["critical_temperature"] == pytest.approx(681 * 443.4 / 447.3, rel=2e-3)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("smiles:OCC", "ethanol"),
        ("SMILES:O", "water"),
        ("smiles:c1ccccc1", "benzene"),
        ("smiles:C1CCCCC1", "cyclohexane"),
        ("smiles:C[N+](=O)[O-]", "nitromethane"),
    ],
)
def test_a_structure_finds_its_stored_fluid(built_in, text, name):
    assert built_in.fluid(text).name == name


def test_the_search_of_the_files_agrees_with_their_index(built_in):
    for inchikey in [*built_in.fluids().query("family == 'esters'").inchikey[::10], "NOSUCHKEY"]:
        assert identity.listed(inchikey) == identity.by_key(inchikey)


def test_an_unlisted_molecule_is_answered_and_not_stored(built_in):
    before = len(built_in.fluids())
    rows = built_in.property_table(UNLISTED, 330)
    assert set(rows.inputs) == {"structure"} and set(rows.method) == {"evaluated"}
    assert (rows.low < rows.value).all() and rows.note.str.contains("melting point is not known").all()
    constants = built_in.constants(UNLISTED).set_index("name")
    assert constants.estimated["critical_temperature"] and not constants.estimated["molar_mass"]
    assert built_in.merit(UNLISTED, 330).value.notna().all()
    assert len(built_in.equations(UNLISTED, 300, 380).table) == len(PROPERTIES)
    assert len(built_in.fluids()) == before


@pytest.mark.parametrize("text", [UNLISTED, HEPTANE])
def test_its_curves_obey_clapeyrons_equation(built_in, text):
    fluid = built_in.fluid(text)
    slope = (fluid.vapor_pressure(350.01) - fluid.vapor_pressure(349.99)) / 0.02
    expansion = 1 / fluid.vapor_density(350) - 1 / fluid.liquid_density(350)
    assert fluid.latent_heat(350) == pytest.approx(350 * expansion * slope, rel=0.01)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("smiles:C1CC", "cannot be read"),
        ("smiles:", "cannot be read"),
        ("smiles:CC O", "cannot be read"),
        ("smiles:C*", "cannot be read"),
        ("smiles:[Na+].[Cl-]", "salt"),
        ("smiles:CC(=O)[O-]", "salt"),
        ("smiles:CCO.O", "mixture"),
        ("smiles:CC(F)[CH]CC(F)(F)F", "radical"),
        ("smiles:FN(F)SSN(F)Cl", "carbon"),
        ("smiles:FCC[Se]CC(F)F", "training molecules have Se"),
        ("smiles:F" + "C" * 90, "far larger"),
        ("smiles:" + "C" * 5000, "far larger"),
        ("constants:molar_mass=100g/mol", "needs critical_temperature and critical_pressure and either"),
        (CRITICAL_POINT, "needs either boiling_temperature or acentric_factor"),
        (f"{CRITICAL_POINT},boiling_temperature=600K", "must lie below"),
        (f"{CRITICAL_POINT},boiling_temperature=100K", "acentric factor of"),
        (f"{HEPTANE},molar_mass=1g/mol", "twice"),
        ("no such fluid", "unknown fluid.*smiles:CCO.*constants:"),
    ],
    ids=lambda text: text[:30],
)
def test_refusals_give_the_reason(built_in, text, reason):
    with pytest.raises(WickbenchError, match=reason):
        built_in.predict(text, "liquid_density", 300)


@pytest.mark.parametrize(
    ("property", "key"),
    [
        ("vapor_pressure", "P"),
        ("liquid_density", "D"),
        ("surface_tension", "I"),
        ("liquid_viscosity", "V"),
        ("liquid_heat_capacity", "C"),
    ],
)
@pytest.mark.parametrize(("fluid", "inputs"), [(HEPTANE, None), ("heptane", "structure")])
def test_heptanes_reference_equation_lies_in_the_interval(built_in, fluid, inputs, property, key):
    row = built_in.predict(fluid, property, 330, inputs=inputs).iloc[0]
    assert row.inputs == (inputs or "constants")
    assert row.low < PropsSI(key, "T", 330, "Q", 0, "Heptane") < row.high < 2.5 * row.value


def test_missing_constants_are_derived_and_marked(built_in):
    """Poling et al. give heptane an acentric factor of 0.350, and a critical volume of 428 cm3/mol."""
    rows = built_in.constants(HEPTANE).set_index("name")
    assert rows.value["acentric_factor"] == pytest.approx(0.350, abs=0.005)
    assert rows.value["critical_volume"] == pytest.approx(428e-6, rel=0.02)
    assert set(rows.index[rows.estimated]) == {"acentric_factor", "critical_volume"}
    text = units.fluid_text(None, [*CRITICAL_POINT.partition(":")[2].split(","), "acentric_factor=0.350"])
    boiling = built_in.constants(text).set_index("name").value["boiling_temperature"]
    assert boiling == pytest.approx(371.6, abs=0.5)


@pytest.mark.parametrize("device", ["electronics.toml", "thermosyphon.toml"])
def test_a_pipe_with_heptanes_constants_is_limited_as_with_heptane(built_in, device):
    pipes = built_in.heat_pipes()
    own, known = (pipes.limits(EXAMPLES / device, 340, tilt=90, fluid=each) for each in (HEPTANE, "heptane"))
    assert own.q_W.to_numpy() == pytest.approx(known.q_W.to_numpy(), rel=0.15, nan_ok=True)
    row = pipes.q_max(EXAMPLES / device, 340, tilt=90, fluid=HEPTANE).iloc[0]
    assert row.low_W < known.q_W.min() < row.high_W


def test_a_batch_takes_both_ways_in(built_in):
    queries = pd.DataFrame({"fluid": [UNLISTED, HEPTANE, "smiles:CCO.O"], "temperature_K": 300})
    rows = built_in.predict_batch(queries.assign(property="latent_heat"))
    assert list(rows.inputs[:2]) == ["structure", "constants"] and "mixture" in rows.note[2]


def test_without_training_the_published_methods_answer(small):
    assert small.predict(UNLISTED, "liquid_density", 300).method[0] in (
        "joback_constants",
        "wilson_jasperson",
    )
    assert small.predict("acetone", "latent_heat", 300, inputs="structure").value[0] > 0
    assert small.predict(HEPTANE, "latent_heat", 300).value[0] > 0
    assert "from_structure" not in set(small.structure_scores().method)


def test_tables_and_device_files_take_a_structure(own_path):
    database = Database(own_path)
    table = f"fluid,T [K],liquid_density [kg/m3],source\nsmiles:OCC,300,784,lab\n{UNLISTED},300,1400,lab\n"
    device = (EXAMPLES / "electronics.toml").read_text().replace("water", UNLISTED)
    database.import_files(File("lab.csv", table.encode()), File("pipe.toml", device.encode()))
    assert list(database.data(UNLISTED).value) == [1400]
    assert len(database.data("ethanol", source="lab")) == 1
    assert database.heat_pipes().limits("electronics", 340).q_W.min() > 0
    with pytest.raises(WickbenchError, match=r"bad.csv, line 2: .* is a mixture"):
        database.import_files(File("bad.csv", table.replace("OCC", "OCC.O").encode()))


@pytest.mark.parametrize(
    ("name", "isomers"),
    [
        ("xylene", {"o-xylene", "m-xylene", "p-xylene"}),
        ("butanol", {"1-butanol", "2-butanol", "tert-butanol"}),
        ("dichloroethane", {"1,1-dichloroethane", "1,2-dichloroethane"}),
        ("R1234ze", {"R1234ze(E)", "R1234ze(Z)"}),
    ],
)
def test_a_name_that_fits_several_isomers_says_which_it_took(built_in, name, isomers):
    row = built_in.predict(name, "liquid_density", 300).iloc[0]
    taken, others = re.search(r"isomers: (.*) is taken, not (.*)", row.note).groups()
    assert row.one_isomer and taken == row.fluid and {taken, *others.split(" or ")} == isomers
    assert not built_in.predict(row.fluid, "liquid_density", 300).one_isomer[0]


def test_a_second_opinion_widens_a_sole_source_that_is_wrong(built_in):
    """10.935 mPa s at 293.15 K and 8.413 at 303.15 K, in doi 10.1016/j.jct.2005.03.027."""
    row = built_in.predict("1,1,2,2-tetrabromoethane", "liquid_viscosity", 298.15).iloc[0]
    assert row.low < np.sqrt(10.935e-3 * 8.413e-3) < row.high and "contradicts" in row.note


@pytest.mark.parametrize(
    "fluid", ["water", "acetone", "carbon tetrachloride", "dimethyl sulfoxide", "acetaldehyde", "HFE-7000"]
)
def test_well_known_fluids_are_not_widened(built_in, fluid):
    assert not built_in.property_table(fluid, 300).note.str.contains("contradicts").any()
