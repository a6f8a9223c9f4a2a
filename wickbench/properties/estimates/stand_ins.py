"""Estimators for a fluid of which less is known: its structure alone, or four constants alone.

Each is trained on stand-ins, which are the stored fluids with only that much known of them.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from sqlalchemy import Connection

from wickbench.correlations import METHODS, Constants, FloatArray, Method
from wickbench.correlations.corrected import BASE_METHODS
from wickbench.db import results
from wickbench.fluids.fluid import Fluid, rough_gas_heat_capacity
from wickbench.fluids.given_constants import with_acentric_factor
from wickbench.properties.estimates import estimator, training
from wickbench.properties.estimates.estimator import Estimator, FluidFeatures, fold_of
from wickbench.properties.estimates.features import TRAINED
from wickbench.properties.estimates.training import Corrections
from wickbench.support import workers

FOUR_CONSTANTS = "four constants"
_FOUR = ("molar_mass", "critical_temperature", "critical_pressure", "boiling_temperature")
# So few features are learnt from fewer observations, in a tenth of the time.
_MOST_OBSERVATIONS = {FOUR_CONSTANTS: 700}


class StandIn(NamedTuple):
    fluid: Fluid  # with only the constants that follow from what is known
    of_structure: FloatArray  # its features beside those of its constants


def of_four_constants(fluid: Fluid) -> StandIn | None:
    """Keep the molar mass, the critical point and the boiling point, if they make a fluid."""
    values = with_acentric_factor({name: getattr(fluid.constants, name) for name in _FOUR})
    if values is None or fluid.has_contradiction:
        return None
    values |= {f"gas_heat_capacity_{power}": 0.0 for power in range(1, 5)}
    values["gas_heat_capacity_0"] = rough_gas_heat_capacity(fluid.constants)
    values["melting_temperature"] = fluid.constants.melting_temperature  # it only ends the curves
    constants = Constants(fluid.constants.inchikey, "", coefficient_sets={}, **values)
    return StandIn(replace(fluid, constants=constants), np.empty(0))


def _of_constants(constants: Constants) -> list[float]:
    sizes = [constants.molar_mass, constants.critical_temperature, constants.critical_pressure]
    packing = constants.molar_mass / constants.ideal_critical_volume
    ratios = [constants.acentric_factor, constants.reduced_boiling_temperature]
    return [*np.log([*sizes, packing]), *ratios]


def _features(stand_ins: Sequence[StandIn]) -> FluidFeatures:
    return FluidFeatures(
        of_constants=np.array([_of_constants(each.fluid.constants) for each in stand_ins]),
        of_groups=np.array([each.of_structure for each in stand_ins]),
        fold=np.array([fold_of(each.fluid.constants.inchikey) for each in stand_ins]),
        is_firm=np.ones(len(stand_ins), bool),
    )


def deviations_on(constants: Mapping[int, Constants], method: Method, points: pd.DataFrame) -> pd.DataFrame:
    """Return the points with the method's deviation on these constants, and with Tr by their Tc.

    `constants` is by the fluid's id, and the points have their `value`. A fluid without constants gets NaN.
    """
    kelvin = points.temperature_K.to_numpy()
    predicted = np.full(len(points), np.nan)
    critical = np.full(len(points), np.nan)
    for key, rows in points.groupby("fluid_id").indices.items():
        if key in constants:
            predicted[rows] = method(kelvin[rows], constants[key])
            critical[rows] = constants[key].critical_temperature
    deviation = 100 * (predicted / points.value - 1)
    return points.assign(deviation_pct=deviation, reduced_temperature=kelvin / critical)


def _train_one(
    kind: str, property: str, points: pd.DataFrame, constants: dict[int, Constants], features: FluidFeatures
) -> bytes | None:
    rows = deviations_on(constants, METHODS[property][BASE_METHODS[property]], points)
    most = _MOST_OBSERVATIONS.get(kind, estimator.MOST_OBSERVATIONS)
    trained = estimator.train(property, rows.assign(firm=True), list(constants), features, most)
    return trained.to_bytes() if trained else None


def _keys(kind: str) -> dict[str, str]:
    """Return the name under which each property's estimator is stored."""
    return {property: f"{property} from {kind}" for property in TRAINED}


def train(
    connection: Connection, kind: str, stand_ins: Sequence[StandIn], points: Mapping[str, pd.DataFrame]
) -> None:
    """Train and store the estimator of each property that has enough data. `points` is by property."""
    if len(stand_ins) < estimator.MIN_TRAINING_FLUIDS:
        return
    constants = {each.fluid.id: each.fluid.constants for each in stand_ins}
    features = _features(stand_ins)
    keys = _keys(kind)
    jobs = [(kind, property, points[property], constants, features) for property in keys]
    trained = zip(keys.values(), workers.run_all(_train_one, jobs, "Training"), strict=True)
    contents = {key: content for key, content in trained if content}
    results.estimators.replace(connection, contents, list(keys.values()))


def corrections(connection: Connection, kind: str, stand_ins: Sequence[StandIn]) -> dict[int, Corrections]:
    """Return each fluid's corrections by the stored estimators, by its id."""
    if not stand_ins:
        return {}
    keys = _keys(kind)
    contents = results.estimators.load(connection, list(keys.values()))
    estimators = {name: Estimator.from_bytes(contents[key]) for name, key in keys.items() if key in contents}
    features = dict.fromkeys(estimators, _features(stand_ins))
    return training.corrections(estimators, [each.fluid for each in stand_ins], features)


def train_on_four_constants(
    connection: Connection, fluids: Iterable[Fluid], points: Mapping[str, pd.DataFrame]
) -> None:
    found = (of_four_constants(fluid) for fluid in fluids if fluid.has_firm_critical_point)
    train(connection, FOUR_CONSTANTS, [each for each in found if each], points)
