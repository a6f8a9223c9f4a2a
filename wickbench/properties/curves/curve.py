"""A fluid's evaluated curves as they are stored. Reading them needs nothing but NumPy."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from wickbench.correlations import FloatArray
from wickbench.properties.curves import splines
from wickbench.properties.curves.splines import Axis, Spline
from wickbench.properties.estimates.correction import Correction
from wickbench.properties.estimates.from_structure import NO_STRUCTURE, FromStructure

WEIGHT_STEP = 3  # the sources' weights are kept at every third knot
# The heat capacity's peak differs between fluids. Its width is the square of this over 1 - Tr.
PEAK_WIDTH = 0.007
WIDTH_BEYOND_AXIS = 0.2  # of the gas's viscosity, for each factor of e in temperature


class Curve(NamedTuple):
    spline: Spline
    widths: FloatArray  # at the knots: of the logarithm, either way, at 95%
    weights: dict[int, list[float]]  # by the source's id, at every third knot; the estimate has the rest
    data_range: tuple[float, float] | None  # K
    unmeasured_sources: int = 0  # how many equations the curve of a metal without a measured point rests on
    is_disputed: bool = False  # whether an estimate contradicts its only source

    def value(self, temperature: FloatArray) -> FloatArray:
        return np.exp(self.spline.logarithm(temperature))

    def width(self, temperature: FloatArray) -> FloatArray:
        axis = self.spline.axis
        width = np.interp(axis.position(temperature), splines.KNOTS, self.widths)
        if axis.is_gas:
            width += WIDTH_BEYOND_AXIS * np.abs(
                np.log(temperature / np.clip(temperature, axis.low, axis.high))
            )
        if axis.property == "liquid_heat_capacity":
            width = np.hypot(width, np.minimum((PEAK_WIDTH / (1 - temperature / axis.critical)) ** 2, 2))
        return np.asarray(width)

    def source_weights(self, temperature: FloatArray) -> FloatArray:
        """Return a row of weights for each source, in the order of `weights`."""
        position = self.spline.axis.position(temperature)
        nodes = splines.KNOTS[::WEIGHT_STEP]
        rows = [np.interp(position, nodes, own) for own in self.weights.values()]
        return np.array(rows).reshape(len(rows), len(temperature))


def _corrections(stored: Mapping[str, Any]) -> dict[str, Correction]:
    return {property: Correction(*own) for property, own in stored.items()}


class FluidCurves(NamedTuple):
    curves: dict[str, Curve]  # by property; one that nothing is known of is absent
    corrections: dict[str, Correction]  # to the estimates from constants
    structure: FromStructure = NO_STRUCTURE

    def to_bytes(self) -> bytes:
        """Write a line of JSON, and then each curve's coefficients and widths as little-endian doubles."""
        described = {}
        numbers = [np.empty(0)]
        for property, curve in self.curves.items():
            axis = curve.spline.axis
            described[property] = (
                axis.low,
                axis.critical,
                curve.weights,
                curve.data_range,
                curve.unmeasured_sources,
                curve.is_disputed,
            )
            numbers += [curve.spline.coefficients, curve.widths]
        header = json.dumps([described, self.corrections, self.structure], separators=(",", ":"))
        return header.encode() + b"\n" + np.concatenate(numbers).astype("<f8").tobytes()

    @classmethod
    def from_bytes(cls, stored: bytes) -> "FluidCurves":
        header, _, packed = bytes(stored).partition(b"\n")
        described, corrections, *later = json.loads(header)
        constants, of_structure = later[0] if later else NO_STRUCTURE  # an earlier release wrote none
        rows = np.frombuffer(packed, "<f8").reshape(-1, splines.COEFFICIENTS + len(splines.KNOTS))
        curves = {}
        for property, row in zip(described, rows, strict=True):
            low, critical, weights, *about = described[property]
            spline = Spline(Axis(property, low, critical), row[: splines.COEFFICIENTS])
            by_id = {int(source_id): values for source_id, values in weights.items()}
            curves[property] = Curve(spline, row[splines.COEFFICIENTS :], by_id, *about)
        return cls(curves, _corrections(corrections), FromStructure(constants, _corrections(of_structure)))
