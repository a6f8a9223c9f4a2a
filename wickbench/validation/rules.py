"""Named rules that flag points. Nothing is deleted, and a flagged point scores nothing."""

from collections import defaultdict
from collections.abc import Iterator
from math import nan

import numpy as np
import pandas as pd

from wickbench.db.fluids import Fluid
from wickbench.support.glossary import LOW_PRESSURE
from wickbench.validation import clapeyron, consensus
from wickbench.validation.flags import Flag
from wickbench.validation.series import Series, split

MELTING_MARGIN = 2.0  # K; tabulated melting points differ by about this much
MOLAR_MASS_TOLERANCE = 0.01


def _firm(fluid: Fluid, name: str) -> float:
    """An estimated constant convicts no point."""
    return nan if name in fluid.estimated else float(getattr(fluid.constants, name))


def _state_flags(points: pd.DataFrame, fluids: dict[int, Fluid]) -> Iterator[Flag]:
    def constant(name: str) -> pd.Series:
        return points.fluid_id.map({key: _firm(fluid, name) for key, fluid in fluids.items()})

    kelvin = points.temperature_K
    needs_liquid = points.property != "vapor_viscosity"
    # A reference equation brings its own triple point.
    frozen = (kelvin < constant("melting_temperature") - MELTING_MARGIN) & (points.evidence != "reference")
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


def validate(points: pd.DataFrame, fluids: dict[int, Fluid]) -> pd.DataFrame:
    """Return the flags of all points, as point_id, rule and reason."""
    flags = list(_state_flags(points, fluids))
    is_flagged = points.id.isin([flag.point_id for flag in flags])
    comparable = points[~is_flagged & (points.evidence != "calculated")]
    sound: dict[int, dict[str, Series]] = defaultdict(dict)
    for fluid_id, property, series in split(comparable):
        critical = _firm(fluids[fluid_id], "critical_temperature")
        outliers = list(consensus.outliers(series, property, critical))
        flags += outliers
        if outliers:
            series = series.take(~np.isin(series.id, [flag.point_id for flag in outliers]))
        if len(series.id):
            sound[fluid_id][property] = series
    for fluid_id, data in sound.items():
        flags += clapeyron.latent_heats(fluids[fluid_id].constants, data)
        flags += clapeyron.falling_pressures(data)
    return pd.DataFrame(flags, columns=Flag._fields).drop_duplicates(["point_id", "rule"])
