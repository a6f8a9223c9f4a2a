"""Writing a term in each language."""

from collections.abc import Mapping
from string import digits
from typing import NamedTuple

from wickbench.properties.export.terms import NO_ANSWER, Term

SUM, PRODUCT, POWER, ATOM = range(4)


class Notation(NamedTuple):
    call: str  # a function's name and its arguments
    power: str
    no_answer: str
    # For what is not written as a call by NumPy's name. Those of `where` are a condition and two values.
    patterns: dict[str, str]
    times: str = "{} * {}"
    over: str = "{} / {}"
    brackets: str = "({})"


_COMPARISONS = {"less": "{} < {}", "less_equal": "{} <= {}", "greater": "{} > {}"}
_COMPARISONS["greater_equal"] = "{} >= {}"
_USUAL = _COMPARISONS | {
    "arccos": "acos({})",
    "absolute": "abs({})",
    "maximum": "max({}, {})",
    "minimum": "min({}, {})",
}
_TEXT = _USUAL | {"log": "ln({})", "where": "({1} where {0}, else {2})"}
_PYTHON = _COMPARISONS | {"absolute": "np.abs({})"}
_EXCEL = _USUAL | {"log": "ln({})", "where": "if({}, {}, {})", "cbrt": "(sign({0}) * abs({0})^(1 / 3))"}
_MATLAB = _USUAL | {"where": "choose({}, {}, {})", "cbrt": "nthroot({}, 3)"}
_FORTRAN = _USUAL | {
    "where": "merge({1}, {2}, {0})",
    "cbrt": "sign(abs({0}) ** (1d0 / 3d0), {0})",
    "sign": "sign(1d0, {})",
}
_C = _USUAL | {
    "where": "({} ? {} : {})",
    "absolute": "fabs({})",
    "maximum": "fmax({}, {})",
    "minimum": "fmin({}, {})",
    "sign": "copysign(1.0, {})",
}
_LATEX = _COMPARISONS | {
    "log": r"\operatorname{{ln}}\left({}\right)",
    "arccos": r"\operatorname{{acos}}\left({}\right)",
    "sqrt": r"\sqrt{{{}}}",
    "cbrt": r"\sqrt[3]{{{}}}",
    "log10": r"\log_{{10}}\left({}\right)",
    "absolute": r"\left|{}\right|",
    "maximum": r"\max\left({}, {}\right)",
    "minimum": r"\min\left({}, {}\right)",
    "less_equal": r"{} \le {}",
    "greater_equal": r"{} \ge {}",
    "where": r"\left.\begin{{cases}} {1} & {0} \\ {2} & \text{{otherwise}} \end{{cases}}\right\}}",
}
NOTATIONS = {
    "text": Notation("{}({})", "{}^{}", "no answer", _TEXT),
    "python": Notation("np.{}({})", "{} ** {}", "np.nan", _PYTHON),
    "excel": Notation("{}({})", "{}^{}", "NA()", _EXCEL),
    "matlab": Notation("{}({})", "{} .^ {}", "NaN", _MATLAB, "{} .* {}", "{} ./ {}"),
    "fortran": Notation("{}({})", "{} ** {}", "ieee_value(T, ieee_quiet_nan)", _FORTRAN),
    "c": Notation("{}({})", "pow({}, {})", "NAN", _C),
    "latex": Notation(
        r"\operatorname{{{}}}\left({}\right)",
        "{}^{{{}}}",
        r"\text{no answer}",
        _LATEX,
        r"{} \, {}",
        r"\frac{{{}}}{{{}}}",
        r"\left({}\right)",
    ),
}
_OPERATORS = ("add", "subtract", "multiply", "divide", "power")


def number(value: float, language: str) -> str:
    mantissa, _, exponent = f"{value:.10g}".partition("e")
    if language == "fortran":
        return f"{mantissa}d{int(exponent or 0)}"
    if exponent and language == "latex":
        return rf"{mantissa} \times 10^{{{int(exponent)}}}"
    if exponent:
        return f"{mantissa}e{int(exponent)}"
    return f"{mantissa}.0" if language == "c" and "." not in mantissa else mantissa


def _without_sign(term: Term | float) -> Term | float | None:
    """Return the opposite of a negative number, or of a product that starts with one; else None."""
    if not isinstance(term, Term):
        return -term if term < 0 else None
    if term.name in ("multiply", "divide") and (first := _without_sign(term.operands[0])) is not None:
        return Term(term.name, (first, term.operands[1]))
    return None


def _rank(term: Term | float, language: str) -> int:
    """Say how tightly a term binds. A sign binds least, since the languages differ on it."""
    if _without_sign(term) is not None:
        return SUM
    if not isinstance(term, Term):
        return PRODUCT if language == "latex" and "e" in f"{term:.10g}" else ATOM
    ranks = {"add": SUM, "subtract": SUM, "negative": SUM, "multiply": PRODUCT, "divide": PRODUCT}
    return (ranks | {"power": POWER}).get(term.name, ATOM)


def _operand(term: Term | float, language: str, least_rank: int) -> str:
    text = written(term, language)
    return text if _rank(term, language) >= least_rank else NOTATIONS[language].brackets.format(text)


def _power(base: Term | float, exponent: Term | float, language: str) -> str:
    pattern = NOTATIONS[language].power
    if language == "c":
        return pattern.format(written(base, language), written(exponent, language))
    if language == "fortran" and isinstance(exponent, float) and exponent > 0 and exponent.is_integer():
        return pattern.format(_operand(base, language, ATOM), int(exponent))  # the base may be negative
    raised = _operand(exponent, language, SUM if language == "latex" else ATOM)
    return pattern.format(_operand(base, language, ATOM), raised)


def _sum(is_minus: bool, first: Term | float, second: Term | float, language: str) -> str:
    opposite = _without_sign(second)
    if opposite is not None:
        is_minus = not is_minus
        second = opposite
    return f"{written(first, language)} {'-' if is_minus else '+'} {_operand(second, language, PRODUCT)}"


def _variable(name: str, language: str) -> str:
    stem = name.rstrip(digits)
    if language == "latex" and stem != name:
        return f"{stem}_{{{name.removeprefix(stem)}}}"
    return name


def _product_in_latex(left: str, second: Term | float) -> str:
    """Side by side, two numbers would read as one, and a number and a fraction as their sum."""
    right = _operand(second, "latex", PRODUCT)
    if right[0].isdigit() or right.startswith(r"\frac"):
        return rf"{left} \cdot {right}"
    return NOTATIONS["latex"].times.format(left, right)


def written(term: Term | float, language: str) -> str:
    notation = NOTATIONS[language]
    if not isinstance(term, Term):
        return number(term, language)
    if term == NO_ANSWER:
        return notation.no_answer
    if not term.operands:
        return _variable(term.name, language)
    if term.name == "negative":
        return f"-{_operand(term.operands[0], language, ATOM)}"
    if term.name not in _OPERATORS:
        arguments = [written(operand, language) for operand in term.operands]
        if term.name in notation.patterns:
            return notation.patterns[term.name].format(*arguments)
        return notation.call.format(term.name, ", ".join(arguments))
    first, second = term.operands
    if term.name == "power":
        return _power(first, second, language)
    if term.name in ("add", "subtract"):
        return _sum(term.name == "subtract", first, second, language)
    if term.name == "divide" and language == "latex":
        return notation.over.format(written(first, language), written(second, language))
    left = _operand(first, language, SUM if _without_sign(first) is not None else PRODUCT)
    if language == "latex":
        return _product_in_latex(left, second)
    right = _operand(second, language, POWER)
    return (notation.times if term.name == "multiply" else notation.over).format(left, right)


def statement(name: str, term: Term | float, language: str) -> str:
    return f"{_variable(name, language)} = {written(term, language)}"


def on_one_line(steps: Mapping[str, Term | float], language: str) -> str:
    """Write the result, and then what each of its variables stands for."""
    *variables, result = (statement(name, term, language) for name, term in steps.items())
    separator = r", \quad " if language == "latex" else "; "
    return separator.join([result, *variables])
