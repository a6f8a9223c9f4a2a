"""Isobaric heat capacity of the saturated liquid [J/(kg K)]."""

import numpy as np

from wickbench.correlations.inputs import GAS_CONSTANT, Constants, FloatArray
from wickbench.correlations.method import correlation


@correlation(
    "liquid_heat_capacity",
    source="Rowlinson and Bondi, as refitted in Poling et al. 2001",
    needs="molar_mass acentric_factor gas_heat_capacity_0",
    reduced_range=(0.0, 0.99),
)
def rowlinson_poling(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """cp = cp0 + R (1.586 + 0.49 / t + w (4.2775 + 6.3 t^(1/3) / Tr + 0.4355 / t)).

    cp0 is the heat capacity of the ideal gas.
    """
    reduced = temperature / fluid.critical_temperature
    tau = 1 - reduced
    deviation = 4.2775 + 6.3 * np.cbrt(tau) / reduced + 0.4355 / tau
    excess = 1.586 + 0.49 / tau + fluid.acentric_factor * deviation
    return np.asarray((fluid.gas_heat_capacity(temperature) + GAS_CONSTANT * excess) / fluid.molar_mass)
