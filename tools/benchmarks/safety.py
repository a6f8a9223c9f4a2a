"""How often the calibrated safe load exceeds the true limit, over made-up pipes that are swept as labs do."""

from pathlib import Path

import lab_sweeps
import pandas as pd

from wickbench import ColumnMap, Database, File
from wickbench.api import imports
from wickbench.api.heat_pipes import HeatPipes
from wickbench.db.connection import open_engine, transaction
from wickbench.ingest import contents
from wickbench.ingest.devices import store_pipes
from wickbench.properties.latest_run import LatestRun
from wickbench.properties.prediction import Predictor

PIPES = 500


def trials(database: Path, seeds: range) -> pd.DataFrame:
    """Store each pipe in a transaction that is rolled back, so that none is scored or informs the next."""
    records = []
    engine = open_engine(database)
    for seed in seeds:
        kind, pipe, tilt, sheet = lab_sweeps.lab_test(seed)
        files = (
            File("made.toml", pipe.file("made").encode()),
            File("made.csv", sheet.to_csv(index=False).encode()),
        )
        with transaction(engine, write=True) as connection:
            read = contents.read(files, ColumnMap())
            store_pipes.store(connection, read, imports.register(connection, "", read, ColumnMap()))
            pipes = HeatPipes(Predictor(LatestRun(connection)))
            safe = pipes.q_max("made", lab_sweeps.KELVIN, tilt=tilt, calibrated=True, draws=1500).safe_W[0]
            connection.rollback()
        records.append({"seed": seed, "kind": kind, "share": safe / pipe.limit(lab_sweeps.KELVIN, tilt)})
    return pd.DataFrame(records)


def run(folder: Path, archive: Path) -> None:
    Database(folder / "benchmark.sqlite")
    found = trials(folder / "benchmark.sqlite", range(PIPES))
    found["unsafe"] = found.share > 1
    print(found.groupby("kind").agg({"unsafe": "mean", "share": "median"}).round(3))
    print(f"The safe load exceeds the limit in {found.unsafe.sum()} of {PIPES} pipes")
