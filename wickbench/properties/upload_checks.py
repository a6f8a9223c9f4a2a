"""Setting a user's table beside the fluid's evaluated curves, before any of it is stored."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from wickbench.fluids.fluid import Fluid
from wickbench.ingest.records import Dataset, Point
from wickbench.properties.prediction import Predictor
from wickbench.support.errors import WickbenchError

GAS = "a gas by its pressure, density or viscosity; state the phase, and check the unit"
FAR_WIDTHS = 3  # times the curve's 95% interval
LEAST_FAR = {"liquid_density": 0.02, "vapor_pressure": 0.1, "vapor_density": 0.1}
USUAL_FAR = 0.08
LEAST_PRESSURE_MARGIN = 0.05
GAS_VISCOSITY_FACTOR = 1.5  # no liquid is thinner than this times its dilute gas


def _is_gas(rows: pd.DataFrame, fluid: Fluid, predictor: Predictor) -> pd.Series:
    """Mark the values of the rows that cannot be a liquid's, where the table does not state the phase."""
    kelvin = rows.temperature_K.to_numpy(float)
    saturation, density, gas_viscosity = (
        predictor.arrays(fluid, name, kelvin)
        for name in ("vapor_pressure", "liquid_density", "vapor_viscosity")
    )
    margin = np.exp(-np.fmax(saturation.width, LEAST_PRESSURE_MARGIN))
    is_above_boiling = rows.pressure_Pa.to_numpy(float) < margin * saturation.value
    critical_density = fluid.constants.molar_mass / fluid.constants.critical_volume
    is_thin = (rows.property == "liquid_density") & (
        rows.value < 0.7 * np.fmin(critical_density, density.value)
    )
    is_runny = (rows.property == "liquid_viscosity") & (
        rows.value < GAS_VISCOSITY_FACTOR * gas_viscosity.value
    )
    # A table may give the room's pressure beside a liquid that is hot. Its density shows what it is.
    is_dense = (rows.property == "liquid_density") & ~is_thin
    says_liquid = is_dense.groupby(rows.locator).transform("any")
    says_gas = ((is_thin | is_runny) & rows.is_phase_assumed).groupby(rows.locator).transform("any")
    return rows.is_phase_assumed & ~says_liquid & (says_gas | is_above_boiling)


def _far_off(rows: pd.DataFrame, fluid: Fluid, predictor: Predictor, file_name: str) -> list[str]:
    warnings = []
    for property, own in rows.groupby("property"):
        curve = predictor.arrays(fluid, property, own.temperature_K.to_numpy(float))
        ratio = own.value.to_numpy() / curve.value
        distance = np.abs(np.log(ratio))
        is_far = distance > np.fmax(FAR_WIDTHS * curve.width, LEAST_FAR.get(property, USUAL_FAR))
        if is_far.any():
            worst = int(np.where(is_far, distance, 0).argmax())
            values = f"{is_far.sum()} of {len(own)} values of {fluid.name}'s {property.replace('_', ' ')}"
            warnings.append(
                f"{file_name}: {values} are far from its evaluated curve; "
                f"that of {own.locator.iloc[worst]} is {ratio[worst]:.3g} times the curve"
            )
    return warnings


def check(dataset: Dataset, predictor: Predictor) -> tuple[Dataset, list[str]]:
    """Return the dataset without the rows that are of a gas, and a warning for what lies far from a curve."""
    if not (dataset.is_typed and dataset.points):
        return dataset, []
    points = pd.DataFrame(dataset.points, columns=Point._fields)
    is_gas = pd.Series(False, points.index)
    warnings = []
    for name, rows in points.groupby(points.compound.map(lambda compound: compound.name)):
        try:
            fluid = predictor.run.fluid(name)
        except WickbenchError:  # storing it names the line
            continue
        rows = rows.assign(value=rows.value * fluid.constants.molar_mass**rows.molar_mass_power)
        is_gas[rows.index] = _is_gas(rows, fluid, predictor)
        warnings += _far_off(rows[~is_gas[rows.index]], fluid, predictor, dataset.name)
    kept = [point for point, is_left_out in zip(dataset.points, is_gas, strict=True) if not is_left_out]
    return replace(
        dataset, points=kept, left_out=dataset.left_out + Counter({GAS: int(is_gas.sum())})
    ), warnings
