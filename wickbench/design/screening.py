"""Ranking fluids for a device, or by merit number, over a range of temperature (Coughlin 2005)."""

from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wickbench.capacity import fluid_state, limits, propagation
from wickbench.correlations import FloatArray
from wickbench.correlations.merit import EXPONENTS, UNITS
from wickbench.design import materials
from wickbench.design.fluid_table import FluidTable
from wickbench.design.inputs import Filters
from wickbench.fluids import hazards
from wickbench.ingest.devices import device_files
from wickbench.properties import merit
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import BASES

MATTERS = 0.1  # the exponent from which a figure rests on a property
_GAPS = ("melting point unknown: it may be solid", "boiling limit unknown")


@dataclass(frozen=True)
class Screening:
    ranking: pd.DataFrame  # a row for each fluid, at its weakest temperature
    curves: pd.DataFrame  # a row for each fluid and temperature
    left_out: dict[str, int]  # fluids, by reason


class _Figures(NamedTuple):
    """By fluid and temperature; the exponents by property first."""

    value: FloatArray
    low: FloatArray
    high: FloatArray
    own_width: FloatArray  # from the fluid alone, without what all fluids share
    governing: np.ndarray
    exponents: FloatArray


def _by_merit(table: FluidTable, kind: str, correlation: FloatArray) -> _Figures:
    value = np.prod([table.value(name) ** power for name, power in EXPONENTS[kind].items()], axis=0)
    width = merit.combined_width(kind, table.widths(), correlation).reshape(value.shape)
    exponents = np.multiply.outer(
        [EXPONENTS[kind].get(name, 0) for name in fluid_state.NEEDED], np.ones_like(value)
    )
    return _Figures(
        value, value / np.exp(width), value * np.exp(width), width, np.full(value.shape, ""), exponents
    )


def _by_capacity(
    table: FluidTable, definition: dict[str, Any], tilt: float, correlation: FloatArray
) -> _Figures:
    state, shape = table.saturation(), (len(table.fluids), len(table.kelvin))
    attitude = limits.operating_points(
        device_files.build(definition), state.temperature, tilt, 0, "horizontal"
    )[1]
    problem = propagation.UncertainPipe.of(definition, state, table.widths(), correlation, attitude)
    return _Figures._make(part.reshape(*part.shape[:-1], *shape) for part in problem.first_order())


def _rows(table: FluidTable, figures: _Figures, count: int, wetted: tuple[str, ...]) -> pd.DataFrame:
    fluids, value, pressure = table.fluids, figures.value[:, :count], table.value("vapor_pressure")[:, :count]
    weakest = np.arange(len(fluids)), value.argmin(axis=1)  # a missing value counts as the least
    matters = np.abs(figures.exponents[:, *weakest].T) >= MATTERS
    with np.errstate(all="ignore"):
        slope = (
            100 * np.log(figures.value[:, -1] / figures.value[:, 0]) / (table.kelvin[-1] - table.kelvin[0])
        )
    return pd.DataFrame(
        {
            "fluid": [fluid.name for fluid in fluids],
            "value": value[weakest],
            "low": figures.low[:, :count].min(axis=1),
            "high": figures.high[:, :count].min(axis=1),
            "temperature_K": table.kelvin[weakest[1]],
            "governing": figures.governing[weakest],
            "peak": value.max(axis=1),
            "slope_pct_per_K": np.where(np.isfinite(slope), slope, np.nan),
            "basis": np.array(BASES)[(table.columns.bases * matters).max(axis=1)],
            "rests_on": [
                "; ".join(
                    f"{name}: {method}"
                    for name, method, used in zip(fluid_state.NEEDED, *row, strict=True)
                    if used
                )
                for row in zip(table.columns.methods, matters, strict=True)
            ],
            "fluid_class": [fluid.fluid_class for fluid in fluids],
            "cas": [fluid.cas for fluid in fluids],
            "melting_K": [fluid.constants.melting_temperature for fluid in fluids],
            "critical_K": [fluid.constants.critical_temperature for fluid in fluids],
            "lowest_pressure_Pa": pressure.min(axis=1),
            "highest_pressure_Pa": pressure.max(axis=1),
            "wall": [materials.compatibility(fluid.cas, wetted) for fluid in fluids],
            "flammability": [
                hazards.flammability().get(fluid.cas or "", hazards.UNKNOWN) for fluid in fluids
            ],
            "toxicity": [hazards.toxicity().get(fluid.cas or "", hazards.UNKNOWN) for fluid in fluids],
            "note": [
                "; ".join(text for text, applies in zip(_GAPS, gaps, strict=True) if applies)
                for gaps in zip(
                    np.isnan([fluid.constants.melting_temperature for fluid in fluids]),
                    np.isnan(table.value("liquid_conductivity").sum(axis=1)) & bool(wetted),
                    strict=True,
                )
            ],
            "own_width": figures.own_width[weakest],
        }
    )


def _filtered(rows: pd.DataFrame, filters: Filters, left_out: Counter[str]) -> pd.DataFrame:
    def bound(given: float | None) -> float:
        return np.nan if given is None else given

    failures = {
        "another class": rows.fluid_class != (filters.fluid_class or rows.fluid_class),
        "liquid range": (bool(filters.liquid_from) & ~(rows.melting_K <= bound(filters.liquid_from)))
        | (rows.critical_K <= bound(filters.liquid_to)),
        "a property or its interval is not known": rows[["value", "low", "high"]].isna().any(axis=1),
        "vapor pressure": (rows.lowest_pressure_Pa < bound(filters.min_pressure))
        | (rows.highest_pressure_Pa > bound(filters.max_pressure)),
        "capacity": (rows.value < bound(filters.min_capacity)) | (rows.peak < bound(filters.min_peak)),
        "slope": (rows.slope_pct_per_K < bound(filters.min_slope))
        | (rows.slope_pct_per_K > bound(filters.max_slope)),
        "weaker evidence": rows.basis.map(BASES.index) > BASES.index(filters.basis or BASES[-1]),
    }
    for reason, fails in failures.items():
        left_out[reason] += int(fails[rows.index].sum())
        rows = rows[~fails[rows.index]]
    return rows


def _ranked(rows: pd.DataFrame, by: str) -> pd.DataFrame:
    """A place is too close to call with another whose estimate lies within their joint 95% width."""
    rows = rows.sort_values([by, "value", "fluid"], ascending=[False, False, True])
    level, width = np.log(np.maximum(rows.value.to_numpy(), 1e-300)), np.nan_to_num(rows.own_width.to_numpy())
    tied = np.abs(level[:, None] - level) <= np.hypot(width[:, None], width)
    places = np.arange(1, len(rows) + 1)
    return rows.drop(columns="own_width").assign(
        rank=places,
        too_close_to_next=np.append(tied.diagonal(1), False)[: len(rows)],
        too_close_to=tied.sum(axis=1) - 1,
    )


def screen(
    table: FluidTable,
    correlation: FloatArray,
    target: dict[str, Any] | str,
    tilt: float,
    filters: Filters,
    by: str,
) -> Screening:
    """The target is a device's definition or a kind of merit number. `by` is value or low."""
    kelvin, left_out = table.asked, Counter(table.left_out)
    if isinstance(target, str):
        figures, wetted, names = _by_merit(table, target, correlation), tuple[str, ...](), {"value": "merit"}
    else:
        figures = _by_capacity(table, target, tilt, correlation)
        wetted, names = (
            device_files.build(target).wetted,
            {"value": "q_W", "low": "low_W", "high": "high_W", "peak": "peak_W"},
        )
    if np.isnan(figures.value).all() and tilt:
        raise WickbenchError("the device's capillary model does not cover this tilt")
    ranking = _ranked(_filtered(_rows(table, figures, len(kelvin), wetted), filters, left_out), by)
    curves = pd.DataFrame(
        {
            "fluid": ranking.fluid.repeat(len(kelvin)).to_numpy(),
            "temperature_K": np.tile(kelvin, len(ranking)),
        }
        | {
            name: getattr(figures, name)[ranking.index, : len(kelvin)].ravel()
            for name in ("value", "low", "high")
        }
    )
    if isinstance(target, str):
        ranking = ranking.drop(columns=["governing", "wall"]).assign(unit=UNITS[target])
    ranking = ranking[["rank", *ranking.columns.drop("rank")]].reset_index(drop=True)
    return Screening(ranking.rename(columns=names), curves.rename(columns=names), dict(+left_out))
