"""What a program holds, in whichever language it is written."""

from typing import NamedTuple

import numpy as np

from wickbench.correlations import Constants, inputs
from wickbench.display.labels import printable
from wickbench.display.numbers import significant
from wickbench.properties.export import terms
from wickbench.support.glossary import UNITS


class Function(NamedTuple):
    property: str
    arguments: list[str]  # the constants, after the temperature
    steps: dict[str, terms.Term | float]  # each variable in order, and last the result y
    comments: list[str]

    def title(self) -> str:
        return f"{self.property} [{UNITS[self.property]}]"

    def about(self) -> list[str]:
        """Return the title, the comments, and each argument's unit and meaning."""
        lines = [self.title(), *self.comments]
        if self.arguments:
            lines.append("T [K]: the temperature")
        return lines + [f"{constant_title(name)}: {inputs.MEANINGS[name]}" for name in self.arguments]

    def signature(self, prefix: str = "") -> str:
        return f"{self.property}({', '.join(prefix + name for name in ['T', *self.arguments])})"


class Example(NamedTuple):
    """What a spreadsheet's input cells start with."""

    temperature: float  # K
    fluid: str
    constants: Constants


class Listing(NamedTuple):
    heading: list[str]
    functions: list[Function]
    references: list[str]
    example: Example

    def uses(self, name: str) -> bool:
        """Tell whether any step has a term of this name."""
        steps = [term for function in self.functions for term in function.steps.values()]
        return any(part.name == name for term in steps for part in terms.parts(term))


def constant_title(name: str) -> str:
    return f"{name} [{inputs.UNITS.get(name) or '-'}]"


def percent(value: float) -> str:
    """Write a percentage to two digits, and never with an exponent."""
    return f"{np.format_float_positional(significant(value, 2), trim='-')}%"


def one_line(text: str) -> str:
    """A backslash, or C's trigraph for one, would carry a comment on into the next line."""
    return printable(text).replace("\\", "/").replace("??", "?")
