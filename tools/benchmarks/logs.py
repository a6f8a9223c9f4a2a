"""Reducing a long log, beside pandas merely reading it."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from timing import PROGRAM, cost

CHANNELS = [f"TC{number}" for number in range(1, 11)]


def write(path: Path, rows: int) -> None:
    """Ten power steps, with tabs and decimal commas."""
    watts = np.repeat(np.arange(10.0, 101, 10), rows // 10)
    felt, random = pd.Series(watts).ewm(alpha=100 / rows).mean(), np.random.default_rng(0)
    slopes = dict(zip(CHANNELS, np.linspace(0.7, 0.2, 10), strict=True))
    columns = {"Time [s]": np.arange(rows), "Power [W]": watts}
    columns |= {name: 20 + slope * felt + random.normal(0, 0.05, rows) for name, slope in slopes.items()}
    pd.DataFrame(columns).round(4).to_csv(path, sep="\t", decimal=",", index=False)


def run(folder: Path, archive: Path) -> None:
    path = folder / "log.txt"
    options = ["--evaporator", ",".join(CHANNELS[:4]), "--condenser", ",".join(CHANNELS[6:])]
    for rows in (100_000, 1_000_000):
        write(path, rows)
        ours = cost(PROGRAM, "reduce", path, *options, "--power", "Power", "--temperature-unit", "degC")
        reading = f"import pandas; pandas.read_csv({str(path)!r}, sep='\\t', decimal=',')"
        peer = cost(sys.executable, "-c", reading)
        print(f"reduce {rows:,} rows: {ours}; pandas reads them in {peer.seconds:.1f} s")
