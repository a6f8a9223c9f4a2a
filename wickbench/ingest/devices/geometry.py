"""Building a device from its file, and refusing impossible geometry by the name of its field."""

from collections.abc import Mapping
from dataclasses import fields, replace
from math import isnan, nan, pi
from typing import Any, NamedTuple

from wickbench.heatpipes import wicks
from wickbench.heatpipes.device import Device, Loop
from wickbench.ingest.devices import schema
from wickbench.support.errors import WickbenchError

SECTIONS = ("evaporator", "adiabatic", "condenser")
_DIMENSIONS = ("diameter", "thickness", "length", "opening", "width", "layers", "pore_radius")

Sizes = dict[str, float]  # in SI, by the full name of the field


class _Material(NamedTuple):
    name: str  # empty where only the conductivity is given
    conductivity: float


def _material(given: str | schema.Quantity | None, field: str, sizes: Sizes, default: _Material) -> _Material:
    if given is None:
        return default
    if isinstance(given, str):
        return _Material(given, schema.CONDUCTIVITIES[given])
    return _Material("", sizes[field])


def _with_envelope(device: Device, envelope: schema.Envelope, sizes: Sizes) -> Device:
    usual_wall = _material(envelope.material, "envelope.material", sizes, _Material("", nan))
    evaporator, adiabatic, condenser = (
        _material(getattr(envelope, f"{section}_material"), f"envelope.{section}_material", sizes, usual_wall)
        for section in SECTIONS
    )
    device = replace(
        device,
        shape=envelope.shape.lower(),
        outer_diameter=sizes.get("envelope.outer_diameter", nan),
        height=sizes.get("envelope.height", nan),
        wall_thickness=sizes["envelope.wall_thickness"],
        evaporator_length=sizes["envelope.evaporator_length"],
        adiabatic_length=sizes["envelope.adiabatic_length"],
        condenser_length=sizes["envelope.condenser_length"],
        bend_radius=sizes.get("envelope.bend_radius", nan),
        wall_materials=(evaporator.name, adiabatic.name, condenser.name),
        wall_conductivity=(evaporator.conductivity, adiabatic.conductivity, condenser.conductivity),
    )
    if device.inner_radius <= 0:
        size = "height" if device.shape == "triangular" else "outer_diameter"
        raise WickbenchError(f"envelope.wall_thickness leaves no bore in this envelope.{size}")
    if device.bend_radius < device.outer_diameter / 2:
        raise WickbenchError("envelope.bend_radius is less than the pipe's own radius")
    return device


def _loop(sizes: Sizes) -> Loop:
    loop = Loop(**{field.name: sizes[f"loop.{field.name}"] for field in fields(Loop)})
    if loop.wick_inner_diameter >= loop.wick_outer_diameter:
        raise WickbenchError("loop.wick_inner_diameter must be below loop.wick_outer_diameter")
    return loop


def _estimated_wick(table: schema.Wick, sizes: Sizes, inner_radius: float) -> wicks.Wick:
    """Return the wick that the relations of its type give."""
    porosity = sizes.get("wick.porosity", nan)
    if porosity >= 1:
        raise WickbenchError("wick.porosity must be below 1")
    if isinstance(table, schema.Sintered):
        return wicks.sintered(sizes["wick.particle_diameter"], porosity)
    if isinstance(table, schema.Felt):
        return wicks.felt(sizes["wick.fiber_diameter"], porosity)
    if isinstance(table, schema.Screen):
        layers = sizes.get("wick.layers", nan)
        crimping = sizes.get("wick.crimping", wicks.USUAL_CRIMPING)
        wick = wicks.screen(sizes["wick.wire_diameter"], sizes["wick.opening"], layers, porosity, crimping)
        if wick.porosity <= 0:
            raise WickbenchError("wick.crimping leaves the screen no pores")
        return wick
    width = sizes["wick.groove_width"]
    depth = sizes["wick.thickness"]
    count = sizes["wick.grooves"]
    if not count * width < 2 * pi * (inner_radius - depth):
        raise WickbenchError("wick.grooves of this wick.groove_width and wick.thickness do not fit the bore")
    return wicks.grooves(width, depth, count, inner_radius)


def _with_wick(device: Device, table: schema.Wick, sizes: Sizes) -> Device:
    """Add the wick. What the file states of it goes before what its relations give."""
    estimated = _estimated_wick(table, sizes, device.inner_radius)
    wall = _Material(device.wall_materials[0], device.wall_conductivity[0])
    material = _material(table.material, "wick.material", sizes, wall)
    wick = replace(
        estimated,
        thickness=sizes.get("wick.thickness", estimated.thickness),
        pore_radius=sizes.get("wick.pore_radius", estimated.pore_radius),
        permeability=sizes.get("wick.permeability", estimated.permeability),
        conductivity_model=table.conductivity_model or estimated.conductivity_model,
        solid_conductivity=material.conductivity,
        material=material.name,
    )
    if isnan(wick.thickness) and device.shape != "loop":  # a loop's wick has its size under [loop]
        raise WickbenchError("wick.thickness is missing")
    device = replace(device, wick=wick)
    if device.vapor_radius <= 0:
        raise WickbenchError("wick.thickness leaves no room for the vapor")
    return device


class Blueprint:
    """A checked device file, from which the device can be built as stated or with other sizes."""

    def __init__(self, definition: dict[str, Any]) -> None:
        self._file = schema.parse(definition)
        self._quantities = schema.quantities(self._file)

    def tolerances(self) -> dict[str, float]:
        """Return the relative tolerance of each field that states one."""
        return {field: stated.tolerance for field, stated in self._quantities.items() if stated.tolerance}

    def dimensions(self) -> list[str]:
        """Return the stated fields that are sizes."""
        return [field for field in self._quantities if field.endswith(_DIMENSIONS)]

    def build(self, factors: Mapping[str, float] | None = None) -> Device:
        """Return the device, with each field in `factors` multiplied by its factor."""
        file = self._file
        factors = factors or {}
        sizes = {field: stated.value * factors.get(field, 1.0) for field, stated in self._quantities.items()}
        device = Device(
            file.name,
            file.fluid,
            shape="loop",
            wick=wicks.Wick("none"),
            nucleation_radius=sizes.get("nucleation_radius", nan),
            cooling_conductance=sizes.get("cooling.conductance", nan),
            sink_temperature=sizes.get("cooling.sink_temperature", nan),
            inferred=file.inferred,
        )
        if file.envelope:
            device = _with_envelope(device, file.envelope, sizes)
        else:
            device = replace(device, loop=_loop(sizes))
        if file.wick:
            return _with_wick(device, file.wick, sizes)
        radius = device.inner_radius  # a triangle's corners are its wick
        return replace(device, wick=wicks.Wick("corners", pore_radius=radius, surface_pore_radius=radius))
