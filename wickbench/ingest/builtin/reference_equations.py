"""Sampling CoolProp's equations. Its estimated transport models are a source apart, and score nothing."""

import re
from collections.abc import Iterator
from importlib.metadata import version
from itertools import chain, zip_longest
from math import isfinite
from typing import Any

import numpy as np

from wickbench.correlations import coolprop
from wickbench.ingest.builtin.handbooks import table_point
from wickbench.ingest.records import Compound, Dataset, Point
from wickbench.support import workers
from wickbench.support.glossary import ESTIMATED_MODELS, PROPERTIES

SAMPLES = 30


def _transport_model(description: dict[str, Any], property: str) -> dict[str, Any] | None:
    model = description.get("TRANSPORT", {}).get(property.rpartition("_")[2])
    if isinstance(model, list):  # CoolProp uses the first
        return dict(model[0])
    return model and dict(model)


def _model_key(description: dict[str, Any], property: str) -> str | None:
    """Return CoolProp's key of the publication behind a property."""
    if property.endswith(("viscosity", "conductivity")):
        return (_transport_model(description, property) or {}).get("BibTeX")
    if property == "surface_tension":
        return description["ANCILLARIES"].get("surface_tension", {}).get("BibTeX") or None
    return str(description["EOS"][0]["BibTeX_EOS"])


def _is_estimate(description: dict[str, Any], property: str) -> bool:
    """Estimated transport models (ECS, Chung, rho-sr) carry a type; fitted ones do not."""
    return "type" in (_transport_model(description, property) or {})


def _compound(inchikey: str, name: str, info: dict[str, Any]) -> Compound:
    if inchikey in coolprop.SPIN_ISOMERS:
        return Compound(name.lower(), inchikey=inchikey)
    # CoolProp writes R152A for R152a.
    label = re.sub(r"(?<=\d)[A-Z]+$", lambda suffix: suffix[0].lower(), name).replace("ydz", "yd(Z)")
    return Compound(label, info["CAS"], inchikey, info["INCHI_STRING"])


def _points(inchikey: str, name: str) -> Iterator[Point]:
    description = coolprop.description(name)
    compound = _compound(inchikey, name, description["INFO"])
    coldest = coolprop.constant(name, "Ttriple") + 0.01
    hottest = 0.98 * coolprop.constant(name, "Tcrit")
    kelvin = np.linspace(coldest, hottest, SAMPLES).round(2)
    for property in PROPERTIES:
        evidence = "calculated" if _is_estimate(description, property) else "reference"
        method = _model_key(description, property)
        for temperature, value in zip(kelvin, coolprop.evaluate(name, property, kelvin), strict=True):
            if isfinite(value):
                point = table_point(compound, property, temperature, value, name)
                yield point._replace(evidence=evidence, method=method)


def _share_of_points(start: int, step: int) -> list[list[Point]]:
    """Return the points of every so many fluids, fluid by fluid."""
    fluids = list(coolprop.names_by_inchikey().items())
    return [list(_points(inchikey, name)) for inchikey, name in fluids[start::step]]


def _all_points() -> Iterator[Point]:
    """The workers sample, since they load CoolProp in any case and this process need not."""
    jobs = [(start, workers.count()) for start in range(workers.count())]
    shares = workers.run_all(_share_of_points, jobs, "Sampling reference equations")
    for in_turn in zip_longest(*shares, fillvalue=[]):
        yield from chain.from_iterable(in_turn)


def datasets() -> list[Dataset]:
    source = f"CoolProp {version('CoolProp')}"
    citation = f"Bell, Wronski, Quoilin and Lemort (2014). Ind. Eng. Chem. Res. 53, 2498; {source}"
    terms = "MIT licence; sampled from the installed CoolProp"
    reference = Dataset("Reference equations", source, citation, terms)
    spin_isomers = Dataset("Reference equations of spin isomers", source, citation, terms)
    estimates = Dataset("Estimated transport models", f"{source}, {ESTIMATED_MODELS}", citation, terms)
    for point in _all_points():
        if point.evidence == "calculated":
            estimates.points.append(point)
        elif point.compound.inchikey in coolprop.SPIN_ISOMERS:
            spin_isomers.points.append(point)
        else:
            reference.points.append(point)
    return [reference, spin_isomers, estimates]


def aliases() -> dict[str, tuple[str, str]]:
    """Return CoolProp's name and CAS number of each of its fluids, by InChIKey."""
    names = coolprop.names_by_inchikey()
    return {inchikey: (name, coolprop.cas_number(name)) for inchikey, name in names.items()}


def constants() -> dict[str, dict[str, float]]:
    """Return the constants of each fluid's equation of state, by InChIKey."""
    return {inchikey: coolprop.constants(name) for inchikey, name in coolprop.names_by_inchikey().items()}
