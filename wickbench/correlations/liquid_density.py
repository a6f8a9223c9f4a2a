"""Density of the saturated liquid [kg/m3]."""

from functools import partial

import numpy as np

from wickbench.correlations.fitting import best_pole, linear_fit
from wickbench.correlations.inputs import Constants, FloatArray, Known
from wickbench.correlations.lyckman_table import LYCKMAN
from wickbench.correlations.method import correlation

declare = partial(correlation, "liquid_density")

GUNN_YAMADA = "Gunn and Yamada 1971, AIChE J. 17, 1341"
GUNN_YAMADA_CORRECTION = "Dhingra's Eq. 34 omits the functions V0 and delta; they are the original's."


@declare(source="Francis 1959, Chem. Eng. Sci. 10, 37", inputs="fitted")
def francis(temperature: FloatArray, fluid: Constants, known: Known) -> FloatArray:
    """rho = A - B T - C / (E - T), with A, B, C and E fitted, and E above Tc."""
    critical = fluid.critical_temperature
    pole = best_pole(known, known.value, 1.005 * critical, 1.5 * critical, with_slope=True)
    return linear_fit(lambda t: [np.ones_like(t), t, 1 / (pole - t)], known, known.value, temperature)


@declare(source="Riedel 1954, Chem. Ing. Tech. 26, 259", needs="molar_mass critical_volume acentric_factor")
def riedel(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """rho = M / Vc (1 + (1.69 + 0.984 w) t^(1/3) + 0.85 t)."""
    tau = 1 - temperature / fluid.critical_temperature
    reduced_density = 1 + (1.69 + 0.984 * fluid.acentric_factor) * np.cbrt(tau) + 0.85 * tau
    return reduced_density * (fluid.molar_mass / fluid.critical_volume)


@declare(source="Yen and Woods 1966, AIChE J. 12, 95", needs="molar_mass critical_volume critical_pressure")
def yen_woods(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """rho = M / Vc (1 + A t^(1/3) + B t^(2/3) + (0.93 - B) t^(4/3)).

    A = 17.4425 - 214.578 Zc + 989.625 Zc^2 - 1522.06 Zc^3.
    B = -3.28257 + 13.6377 Zc + 107.4844 Zc^2 - 384.211 Zc^3 up to Zc = 0.26, and
    60.2091 - 402.063 Zc + 501.0 Zc^2 + 641.0 Zc^3 above.
    """
    z = fluid.critical_compressibility
    a = 17.4425 - 214.578 * z + 989.625 * z**2 - 1522.06 * z**3
    b_of_low_z = -3.28257 + 13.6377 * z + 107.4844 * z**2 - 384.211 * z**3
    b_of_high_z = 60.2091 - 402.063 * z + 501.0 * z**2 + 641.0 * z**3
    b = np.where(z <= 0.26, b_of_low_z, b_of_high_z)
    root = np.cbrt(1 - temperature / fluid.critical_temperature)
    reduced_density = 1 + root * (a + root * (b + (0.93 - b) * root**2))
    return np.asarray(reduced_density * (fluid.molar_mass / fluid.critical_volume))


@declare(
    source="Lyckman, Eckert and Prausnitz 1965, Chem. Eng. Sci. 20, 703",
    needs="molar_mass critical_pressure acentric_factor",
    reduced_range=(0.56, 0.99),
    corrections="Signs lost in Dhingra's Appendix A are restored from the smoothness of its columns.",
)
def lyckman(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """rho = M / (Vs (V0 + w V1 + w^2 V2)), with Vs = (0.291 - 0.08 w) R Tc / Pc.

    V0, V1 and V2 are interpolated linearly in Tr in the authors' table (Dhingra 2014, Appendix A).
    """
    omega = fluid.acentric_factor
    table_temperatures, v0, v1, v2 = LYCKMAN.T
    table_volumes = v0 + omega * v1 + omega**2 * v2
    reduced = temperature / fluid.critical_temperature
    reduced_volume = np.interp(reduced, table_temperatures, table_volumes, left=np.nan, right=np.nan)
    scaling = fluid.ideal_critical_volume * (0.291 - 0.08 * omega)
    return np.asarray(fluid.molar_mass / scaling / reduced_volume)


def _gunn_yamada_volume(temperature: FloatArray, fluid: Constants) -> FloatArray:
    reduced = temperature / fluid.critical_temperature
    tau = 1 - reduced
    cold = np.polyval([1.11422, -2.02512, 1.51941, -0.33953, 0.33593], reduced)
    hot = 1 + 1.3 * np.sqrt(tau) * np.log10(tau) - 0.50879 * tau - 0.91534 * tau**2
    delta = 0.29607 - 0.09045 * reduced - 0.04842 * reduced**2
    return np.where(reduced <= 0.8, cold, hot) * (1 - fluid.acentric_factor * delta)


@declare(
    source=GUNN_YAMADA,
    needs="molar_mass critical_pressure acentric_factor",
    reduced_range=(0.2, 1.0),
    corrections=GUNN_YAMADA_CORRECTION,
)
def gunn_yamada(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """rho = M / (Vs V0 (1 - w d)), with Vs = (0.2920 - 0.0967 w) R Tc / Pc.

    V0 = 0.33593 - 0.33953 Tr + 1.51941 Tr^2 - 2.02512 Tr^3 + 1.11422 Tr^4 up to Tr = 0.8, and
    1 + 1.3 sqrt(t) log10 t - 0.50879 t - 0.91534 t^2 above. d = 0.29607 - 0.09045 Tr - 0.04842 Tr^2.
    """
    scaling = fluid.ideal_critical_volume * (0.2920 - 0.0967 * fluid.acentric_factor)
    return fluid.molar_mass / scaling / _gunn_yamada_volume(temperature, fluid)


@declare(
    source=GUNN_YAMADA,
    inputs="one-point",
    needs="acentric_factor",
    reduced_range=(0.2, 1.0),
    corrections=GUNN_YAMADA_CORRECTION,
)
def gunn_yamada_anchored(temperature: FloatArray, fluid: Constants, known: Known) -> FloatArray:
    """rho = rho_k f(Tk) / f(T), from the known density rho_k at Tk, with f = V0 (1 - w d) of gunn_yamada."""
    at_known = _gunn_yamada_volume(known.temperature[:1], fluid)
    return np.asarray(known.value[0] * at_known / _gunn_yamada_volume(temperature, fluid))


@declare(
    source="Rackett 1970, J. Chem. Eng. Data 15, 514", needs="molar_mass critical_volume critical_pressure"
)
def rackett(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """rho = M / (Vc Zc^(t^(2/7)))."""
    exponent = (1 - temperature / fluid.critical_temperature) ** (2 / 7)
    return fluid.molar_mass / fluid.critical_volume / fluid.critical_compressibility**exponent


@declare(
    source="Hankinson and Thomson 1979, AIChE J. 25, 653",
    needs="molar_mass critical_volume acentric_factor",
    reduced_range=(0.25, 0.95),
)
def costald(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """rho = M / (Vc V0 (1 - w Vd)), with Vc and w in place of the fitted V* and w_SRK.

    V0 = 1 - 1.52816 t^(1/3) + 1.43907 t^(2/3) - 0.81446 t + 0.190454 t^(4/3).
    Vd = (-0.296123 + 0.386914 Tr - 0.0427258 Tr^2 - 0.0480645 Tr^3) / (Tr - 1.00001).
    """
    reduced = temperature / fluid.critical_temperature
    root = np.cbrt(1 - reduced)
    simple = np.polyval([0.190454, -0.81446, 1.43907, -1.52816, 1], root)
    deviation = np.polyval([-0.0480645, -0.0427258, 0.386914, -0.296123], reduced) / (reduced - 1.00001)
    volume = fluid.critical_volume * simple * (1 - fluid.acentric_factor * deviation)
    return np.asarray(fluid.molar_mass / volume)
