"""Carrying the properties' intervals and a device's tolerances to its limits.

Every input is log-normal, with its interval or tolerance as the 95% span.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import isnan, log
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wickbench.capacity.fluid_state import PropertySource
from wickbench.capacity.limits import evaluate, models_of, operating_points
from wickbench.correlations import FloatArray
from wickbench.heatpipes.device import NUCLEATION_RADII, USUAL_NUCLEATION_RADIUS, Attitude, Device, Saturation
from wickbench.ingest.devices import device_files
from wickbench.ingest.devices.geometry import Blueprint
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import PROPERTIES

COVERAGE_FACTOR = 1.96
GEOMETRIES = 200  # draws of the device, which share the draws of the properties among them
STEP = 0.005  # of a logarithm, for the sensitivities
NUCLEATION = "nucleation_radius"


class FirstOrder(NamedTuple):
    """Q_max at each point."""

    heat: FloatArray
    low: FloatArray
    high: FloatArray
    own_width: FloatArray  # logarithmic, from the properties alone
    governing: np.ndarray
    exponents: FloatArray  # in the governing limit, by property and point


@dataclass
class UncertainPipe:
    build: Callable[[dict[str, float]], Device]  # the device, with these factors on its fields
    tolerances: dict[str, float]  # relative, by field
    fluid: Saturation
    widths: dict[str, FloatArray]  # logarithmic, by property
    correlation: FloatArray  # in the order of PROPERTIES
    attitude: Attitude
    all_models: bool = False

    def __post_init__(self) -> None:
        self.device = self.build({})
        self.spans = {field: log(1 + tolerance) for field, tolerance in self.tolerances.items()}
        if isnan(self.device.nucleation_radius):
            self.spans[NUCLEATION] = log(NUCLEATION_RADII[1] / NUCLEATION_RADII[0]) / 2
        positions = [PROPERTIES.index(name) for name in self.widths]
        self.among_properties = self.correlation[np.ix_(positions, positions)]
        self.models = models_of(self.device, all_models=self.all_models)

    @classmethod
    def of(
        cls,
        definition: dict[str, Any],
        fluid: Saturation,
        widths: dict[str, FloatArray],
        correlation: FloatArray,
        attitude: Attitude,
        all_models: bool = False,
    ) -> "UncertainPipe":
        blueprint = Blueprint(definition)
        return cls(blueprint.build, blueprint.tolerances(), fluid, widths, correlation, attitude, all_models)

    @classmethod
    def at(
        cls,
        definition: dict[str, Any],
        source: PropertySource,
        fluid: str | None,
        temperature: ArrayLike,
        tilt: ArrayLike = 0.0,
        bend: ArrayLike = 0.0,
        plane: str = "horizontal",
        *,
        strict: bool = True,
        all_models: bool = False,
    ) -> "UncertainPipe":
        """With this fluid, or else the device's own."""
        device = device_files.build(definition)
        kelvin, attitude = operating_points(device, temperature, tilt, bend, plane)
        state = source.state(fluid or device.fluid, kelvin, strict=strict)
        return cls.of(definition, *state, source.predictor.correlation, attitude, all_models)

    def heat(self, of_device: dict[str, float], of_fluid: FloatArray) -> FloatArray:
        """By model, draw and point. The shifts are of logarithms; the fluid's by property, draw, point."""
        device = self.build({field: float(np.exp(shift)) for field, shift in of_device.items()})
        if isnan(device.nucleation_radius):
            device = replace(
                device, nucleation_radius=USUAL_NUCLEATION_RADIUS * np.exp(of_device.get(NUCLEATION, 0))
            )
        draws = of_fluid.shape[1]
        tiled = Saturation._make(np.tile(x, draws) if np.ndim(x) else x for x in self.fluid)
        shifted = {
            name: getattr(tiled, name) * np.exp(x).ravel()
            for name, x in zip(self.widths, of_fluid, strict=True)
        }
        attitude = Attitude(
            np.tile(self.attitude.tilt, draws), np.tile(self.attitude.bend, draws), self.attitude[2]
        )
        limits = evaluate(device, tiled._replace(**shifted), attitude, all_models=self.all_models)
        return np.array([limit.heat.reshape(draws, -1) for _, limit in limits])

    def _unshifted(self) -> FloatArray:
        return np.zeros((len(self.widths), 1, len(self.fluid.temperature)))

    def monte_carlo(self, draws: int, seed: int) -> FloatArray:
        """Each model's limit, by model, draw and point."""
        from scipy.special import ndtri  # slow to load

        if draws < GEOMETRIES:
            raise WickbenchError(f"take {GEOMETRIES} draws or more")
        random = np.random.default_rng(seed)
        root = np.linalg.cholesky(self.among_properties)
        sigma = np.array(list(self.widths.values())) / COVERAGE_FACTOR
        results = []
        # Stratified, since there are few of them: each field takes every quantile once.
        strata = ndtri((np.arange(GEOMETRIES) + 0.5) / GEOMETRIES)
        shifts = {
            field: random.permutation(strata) * span / COVERAGE_FACTOR for field, span in self.spans.items()
        }
        for number in range(GEOMETRIES):
            normal = root @ random.standard_normal((len(sigma), draws // GEOMETRIES))
            of_device = {field: values[number] for field, values in shifts.items()}
            try:
                results.append(self.heat(of_device, normal[:, :, None] * sigma[:, None, :]))
            except WickbenchError as error:
                raise WickbenchError(f"within the device's tolerances, {error}") from None
        return np.concatenate(results, axis=1)

    def capacity(self, heat: FloatArray) -> FloatArray:
        """The lowest recommended limit; unknown without the capillary limit."""
        lowest = np.fmin.reduce(heat[[model.recommended for model in self.models]])
        capillary = heat[[model.recommended and model.limit == "capillary" for model in self.models]][0]
        return np.where(np.isnan(capillary), np.nan, lowest)

    def nominal(self, of_device: dict[str, float]) -> FloatArray:
        return np.asarray(self.capacity(self.heat(of_device, self._unshifted()))[0])

    def first_order(self) -> FirstOrder:
        """An interval from a dozen evaluations, for studies with too many points for Monte Carlo."""
        rest = self._unshifted()
        names = list(self.widths)
        heat = self.heat({}, rest)[:, 0]
        widths = np.array(list(self.widths.values()))
        shifted = [self.heat({}, rest + STEP * row[:, None, None]) for row in np.eye(len(rest))]
        shifted += [self.heat({field: STEP}, rest) for field in self.spans]
        wick = next(at for at, model in enumerate(self.models) if model.limit == "capillary")
        with np.errstate(all="ignore"):
            exponents = np.nan_to_num(np.log(np.array(shifted)[:, :, 0] / heat) / STEP, posinf=0, neginf=0)
            # Where gravity wins, only these two could turn the balance.
            for name, sign in (("surface_tension", 1), ("liquid_density", -1)):
                exponents[names.index(name), wick, heat[wick] == 0] = sign
            of_fluid = exponents[: len(rest)]
            of_device = exponents[len(rest) :]
            terms = np.where(of_fluid == 0, 0, of_fluid * widths[:, None])
            pull = np.tensordot(self.among_properties, terms, 1)
            own = np.sqrt((terms * pull).sum(axis=0))
            shared = np.sqrt(np.tensordot(np.array(list(self.spans.values())) ** 2, of_device**2, 1))
            # Gravity bends the capillary limit, so it is evaluated at the properties' likeliest extremes.
            extreme = np.nan_to_num(widths * pull[:, wick] / own[wick])[:, None]
            bounds = []
            for sign in (-1, 1):
                reach = own.copy()
                at_extreme = self.heat({}, sign * extreme)[wick, 0]
                reach[wick] = np.log(at_extreme / heat[wick])
                bound = heat * np.exp(sign * np.hypot(reach, shared))
                bound[wick] = np.where(heat[wick] == 0, at_extreme, bound[wick])
                bound[wick, np.isnan(own[wick])] = np.nan
                bounds.append(self.capacity(bound))
        lowest = np.nan_to_num(heat, nan=np.inf).argmin(axis=0), np.arange(heat.shape[1])
        governing = np.array([model.limit for model in self.models])[lowest[0]]
        return FirstOrder(
            self.capacity(heat), bounds[0], bounds[1], own[lowest], governing, of_fluid[:, *lowest]
        )

    def budget(self) -> pd.DataFrame:
        """First order by the GUM: each input's exponent in Q_max, and its share of the variance."""

        def exponent(of_device: dict[str, float], of_fluid: FloatArray) -> FloatArray:
            up, down = (
                self.capacity(
                    self.heat({field: sign * x for field, x in of_device.items()}, sign * of_fluid)
                )[0]
                for sign in (1, -1)
            )
            with np.errstate(all="ignore"):
                return np.asarray(np.log(up / down) / (2 * STEP))

        rest = self._unshifted()
        exponents = [exponent({}, rest + STEP * row[:, None, None]) for row in np.eye(len(rest))]
        exponents += [exponent({field: STEP}, rest) for field in self.spans]
        widths = np.array(
            [*self.widths.values(), *(np.full(rest.shape[2], span) for span in self.spans.values())]
        )
        matrix = np.eye(len(widths))
        matrix[: len(rest), : len(rest)] = self.among_properties
        terms = np.where(np.array(exponents) == 0, 0, exponents * widths)
        variance = terms * (matrix @ terms)
        total = variance.sum(axis=0)
        columns = {
            "temperature_K": np.tile(self.fluid.temperature, len(widths)),
            "input": np.repeat([*self.widths, *self.spans], rest.shape[2]),
            "exponent": np.ravel(exponents),
            "width_pct": 100 * np.expm1(widths).ravel(),
            "share_pct": (100 * variance / total).ravel(),
            "q_width_pct": np.tile(100 * np.expm1(np.sqrt(total)), len(widths)),
        }
        return pd.DataFrame(columns)

    def summary(self, draws: int, seed: int) -> pd.DataFrame:
        """Q_max, its interval, the load that is safe with 95% confidence, and which limit governs."""
        heat = self.monte_carlo(draws, seed)
        lowest = self.capacity(heat)
        low, safe, high = np.percentile(lowest, [2.5, 5, 97.5], axis=0)
        nominal = self.nominal({})
        columns = {
            "temperature_K": self.fluid.temperature,
            "q_W": nominal,
            "low_W": low,
            "high_W": high,
            "safe_W": safe,
        }
        for model, own in zip(self.models, heat, strict=True):
            columns[f"{model.limit}_governs_pct"] = np.where(
                np.isnan(low), np.nan, 100 * (own == lowest).mean(axis=0)
            )
        return pd.DataFrame(columns)
