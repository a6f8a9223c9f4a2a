"""Screening and sweeping, beside `thermo` working out the merit number of a few of the same fluids."""

from contextlib import suppress
from pathlib import Path

import numpy as np
import thermo
from timing import PROGRAM, cost, seconds

from wickbench import Database

KELVIN = np.arange(275.0, 341)
PEER_FLUIDS = 100


def peer_merit(cas_numbers: list[str]) -> None:
    for cas in cas_numbers:
        fluid = thermo.Chemical(cas)
        for kelvin in KELVIN:
            fluid.calculate(T=kelvin)
            with suppress(TypeError):  # it lacks a property
                _ = fluid.rhol * fluid.sigma * fluid.Hvap / fluid.mul


def run(folder: Path, archive: Path) -> None:
    database = folder / "benchmark.sqlite"
    program = PROGRAM, "--db", database
    for data, command in (("built-in", ("devices",)), ("archive", ("import", archive))):
        cost(*program, *command)
        print(f"screen, {data} data: {cost(*program, 'screen', 'micro-triangle', '-T', '275K:340K')}")
    print(f"sweep of 13 by 10,000: {cost(*program, 'sweep', 'HP02', '-T', '60degC')}")
    studies = Database(database).studies()
    ranking = studies.screen("micro-triangle", KELVIN).ranking
    studies.sweep("HP02", 333.15, designs=1)
    warm = seconds(lambda: studies.sweep("HP02", 333.15))
    print(f"{len(ranking)} fluids ranked; the sweep alone: {warm:.2f} s")
    chosen = list(ranking.cas.dropna()[:PEER_FLUIDS])
    peer_merit(chosen[:1])  # loads its tables
    peer = seconds(lambda: peer_merit(chosen))
    print(f"thermo, {PEER_FLUIDS} fluids, without limits or intervals: {peer:.1f} s")
