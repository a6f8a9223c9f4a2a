import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pandas as pd
import pytest

from wickbench import Database
from wickbench.correlations.corrected import BASE_METHODS
from wickbench.properties import intervals, merit
from wickbench.properties.estimates import estimator

GRID = np.linspace(0.3, 0.97, 60)


@pytest.mark.full
def test_a_fluids_own_points_do_not_move_its_constants_prediction(trainable_path, tmp_path):
    before = Database(trainable_path)
    own_path = shutil.copy(trainable_path, tmp_path)
    with closing(sqlite3.connect(own_path)) as connection, connection:
        own = "SELECT id FROM fluids WHERE name = 'heptane'"
        connection.execute(f"UPDATE points SET value = 1.3 * value WHERE fluid_id = ({own})")
    (changed := Database(own_path)).rescore()

    def density(database, fluid):
        return database.predict(fluid, "liquid_density", 320, method="corrected").value.item()

    assert density(changed, "heptane") == density(before, "heptane")
    # Fluids of other folds do learn from heptane.
    assert any(density(changed, other) != density(before, other) for other in ("hexane", "nonane", "decane"))


@pytest.mark.parametrize("fluid", ["water", "ethanol", "R134a", "toluene", "ammonia"])
@pytest.mark.parametrize("property", ["latent_heat", "liquid_density", "surface_tension", "liquid_viscosity"])
def test_the_correction_keeps_the_trend(built_in, fluid, property):
    critical = built_in.constants(fluid).set_index("name").value["critical_temperature"]
    values = built_in.predict(fluid, property, GRID * critical, method="corrected").value.dropna()
    assert len(values) > 20 and values.is_monotonic_decreasing


def test_thin_data_trains_nothing(built_in):
    rows = pd.DataFrame({"best_evidence": True, "deviation_pct": 1.0, "fluid_id": range(10), "firm": True})
    assert estimator.train("liquid_density", rows, range(10), None) is None
    own = {"critical_temperature": 540, "critical_pressure": 27e5, "molar_mass": 0.1, "acentric_factor": 0.35}
    answer = built_in.predict("mine", "liquid_density", 300, method="corrected", constants=own)
    assert answer.method.item() == BASE_METHODS["liquid_density"]


def test_a_small_class_can_widen_an_interval_but_not_narrow_it():
    widths = {"all all": (0.1, 100), "nonpolar all": (0.05, 40), "polar-inorganic all": (0.3, 6)}
    widths["polar-organic all"] = (0.01, 6)
    found = [intervals.by_band(widths, name)[0] for name in ("nonpolar", "polar-inorganic", "polar-organic")]
    assert found == [0.05, 0.3, 0.1]


def test_weaker_cases_are_wider():
    stored = {"x inside": {"all all": (0.1, 100)}, "x estimated": {"all all": (0.4, 100)}}
    cases = ((True, True), (False, True), (True, False))
    found = [
        intervals.width(stored, "x", "nonpolar", firm=firm, in_range=inside)[0] for firm, inside in cases
    ]
    assert found == [0.1, 0.4, 0.2]


def test_the_vapor_merit_number_has_its_own_exponents():
    widths = {
        name: np.array([0.1])
        for name in ("vapor_density", "surface_tension", "latent_heat", "vapor_viscosity")
    }
    assert merit.combined_width("vapor", widths, np.eye(9)) == pytest.approx(
        0.1 * (2 + 1.75**2 + 0.25**2) ** 0.5
    )
    assert merit.combined_width("vapor", widths, np.ones((9, 9))) == pytest.approx(0.1 * (2 + 1.75 - 0.25))


def test_waters_figures_match_dhingras_tables_2_and_3(built_in):
    found = built_in.merit("water", 373.1).set_index("kind").value
    assert (found["liquid"], found["wicking"]) == pytest.approx((45.5e10, 61.5e-6), rel=0.01)
