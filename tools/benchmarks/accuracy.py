"""The evaluated curves' errors on measured points, beside those of `thermo`'s defaults and of CoolProp."""

import shutil
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import thermo

from wickbench import Database
from wickbench.benchmarks.correlations import curve_scores
from wickbench.correlations import METHODS
from wickbench.db import points
from wickbench.db.connection import open_engine, transaction
from wickbench.properties.curves.inputs import CurveInputs
from wickbench.support.errors import WickbenchError
from wickbench.validation.weights import Sample

LEAST_FLUIDS = 100
# The attribute of thermo.Chemical, and what turns its molar value into ours, given the molar mass.
THERMO = {
    "vapor_pressure": ("VaporPressure", lambda value, _: value),
    "liquid_density": ("VolumeLiquid", lambda value, mass: mass / value),
    "surface_tension": ("SurfaceTension", lambda value, _: value),
    "liquid_viscosity": ("ViscosityLiquid", lambda value, _: value),
    "liquid_conductivity": ("ThermalConductivityLiquid", lambda value, _: value),
    "liquid_heat_capacity": ("HeatCapacityLiquid", lambda value, mass: value / mass),
}


def _by_thermo(cas: str | None, rows: pd.DataFrame) -> np.ndarray:
    try:
        chemical = thermo.Chemical(cas, autocalc=False)
    except Exception:  # it raises errors of many kinds for a compound that it lacks
        return np.full(len(rows), np.nan)
    values = []
    for property, kelvin in zip(rows.property, rows.temperature_K, strict=True):
        attribute, convert = THERMO[property]
        value = getattr(chemical, attribute).T_dependent_property(kelvin)
        is_answer = isinstance(value, float) and value > 0
        values.append(convert(value, chemical.MW / 1000) if is_answer else np.nan)
    return np.array(values)


def peers(rows: pd.DataFrame, curve_inputs: CurveInputs) -> pd.DataFrame:
    """Return the peers' values at these points."""
    found = pd.DataFrame(np.nan, rows.index, ["thermo", "CoolProp"])
    for key, of_fluid in rows.groupby("fluid_id"):
        fluid = curve_inputs.fluids[key]
        found.loc[of_fluid.index, "thermo"] = _by_thermo(fluid.cas, of_fluid)
        for property, own in of_fluid.groupby("property"):
            found.loc[own.index, "CoolProp"] = METHODS[property]["coolprop"](
                own.temperature_K, fluid.constants
            )
    return found


def built_in(rows: pd.DataFrame, curve_inputs: CurveInputs, database: Database) -> pd.Series:
    """Return the values of a database that has never seen the papers."""
    values = pd.Series(np.nan, rows.index)
    stored = set(database.fluids().inchikey)
    for (key, property), own in rows.groupby(["fluid_id", "property"]):
        fluid = curve_inputs.fluids[key]
        name = fluid.constants.inchikey if fluid.constants.inchikey in stored else fluid.cas or fluid.name
        try:
            values[own.index] = getattr(database.fluid(name), property)(own.temperature_K.to_numpy())
        except WickbenchError:
            continue
    return values


def _errors(rows: pd.DataFrame, column: str) -> str:
    error = np.abs(100 * (rows[column] / rows.observed - 1))
    median, p90 = np.quantile(error, [0.5, 0.9], weights=Sample.of(rows).weights(), method="inverted_cdf")
    return f"{median:.3g} / {p90:.3g}"


def report(rows: pd.DataFrame) -> None:
    """Print the median and the 90th percentile [%] on the points that a peer and both databases answer."""
    print("| Property | Peer | Fluids | The peer | Built in | With the archive |\n|---|---|---|---|---|---|")
    for property in THERMO:
        own = rows[rows.property == property]
        if own.fluid_id.nunique() < LEAST_FLUIDS:
            continue
        for peer in ("thermo", "CoolProp"):
            shared = own.dropna(subset=[peer, "built_in", "archive"])
            figures = " | ".join(_errors(shared, column) for column in (peer, "built_in", "archive"))
            print(f"| {property} | {peer} | {shared.fluid_id.nunique()} | {figures} |")


def run(folder: Path, archive: Path) -> None:
    warnings.simplefilter("ignore")  # thermo's overflows
    without = Database(folder / "built-in.sqlite")
    path = shutil.copyfile(folder / "built-in.sqlite", folder / "archive.sqlite")
    Database(path).import_files(archive)
    with transaction(open_engine(path)) as connection:
        curve_inputs = CurveInputs.load(connection)
        observed = points.for_analysis(connection).set_index("id").value
    checks = curve_scores.errors(curve_inputs)
    rows = checks[(checks.check == "left out") & checks.property.isin(THERMO)]
    rows = rows.astype({"id": int, "fluid_id": int, "source_id": int})
    rows = rows.assign(observed=observed[rows.id].to_numpy())
    rows = rows.assign(
        archive=rows.observed * np.exp(rows.error), built_in=built_in(rows, curve_inputs, without)
    )
    rows = rows.join(peers(rows, curve_inputs))
    report(rows)
    print(curve_scores.table(checks).round(2).to_string(index=False))

    print("\nOn the half of the fluids from which no source's error was learnt:")
    untaught = [
        key for key, fluid in curve_inputs.fluids.items() if not curve_scores.taught_source_errors(fluid)
    ]
    report(rows[rows.fluid_id.isin(untaught)])
    print(curve_scores.table(checks[checks.fluid_id.isin(untaught)]).round(2).to_string(index=False))
