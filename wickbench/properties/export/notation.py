"""Writing a term in each language."""

from string import digits
from typing import NamedTuple

from wickbench.properties.export.terms import Piece, Term

SUM, PRODUCT, POWER, ATOM = range(4)


class Notation(NamedTuple):
    call: str  # a function's name and its argument
    power: str
    choice: str  # a temperature, a bound, the value up to it, and the value above
    times: str = "{} * {}"
    over: str = "{} / {}"
    brackets: str = "({})"
    names: tuple[tuple[str, str], ...] = (("arccos", "acos"),)
    temperature: str = "T"


_LOGARITHMS = (("log", "ln"), ("arccos", "acos"))
NOTATIONS = {
    "text": Notation("{}({})", "{}^{}", "({2} where {0} <= {1}, else {3})", names=_LOGARITHMS),
    "python": Notation("np.{}({})", "{} ** {}", "np.where({} <= {}, {}, {})", names=()),
    "excel": Notation("{}({})", "{}^{}", "IF({}<={},{},{})", names=_LOGARITHMS, temperature="$B$1"),
    "matlab": Notation(
        "{}({})", "{} .^ {}", "(({0} <= {1}) .* ({2}) + ({0} > {1}) .* ({3}))", "{} .* {}", "{} ./ {}"
    ),
    "fortran": Notation("{}({})", "{} ** {}", "merge({2}, {3}, {0} <= {1})"),
    "c": Notation("{}({})", "pow({}, {})", "({} <= {} ? {} : {})"),
    "latex": Notation(
        r"\operatorname{{{}}}\left({}\right)",
        "{}^{{{}}}",
        r"\begin{{cases}} {2} & {0} \le {1} \\ {3} & \text{{otherwise}} \end{{cases}}",
        r"{} \, {}",
        r"\frac{{{}}}{{{}}}",
        r"\left({}\right)",
        _LOGARITHMS,
    ),
}
# What LaTeX does not write as a name with brackets.
_LATEX_SIGNS = {
    "sqrt": r"\sqrt{{{}}}",
    "cbrt": r"\sqrt[3]{{{}}}",
    "log10": r"\log_{{10}}\left({}\right)",
    "absolute": r"\left|{}\right|",
    "maximum": r"\max\left({}, {}\right)",
    "less": "{} < {}",
    "less_equal": r"{} \le {}",
    "greater": "{} > {}",
    "greater_equal": r"{} \ge {}",
    "where": r"\left.\begin{{cases}} {1} & {0} \\ {2} & \text{{otherwise}} \end{{cases}}\right\}}",
}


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
    return NOTATIONS[language].temperature if name == "T" else name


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
    if not term.operands:
        return _variable(term.name, language)
    if language == "latex" and term.name in _LATEX_SIGNS:
        return _LATEX_SIGNS[term.name].format(*(written(operand, language) for operand in term.operands))
    if term.name == "negative":
        return f"-{_operand(term.operands[0], language, ATOM)}"
    if len(term.operands) == 1:
        name = dict(notation.names).get(term.name, term.name)
        return notation.call.format(name, written(term.operands[0], language))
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


def of_pieces(pieces: list[Piece], language: str) -> str:
    first, *others = pieces
    text = written(first.term, language)
    if not others:
        return text
    notation = NOTATIONS[language]
    bound = number(first.highest, language)
    return notation.choice.format(notation.temperature, bound, text, of_pieces(others, language))
