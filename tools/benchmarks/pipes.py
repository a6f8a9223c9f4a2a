"""Dry-outs and calibration on seeded sweeps of a hand model, and the speed of the pipes' commands."""

from pathlib import Path

import hand_pipe
import numpy as np
import pandas as pd
from timing import PROGRAM, cost, seconds

from wickbench import Database, Duty, File

SEEDS = 200


def files(name: str, points: pd.DataFrame) -> list[File]:
    table = points.drop(columns="true_limit").to_csv(index=False)
    return [
        File(f"{name}.toml", hand_pipe.DEVICE.format(name=name).encode()),
        File(f"{name}.csv", table.encode()),
    ]


def trial(database: Database, seed: int) -> dict[str, float]:
    name = f"pipe-{seed}"
    truth, points = hand_pipe.tilt_test(name, seed)
    upload = database.import_files(*files(name, points)).upload
    pipes = database.heat_pipes()
    brackets = pipes.dryouts(name).set_index("tilt_deg").reindex(hand_pipe.TILTS)
    limits = points.groupby("tilt").true_limit.first()
    found = pipes.calibrate(name).set_index("input")
    before, after = (pipes.q_max(name, hand_pipe.KELVIN, calibrated=each).iloc[0] for each in (False, True))
    database.curation().retract(upload, "so that it does not set the next pipe's prior")
    result = {"brackets that hold the limit": limits.between(brackets.low_W, brackets.high_W).mean()}
    for name, value in zip(("pore_radius", "permeability"), truth, strict=True):
        result[f"{name} covered"] = found.low[name] <= value <= found.high[name]
    result["level limit covered"] = after.low_W <= hand_pipe.limit(*truth, 0) <= after.high_W
    return result | {"narrowing": (before.high_W - before.low_W) / (after.high_W - after.low_W)}


def run(folder: Path, archive: Path) -> None:
    path = folder / "benchmark.sqlite"
    database = Database(path)
    database.import_files(*files("large", hand_pipe.tilt_test("large", 0, steps=50)[1]))
    print(f"calibrate, 200 points: {cost(PROGRAM, '--db', path, 'calibrate', 'large')}")
    pipes = database.heat_pipes()
    pipes.q_max("large", 300)
    route = "30 mm, 90 deg up, 10 mm, 90 deg down radius 20 mm, 10 mm, 90 deg left radius 24 mm"
    for device in ("large", "HP02", pipes.device_file("large", {"envelope.route": route})):
        taken = seconds(lambda device=device: pipes.q_max(device, np.linspace(290, 420, 50)))
        print(f"10,000 draws at 50 temperatures, {getattr(device, 'name', device)}: {taken:.2f} s")
    duty = Duty(load=35, source_size=0.015, ambient=(283.15, 313.15), sink_resistance=0.8, any_tilt=True)
    print(f"operate: {seconds(lambda: pipes.operate('large', duty)):.2f} s")
    taken = seconds(lambda: pipes.size(duty, 0.12, height=0.005))
    print(f"size, {pipes.size(duty, 0.12, height=0.005).tried} designs: {taken:.2f} s")
    results = pd.DataFrame(trial(database, seed) for seed in range(SEEDS)).astype(float)
    print(f"Over {SEEDS} seeds:\n{results.describe().loc[['mean', 'min', '50%']].T}")
