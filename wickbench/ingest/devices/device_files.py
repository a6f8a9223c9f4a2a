"""Reading a device file, and refusing impossible geometry by the name of its field."""

import json
import tomllib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields, replace
from math import isnan, nan, pi
from typing import Any

from wickbench.db import data
from wickbench.heatpipes import wicks
from wickbench.heatpipes.device import Device, Loop
from wickbench.ingest.files import File, decode
from wickbench.support import units
from wickbench.support.errors import WickbenchError, require_choice

_LENGTHS = ("diameter", "thickness", "length", "opening", "width", "layers", "pore_radius")
MAX_BYTES = 2**18
SECTIONS = ("evaporator", "adiabatic", "condenser")
_MATERIALS = {
    row["material"]: float(row["conductivity_W_per_m_K"]) for row in data.table("coulson2018_table3_1")
}


# Given a field and its relative tolerance, the factor to apply to it.
Vary = Callable[[str, float], float]
Material = tuple[str, float]  # its name, if it has one, and its conductivity


class _Table:
    """One table of the file. It remembers what was asked of it, so that a misspelt field is not ignored."""

    def __init__(self, prefix: str, content: Any, vary: Vary) -> None:
        if not isinstance(content, dict):
            raise WickbenchError(f"{prefix.rstrip('.')} must be a table")
        self.prefix, self.content, self.vary = prefix, content, vary
        self.asked: list[str] = []

    def get(self, name: str, default: Any = None) -> Any:
        self.asked.append(name)
        if name not in self.content and default is None:
            raise WickbenchError(f"{self.prefix}{name} is missing")
        return self.content.get(name, default)

    def quantity(
        self, name: str, unit: str = "m", default: float | None = None, *, zero: bool = False
    ) -> float:
        given = self.get(name, default)
        if name not in self.content:
            return float(given)
        value = units.quantity(str(given), unit, self.prefix + name)
        if value < 0 or (value == 0 and not zero):
            raise WickbenchError(f"{self.prefix}{name} must be above zero, not {given}")
        tolerance = units.tolerance(str(given), unit, self.prefix + name)
        return value * self.vary(self.prefix + name, tolerance)

    def choice(self, name: str, choices: tuple[str, ...], default: str | None = None) -> str:
        value = str(self.get(name, default)).lower()
        require_choice(self.prefix + name, value, choices)
        return value

    def material(self, name: str, default: Material | None = None) -> Material:
        """Given by its name, or by its conductivity."""
        given = self.get(name, default)
        if default and name not in self.content:
            return default
        if str(given)[:1].isdigit():
            return "", self.quantity(name, "W/(m*K)")
        chosen = self.choice(name, (*_MATERIALS, "aluminum")).replace("aluminum", "aluminium")
        return chosen, _MATERIALS[chosen]

    def finish(self) -> None:
        for name in self.content:
            require_choice(
                f"field in [{self.prefix.rstrip('.') or 'the top'}]", name, dict.fromkeys(self.asked)
            )


def _porosity(table: _Table, default: float | None = None) -> float:
    if (porosity := table.quantity("porosity", "", default)) >= 1:
        raise WickbenchError("wick.porosity must be below 1")
    return porosity


def _wick(table: _Table, inner_radius: float, of_wall: Material) -> wicks.Wick:
    kind = table.choice("type", ("screen", "sintered", "felt", "grooves"))
    if kind == "screen":
        sizes = table.quantity("wire_diameter"), table.quantity("opening"), table.quantity("layers", "", nan)
        wick = wicks.screen(*sizes, _porosity(table, nan), table.quantity("crimping", "", 1.05))
    elif kind == "sintered":
        wick = wicks.sintered(table.quantity("particle_diameter"), _porosity(table))
    elif kind == "felt":
        wick = wicks.felt(table.quantity("fiber_diameter"), _porosity(table))
    else:
        width, depth, count = (
            table.quantity("groove_width"),
            table.quantity("thickness"),
            table.quantity("grooves", ""),
        )
        if not count * width < 2 * pi * (inner_radius - depth):
            raise WickbenchError(
                "wick.grooves of this wick.groove_width and wick.thickness do not fit the bore"
            )
        wick = wicks.grooves(width, depth, count, inner_radius)
    if wick.porosity <= 0:
        raise WickbenchError("wick.crimping leaves the screen no pores")
    material = table.material("material", of_wall)
    # A loop's wick has its size under [loop].
    needs_thickness = isnan(wick.thickness) and not isnan(inner_radius)
    return replace(
        wick,
        thickness=table.quantity("thickness", "m", None if needs_thickness else wick.thickness),
        pore_radius=table.quantity("pore_radius", "m", wick.pore_radius),
        permeability=table.quantity("permeability", "m**2", wick.permeability),
        conductivity_model=table.choice(
            "conductivity_model", wicks.CONDUCTIVITY_MODELS, wick.conductivity_model
        ),
        solid_conductivity=material[1],
        material=material[0],
    )


def _with_envelope(device: Device, table: _Table) -> Device:
    shape = table.choice("shape", ("cylindrical", "triangular"), "cylindrical")
    size = "height" if shape == "triangular" else "outer_diameter"
    names = (size, "wall_thickness", *(f"{section}_length" for section in SECTIONS))
    sizes: dict[str, Any] = {name: table.quantity(name, zero=name == "adiabatic_length") for name in names}
    material = table.material("material")
    walls = [table.material(f"{section}_material", material) for section in SECTIONS]
    sizes["wall_materials"], sizes["wall_conductivity"] = zip(*walls, strict=True)
    device = replace(device, shape=shape, bend_radius=table.quantity("bend_radius", "m", nan), **sizes)
    if device.inner_radius <= 0:
        raise WickbenchError(f"envelope.wall_thickness leaves no bore in this envelope.{size}")
    if device.bend_radius < device.outer_diameter / 2:
        raise WickbenchError("envelope.bend_radius is less than the pipe's own radius")
    return device


def build(definition: dict[str, Any], vary: Vary = lambda field, tolerance: 1.0) -> Device:
    top = _Table("", definition, vary)
    tables = [top]

    def table(name: str, default: Any = None) -> _Table:
        tables.append(_Table(f"{name}.", top.get(name, default), vary))
        return tables[-1]

    device = Device(str(top.get("name")), str(top.get("fluid")), "loop", wicks.Wick("none"))
    if not device.name.strip() or min(device.name) < " ":
        raise WickbenchError("name is empty, or is not one line of text")
    if "loop" in definition:
        sizes = table("loop")
        loop = Loop(*(sizes.quantity(field.name) for field in fields(Loop)))
        if loop.wick_inner_diameter >= loop.wick_outer_diameter:
            raise WickbenchError("loop.wick_inner_diameter must be below loop.wick_outer_diameter")
        device = replace(device, loop=loop)
    else:
        device = _with_envelope(device, table("envelope"))
    if device.shape == "triangular":  # its corners are its wick
        radius = device.inner_radius
        device = replace(device, wick=wicks.Wick("corners", pore_radius=radius, surface_pore_radius=radius))
    else:
        of_wall = device.wall_materials[0], device.wall_conductivity[0]
        device = replace(device, wick=_wick(table("wick"), device.inner_radius, of_wall))
        if device.vapor_radius <= 0:
            raise WickbenchError("wick.thickness leaves no room for the vapor")
    cooling, inferred = table("cooling", {}), top.get("inferred", [])
    if not isinstance(inferred, list):
        raise WickbenchError("inferred must be a list of field names")
    top.quantity("charge", "kg", nan)  # checked and stored; no model uses it
    device = replace(
        device,
        nucleation_radius=top.quantity("nucleation_radius", "m", nan),
        cooling_conductance=cooling.quantity("conductance", "W/K", nan),
        sink_temperature=cooling.quantity("sink_temperature", "K", nan),
        inferred=tuple(map(str, inferred)),
    )
    for each in tables:
        each.finish()
    return device


def complete(definitions: dict[str, dict[str, Any]]) -> dict[str, Device]:
    """Those that can be modelled: a thesis may describe a pipe only in part."""
    built = {}
    for name, definition in definitions.items():
        with suppress(WickbenchError):
            built[name] = build(definition)
    return built


def _stated(definition: dict[str, Any]) -> dict[str, float]:
    """Every quantity in the file, with its relative tolerance."""
    found: dict[str, float] = {}

    def record(field: str, tolerance: float) -> float:
        found[field] = tolerance
        return 1.0

    build(definition, record)
    return found


def tolerances(definition: dict[str, Any]) -> dict[str, float]:
    """Relative, for each field that states one."""
    return {field: tolerance for field, tolerance in _stated(definition).items() if tolerance}


def dimensions(definition: dict[str, Any]) -> list[str]:
    return [field for field in _stated(definition) if field.endswith(_LENGTHS)]


def read(file: File) -> dict[str, Any]:
    """The checked definition in a device file."""
    text, doubts = decode(file.name, file.read(MAX_BYTES))
    if doubts:
        raise WickbenchError(f"{file.name}: the encoding is not marked; save the file as UTF-8")
    try:
        definition = tomllib.loads(text)
        build(definition)
        json.dumps(definition)
    except RecursionError:
        raise WickbenchError(f"{file.name}: nested too deeply") from None
    except TypeError:
        raise WickbenchError(f"{file.name}: a date stands where text belongs; put it in quotes") from None
    except ArithmeticError:
        raise WickbenchError(f"{file.name}: a size is too large or too small to work with") from None
    except (ValueError, WickbenchError) as error:
        raise WickbenchError(f"{file.name}: {error}") from None
    return definition
