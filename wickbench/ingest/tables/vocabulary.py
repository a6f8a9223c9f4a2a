"""The fields of each kind of table, and the usual names of their columns."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from wickbench.ingest.tables import derived, phases, scales
from wickbench.support import units
from wickbench.support.glossary import UNITS


class Field(NamedTuple):
    unit: str | None  # None for text; empty where it depends on the row
    names: str = ""  # besides its own, separated by commas


SECTIONS = ("evaporator", "vapor", "condenser")
WALL = "wall"  # a sensor whose position tells its section
COMPOSITION = "composition"
_COMPOSITION = re.compile(
    r"^(?:[xyw\u03c6]|phi)(?:[\s_]*\(?\d\)?|(?<=[xw])[_(][^\W\d]+\)?|(?<=x))\s*(?:$|[/(\[])|^m\d?\s*[/(\[]\s*\(?mol|^c\d?\s*[/(\[]\s*\(?m?mol"
    r"|(?:mole?|molar|mass|weight|volume)[\s_.]*(?:frac|percent|ratio)|(?:mol|wt|mass|vol|w/w|v/v)[\s_.-]*%|%\s*(?:w|v|mol)"
    r"|molality|molarity|concentration|composition|salinity|solute|(?:component|compound|fluid)[\s_]*[2-9]",
    re.IGNORECASE,
)
OF_THE_VAPOR = {"liquid_density": "vapor_density", "liquid_viscosity": "vapor_viscosity"}
SENSORS = (*SECTIONS, WALL)
GAUGE = re.compile(r"\b(?:psi|bar|[kM]?Pa)[\s_(]*g\b|\bga(?:u)?ge\b|atü", re.IGNORECASE)
_POSITION = re.compile(
    r"[\s_@(\[]*(?:at\s+|[xz]\s*=\s*)?(?<![\d.])(\d+(?:\.\d+)?)\s*(mm|cm|m)(?![^\W_])[)\]]?", re.IGNORECASE
)
_ANY_SENSOR = re.compile(
    r"(?:temperature|temp|t[\s_]*wall|wall|tc|tw|t)\d*(?![^\W_])[\s_,]*(.*)", re.IGNORECASE
)
_LIQUID = ("l", "f")
_VAPOR = ("v", "g")


def _symbols(symbols: str, phases: tuple[str, ...]) -> str:
    return ", ".join(f"{symbol} {phase}" for symbol in symbols.split(", ") for phase in phases)


_DENSITIES = "rho, \u03c1, v"
_VISCOSITIES = "mu, eta, nu, \u03bc, \u03b7, \u03bd"
PROPERTY_NAMES = {
    "vapor_pressure": "saturation pressure, vapor press, sat press, psat, p sat, ps, pv, p vap",
    "latent_heat": "heat of vaporization, enthalpy of vaporization, latent heat of vaporization, "
    "heat of vapor, heat of vap, heat of vaporisation, h fg, h lv, h lg, h vap, \u03b4 vap h, \u03b4 h vap",
    "liquid_density": "density, rho, \u03c1, specific volume, molar volume, liquid volume, "
    f"{_symbols(_DENSITIES, _LIQUID)}",
    "vapor_density": f"gas density, vapor volume, {_symbols(_DENSITIES, _VAPOR)}",
    "surface_tension": "sigma, \u03c3, \u03c3 f, sigma f, surf tension, surf ten",
    "liquid_viscosity": "viscosity, viscos, visc, dynamic viscosity, dyn visc, kinematic viscosity, "
    f"{_VISCOSITIES}, {_symbols(_VISCOSITIES, _LIQUID)}",
    "vapor_viscosity": f"gas viscosity, {_symbols(_VISCOSITIES, _VAPOR)}",
    "liquid_conductivity": "thermal conductivity, liquid thermal conductivity, conductivity, k, k l, k f, "
    "lambda, \u03bb, \u03bb f, therm cond, thermal cond",
    "liquid_heat_capacity": "heat capacity, specific heat, specific heat capacity, cp, c p l, c p f, "
    "isobaric heat capacity",
}


class Heading(NamedTuple):
    field: str
    unit: str  # empty where none is stated


def _with_uncertainty(name: str, field: Field) -> dict[str, Field]:
    """Return a property's field and that of its uncertainty."""
    names = [name, *field.names.split(", ")]
    usual = ", ".join(f"{each} uncertainty, {each} error, u {each}" for each in names if each)
    return {name: field, f"{name}_uncertainty": Field("", usual)}


def _property_fields() -> dict[str, Field]:
    fields: dict[str, Field] = {}
    for name, usual in PROPERTY_NAMES.items():
        fields |= _with_uncertainty(name, Field(UNITS[name], usual))
    return fields


def _temperature(*places: str) -> Field:
    names = []
    for place in places:
        if len(place) == 1:  # a letter alone would match too much
            names.append(f"t {place}")
        else:
            names += [place, f"t {place}", f"{place} temp", f"{place} temperature"]
            names += [f"temp {place}", f"temperature {place}"]
    return Field("K", ", ".join(names))


_SOURCE = Field(None, "doi, ref, reference")
_RUN = {
    "run": Field(None, "test, run id, run name, test id, experiment"),
    "device": Field(None, "pipe, heat pipe, specimen"),
    "rig": Field(None, "setup, bench"),
    "tilt": Field("deg", "inclination, incl, tilt angle, inclination angle"),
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
    "voltage": Field("V", "u, v, volts, heater voltage"),
    "current": Field("A", "i, amps, heater current"),
    "heater_resistance": Field("ohm", "r heater"),
    "evaporator": _temperature("evaporator", "evap", "e"),
    "vapor": _temperature("vapor", "adiabatic", "adiab", "adia", "ad", "sat", "vap", "v"),
    "condenser": _temperature("condenser", "cond", "c"),
    "temperature_uncertainty": Field("K", "u t"),
    "power_uncertainty": Field("W", "u q, u power"),
}
_OF_A_SHEET = {
    WALL: Field("K"),
    "conductance": Field("W/K"),
    "evidence": Field(None),
    "outcome": Field(None, "result, status"),
    "sample": Field(None, "sample id, sample name"),
    "orientation": Field("deg", "orientation angle"),
    "notes": Field(None, "note, comment, comments, remark, remarks, observation, observations"),
}
FIELDS = {
    "properties": {
        "fluid": Field(
            None, "compound, substance, working fluid, chemical, cas, inchikey, component, component 1"
        ),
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
        "phase": Field(None, "state, quality"),
        COMPOSITION: Field(None),
        **_property_fields(),
        "liquid_enthalpy": Field("J/kg", f"enthalpy, specific enthalpy, {_symbols('h', _LIQUID)}"),
        "vapor_enthalpy": Field("J/kg", _symbols("h", _VAPOR)),
    },
    "steady": _RUN | _READINGS | _OF_A_SHEET,
    "log": _RUN | _READINGS | {"time": Field("", "timestamp, date time, elapsed, elapsed time, time of day")},
}


def identifier(text: str) -> str:
    """Return a key that is the same for every letter case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "_", unicodedata.normalize("NFKC", text).casefold()).strip("_")


def split_unit(heading: str) -> tuple[str, str]:
    """Return the name, and what stands in brackets at its end."""
    plain = heading[:200].replace("\uff08", "(").replace("\uff09", ")")  # as East Asian keyboards write them
    match = re.fullmatch(r"(.+?)[\s_]*(?:\[(.*)\]|\((.*)\))", plain, re.DOTALL)
    if not match:
        return heading, ""
    name, in_square, in_round = match.groups(default="")
    return name, (in_square or in_round).strip()


@cache
def _patterns(kind: str) -> list[tuple[re.Pattern[str], str]]:
    """Return a pattern for each name of each field, longest first. It captures the rest of a heading."""
    names = []
    for key, field in FIELDS[kind].items():
        if key != WALL:  # which only a position makes one
            names += [(identifier(name), key) for name in (key, *field.names.split(", ")) if name]
    names.sort(key=lambda pair: -len(pair[0]))
    patterns = []
    for name, key in names:
        spelt = name.replace("_", r"[\W_]*").replace("vapor", "vapou?r")
        if key in SECTIONS:
            spelt += r"(?:[\s_#-]*\d{1,2})?"  # one of a section's numbered sensors
        patterns.append((re.compile(rf"\W*{spelt}(?![^\W_])[).]?(.*)", re.I | re.S), key))
    return patterns


def is_unit_of(text: str, field: str, kind: str) -> bool:
    """Tell whether a column of this field can be in this unit."""
    si = FIELDS[kind][field].unit
    if text == "%" or derived.other_form(field, text):
        return True
    if si:
        return units.per_mass(text, si) is not None
    if kind == "properties":
        return any(units.per_mass(text, unit) for unit in UNITS.values())
    return units.per_mass(text, "s") is not None  # a log's clock


def position_in(heading: str) -> float | None:
    """Return the position [m] that a sensor's heading states, as in T_40mm."""
    match = _POSITION.search(heading[:200])
    if not match:
        return None
    return units.quantity(f"{match[1]} {match[2].lower()}", "m", heading)


def recognise(heading: str, kind: str) -> Heading | None:
    """Return the field that a heading names, and the unit that it states."""
    heading = scales.split(heading[:200])[0] if kind == "properties" else heading[:200]
    heading = unicodedata.normalize("NFKC", heading)
    if kind == "properties":
        return _of_properties(heading)
    if _POSITION.search(heading):
        unplaced = _POSITION.sub(" ", heading, count=1).strip()
        if sensor := _ANY_SENSOR.fullmatch(unplaced):
            unit = sensor[1].strip("[]() ")
            if not unit or units.conversion(unit, "K"):
                return Heading(WALL, unit)
        found = _by_name(unplaced, kind)
        if found and found.field in SECTIONS:
            return found
    return _by_name(heading, kind)


def _of_properties(heading: str) -> Heading | None:
    heading = re.sub(r"(?<=[^\W\d])(''|\u2032\u2032)", "_g", heading)  # German tables prime the phases
    heading = re.sub(r"(?<=[^\W\d])['\u2032](?!\w)", "_f", heading)
    bare, phase = phases.split(heading)
    as_it_stands = _by_name(heading, "properties")
    if as_it_stands and as_it_stands.field == "vapor_pressure" and "," not in as_it_stands.unit:
        return as_it_stands  # not the pressure of the vapor
    found = _by_name(bare, "properties") or as_it_stands
    if found is None:
        return Heading(COMPOSITION, "") if _COMPOSITION.search(heading) else None
    if phase == phases.GAS and found.field == "liquid_enthalpy":
        return Heading("vapor_enthalpy", found.unit)
    if phase == phases.GAS and found.field.startswith("liquid_"):
        name, uncertainty, _ = found.field.partition("_uncertainty")
        return Heading(OF_THE_VAPOR[name] + uncertainty, found.unit) if name in OF_THE_VAPOR else None
    return found


def states_a_liquid(heading: str) -> bool:
    """Tell whether a heading says itself that its property is the liquid's, as rho_l does."""
    _, phase = phases.split(heading)
    return phase == phases.LIQUID or bool(
        re.search(r"^[^\W_]+[\s_]?[lf](?![^\W_])", split_unit(heading)[0], re.IGNORECASE)
    )


def _by_name(heading: str, kind: str) -> Heading | None:
    for pattern, key in _patterns(kind):
        match = pattern.fullmatch(heading)
        if not match:
            continue
        rest = re.sub(r"^[\s_,:/]*(in[\s_]+)?", "", match[1], flags=re.I)
        if not rest:
            return Heading(key, "")
        if FIELDS[kind][key].unit is None:
            continue
        if rest[0] + rest[-1] in ("[]", "()"):
            return Heading(key, rest[1:-1].strip())
        if is_unit_of(rest, key, kind):
            return Heading(key, rest)
        if kind == "properties" and (symbol := _by_name(rest, kind)) and symbol.field == key:
            return symbol  # as in Density rho, kg/m3
    return None
