"""The temperature at which a fluid boils at a given pressure."""

import numpy as np
from numpy.typing import ArrayLike

from wickbench.fluids.fluid import Fluid
from wickbench.properties.prediction import Predictor
from wickbench.support.errors import WickbenchError

SAMPLES = 4001  # ln P is so nearly linear in 1 / T that interpolating between them errs by under 1 mK
COLDEST_REDUCED = 0.2  # where the melting point is not known


def temperatures(predictor: Predictor, fluid: Fluid, pressure: ArrayLike) -> list[dict[str, float]]:
    """Return the records of `Database.saturation_records`."""
    pascals = np.asarray(pressure, dtype=float).ravel()
    coldest = fluid.coldest_liquid
    if np.isnan(coldest):
        coldest = COLDEST_REDUCED * fluid.constants.critical_temperature
    kelvin = np.linspace(coldest, (1 - 1e-6) * fluid.hottest_liquid, SAMPLES)
    answer = predictor.arrays(fluid, "vapor_pressure", kelvin)
    is_known = answer.value > 0
    if not is_known.any():
        raise WickbenchError(answer.note[SAMPLES // 2])
    lowest, highest = answer.value[is_known][[0, -1]]
    outside = pascals[~((pascals >= lowest) & (pascals <= highest))]
    if len(outside):
        raise WickbenchError(
            f"{fluid.name} has no saturated liquid at {outside[0] / 1e3:.4g} kPa; "
            f"its vapor pressure runs from {lowest / 1e3:.4g} to {highest / 1e3:.6g} kPa"
        )
    logarithms = np.log(answer.value[is_known])
    width = np.nan_to_num(np.interp(np.log(pascals), logarithms, answer.width[is_known]))
    columns = {"pressure_Pa": pascals}
    for name, shift in (("temperature_K", 0), ("temperature_low_K", -width), ("temperature_high_K", width)):
        columns[name] = -1 / np.interp(np.log(pascals) + shift, logarithms, -1 / kelvin[is_known])
    return [dict(zip(columns, row, strict=True)) for row in np.array(list(columns.values())).T.tolist()]
