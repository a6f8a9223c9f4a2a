"""The fields of each kind of table, and the usual names of their columns."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from wickbench.support import units
from wickbench.support.glossary import UNITS


class Field(NamedTuple):
    unit: str | None  # None for text; empty where it depends on the row
    names: str = ""  # besides its own, separated by commas


SECTIONS = ("evaporator", "vapor", "condenser")
PROPERTY_NAMES = {
    "vapor_pressure": "saturation pressure, psat, p sat, pv, p vap",
    "latent_heat": "heat of vaporization, enthalpy of vaporization, latent heat of vaporization, hfg, hvap",
    "liquid_density": "density, rho, rho l, \u03c1",
    "vapor_density": "gas density, rho v, rho g",
    "surface_tension": "sigma, \u03c3",
    "liquid_viscosity": "viscosity, dynamic viscosity, mu, mu l, eta, \u03bc, \u03b7",
    "vapor_viscosity": "gas viscosity, mu v, mu g",
    "liquid_conductivity": "thermal conductivity, liquid thermal conductivity, conductivity, k, k l, lambda",
    "liquid_heat_capacity": "heat capacity, specific heat, specific heat capacity, cp, cp l",
}


def _with_uncertainty(name: str, field: Field) -> dict[str, Field]:
    names = filter(None, (name, *field.names.split(", ")))
    usual = ", ".join(f"{each} uncertainty, {each} error, u {each}" for each in names)
    return {name: field, f"{name}_uncertainty": Field("", usual)}


def _temperature(*names: str) -> Field:
    forms = ("{}", "t {}", "{} temp", "{} temperature", "temp {}", "temperature {}")
    return Field(
        "K", ", ".join(form.format(name) for name in names for form in forms if name[1:] or "t " in form)
    )


_SOURCE = Field(None, "doi, ref, reference")
_RUN = {
    "run": Field(None, "test, run id, run name, test id, experiment"),
    "device": Field(None, "pipe, heat pipe, specimen"),
    "rig": Field(None, "setup, bench"),
    "tilt": Field("deg", "inclination, tilt angle, inclination angle"),
    "bend": Field("deg", "bend angle"),
    "bend_radius": Field("m"),
    "bend_plane": Field(None),
    "cooling": Field(None),
    "sink": _temperature("sink", "coolant"),
    "flags": Field(None),
    "source": _SOURCE,
}
_READINGS = {
    "power": Field("W", "q, p, heat, load, heat load, heat input, heater power, input power, q in"),
    "evaporator": _temperature("evaporator", "evap", "e"),
    "vapor": _temperature("vapor", "adiabatic", "sat", "v"),
    "condenser": _temperature("condenser", "cond", "c"),
    "temperature_uncertainty": Field("K", "u t"),
    "power_uncertainty": Field("W", "u q, u power"),
}
FIELDS = {
    "properties": {
        "fluid": Field(None, "compound, substance, working fluid, chemical, cas, inchikey"),
        "temperature": Field("K", "t, temp, tsat, saturation temperature"),
        "pressure": Field("Pa", "p"),
        "property": Field(None, "quantity"),
        "value": Field("", "result"),
        "unit": Field(None, "units"),
        "uncertainty": Field("", "u, unc, error, expanded uncertainty"),
        "evidence": Field(None),
        "method": Field(None),
        "source": _SOURCE,
        "citation": Field(None),
    }
    | {
        key: field
        for name, usual in PROPERTY_NAMES.items()
        for key, field in _with_uncertainty(name, Field(UNITS[name], usual)).items()
    },
    "steady": _RUN | _READINGS | {"conductance": Field("W/K"), "outcome": Field(None, "result, status")},
    "log": _RUN | _READINGS | {"time": Field("", "timestamp, date time, elapsed, elapsed time, time of day")},
}


def identifier(text: str) -> str:
    """The same for every letter case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "_", unicodedata.normalize("NFKC", text).casefold()).strip("_")


def split_unit(heading: str) -> tuple[str, str]:
    """The name, and what stands in brackets at its end."""
    match = re.fullmatch(r"(.+?)[\s_]*(?:\[(.*)\]|\((.*)\))", heading[:200], re.DOTALL)
    return (match[1], (match[2] or match[3] or "").strip()) if match else (heading, "")


@cache
def _patterns(kind: str) -> list[tuple[re.Pattern[str], str]]:
    names = [
        (identifier(name), key)
        for key, field in FIELDS[kind].items()
        for name in filter(None, (key, *field.names.split(", ")))
    ]
    names.sort(key=lambda pair: -len(pair[0]))
    spellings = ((name.replace("_", r"[\W_]*").replace("vapor", "vapou?r"), key) for name, key in names)
    numbered = r"(?:[\s_#-]*\d{1,2})?"  # one of a section's sensors
    return [
        (re.compile(rf"\W*{name}{numbered * (key in SECTIONS)}(?![^\W_])[).]?(.*)", re.I | re.S), key)
        for name, key in spellings
    ]


def recognise(heading: str, kind: str) -> tuple[str, str] | None:
    """The field that a heading names, and the unit that it states."""
    heading = unicodedata.normalize("NFKC", heading[:200])
    for pattern, key in _patterns(kind):
        if not (match := pattern.fullmatch(heading)):
            continue
        rest, si = re.sub(r"^[\s_,:/]*(in[\s_]+)?", "", match[1], flags=re.I), FIELDS[kind][key].unit
        if not rest:
            return key, ""
        if si is not None and rest[0] + rest[-1] in ("[]", "()"):
            return key, rest[1:-1].strip()
        candidates = UNITS.values() if si == "" and kind == "properties" else ["s"] if si == "" else [si]
        if si is not None and (rest == "%" or any(units.per_mass(rest, each) for each in candidates if each)):
            return key, rest
    return None
