"""Named rules that flag points. Nothing is deleted, and a flagged point scores nothing."""

from collections.abc import Iterator
from math import nan

import numpy as np
import pandas as pd

from wickbench.fluids.fluid import Fluid
from wickbench.support import workers
from wickbench.support.glossary import LOW_PRESSURE
from wickbench.validation import clapeyron, consensus, metals, plausibility
from wickbench.validation.flags import Flag
from wickbench.validation.series import FluidData, batches, by_fluid

MOLAR_MASS_TOLERANCE = 0.01


def _firm(fluid: Fluid, name: str) -> float:
    """An estimated constant convicts no point."""
    return nan if name in fluid.estimated else float(getattr(fluid.constants, name))


def _state_flags(points: pd.DataFrame, fluids: dict[int, Fluid]) -> Iterator[Flag]:
    def constant(name: str) -> pd.Series:
        return points.fluid_id.map({key: _firm(fluid, name) for key, fluid in fluids.items()})

    kelvin = points.temperature_K
    needs_liquid = points.property != "vapor_viscosity"
    coldest = points.fluid_id.map({key: fluid.coldest_liquid for key, fluid in fluids.items()})
    # A reference equation brings its own triple point.
    frozen = (kelvin < coldest) & (points.evidence != "reference")
    supercritical = kelvin >= constant("critical_temperature")
    pressurised = points.pressure_Pa > LOW_PRESSURE
    mismatch = (points.stated_molar_mass / constant("molar_mass") - 1).abs() > MOLAR_MASS_TOLERANCE
    # A wrong molar mass spoils the molar values. With impossible temperatures too, the table is misfiled.
    is_doubly_wrong = mismatch & (frozen | supercritical)
    misfiled = is_doubly_wrong.groupby([points.source_id, points.fluid_id]).transform("any")
    mismatch &= misfiled | points.original_unit.str.contains("mol")
    repeated = points.duplicated(
        ["fluid_id", "property", "temperature_K", "value", "pressure_Pa", "evidence"]
    )
    rules = (
        ("outside-liquid-range", "below the melting point", needs_liquid & frozen),
        ("outside-liquid-range", "at or above the critical temperature", needs_liquid & supercritical),
        ("compressed", "above 200 kPa and not saturated", pressurised & ~points.saturated.astype(bool)),
        ("compressed", "a vapor above 200 kPa is no dilute gas", pressurised & ~needs_liquid),
        ("metastable", "the source calls the phase metastable", points.phase.str.startswith("metastable")),
        ("repeated", "an earlier point has the same state and value", repeated),
        ("molar-mass-mismatch", "the source states another molar mass than the fluid's", mismatch),
    )
    for rule, reason, raised in rules:
        yield from (Flag(point_id, rule, reason) for point_id in points.id[raised].tolist())


def _compare_sources(batch: list[tuple[Fluid, FluidData]]) -> list[Flag]:
    flags: list[Flag] = []
    for fluid, data in batch:
        sound = {}
        for property, series in data.items():
            comparison = consensus.Comparison(series, property, _firm(fluid, "critical_temperature"))
            raised = [
                *comparison.outliers(),
                *plausibility.wrong_trends(series, property),
                *plausibility.absurd_values(fluid, comparison, property),
            ]
            if fluid.is_metal:
                raised += metals.off_every_equation(fluid, series, property)
            flags += raised
            if raised:
                series = series.take(~np.isin(series.id, [flag.point_id for flag in raised]))
            if len(series.id):
                sound[property] = series
        flags += clapeyron.latent_heats(fluid.constants, sound)
        flags += clapeyron.falling_pressures(sound)
    return flags


def validate(points: pd.DataFrame, fluids: dict[int, Fluid]) -> pd.DataFrame:
    """Return the flags of all points, as point_id, rule and reason."""
    flags = list(_state_flags(points, fluids))
    is_flagged = points.id.isin([flag.point_id for flag in flags])
    data = by_fluid(points[~is_flagged & (points.evidence != "calculated")])
    jobs = [(batch,) for batch in batches((fluids[key] for key in data), data)]
    for raised in workers.run_all(_compare_sources, jobs, "Validating"):
        flags += raised
    return pd.DataFrame(flags, columns=Flag._fields).drop_duplicates(["point_id", "rule"])
