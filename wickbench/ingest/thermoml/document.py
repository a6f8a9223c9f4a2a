"""Reading the pure-compound points of one ThermoML document."""

import hashlib
import re
from math import isfinite
from typing import Any, NamedTuple

from lxml import etree

from wickbench.correlations.inputs import ATMOSPHERE, GAS_CONSTANT
from wickbench.ingest.records import Compound, Dataset, Point
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import LOW_PRESSURE, PAPER_TERMS

_PARSER = etree.XMLParser(
    resolve_entities=False, no_network=True, remove_blank_text=True, remove_comments=True, collect_ids=False
)
_DERIVED = re.compile(r"chrom[ao]tograph|\bGC\b|deriv|calculat|estimat", re.IGNORECASE)
# Effusion gives a pressure by its working equation, like any other instrument.
_DIRECT = re.compile("knudsen", re.IGNORECASE)


class _Reading(NamedTuple):
    of_liquid: str
    of_gas: str | None = None
    factor: float = 1.0
    molar_mass_power: int = 0
    reciprocal: bool = False


_BOILING = _Reading("vapor_pressure")
_DENSITY = _Reading("liquid_density", "vapor_density")
_HEAT_CAPACITY = _Reading("liquid_heat_capacity", molar_mass_power=-1)
_READINGS = {
    "Vapor or sublimation pressure, kPa": _Reading("vapor_pressure", factor=1e3),
    "Boiling temperature at pressure P, K": _BOILING,
    "Normal boiling temperature, K": _BOILING,
    "Molar enthalpy of vaporization or sublimation, kJ/mol": _Reading("latent_heat", None, 1e3, -1),
    "Mass density, kg/m3": _DENSITY,
    "Specific volume, m3/kg": _DENSITY._replace(reciprocal=True),
    "Amount density, mol/m3": _DENSITY._replace(molar_mass_power=1),
    "Molar volume, m3/mol": _DENSITY._replace(molar_mass_power=1, reciprocal=True),
    "Surface tension liquid-gas, N/m": _Reading("surface_tension"),
    "Viscosity, Pa*s": _Reading("liquid_viscosity", "vapor_viscosity"),
    "Thermal conductivity, W/m/K": _Reading("liquid_conductivity"),
    "Molar heat capacity at constant pressure, J/K/mol": _HEAT_CAPACITY,
    "Molar heat capacity at saturation pressure, J/K/mol": _HEAT_CAPACITY,
    "Specific heat capacity at constant pressure, J/K/kg": _Reading("liquid_heat_capacity"),
}


class _LeftOut(Exception):
    """The value is none that Wickbench keeps; the message says why."""


def _text(element: Any, *path: str) -> str:
    """The text of the first descendant along these tags, in any namespace."""
    for tag in path:
        if (element := next(element.iter("{*}" + tag), None)) is None:
            return ""
    return str(element.text or "").strip()


def _number(element: Any, tag: str) -> float | None:
    text = _text(element, tag)
    try:
        if text and not isfinite(float(text)):
            raise ValueError
        return float(text) if text else None
    except ValueError:
        raise WickbenchError(f"line {element.sourceline}: {tag} is {text[:40]!r}, not a number") from None


def _compound_key(element: Any) -> str:
    return _text(element, "nOrgNum") or _text(element, "nCompIndex") or _text(element, "nCASRNum")


def _compound(element: Any) -> Compound:
    cas = re.sub(r"^(\d+)(\d\d)(\d)$", r"\1-\2-\3", _text(element, "nCASRNum"))
    name = _text(element, "sCommonName") or _text(element, "sIUPACName")
    return Compound(name, cas, _text(element, "sStandardInChIKey"), _text(element, "sStandardInChI"))


def _condition_name(element: Any, tag: str) -> str:
    return str(element.findtext(".//{*}" + tag + "/*", "")).strip()


def _uncertainty(entry: Any) -> float | None:
    """Expanded; a standard uncertainty is doubled."""
    for tag, coverage in (
        ("nCombExpandUncertValue", 1),
        ("nExpandUncertValue", 1),
        ("nCombStdUncertValue", 2),
        ("nStdUncertValue", 2),
    ):
        if (value := _number(entry, tag)) is not None:
            return coverage * value
    return None


def _template(compound: Compound, declaration: Any, phases: set[str]) -> tuple[_Reading, Point]:
    """What all the values of one property in one block share."""
    name, phase = _text(declaration, "ePropName"), _text(declaration, "ePropPhase").lower()
    if (reading := _READINGS.get(name)) is None:
        raise _LeftOut(
            "kinematic viscosity" if name.startswith("Kinematic") else "not one of the nine properties"
        )
    if not _text(declaration, "ePresentation").startswith("Direct"):
        raise _LeftOut("a ratio or a difference")
    if any(re.search("crystal|glass", other) for other in (phase, *phases)):
        raise _LeftOut("solid or liquid crystal")
    phase = phase.partition(" (")[0]
    saturated = "gas" in phases and any(other.endswith("liquid") for other in phases)
    of_liquid = phase.endswith("liquid") or (
        saturated and reading.of_liquid in ("vapor_pressure", "latent_heat")
    )
    property = reading.of_liquid if of_liquid else reading.of_gas
    if property is None or (property == "vapor_density" and not saturated):
        raise _LeftOut("gas or supercritical fluid")
    method = _text(declaration, "eMethodName") or _text(declaration, "sMethodName")
    predicted = next(declaration.iter("{*}Prediction"), None) is not None
    evidence = (
        "calculated" if predicted or (_DERIVED.search(method) and not _DIRECT.search(method)) else "measured"
    )
    point = Point(compound, property, 0, 0, evidence, "", 0, name, reading.molar_mass_power)
    return reading, point._replace(phase=phase, saturated=saturated, method=method or None)


def _is_dilute(conditions: dict[str, Any], kelvin: float, molar_mass: float | None) -> bool:
    """By the pressure or, where a density is given instead, by that of an ideal gas."""
    if conditions.get("Pressure, kPa") is not None:
        return bool(conditions["Pressure, kPa"] * 1e3 <= LOW_PRESSURE)
    amount = conditions.get("Amount density, mol/m3")
    if amount is None and molar_mass and conditions.get("Mass density, kg/m3"):
        amount = conditions["Mass density, kg/m3"] / molar_mass
    return amount is not None and bool(amount * GAS_CONSTANT * kelvin <= LOW_PRESSURE)


def _molar_mass(formula: str) -> float | None:
    from chemicals import elements

    try:
        return float(elements.molecular_weight(elements.simple_formula_parser(formula))) / 1e3
    except ValueError:
        return None


def _point(reading: _Reading, template: Point, entry: Any, conditions: dict[str, Any], formula: str) -> Point:
    original = _number(entry, "nPropValue")
    if original is None or original <= 0:
        raise _LeftOut("no positive value")
    kelvin, kilopascal = conditions.get("Temperature, K"), conditions.get("Pressure, kPa")
    pressure = None if kilopascal is None else kilopascal * 1e3
    value: float | None
    if reading is _BOILING:  # its uncertainty is a temperature's, so the pressure has none
        pressure = ATMOSPHERE if template.original_unit.startswith("Normal") else pressure
        kelvin, value, uncertainty = original, pressure, None
    else:
        value = 1 / original if reading.reciprocal else original * reading.factor
        stated = _uncertainty(entry)
        uncertainty = None if stated is None else stated * value / original
    if not kelvin or not value or min(kelvin, value) < 0:
        raise _LeftOut("no temperature or pressure")
    if template.property == "vapor_viscosity" and not _is_dilute(conditions, kelvin, _molar_mass(formula)):
        raise _LeftOut("dense-gas viscosity")
    return template._replace(
        temperature_K=kelvin,
        value=value,
        original_value=original,
        uncertainty=uncertainty,
        pressure_Pa=pressure,
    )


def _read_block(block: Any, position: int, compound: Any, dataset: Dataset) -> None:
    phases = {_text(phase, "ePhase").lower() for phase in block.iterchildren("{*}PhaseID")}
    templates, refused = {}, {}
    for declaration in block.iterchildren("{*}Property"):
        try:
            templates[_text(declaration, "nPropNumber")] = _template(_compound(compound), declaration, phases)
        except _LeftOut as reason:
            refused[_text(declaration, "nPropNumber")] = str(reason)
    fixed = {
        _condition_name(constraint, "ConstraintType"): _number(constraint, "nConstraintValue")
        for constraint in block.iterchildren("{*}Constraint")
    }
    variables = {
        _text(variable, "nVarNumber"): _condition_name(variable, "VariableType")
        for variable in block.iterchildren("{*}Variable")
    }
    formula = _text(compound, "sFormulaMolec")
    for row_number, row in enumerate(block.iterchildren("{*}NumValues"), 1):
        conditions = dict(fixed)
        for entry in row.iterchildren("{*}VariableValue") if templates else ():
            conditions[variables.get(_text(entry, "nVarNumber"), "")] = _number(entry, "nVarValue")
        for entry in row.iterchildren("{*}PropertyValue"):
            if (number := _text(entry, "nPropNumber")) not in templates:
                dataset.left_out[refused.get(number, "undeclared property")] += 1
                continue
            try:
                point = _point(*templates[number], entry, conditions, formula)
                dataset.points.append(
                    point._replace(locator=f"block {position} property {number} row {row_number}")
                )
            except _LeftOut as reason:
                dataset.left_out[str(reason)] += 1


def _cited(name: str, citation: Any) -> Dataset:
    authors = "; ".join(
        re.sub(r"\[.*", "", author.text or "") for author in citation.iterchildren("{*}sAuthor")
    )
    place = ", ".join(filter(None, (_text(citation, tag) for tag in ("sPubName", "sVol", "sPage"))))
    text = f"{authors} ({_text(citation, 'yrPubYr')}). {_text(citation, 'sTitle')}. {place}"
    source = _text(citation, "sDOI") or "no-doi:" + hashlib.sha256(text.encode()).hexdigest()[:12]
    return Dataset(name, source, text, PAPER_TERMS)


def read(name: str, content: bytes) -> Dataset:
    """The points of one document, with a count of the values left out by reason."""
    try:
        root = etree.fromstring(content.lstrip(b" \t\r\n"), _PARSER)
    except etree.XMLSyntaxError as error:
        raise WickbenchError(f"not well-formed XML: {error.msg}") from None
    if next(root.iter(etree.Entity), None) is not None:
        raise WickbenchError("it uses XML entities, which are never resolved")
    citation = next(root.iterchildren("{*}Citation"), None)
    if etree.QName(root).localname != "DataReport" or citation is None:
        raise WickbenchError("not ThermoML: there is no DataReport with a Citation")
    dataset = _cited(name, citation)
    compounds = {_compound_key(compound): compound for compound in root.iterchildren("{*}Compound")}
    for position, block in enumerate(root.iterchildren("{*}PureOrMixtureData"), 1):
        components = list(block.iterchildren("{*}Component"))
        if len(components) != 1:
            dataset.left_out["mixture"] += sum(1 for _ in block.iter("{*}PropertyValue"))
        elif (compound := compounds.get(_compound_key(components[0]))) is None:
            raise WickbenchError(f"block {position} names a compound that the file does not declare")
        else:
            _read_block(block, position, compound, dataset)
    return dataset
