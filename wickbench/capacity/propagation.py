"""Carrying the errors of the properties, the device and the models to its limits, by Monte Carlo."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from wickbench.capacity import uncertain_inputs
from wickbench.capacity.fluid_state import PropertySource
from wickbench.capacity.limits import evaluate, limit_table, models_of
from wickbench.capacity.uncertain_inputs import COVERAGE_FACTOR, UncertainInput
from wickbench.correlations import FloatArray
from wickbench.heatpipes.device import Device, Saturation
from wickbench.heatpipes.fields import Size
from wickbench.heatpipes.model import LimitModel
from wickbench.heatpipes.route import Attitude, bends
from wickbench.heatpipes.thermal_limits import boiling_onset
from wickbench.ingest.devices.geometry import Blueprint
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import PROPERTIES

FEWEST_DRAWS = 200
BLOCK = 50_000  # draws times points that are worked out together, to stay within the processor's cache
MOST_IMPOSSIBLE = 0.5  # the share of the draws that may be impossible devices, which are dropped

Deviates = Mapping[str, Size]  # standard normal, by input: a number, or a column of draws


@dataclass
class UncertainPipe:
    """A device at its operating points, with all that is uncertain about it."""

    blueprint: Blueprint
    models: list[LimitModel]
    inputs: list[UncertainInput]
    fluid: Saturation
    widths: dict[str, FloatArray]  # logarithmic, by property
    correlation: FloatArray  # between the properties, in the order of `widths`
    attitude: Attitude
    posterior: dict[str, FloatArray] = field(default_factory=dict)  # a calibration's deviates, by input
    adapt: Callable[[Device, Mapping[str, Size]], Device] | None = None  # changes each device that is built

    @classmethod
    def of(
        cls,
        definition: dict[str, Any],
        fluid: Saturation,
        widths: dict[str, FloatArray],
        attitude: Attitude,
        source: PropertySource,
        *,
        fluid_class: str | None = None,
        all_models: bool = False,
        correlation: FloatArray | None = None,
    ) -> "UncertainPipe":
        blueprint = Blueprint(definition)
        device = blueprint.build()
        record = source.track_record
        models = models_of(device, fluid_class, record.chosen(device.wick_type, fluid_class), all_models=True)
        is_blind = any(
            each.recommended and each.limit == "capillary" and not each.follows_route for each in models
        )
        if is_blind and bends(device, attitude):  # straight pipes may have chosen a model that misses an arch
            models = models_of(device, fluid_class, {}, all_models=True)
        models = [model for model in models if all_models or model.recommended]
        inputs = uncertain_inputs.of_limits(blueprint, fluid.liquid_conductivity, record, attitude, models)
        positions = [PROPERTIES.index(name) for name in widths]
        if correlation is None:
            correlation = source.predictor.correlation
        correlation = correlation[np.ix_(positions, positions)]
        return cls(blueprint, models, inputs, fluid, widths, correlation, attitude)

    @classmethod
    def at(
        cls,
        definition: dict[str, Any],
        source: PropertySource,
        kelvin: FloatArray,
        attitude: Attitude,
        *,
        fluid: str | None = None,
        strict: bool = True,
        all_models: bool = False,
    ) -> "UncertainPipe":
        """Look up the properties of this fluid, or else of the device's own."""
        fluid = fluid or str(definition["fluid"])
        state, widths = source.state(fluid, kelvin, Blueprint(definition).build().properties, strict=strict)
        found = source.predictor.run.fluid(fluid)
        return cls.of(
            definition,
            state,
            widths,
            attitude,
            source,
            fluid_class=found.fluid_class,
            all_models=all_models,
            correlation=source.predictor.correlation_for(found),
        )

    @cached_property
    def centre(self) -> dict[str, float]:
        """The deviates of the best estimate."""
        return {name: float(deviates.mean()) for name, deviates in self.posterior.items()}

    @cached_property
    def device(self) -> Device:
        return self.build(self.factors({}))

    def factors(self, deviates: Deviates) -> dict[str, Size]:
        """Return the inputs' factors. One without a deviate is at its best estimate."""
        deviates = {**self.centre, **deviates}
        return {each.name: each.factor(deviates[each.name]) for each in self.inputs if each.name in deviates}

    def build(self, factors: Mapping[str, Size]) -> Device:
        device, _ = self.blueprint.draw(factors)
        return self.adapt(device, factors) if self.adapt else device

    def is_possible(self, deviates: Deviates, draws: int) -> np.ndarray:
        """Mark the draws whose parts fit together."""
        _, faults = self.blueprint.draw(self.factors(deviates))
        possible = np.ones((draws, 1), bool)
        for holds in faults.values():
            possible &= ~np.asarray(holds)
        return possible[:, 0]

    def shifted_fluid(self, shifts: Mapping[str, Size]) -> Saturation:
        """Return the fluid with the logarithms of these properties shifted."""
        changed = {name: getattr(self.fluid, name) * np.exp(shift) for name, shift in shifts.items()}
        return self.fluid._replace(**changed)

    def heat(self, factors: Mapping[str, Size], fluid: Saturation | None = None) -> FloatArray:
        """Return each model's limit: by model, then by draw if there are draws, then by point."""
        device = self.build(factors)
        limits = [evaluate(model, device, fluid or self.fluid, self.attitude).heat for model in self.models]
        return np.array(np.broadcast_arrays(*limits))

    def capacity(self, heat: FloatArray) -> FloatArray:
        """Return the lowest recommended limit, which is unknown without the main one."""
        lowest = np.fmin.reduce(heat[[model.recommended for model in self.models]])
        return np.where(np.isnan(heat[self.main_position]), np.nan, lowest)

    @cached_property
    def main_position(self) -> int:
        is_main = [model.recommended and model.limit == self.device.main_limit for model in self.models]
        return is_main.index(True)

    def nominal(self, factors: Mapping[str, Size] | None = None) -> FloatArray:
        """Return Q_max at the best estimate, with these further factors."""
        return self.capacity(self.heat({**self.factors({}), **(factors or {})}))

    def draw(self, draws: int, seed: int) -> tuple[dict[str, FloatArray], FloatArray]:
        """Return a column of deviates for each input, and those of the properties by property and draw."""
        from scipy.special import ndtri  # slow to load

        if draws < FEWEST_DRAWS:
            raise WickbenchError(f"take {FEWEST_DRAWS} draws or more")
        random = np.random.default_rng(seed)
        strata = ndtri((np.arange(draws) + 0.5) / draws)  # each input takes every quantile once
        order = random.permutation(draws)
        deviates = {}
        for each in self.inputs:
            if each.name in self.posterior:
                sample = self.posterior[each.name]
                deviates[each.name] = sample[order % len(sample), None]
            else:
                deviates[each.name] = random.permutation(strata)[:, None]
        possible = self.is_possible(deviates, draws)
        if possible.mean() < 1 - MOST_IMPOSSIBLE:
            raise WickbenchError("within the device's tolerances, its parts mostly do not fit together")
        independent = random.standard_normal((len(self.widths), possible.sum()))
        of_fluid = np.linalg.cholesky(self.correlation) @ independent
        return {name: column[possible] for name, column in deviates.items()}, of_fluid

    def simulate(
        self, draws: int, seed: int, work: Callable[[Mapping[str, Size], Saturation], FloatArray]
    ) -> FloatArray:
        """Apply `work` to the factors and the fluid of the draws. Its last two axes are draw and point."""
        deviates, of_fluid = self.draw(draws, seed)
        size = max(1, BLOCK // max(1, len(self.fluid.temperature)))
        results = []
        for start in range(0, of_fluid.shape[1], size):
            block = slice(start, start + size)
            shifts = {
                name: normal[block, None] * width / COVERAGE_FACTOR
                for normal, (name, width) in zip(of_fluid, self.widths.items(), strict=True)
            }
            factors = self.factors({name: column[block] for name, column in deviates.items()})
            results.append(work(factors, self.shifted_fluid(shifts)))
        return np.concatenate(results, axis=-2)

    def monte_carlo(self, draws: int, seed: int) -> FloatArray:
        """Return each model's limit, by model, draw and point."""
        return self.simulate(draws, seed, self.heat)

    def without(self, *names: str) -> "UncertainPipe":
        """Return the pipe with these inputs taken as exact."""
        return replace(self, inputs=[each for each in self.inputs if each.name not in names])

    def summary(self, draws: int, seed: int, load: float | None = None) -> pd.DataFrame:
        """Return Q_max, its interval, the load that 95% of the draws exceed, and which limit governs."""
        heat = self.monte_carlo(draws, seed)
        lowest = self.capacity(heat)
        low, safe, high = np.percentile(lowest, [2.5, 5, 97.5], axis=0)
        nominal = self.heat(self.factors({}))
        is_known = np.isfinite(nominal[self.main_position])
        governing = np.where(is_known, np.nan_to_num(nominal, nan=np.inf).argmin(axis=0), self.main_position)
        table = limit_table(self.models, self.device, self.fluid, self.attitude)
        rows = table.iloc[governing * len(governing) + np.arange(len(governing))]
        columns = {
            "temperature_K": self.fluid.temperature,
            "tilt_deg": rows.tilt_deg.to_numpy(),
            "bend_deg": rows.bend_deg.to_numpy(),
            "q_W": self.capacity(nominal),
            "low_W": low,
            "high_W": high,
            "safe_W": safe,
            "governing": np.where(is_known, rows.limit.to_numpy(str), ""),
            "note": rows.note.to_numpy(str),
        }
        if load is not None:
            columns["chance_pct"] = np.where(np.isnan(low), np.nan, 100 * (lowest >= load).mean(axis=0))
        columns["boiling_onset_W"] = boiling_onset(self.device, self.fluid, self.attitude)
        columns["saturating_charge_kg"] = self.device.saturating_charge(self.fluid)
        for model, own in zip(self.models, heat, strict=True):
            chance = 100 * (own == lowest).mean(axis=0)
            columns[f"{model.limit}_governs_pct"] = np.where(np.isnan(low), np.nan, chance)
        return pd.DataFrame(columns).assign(rests_on=uncertain_inputs.rests_on(self.inputs))
