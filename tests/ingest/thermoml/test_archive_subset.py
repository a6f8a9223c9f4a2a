"""The real archive subset against an independent reader's points."""

import numpy as np
import pandas as pd
import pytest

from wickbench import Database

OUTLIER = "disagrees|unit-slip|clausius"


@pytest.fixture(scope="module")
def database(archive_path):
    return Database(archive_path)


@pytest.fixture(scope="module")
def points(database):
    return database.data()


def test_agreement_with_the_independent_reader(points, shared_data):
    expected = pd.read_csv(shared_data / "thermoml" / "expected-points.csv.gz")
    expected["value"] /= np.where(expected.unit.str.contains("mol"), expected.molar_mass_g_mol / 1e3, 1)
    both = expected.merge(
        points, left_on=["doi", "locator", "property"], right_on=["source", "locator", "property"]
    )
    same = np.isclose(both.value_x, both.value_y, rtol=1e-3, atol=0)
    same &= np.isclose(both.temperature_K_x, both.temperature_K_y) & (both.inchikey_x == both.inchikey_y)
    same &= (both.evidence_x == "measured") == (both.evidence_y == "measured")
    print("agreeing:", same.sum(), "of", len(expected))
    assert same.sum() >= 0.995 * len(expected)


@pytest.mark.parametrize(
    ("doi", "fluid", "property"),
    [
        ("10.1021/je501106d", "heptane", "vapor_pressure"),
        ("10.1021/je501106d", "hexane", "vapor_pressure"),
        ("10.1016/j.fluid.2010.01.002", "methanol", "liquid_viscosity"),
        ("10.1016/j.jct.2004.07.017", "isobutane", "vapor_pressure"),
    ],
)
def test_known_outliers_are_flagged(database, doi, fluid, property):
    coldest = database.data(fluid, property, source=doi).sort_values("temperature_K", kind="stable").head(2)
    assert coldest["flags"].str.contains(OUTLIER).any()


def test_few_points_are_called_outliers(points):
    flags = points["flags"][points.evidence == "measured"]
    outliers = flags.str.contains(OUTLIER).sum()
    assert outliers < 0.05 * (outliers + (flags == "").sum())


def test_recommendations_rest_on_measured_points(database):
    fluids = database.scores(fluid_class="all", evidence="measured").groupby("property").fluids.max()
    print(fluids)
    expected = {"vapor_pressure": 550, "liquid_density": 550, "surface_tension": 200, "liquid_viscosity": 330}
    for property, about in expected.items():
        assert fluids[property] > 0.9 * about


def test_intervals_hold_on_fluids_left_out(database):
    coverage = database.coverage().query("fluids >= 100").set_index("quantity").coverage_pct
    assert "liquid_merit" in coverage and coverage.between(92, 98).all()


def test_the_correction_beats_the_published_methods(database):
    errors = (
        database.merit_sets().query("kind == 'liquid' and fluid_class == 'all'").set_index("published_only")
    )
    assert errors.expected_error_pct[False] < 2 / 3 * errors.expected_error_pct[True]
    for property, target in (("liquid_density", 1.0), ("liquid_viscosity", 14)):
        (best,) = database.recommend(property=property, fluid_class="all", inputs="constants").itertuples()
        assert best.method == "corrected" and best.expected_error_pct <= target


def test_a_well_measured_fluid_has_a_tighter_interval(database):
    own, general = (
        database.predict("toluene", "liquid_density", 320, inputs=tier) for tier in (None, "constants")
    )
    assert "10.1016/" in own.sources[0] and own.high[0] - own.low[0] < (general.high[0] - general.low[0]) / 2


def test_every_sample_file_is_read(own_path, shared_data):
    report = Database(own_path).import_files(shared_data / "thermoml" / "samples", dry_run=True)
    assert (report.files, report.malformed) == (55, [])
