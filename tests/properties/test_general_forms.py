"""Each typeset equation is read back as arithmetic, and compared with the method that it stands for."""

import inspect
import re

import numpy as np
import pytest

import wickbench
from wickbench.correlations import METHODS, Constants, Known
from wickbench.correlations.inputs import CoefficientSet
from wickbench.correlations.metals.catalogue import METALS
from wickbench.correlations.published_sets import COMPILATIONS
from wickbench.properties.export import notation
from wickbench.properties.export.terms import Term

DECLARED = wickbench.methods().set_index(["property", "method"])
TYPESET = DECLARED[DECLARED.latex != ""]
# Near toluene's.
CONSTANTS = {
    "M": ("molar_mass", 0.09214),
    "T_c": ("critical_temperature", 591.8),
    "P_c": ("critical_pressure", 4.11e6),
    "V_c": ("critical_volume", 3.16e-4),
    "omega": ("acentric_factor", 0.264),
    "T_b": ("boiling_temperature", 383.8),
    "a": ("joback_viscosity_a", 950.0),
    "b": ("joback_viscosity_b", -15.0),
    **{f"c_{power}": (f"gas_heat_capacity_{power}", 30 / 400**power) for power in range(5)},
}
# Made up, and small enough for every form to stay finite.
COEFFICIENTS = dict(zip("ABCDEFnab", (0.3, 0.2, 0.7, 0.11, 0.13, 0.17, 2.5, 950.0, -15.0), strict=True))
COEFFICIENTS |= {"C1": 0.3, "C2": 0.2, "C3": 50.0, "C4": 2.0, "C5": 0.5}
COEFFICIENTS |= {"Tc": 591.8, "Pc": 4.11e6, "rhoc": 290.0, "to": 50.0}
AS_PYTHON = [
    (
        r"\\left\.\\begin{cases} ([^&]*) & ([^&]*) \\\\ ([^&]*) & \\text{otherwise} \\end{cases}\\right\\}",
        r"where(\2, \1, \3)",
    ),
    (r"\\left\|(.*?)\\right\|", r"abs(\1)"),
    (r"\\left|\\right", ""),
    (r"\\operatorname{(\w+)}", r"\1"),
    (r"\\log_\{10}", "log10"),
    (r"\\sqrt\[3\]", "cbrt"),
    (r"_{(\w+)}", r"_\1"),
    (r"\\,|\\cdot|\\times", "*"),
    (r"\\le", "<="),
    (r"}{", ", "),
    (r"\\", ""),
    (r"\^", "**"),
    (r"{", "("),
    (r"}", ")"),
]
FUNCTIONS = {name: getattr(np, name) for name in ("exp", "log10", "sqrt", "cbrt", "where", "abs")}
FUNCTIONS |= {"ln": np.log, "max": np.maximum, "frac": np.divide}


class Variables(dict):
    """Works a variable out from its line when it is first needed."""

    def __init__(self, latex, given):
        super().__init__(FUNCTIONS | given)
        for pattern, python in AS_PYTHON:
            latex = re.sub(pattern, python, latex)
        self.lines = dict(line.split(" = ") for line in latex.splitlines())

    def __missing__(self, name):
        return eval(self.lines[name], {}, self)


@pytest.mark.parametrize(("property", "name"), TYPESET.index[TYPESET.metals == ""])
def test_an_equation_for_any_fluid_gives_the_methods_values(property, name):
    method = METHODS[property][name]
    kelvin = np.array([330.0, 520.0])  # on both sides of Gunn and Yamada's switch
    given = {symbol: value for symbol, (_, value) in CONSTANTS.items()}
    given |= {"T": kelvin, "T_k": 300.0, "y_k": 6e-4}
    sets = {}
    if method.is_published_set:
        form = COMPILATIONS[name].forms[property].function
        own = {each: COEFFICIENTS[each] for each in list(inspect.signature(form).parameters)[1:]}
        sets[property, name] = CoefficientSet(0, np.inf, own)
        given |= {re.sub(r"(?<=.)([co\d])$", r"_\1", each): value for each, value in own.items()}
    fluid = Constants(**dict(CONSTANTS.values()), coefficient_sets=sets)
    known = Known(np.array([300.0]), np.array([6e-4]), np.ones(1))
    expected = method(kelvin, fluid, known)
    assert np.isfinite(expected).all()
    assert Variables(TYPESET.latex[property, name], given)["y"] == pytest.approx(expected, rel=1e-7, abs=0)


@pytest.mark.parametrize(("property", "name"), TYPESET.index[TYPESET.metals != ""])
def test_a_metals_equation_gives_the_methods_values(property, name):
    method = METHODS[property][name]
    _, *parts = re.split(r"\\text{(\w+):} \\quad ", TYPESET.latex[property, name])
    by_metal = dict(zip(parts[::2], parts[1::2], strict=True))
    for inchikey, span in method.metal_ranges.items():
        kelvin = np.linspace(*span, 5)
        expected = method.function(kelvin, Constants(inchikey=inchikey))
        found = Variables(by_metal[METALS[inchikey].symbol], {"T": kelvin})["y"]
        assert found == pytest.approx(expected, rel=1e-7, abs=0)


def test_equations_appear_as_printed():
    # Perry's Handbook, Table 2-8, and Watson 1943.
    assert DECLARED.latex["vapor_pressure", "dippr_perry"] == (
        r"y = \operatorname{exp}\left(C_{1} + \frac{C_{2}}{T} + C_{3} \, \operatorname{ln}\left(T\right)"
        r" + C_{4} \, T^{C_{5}}\right)"
    )
    assert (
        DECLARED.latex["latent_heat", "watson"] == r"y = y_k \, \left(\frac{T_c - T}{T_c - T_k}\right)^{0.38}"
    )
    assert r"^{t^{\frac{2}{7}}}" in DECLARED.latex["liquid_density", "rackett"]


def test_no_part_of_a_method_passes_for_the_whole():
    by_family = {"chung", "sastri_rao", "lucas", "water_equation"}
    by_a_constant = {"yen_woods", "lucas_short", "mulero"}
    with_more_than_their_function = {"corrected", "evaluated", "coolprop", "antoine", "francis"}
    typeset = set(TYPESET.index.get_level_values("method"))
    assert not typeset & (by_family | by_a_constant | with_more_than_their_function)


def test_a_number_before_a_fraction_is_no_mixed_number():
    product = Term("multiply", (2.0, Term("divide", (1.0, Term("T")))))
    assert notation.written(product, "latex") == r"2 \cdot \frac{1}{T}"
