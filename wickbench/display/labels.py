"""Readable names for identifiers, and the colours of charts. The dashboard and the report share them."""

import re
from collections.abc import Callable
from urllib.parse import quote

from wickbench.support.glossary import PROPERTIES

# Okabe and Ito's palette, which colour-blind readers can tell apart, on white and on black.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00")
_NAMES = {
    "constants": "Constants only",
    "one-point": "One known value",
    "fitted": "Fitted to the fluid",
    "estimated": "Estimated constants",
    "alkenes-alkynes": "Alkenes and alkynes",
    "expected_error_pct": "Expected error [%]",
    "aad_pct": "Mean error [%]",
    "held_broken_pct": "Held, broken [%]",
    "failed_broken_pct": "Failed, broken [%]",
    **{plastic: plastic.upper() for plastic in ("abs", "pp", "pvc", "hdpe", "pet", "pmma")},
}
_METHOD_NAMES = {
    "coolprop": "CoolProp",
    "corrected": "Wickbench, corrected",
    "costald": "COSTALD",
    "di_nicola": "Di Nicola",
    "gunn_yamada_anchored": "Gunn-Yamada, anchored",
    "ideal_gas": "Ideal gas",
    "lucas_short": "Lucas, short form",
    "reid_polynomial": "Reid, polynomial",
    "reid_power": "Reid, power law",
    "van_der_waals": "van der Waals",
    "water_equation": "Water equation",
    "busse_profile": "Busse, profile",
    "busse_viscous": "Busse, viscous",
    "coulson_cap": "Coulson, cap",
    "coulson_mach": "Coulson, Mach 0.3",
    "coulson_network": "Coulson, network",
    "full_balance": "Full balance",
    "heat_sink": "Heat sink",
    "micro_triangle": "Triangular pipe",
    "radial_conduction": "Radial conduction",
}


def label(name: str) -> str:
    """For a property, a class, a family, a tier, a material or a device's field."""
    return _NAMES.get(name) or re.sub(r"[-_.]", " ", name).capitalize()


def method_label(name: str) -> str:
    """For a correlation or a heat pipe model."""
    return _METHOD_NAMES.get(name, name.replace("_", "-").title())


def methods_label(names: str) -> str:
    """For names that commas separate."""
    return "; ".join(map(method_label, filter(None, names.split(", "))))


def in_words(text: str) -> str:
    """For a note of ours, which may name properties, methods and fields."""

    def readable(name: re.Match[str]) -> str:
        return label(name[0]).lower() if name[0] in PROPERTIES or "." in name[0] else method_label(name[0])

    return re.sub(r"\b((envelope|wick|loop|cooling)\.\w+|[a-z]+(_[a-z]+)+)\b", readable, text)


def unit_label(unit: str) -> str:
    return re.sub(r"(?<=[a-zA-Z])[235]", lambda power: "²³⁵"["235".index(power[0])], unit)


# How to show a column of identifiers.
READABLE: dict[str, Callable[[str], str]] = {
    **dict.fromkeys(("property", "fluid_class", "family", "inputs", "basis", "limit", "governing"), label),
    **dict.fromkeys(("material", "outcome", "kind", "quantity", "name", "evidence"), label),
    **dict.fromkeys(("method", "model"), method_label),
    **dict.fromkeys(("ties", "methods"), methods_label),
    "note": in_words,
    "unit": unit_label,
}


def doi_address(source: str) -> str | None:
    """Only for a source that is a DOI."""
    return f"https://doi.org/{quote(source)}" if re.fullmatch(r"10\.\d{4,9}/[^\s{}\\]+", source) else None
