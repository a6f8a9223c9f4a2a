"""Every method against `chemicals`, CoolProp or its equation written out anew."""

from dataclasses import replace
from math import exp, log10, sqrt

import chemicals as ch
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from wickbench.correlations import METHODS, Constants, Known
from wickbench.correlations.lyckman_table import LYCKMAN

R = 8.314462618
M, TC, PC, VC, W, TB, TM = 0.092, 590.0, 41e5, 316e-6, 0.26, 384.0, 178.0  # as in the `fluid` fixture
ZC = PC * VC / (R * TC)
WATER = "XLYOFNOQVPJJNP-UHFFFAOYSA-N"


def pressure(t):
    return ch.Ambrose_Walton(t, TC, PC, W)


def watson(t, molar, exponent=0.38):
    return ch.Watson(t, molar, TB, TC, exponent) / M


def viswanath(t):
    molar = 4.184 * 4.7 * TC * (1 - 101325 / PC) ** 0.69 * log10(PC / 101325) / (TC / TB - 1)
    return watson(t, molar, (0.00264 * molar / (R * TB) + 0.8794) ** 10)


def gunn_volume(t):
    r = t / TC
    simple = 0.33593 - 0.33953 * r + 1.51941 * r**2 - 2.02512 * r**3 + 1.11422 * r**4
    if r > 0.8:
        simple = 1 + 1.3 * sqrt(1 - r) * log10(1 - r) - 0.50879 * (1 - r) - 0.91534 * (1 - r) ** 2
    return R * TC / PC * (0.292 - 0.0967 * W) * simple * (1 - W * (0.29607 - 0.09045 * r - 0.04842 * r**2))


def lyckman(t):
    """Three rows of Dhingra 2014, Appendix A."""
    rows = {6: (0.3879, -0.109, 0.0598), 7: (0.414, -0.0528, -0.0872), 9: (0.5257, -0.0128, -0.1972)}
    a, b, c = rows[round(10 * t / TC)]
    return M / (R * TC / PC * (0.291 - 0.08 * W) * (a + b * W + c * W**2))


def cubic(a, b, divisor):
    """The vapor's density, by putting the volume back in the pressure equation until it settles."""

    def density(t):
        attraction, covolume, volume = a(t / TC) * (R * TC) ** 2 / PC, b * R * TC / PC, R * t / pressure(t)
        for _ in range(500):
            volume = covolume + R * t / (pressure(t) + attraction / divisor(volume, covolume))
        return M / volume

    return density


def alpha(r, slope):
    return (1 + slope * (1 - sqrt(r))) ** 2


peng_robinson = cubic(
    lambda r: 0.45724 * alpha(r, 0.37464 + 1.54226 * W - 0.26992 * W**2),
    0.0778,
    lambda v, b: v * (v + b) + b * (v - b),
)


def macleod(t, parachor):
    return 1e-3 * (parachor * 1e-6 * (1 / gunn_volume(t) - peng_robinson(t) / M)) ** 4


def przezdziecki(t):
    packed = 0.0085 * W * TC - 2.02 + 1e6 * gunn_volume(TM) / (0.342 * TM / TC + 0.894)
    e = -1.12 + 316 / (12.94 + 0.1 * 92 - 0.23 * 41 + 0.0424 * TM - 11.58 * TM / TC)
    return 1e-3 * packed / (e * (1e6 * gunn_volume(t) - packed))


def collision(scaled):
    return ch.collision_integral_Neufeld_Janzen_Aziz(scaled, 2, 2)


def chapman_enskog(t):
    diameter, depth = ch.sigma_Tee_Gotoh_Steward_2(TC, PC, W), ch.epsilon_Tee_Gotoh_Steward_2(TC, W)
    return 26.69e-7 * sqrt(92 * t) / (diameter**2 * collision(t / depth))


def chung(t, dipole=0.4, kappa=0.0):
    factor = 1 - 0.2756 * W + 0.059035 * (131.3 * dipole / sqrt(316 * TC)) ** 4 + kappa
    return 40.785e-7 * factor * sqrt(92 * t) / (316 ** (2 / 3) * collision(1.2593 * t / TC))


def saturated(key, quality):
    return lambda t: PropsSI(key, "T", t, "Q", quality, "Toluene")


def gas_heat_capacity(t):
    return 30 + 0.2 * t + 1e-4 * t**2 - 1e-7 * t**3 + 1e-11 * t**4


# A method that takes known values is given points of its expected curve, and has to recover the rest.
CASES = {
    "vapor_pressure": {
        "coolprop": saturated("P", 0),
        "clausius_clapeyron": lambda t: ch.boiling_critical_relation(t, TB, TC, PC),
        "antoine": lambda t: ch.Antoine(t, 9.05, 1327.0, -55.5),
        "wagner": lambda t: ch.Wagner(t, TC, PC, -7.3, 1.6, -1.9, -3.7),
        "lee_kesler": lambda t: ch.Lee_Kesler(t, TC, PC, W),
        "ambrose_walton": pressure,
    },
    "latent_heat": {
        "coolprop": lambda t: saturated("H", 1)(t) - saturated("H", 0)(t),
        "pitzer": lambda t: ch.Pitzer(t, TC, W) / M,
        "watson_riedel": lambda t: watson(t, ch.Riedel(TB, TC, PC)),
        "watson_chen": lambda t: watson(t, ch.Chen(TB, TC, PC)),
        "watson_viswanath": viswanath,
        "watson_vetere": lambda t: watson(t, ch.Vetere(TB, TC, PC)),
        "watson": lambda t: watson(t, 33e3),
    },
    "liquid_density": {
        "coolprop": saturated("D", 0),
        "francis": lambda t: 1150 - 0.8 * t - 9000 / (630 - t),
        "riedel": lambda t: M / VC * (1 + (1.69 + 0.984 * W) * (1 - t / TC) ** (1 / 3) + 0.85 * (1 - t / TC)),
        "yen_woods": lambda t: M / ch.Yen_Woods_saturation(t, TC, VC, ZC),
        "lyckman": lyckman,
        "gunn_yamada": lambda t: M / gunn_volume(t),
        "gunn_yamada_anchored": lambda t: 1.1 * M / gunn_volume(t),
        "rackett": lambda t: M / ch.Rackett(t, TC, PC, ZC),
        "costald": lambda t: M / ch.COSTALD(t, TC, VC, W),
    },
    "vapor_density": {
        "coolprop": saturated("D", 1),
        "ideal_gas": lambda t: pressure(t) * M / (R * t),
        "van_der_waals": cubic(lambda r: 27 / 64, 1 / 8, lambda v, b: v * v),
        "redlich_kwong": cubic(lambda r: 0.42748 / sqrt(r), 0.08664, lambda v, b: v * (v + b)),
        "soave": cubic(
            lambda r: 0.42748 * alpha(r, 0.48 + 1.574 * W - 0.176 * W**2), 0.08664, lambda v, b: v * (v + b)
        ),
        "peng_robinson": peng_robinson,
    },
    "surface_tension": {
        "coolprop": saturated("I", 0),
        "macleod_sugden": lambda t: macleod(t, 246),
        "macleod_quayle": lambda t: macleod(t, 245),
        "brock_bird": lambda t: ch.Brock_Bird(t, TB, TC, PC),
        "water_equation": ch.sigma_IAPWS,
        "sastri_rao": lambda t: ch.Sastri_Rao(t, TB, TC, PC),
        "zuo_stenby": lambda t: ch.Zuo_Stenby(t, TC, PC, W),
        "pitzer": lambda t: ch.Pitzer_sigma(t, TC, PC, W),
    },
    "liquid_viscosity": {
        "coolprop": saturated("V", 0),
        "andrade": lambda t: exp(-11 + 1050 / t),
        "vogel": lambda t: exp(-10.5 + 750 / (t - 45)),
        "reid_power": lambda t: 1.5e4 * t**-3,
        "reid_polynomial": lambda t: exp(-13 + 1300 / t + 5e-3 * t - 5e-6 * t**2),
        "lewis_squires": lambda t: 1e-3 * (0.55**-0.2661 + (t - 300) / 233) ** (-1 / 0.2661),
        "letsou_stiel": lambda t: ch.Letsou_Stiel(t, 92, TC, PC, W),
        # `chemicals` scales the liquid's volume by Vc instead of Vsc, so its value differs.
        "przezdziecki_sridhar": przezdziecki,
        "joback": lambda t: 92 * exp(900 / t - 15),
    },
    "vapor_viscosity": {
        "coolprop": lambda t: PropsSI("V", "T", t, "P", 0.01, "Toluene"),
        "chapman_enskog": chapman_enskog,
        "chung": chung,
        "lucas_short": lambda t: 0.606e-7 * t / TC * sqrt(92) * 41 ** (2 / 3) / (0.176 * TC ** (1 / 6)),
        "lucas": lambda t: ch.Lucas_gas(t, TC, PC, ZC, 92, 0.4),
        "stiel_thodos": lambda t: ch.Stiel_Thodos(t, TC, PC, 92),
    },
    "liquid_conductivity": {
        "coolprop": saturated("L", 0),
        "sato_riedel": lambda t: ch.Sato_Riedel(t, 92, TB, TC),
        "di_nicola": lambda t: ch.Nicola(t, 92, TC, PC, W),
    },
    "liquid_heat_capacity": {
        "coolprop": saturated("C", 0),
        "rowlinson_poling": lambda t: ch.Rowlinson_Poling(t, TC, W, gas_heat_capacity(t)) / M,
    },
}
TOLERANCE = {
    "watson_chen": 2e-3,  # `chemicals` has the constants converted to bar and R, and rounded
    **dict.fromkeys(["chapman_enskog", "chung"], 1e-3),  # `chemicals` keeps Neufeld's small sine term
    **dict.fromkeys(["antoine", "vogel", "francis"], 2e-3),  # the pole is chosen from a grid
}
NAMES = [(property, name) for property, cases in CASES.items() for name in cases]
GAS = METHODS["vapor_viscosity"]


def test_every_method_has_a_case():
    assert set(NAMES) == {
        (property, name)
        for property, methods in METHODS.items()
        for name in methods
        if not (methods[name].trained or methods[name].is_published_set or methods[name].metal_ranges)
        and methods[name].inputs != "structure"  # these are other methods, on estimated constants
    }


@pytest.mark.parametrize(("property", "name"), NAMES)
def test_value(fluid, property, name):
    method, expected, known = METHODS[property][name], CASES[property][name], None
    if name == "water_equation":
        fluid = Constants(inchikey=WATER, critical_temperature=647.096)
    if method.uses_data:
        at = np.linspace(320, 540, 1 if method.inputs == "one-point" else 12)
        known = Known(at, np.array([expected(t) for t in at]), np.linspace(1, 2, len(at)))
    kelvin = [0.6 * TC, 0.7 * TC, 0.9 * TC]
    np.testing.assert_allclose(
        method(kelvin, fluid, known), [expected(t) for t in kelvin], TOLERANCE.get(name, 1e-5)
    )


@pytest.mark.parametrize(
    ("method", "changes", "kelvin", "expected"),
    [
        (GAS["lucas"], {"dipole_moment": 2.5}, 400, ch.Lucas_gas(400, TC, PC, ZC, 92, 2.5)),
        (GAS["lucas"], {"dipole_moment": 4.0}, 900, ch.Lucas_gas(900, TC, PC, ZC, 92, 4.0)),
        (
            GAS["lucas"],
            {"inchikey": "SWQJXJOGLNCZEY-UHFFFAOYSA-N", "molar_mass": 0.004},
            400,
            ch.Lucas_gas(400, TC, PC, ZC, 4, 0.4, "7440-59-7"),
        ),
        (GAS["stiel_thodos"], {}, 1000, ch.Stiel_Thodos(1000, TC, PC, 92)),
        (GAS["chung"], {"family": "water", "dipole_moment": 3.0}, 400, chung(400, 3.0, 0.076)),
        (
            GAS["chung"],
            {"family": "alcohols", "hydroxyl_groups": 2},
            400,
            chung(400, kappa=0.0682 + 4.704 * 2 / 92),
        ),
        (
            METHODS["surface_tension"]["sastri_rao"],
            {"family": "alcohols"},
            400,
            ch.Sastri_Rao(400, TB, TC, PC, "alcohol"),
        ),
        (
            METHODS["surface_tension"]["sastri_rao"],
            {"family": "acids"},
            400,
            ch.Sastri_Rao(400, TB, TC, PC, "acid"),
        ),
        (
            METHODS["liquid_density"]["yen_woods"],
            {"critical_volume": 0.9 * VC},
            400,
            M / ch.Yen_Woods_saturation(400, TC, 0.9 * VC, 0.9 * ZC),
        ),
    ],
)
def test_other_branches(fluid, method, changes, kelvin, expected):
    assert float(method(kelvin, replace(fluid, **changes))) == pytest.approx(expected, rel=1e-3)


def test_gunn_yamada_gives_dhingras_equation_35(fluid):
    volume = M / METHODS["liquid_density"]["gunn_yamada"](0.6 * TC, fluid)
    assert volume / (R * TC / PC * (0.292 - 0.0967 * W)) == pytest.approx(0.3862 - 0.0866 * W, rel=5e-4)


def test_lyckman_columns_are_smooth():
    """A lost sign or a wrong leading digit shows in the third differences."""
    assert np.abs(np.diff(LYCKMAN[LYCKMAN[:, 0] < 0.955], 3, axis=0)).max() < 0.002
    assert (np.diff(LYCKMAN[-6:], axis=0) * [1, 1, -1, 1] > 0).all()
