"""What is not known exactly of a device and its models, how widely it may vary, and on whose word."""

from math import exp, hypot, log, sqrt
from typing import NamedTuple

import numpy as np

from wickbench.capacity.track_record import MeasuredWidth, TrackRecord
from wickbench.correlations import FloatArray
from wickbench.heatpipes import wick_conductivity
from wickbench.heatpipes.device import LIMIT_MODEL, Device
from wickbench.heatpipes.fields import Assumption, Size
from wickbench.heatpipes.model import LimitModel
from wickbench.heatpipes.route import Attitude
from wickbench.heatpipes.wick import USUAL_NUCLEATION, Wick
from wickbench.ingest.devices.geometry import Blueprint

COVERAGE_FACTOR = 1.96
STATED = "stated"
ASSUMED = "assumed"
FROM_RUNS = "measured from runs"
CALIBRATED = "calibrated"
INHERITED = "inherited"
RATED = "rated"
UNTESTED = "untested"
FLOW_PROPERTIES = ("pore_radius", "permeability")
LEAST_MEASURED_SPAN = log(1.1)


INFERRED_SIZE = Assumption.either_way(
    1.2, "inferred: four times the 5% that Dhingra (2014) gives a measured size"
)
INFERRED_PORES = Assumption.either_way(
    3, "inferred: Adkins and Dykhuizen found estimates out by a factor of three"
)
CONDUCTIVITY = Assumption.either_way(
    1.8, "the median miss on porous copper in phys. stat. sol. (a) 205 (2008) 1129"
)


class UncertainInput(NamedTuple):
    """A factor that is log-normal on each side of one. A span may differ from point to point."""

    name: str
    down: Size  # logarithmic, at 95%
    up: Size
    basis: str
    source: str

    def factor(self, deviate: Size) -> Size:
        """Return the factor at this standard normal deviate."""
        span = np.where(deviate > 0, self.up, self.down)
        return np.exp(deviate * span / COVERAGE_FACTOR)


def _assumed(name: str, assumption: Assumption) -> UncertainInput:
    return UncertainInput(name, log(assumption.down), log(assumption.up), ASSUMED, assumption.source)


def _from_runs(name: str, span: float, width: MeasuredWidth) -> UncertainInput:
    span = max(span, LEAST_MEASURED_SPAN)
    return UncertainInput(name, span, span, FROM_RUNS, f"the errors on {width.designs} like designs")


def _is_inferred(field: str, device: Device) -> bool:
    return field in device.inferred or field.partition(".")[2] in device.inferred


def is_estimated(name: str, blueprint: Blueprint, device: Device) -> bool:
    """Tell whether a property of the wick comes from a relation or a guess, and has no tolerance."""
    field = f"wick.{name}"
    if field in blueprint.tolerances():
        return False
    return field not in blueprint.stated() or _is_inferred(field, device)


def _of_fields(blueprint: Blueprint, device: Device) -> list[UncertainInput]:
    tolerances = blueprint.tolerances()
    inputs = []
    for field in blueprint.stated():
        if field in tolerances:
            span = log(1 + tolerances[field])
            inputs.append(UncertainInput(field, span, span, STATED, "its tolerance in the device file"))
        elif field == "nucleation_radius" and _is_inferred(field, device):
            inputs.append(_assumed(field, USUAL_NUCLEATION.width))
        elif field == "wick.conductivity" and _is_inferred(field, device):
            inputs.append(_assumed(field, CONDUCTIVITY))
        elif _is_inferred(field, device) and field.removeprefix("wick.") not in FLOW_PROPERTIES:
            inputs.append(_assumed(field, INFERRED_SIZE))
    return inputs


def _of_limit_model(device: Device, record: TrackRecord) -> UncertainInput:
    """Only devices whose wick was measured show the model's own error."""
    width = record.width("limit", device.wick_type, is_estimated=False, besides=device.name)
    if width:
        return _from_runs("limit_model", width.span, width)
    return _assumed("limit_model", device.main_limit_width)


def _flow_widths(blueprint: Blueprint, device: Device, wick: Wick) -> tuple[Assumption, Assumption]:
    """Where the pore radius is stated, the permeability alone bears the doubt about the grains' size."""
    radius = wick.pore_radius_width
    permeability = wick.permeability_width
    if "wick.pore_radius" in blueprint.stated():  # and so inferred, if it is not exact
        radius = INFERRED_PORES._replace(up=radius.up)
    if wick.scales_with_grain and not is_estimated("pore_radius", blueprint, device):
        permeability = permeability._replace(
            down=exp(hypot(log(permeability.down), 2 * log(wick.pore_radius_width.down))),
            up=exp(hypot(log(permeability.up), 2 * log(radius.up))),
        )
    return radius, permeability


def _of_flow(
    blueprint: Blueprint, device: Device, wick: Wick, record: TrackRecord, of_model: float
) -> list[UncertainInput]:
    width = record.width("limit", device.wick_type, is_estimated=True, besides=device.name)
    inputs = []
    for name, assumed in zip(FLOW_PROPERTIES, _flow_widths(blueprint, device, wick), strict=True):
        if not is_estimated(name, blueprint, device):
            inputs.append(UncertainInput(name, 0.0, 0.0, STATED, f"wick.{name} replaces the estimate"))
        elif width:  # the two share what the model's error leaves unexplained
            inputs.append(_from_runs(name, sqrt(max(width.span**2 - of_model**2, 0) / 2), width))
        else:
            inputs.append(_assumed(name, assumed))
    return inputs


def _of_conductivity(wick: Wick, liquid: FloatArray) -> UncertainInput:
    """The span reaches from the lowest rival relation to the highest."""
    down = up = np.full_like(liquid, log(CONDUCTIVITY.up))
    rivals = wick.conductivity_rivals()
    for name in rivals:
        rival = wick_conductivity.CONDUCTIVITY_MODELS[name](liquid, wick.material.conductivity, wick.porosity)
        difference = np.log(rival / wick.conductivity(liquid))
        down = np.fmax(down, -difference)
        up = np.fmax(up, difference)
    source = f"the rival relations {', '.join(rivals)}" if rivals else CONDUCTIVITY.source
    return UncertainInput("wick_conductivity", down, up, ASSUMED, source)


def of_limits(
    blueprint: Blueprint,
    liquid_conductivity: FloatArray,
    record: TrackRecord,
    attitude: Attitude,
    models: list[LimitModel],
) -> list[UncertainInput]:
    """Return all that makes a device's limits uncertain, besides its fluid."""
    device = blueprint.build()
    of_model = _of_limit_model(device, record)
    inputs = [*_of_fields(blueprint, device), of_model, _assumed("other_limit_models", LIMIT_MODEL)]
    inputs += [_assumed(model.error_name, model.width) for model in models if model.width]
    if device.wick:
        inputs += _of_flow(blueprint, device, device.wick, record, of_model.up)
        if device.wick.measured_conductivity is None:
            inputs.append(_of_conductivity(device.wick, liquid_conductivity))
    return inputs + [_assumed(name, width) for name, width in device.assumptions(attitude).items()]


def of_resistance(
    blueprint: Blueprint, liquid_conductivity: FloatArray, record: TrackRecord
) -> list[UncertainInput]:
    """Return all that makes a device's resistance uncertain, besides its fluid."""
    device = blueprint.build()
    inputs = _of_fields(blueprint, device)
    has_relation = device.wick is not None and device.wick.measured_conductivity is None
    width = record.width("resistance", device.wick_type, has_relation, besides=device.name)
    if width:
        return [*inputs, _from_runs("resistance_model", width.span, width)]
    if device.wick and has_relation:
        inputs.append(_of_conductivity(device.wick, liquid_conductivity))
    borrowed = LIMIT_MODEL._replace(
        source="the 30% of Kozai and Furuie (1997) for a limit, taken for resistance"
    )
    return [*inputs, _assumed("resistance_model", borrowed)]


def rests_on(inputs: list[UncertainInput]) -> str:
    """Say which widths are assumed, measured, calibrated or stated."""
    parts = []
    for basis in (ASSUMED, FROM_RUNS, CALIBRATED, INHERITED, RATED, STATED):
        names = [each.name for each in inputs if each.basis == basis]
        if names:
            parts.append(f"{basis}: {', '.join(names)}")
    return "; ".join(parts)
