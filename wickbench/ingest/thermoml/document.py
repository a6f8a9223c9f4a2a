"""Reading the pure-compound points of one ThermoML document."""

import hashlib
import re
from math import isfinite, nan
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
    "Molar enthalpy of vaporization or sublimation, kJ/mol": _Reading(
        "latent_heat", factor=1e3, molar_mass_power=-1
    ),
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


def _text(element: Any, tag: str) -> str:
    """Return the text of the first descendant with this tag, in any namespace."""
    found = next(element.iter("{*}" + tag), None)
    if found is None:
        return ""
    return str(found.text or "").strip()


def _number(element: Any, tag: str) -> float | None:
    text = _text(element, tag)
    if not text:
        return None
    try:
        number = float(text)
    except ValueError:
        number = nan
    if not isfinite(number):
        raise WickbenchError(f"line {element.sourceline}: {tag} is {text[:40]!r}, not a number")
    return number


def _compound_key(element: Any) -> str:
    return _text(element, "nOrgNum") or _text(element, "nCompIndex") or _text(element, "nCASRNum")


def _compound(element: Any) -> Compound:
    cas = re.sub(r"^(\d+)(\d\d)(\d)$", r"\1-\2-\3", _text(element, "nCASRNum"))
    name = _text(element, "sCommonName") or _text(element, "sIUPACName")
    return Compound(name, cas, _text(element, "sStandardInChIKey"), _text(element, "sStandardInChI"))


def _condition_name(element: Any, tag: str) -> str:
    return str(element.findtext(".//{*}" + tag + "/*", "")).strip()


def _uncertainty(entry: Any) -> float | None:
    """Return the expanded uncertainty. A standard one is doubled."""
    for tag, coverage in (
        ("nCombExpandUncertValue", 1),
        ("nExpandUncertValue", 1),
        ("nCombStdUncertValue", 2),
        ("nStdUncertValue", 2),
    ):
        value = _number(entry, tag)
        if value is not None:
            return coverage * value
    return None


def _evidence(declaration: Any, method: str) -> str:
    is_predicted = next(declaration.iter("{*}Prediction"), None) is not None
    is_derived = _DERIVED.search(method) and not _DIRECT.search(method)
    return "calculated" if is_predicted or is_derived else "measured"


def _template(compound: Compound, declaration: Any, phases: set[str]) -> tuple[_Reading, Point]:
    """Return how to read one property of one block, and a point with all that its values share."""
    name = _text(declaration, "ePropName")
    phase = _text(declaration, "ePropPhase").lower()
    if name.startswith("Kinematic"):
        raise _LeftOut("kinematic viscosity")
    if name not in _READINGS:
        raise _LeftOut("not one of the nine properties")
    if not _text(declaration, "ePresentation").startswith("Direct"):
        raise _LeftOut("a ratio or a difference")
    if any(re.search("crystal|glass", other) for other in (phase, *phases)):
        raise _LeftOut("solid or liquid crystal")
    reading = _READINGS[name]
    phase = phase.partition(" (")[0]
    saturated = "gas" in phases and any(other.endswith("liquid") for other in phases)
    is_of_both_phases = saturated and reading.of_liquid in ("vapor_pressure", "latent_heat")
    property = reading.of_liquid if phase.endswith("liquid") or is_of_both_phases else reading.of_gas
    if property is None or (property == "vapor_density" and not saturated):
        raise _LeftOut("gas or supercritical fluid")
    method = _text(declaration, "eMethodName") or _text(declaration, "sMethodName")
    return reading, Point(
        compound,
        property,
        temperature_K=nan,
        value=nan,
        evidence=_evidence(declaration, method),
        locator="",
        original_value=nan,
        original_unit=name,
        molar_mass_power=reading.molar_mass_power,
        phase=phase,
        saturated=saturated,
        method=method or None,
    )


def _is_dilute(conditions: dict[str, Any], kelvin: float, molar_mass: float | None) -> bool:
    """Judge by the pressure or, where a density is given instead, by that of an ideal gas."""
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
    kelvin = conditions.get("Temperature, K")
    kilopascal = conditions.get("Pressure, kPa")
    pressure = None if kilopascal is None else kilopascal * 1e3
    uncertainty = None
    if reading is _BOILING:  # its uncertainty is a temperature's, so the pressure has none
        if template.original_unit.startswith("Normal"):
            pressure = ATMOSPHERE
        kelvin = original
        value = pressure
    else:
        value = 1 / original if reading.reciprocal else original * reading.factor
        stated = _uncertainty(entry)
        if stated is not None:
            uncertainty = stated * value / original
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
    """Add one pure compound's block of values to the dataset."""
    phases = {_text(phase, "ePhase").lower() for phase in block.iterchildren("{*}PhaseID")}
    templates = {}
    refusals = {}
    for declaration in block.iterchildren("{*}Property"):
        number = _text(declaration, "nPropNumber")
        try:
            templates[number] = _template(_compound(compound), declaration, phases)
        except _LeftOut as reason:
            refusals[number] = str(reason)
    fixed_conditions = {
        _condition_name(constraint, "ConstraintType"): _number(constraint, "nConstraintValue")
        for constraint in block.iterchildren("{*}Constraint")
    }
    variable_names = {
        _text(variable, "nVarNumber"): _condition_name(variable, "VariableType")
        for variable in block.iterchildren("{*}Variable")
    }
    formula = _text(compound, "sFormulaMolec")
    for row_number, row in enumerate(block.iterchildren("{*}NumValues"), 1):
        conditions = dict(fixed_conditions)
        if templates:  # otherwise the values are only counted
            for entry in row.iterchildren("{*}VariableValue"):
                name = variable_names.get(_text(entry, "nVarNumber"), "")
                conditions[name] = _number(entry, "nVarValue")
        for entry in row.iterchildren("{*}PropertyValue"):
            number = _text(entry, "nPropNumber")
            if number not in templates:
                dataset.left_out[refusals.get(number, "undeclared property")] += 1
                continue
            reading, template = templates[number]
            try:
                point = _point(reading, template, entry, conditions, formula)
            except _LeftOut as reason:
                dataset.left_out[str(reason)] += 1
                continue
            locator = f"block {position} property {number} row {row_number}"
            dataset.points.append(point._replace(locator=locator))


def _empty_dataset(name: str, citation: Any) -> Dataset:
    authors = [re.sub(r"\[.*", "", author.text or "") for author in citation.iterchildren("{*}sAuthor")]
    journal = [_text(citation, tag) for tag in ("sPubName", "sVol", "sPage")]
    year = _text(citation, "yrPubYr")
    text = f"{'; '.join(authors)} ({year}). {_text(citation, 'sTitle')}. {', '.join(filter(None, journal))}"
    source = _text(citation, "sDOI") or "no-doi:" + hashlib.sha256(text.encode()).hexdigest()[:12]
    return Dataset(name, source, text, PAPER_TERMS)


def read(name: str, content: bytes) -> Dataset:
    """Return the points of one document, with a count of the values left out by reason."""
    try:
        root = etree.fromstring(content.lstrip(b" \t\r\n"), _PARSER)
    except etree.XMLSyntaxError as error:
        if "XML_PARSE_HUGE" in error.msg or "huge" in error.msg:
            limits = "XML is read to a depth of 256 elements, and with texts of up to 10 MB"
            raise WickbenchError(f"line {error.lineno} is beyond a limit: {limits}") from None
        raise WickbenchError(f"not well-formed XML: {error.msg}") from None
    if next(root.iter(etree.Entity), None) is not None:
        raise WickbenchError("it uses XML entities, which are never resolved")
    citation = next(root.iterchildren("{*}Citation"), None)
    if etree.QName(root).localname != "DataReport" or citation is None:
        raise WickbenchError("not ThermoML: there is no DataReport with a Citation")
    dataset = _empty_dataset(name, citation)
    compounds = {_compound_key(compound): compound for compound in root.iterchildren("{*}Compound")}
    for position, block in enumerate(root.iterchildren("{*}PureOrMixtureData"), 1):
        components = list(block.iterchildren("{*}Component"))
        if len(components) != 1:
            dataset.left_out["mixture"] += sum(1 for _ in block.iter("{*}PropertyValue"))
            continue
        key = _compound_key(components[0])
        if key not in compounds:
            raise WickbenchError(f"block {position} names a compound that the file does not declare")
        _read_block(block, position, compounds[key], dataset)
    return dataset
