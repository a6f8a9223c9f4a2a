"""Who may outweigh a reference equation, and that a source which agrees widens no interval."""

import numpy as np
import pandas as pd
import pytest

from wickbench import Database
from wickbench.correlations import METHODS, Constants
from wickbench.db import fluids, sources
from wickbench.db.connection import open_engine, transaction
from wickbench.db.sources import BUILT_IN, CITED_TABLE, REFERENCE_KIN_ID, THERMOML, UNCITED_TABLE, Source
from wickbench.fluids.fluid import Fluid
from wickbench.properties.curves.evaluation import Evaluation
from wickbench.properties.curves.inputs import CurveInputs
from wickbench.validation import rules
from wickbench.validation.series import Series, by_fluid

CONSTANTS = Constants(
    molar_mass=0.1,
    critical_temperature=540,
    critical_pressure=27e5,
    acentric_factor=0.35,
    boiling_temperature=371,
    melting_temperature=200,
)
FLUID = Fluid(1, "made up", "nonpolar", CONSTANTS, frozenset())
PROPERTY = "surface_tension"
KELVIN = np.linspace(210, 480, 28)
ROUNDING = 1.03  # the cap is not exact between the spline's knots, nor through Clapeyron's equation
# Each kind of source has its evidence and its origin.
KINDS = {
    "equation": ("reference", BUILT_IN),
    "recent equation": ("reference", BUILT_IN),
    "handbook": ("handbook", BUILT_IN),
    "paper": ("measured", THERMOML),
    "cited points": ("measured", CITED_TABLE),
    "cited handbook": ("handbook", CITED_TABLE),
    "uncited": ("measured", UNCITED_TABLE),
    "uncited equation": ("reference", UNCITED_TABLE),
}
ADDED = ["paper", "cited points", "cited handbook", "uncited"]


def estimate(kelvin):
    return METHODS[PROPERTY]["zuo_stenby"](kelvin, CONSTANTS)


def source(kind, factor, kelvin=KELVIN, **columns):
    """A source's points, which lie at a factor on the estimate."""
    evidence, origin = KINDS[kind]
    own = {"temperature_K": kelvin, "value": factor * estimate(kelvin), "evidence": evidence}
    own |= {"origin": origin, "is_cited": origin != UNCITED_TABLE, "is_recent": kind == "recent equation"}
    return pd.DataFrame(own | {"uncertainty": np.nan} | columns)


def points_of(tables):
    numbered = [table.assign(source_id=number) for number, table in enumerate(tables, 1)]
    points = pd.concat(numbered, ignore_index=True).reset_index(names="id")
    is_equation = (points.evidence == "reference") & points.is_cited
    points["kin"] = points.source_id.mask(is_equation, REFERENCE_KIN_ID)
    return points.assign(fluid_id=1, property=PROPERTY)


def pooled(*tables):
    points = points_of(tables)
    known = {row.source_id: Source("made up", row.kin, origin=row.origin) for row in points.itertuples()}
    return Evaluation(FLUID, by_fluid(points)[1], {}, known).curves([PROPERTY]).curves[PROPERTY]


def flagged_sources(*tables):
    points = points_of(tables).assign(
        pressure_Pa=np.nan, saturated=True, phase="liquid", stated_molar_mass=np.nan, original_unit="N/m"
    )
    return set(points.source_id[rules.validate(points, {1: FLUID}).point_id])


def test_four_unsourced_densities_leave_methanol_to_its_reference_equation(own_path, cases):
    database = Database(own_path)
    kelvin = np.linspace(180, 500, 33)
    before = database.predict("methanol", "liquid_density", kelvin)
    database.import_files(cases / "agreeing_points.csv")
    after = database.predict("methanol", "liquid_density", kelvin)
    assert (np.log(after.high / after.low) <= ROUNDING * np.log(before.high / before.low)).all()
    weights = database.curve_sources("methanol", "liquid_density", 308.15).set_index("source").weight_pct
    assert weights.filter(like="agreeing").sum() < weights.filter(like="CoolProp").sum()


def test_an_import_is_cited_by_a_citation_or_a_doi(own_path, tmp_path):
    table = tmp_path / "points.csv"
    table.write_text(
        "fluid,temperature [degC],liquid_density [kg/m3],source,citation\n"
        "methanol,20,791.4,notes,\nmethanol,30,782.0,10.0000/test,\n"
        "methanol,40,772.6,Lee,Lee (2020). A book\n"
    )
    Database(own_path).import_files(table)
    with transaction(open_engine(own_path)) as connection:
        origins = {each.key: each.origin for each in sources.load(connection).values()}
    imported = {key: origin for key, origin in origins.items() if origin != BUILT_IN}
    assert imported == {"notes": UNCITED_TABLE, "10.0000/test": CITED_TABLE, "Lee": CITED_TABLE}


@pytest.mark.parametrize("kind", ["uncited", "uncited equation"])
@pytest.mark.parametrize("count", [1, 8])
@pytest.mark.parametrize("factor", [1.0, 1.03, 1.1])
@pytest.mark.parametrize("handbooks", [0, 3])
def test_unsourced_tables_together_never_outweigh_the_equation(kind, count, factor, handbooks):
    tables = [source(kind, factor, KELVIN[5:15])] * count
    curve = pooled(source("equation", 1.0), *tables, *[source("handbook", 1.02)] * handbooks)
    weights = curve.source_weights(KELVIN)
    assert (weights[1 : 1 + count].sum(axis=0) <= weights[0]).all()


def test_a_stated_uncertainty_or_the_lack_of_an_equation_makes_an_uncited_table_a_paper():
    for rival, uncertainty in (("equation", 1e-4), ("handbook", np.nan)):
        uncited = pooled(source(rival, 1.0), source("uncited", 1.02, uncertainty=uncertainty))
        paper = pooled(source(rival, 1.0), source("paper", 1.02, uncertainty=uncertainty))
        assert uncited.value(KELVIN) == pytest.approx(paper.value(KELVIN), rel=1e-3)


def test_unsourced_tables_cannot_flag_the_equation():
    assert flagged_sources(source("equation", 1.0), source("uncited", 1.3), source("uncited", 1.31)) == {2, 3}


def test_only_papers_flag_a_recent_equation():
    handbooks = [source("handbook", factor) for factor in (1.3, 1.31)]
    papers = [source("paper", factor) for factor in (1.3, 1.31)]
    assert flagged_sources(source("equation", 1.0), *handbooks) == {1}
    assert flagged_sources(source("recent equation", 1.0), *handbooks) == set()
    assert flagged_sources(source("recent equation", 1.0), *papers) == {1}


@pytest.mark.parametrize("factor", [1.1, 1.3, np.linspace(1, 1.2, len(KELVIN))])
def test_only_papers_outvote_a_recent_equation(factor):
    equation = source("recent equation", 1.0)
    kept = pooled(equation, *[source("handbook", factor)] * 5)
    assert kept.value(KELVIN) == pytest.approx(estimate(KELVIN), rel=0.02)
    outvoted = pooled(equation, *[source("paper", factor)] * 5)
    assert outvoted.value(KELVIN) == pytest.approx(factor * estimate(KELVIN), rel=0.02)


@pytest.mark.parametrize("kind", ADDED)
@pytest.mark.parametrize("seed", range(10))
def test_an_agreeing_source_widens_no_made_up_interval(kind, seed):
    random = np.random.default_rng(seed)
    kinds = random.choice(["equation", "handbook"], 1).tolist() + ["handbook"] * random.integers(4)
    tables = [source(each, random.normal(1.05, 0.01)) for each in kinds]
    before = pooled(*tables)
    kelvin = np.sort(random.uniform(210, 480, random.integers(1, 9)))
    offset = random.uniform(-0.5, 0.5) * before.width(kelvin).min()
    after = pooled(*tables, source(kind, before.value(kelvin) * np.exp(offset) / estimate(kelvin), kelvin))
    assert (after.width(KELVIN) <= ROUNDING * before.width(KELVIN)).all()


def test_a_source_that_disagrees_still_widens_the_interval():
    alone = pooled(source("handbook", 1.0))
    disputed = pooled(source("handbook", 1.0), source("cited handbook", 1.3))
    assert (disputed.width(KELVIN) > alone.width(KELVIN)).all()
    assert (disputed.width(KELVIN) > np.log(1.3) / 2).all()


def inputs_of(path, name):
    with transaction(open_engine(path)) as connection:
        (fluid,) = (each for each in fluids.load(connection).values() if each.name == name)
        return fluid, CurveInputs.load(connection, fluid)


@pytest.mark.parametrize("kind", ADDED)
@pytest.mark.parametrize("name", ["water", "methanol", "ammonia", "nitrogen"])
def test_an_agreeing_source_widens_no_interval_of_a_real_fluid(built_in_path, name, kind):
    fluid, inputs = inputs_of(built_in_path, name)
    data = inputs.data[fluid.id]
    before = inputs.evaluation(fluid.id).curves().curves
    critical = fluid.constants.critical_temperature
    kelvin = np.linspace(0.6, 0.7, 4) * critical
    everywhere = np.linspace(fluid.coldest_liquid, 0.97 * critical, 50)
    evidence, origin = KINDS[kind]
    known = inputs.sources | {9999: Source("added", 9999, origin=origin)}
    for property, curve in before.items():
        value = curve.value(kelvin) * np.exp(0.3 * curve.width(kelvin).min())
        added = pd.DataFrame({"id": -1, "temperature_K": kelvin, "value": value, "source_id": 9999})
        added = added.assign(evidence=evidence, is_cited=origin != UNCITED_TABLE)
        series = Series._make(map(np.concatenate, zip(data[property], Series.of(added), strict=True)))
        more = data | {property: series.take(np.argsort(series.temperature))}
        after = Evaluation(fluid, more, inputs.corrections[fluid.id], known).curves([property]).curves
        for coupled, own in after.items():
            ratio = own.width(everywhere) / before[coupled].width(everywhere)
            assert ratio.max() <= ROUNDING, (property, coupled)


@pytest.mark.parametrize(
    ("name", "kelvin", "right"),
    [
        ("ethylene", 200.0, 1.1183e-4),  # Sotiriadou et al. 2024, as in CoolProp 8.1.0
        ("ethylene", 230.0, 7.6874e-5),
        ("pentane", 298.15, 2.175e-4),  # two papers of the ThermoML Archive; its equation of 2006 is 19% low
    ],
)
def test_compilations_outvote_an_old_viscosity_equation_and_not_a_new_one(built_in_path, name, kelvin, right):
    fluid, inputs = inputs_of(built_in_path, name)
    curve = inputs.evaluation(fluid.id).curves(["liquid_viscosity"]).curves["liquid_viscosity"]
    at = np.array([kelvin])
    assert abs(np.log(curve.value(at) / right)) < curve.width(at) < 0.06
