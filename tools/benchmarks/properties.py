"""Importing, scoring, correlations and limits, beside thermoml-io and thermo."""

import sys
import tarfile
import time
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import thermo
import thermoml_io
from CoolProp.CoolProp import PropsSI
from timing import PROGRAM, cost

from wickbench import Database
from wickbench.correlations import METHODS, Constants
from wickbench.correlations.inputs import DERIVED

POINTS = 10_000
HEPTANE = "142-82-5"
# Our method, and the class and method of `thermo` for the same correlation.
PAIRS = (
    ("vapor_pressure", "lee_kesler", "VaporPressure", "LEE_KESLER_PSAT"),
    ("vapor_pressure", "ambrose_walton", "VaporPressure", "AMBROSE_WALTON"),
    ("latent_heat", "pitzer", "EnthalpyVaporization", "PITZER"),
    ("latent_heat", "watson_chen", "EnthalpyVaporization", "CHEN"),
    ("liquid_density", "rackett", "VolumeLiquid", "RACKETT"),
    ("liquid_density", "yen_woods", "VolumeLiquid", "YEN_WOODS_SAT"),
    ("surface_tension", "brock_bird", "SurfaceTension", "BROCK_BIRD"),
    ("surface_tension", "zuo_stenby", "SurfaceTension", "ZUO_STENBY"),
    ("liquid_viscosity", "letsou_stiel", "ViscosityLiquid", "LETSOU_STIEL"),
    ("vapor_viscosity", "lucas", "ViscosityGas", "LUCAS_GAS"),
    ("liquid_conductivity", "sato_riedel", "ThermalConductivityLiquid", "SATO_RIEDEL"),
    ("liquid_heat_capacity", "rowlinson_poling", "HeatCapacityLiquid", "ROWLINSON_POLING"),
)


def peer_parse_seconds(archive: Path) -> float:
    """Parsing alone: unpacking is not counted."""
    seconds = 0.0
    with tarfile.open(archive) as members:
        for member in members:
            if member.name.endswith(".xml") and (file := members.extractfile(member)):
                content, start = file.read(), time.perf_counter()
                try:
                    thermoml_io.parse_thermoml(content)
                except thermoml_io.ThermoMLError as error:
                    print(f"thermoml-io refused {member.name}: {error}", file=sys.stderr)
                seconds += time.perf_counter() - start
    return seconds


def nanoseconds_a_point(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, number=1, repeat=7)) / POINTS * 1e9


def compare_correlations(database: Path) -> None:
    rows = Database(database).constants(HEPTANE)
    rows = rows[~rows.name.isin(DERIVED)]
    fluid, peer = Constants(**dict(zip(rows.name, rows.value, strict=True))), thermo.Chemical(HEPTANE)
    kelvin = np.linspace(250, 500, POINTS)
    scalars = kelvin.tolist()
    for property, name, peer_class, peer_method in PAIRS:
        method, model = METHODS[property][name], getattr(peer, peer_class)
        model.method = peer_method
        ours = nanoseconds_a_point(lambda m=method: m(kelvin, fluid))
        theirs = nanoseconds_a_point(lambda m=model: [m.T_dependent_property(t) for t in scalars])
        print(f"{property} {name}: {ours:.0f} ns a point, thermo {theirs:.0f} ns, {theirs / ours:.0f} times")


def compare_lookups(database: Path) -> None:
    script = "from CoolProp.CoolProp import PropsSI; print(PropsSI('V', 'T', 333.15, 'Q', 0, 'Water'))"
    question = (PROGRAM, "--db", database, "predict", "water", "liquid_viscosity", "-T", "60degC")
    ours = min(cost(*question).seconds for _ in range(5))
    theirs = min(cost(sys.executable, "-c", script).seconds for _ in range(5))
    print(f"predict: {ours:.2f} s; a CoolProp script: {theirs:.2f} s")
    water = Database(database).fluid("water")
    kelvin = np.linspace(280, 600, POINTS)
    scalars = kelvin.tolist()
    for property, key in (("liquid_viscosity", "V"), ("liquid_density", "D"), ("vapor_pressure", "P")):
        function = getattr(water, property)
        ours = nanoseconds_a_point(lambda f=function: [f(t) for t in scalars])
        theirs = nanoseconds_a_point(lambda k=key: [PropsSI(k, "T", t, "Q", 0, "Water") for t in scalars])
        print(f"{property}, one call: {ours:.0f} ns, PropsSI {theirs:.0f} ns, {theirs / ours:.0f} times")
        ours = nanoseconds_a_point(lambda f=function: f(kelvin))
        theirs = nanoseconds_a_point(lambda k=key: PropsSI(k, "T", kelvin, "Q", 0, "Water"))
        print(
            f"{property}, an array: {ours:.0f} ns a point, PropsSI {theirs:.0f} ns, {theirs / ours:.0f} times"
        )


def time_limits(database: Path) -> None:
    pipes, random = Database(database).heat_pipes(), np.random.default_rng(0)
    kelvin, tilt, bend = random.uniform([290, -90, 0], [450, 90, 90], (100_000, 3)).T
    for label, all_models in (("recommended", False), ("recommended", False), ("all", True)):
        start = time.perf_counter()
        pipes.limits("HP02", kelvin, tilt=tilt, bend=bend, all_models=all_models)
        print(f"limits at 100,000 points, {label} models: {time.perf_counter() - start:.2f} s")


def time_uncertainty(database: Path) -> None:
    store, random = Database(database), np.random.default_rng(0)
    pipes, start = store.heat_pipes(), time.perf_counter()
    pipes.limits("HP02", np.linspace(290, 450, 50), intervals=True)
    print(f"10,000 draws at 50 temperatures: {time.perf_counter() - start:.2f} s")
    fluids = store.deviations("liquid_density").fluid.unique()[:300]
    queries = {"fluid": random.choice(fluids, POINTS), "property": random.choice(list(METHODS), POINTS)}
    start = time.perf_counter()
    store.predict_batch(pd.DataFrame(queries | {"temperature_K": random.uniform(280, 400, POINTS)}))
    print(f"10,000 predictions over 300 fluids: {time.perf_counter() - start:.1f} s", flush=True)


def run(folder: Path, archive: Path) -> None:
    database = folder / "benchmark.sqlite"
    program = PROGRAM, "--db", database
    print(f"first build: {cost(*program, 'recommend')}")
    ours = cost(*program, "import", archive)
    print(f"import with rescoring: {ours}")
    print(f"rescoring: {cost(*program, 'score', '--rescore', '--property', 'latent_heat')}")
    print(f"recommend: {cost(*program, 'recommend')}; for water: {cost(*program, 'recommend', 'water')}")
    compare_lookups(database)
    time_limits(database)
    time_uncertainty(database)
    compare_correlations(database)
    print(f"thermoml-io parses the files in {peer_parse_seconds(archive):.1f} s")
