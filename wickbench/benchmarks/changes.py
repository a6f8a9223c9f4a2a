"""What differs between two sets of scores."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from wickbench.support.glossary import ALL

COLUMNS = ["subject", "group", "quantity", "before", "after"]
Scores = dict[tuple[str, str, str], str]


def _shown(value: Any) -> str:
    return "" if pd.isna(value) else f"{value:.3g}" if isinstance(value, float) else str(value)


def of_recommendations(records: Iterable[dict[str, Any]]) -> Scores:
    """For whole classes, at the precision at which they are published."""
    return {
        (row["property"], f"{row['fluid_class']}, {row['inputs']}", quantity): _shown(row.get(quantity))
        for row in records
        if row["family"] == row["band"] == ALL
        for quantity in ("method", "expected_error_pct", "fluids", "evidence")
    }


def of_run(run: dict[str, Any]) -> Scores:
    about = {("run", "data", "hash"): run["data_hash"][:12]}
    about |= {
        ("run", group, name): str(value)
        for group in ("settings", "versions")
        for name, value in run[group].items()
    }
    return about | of_recommendations(run["recommendations"])


def of_pipe_models(scoreboard: pd.DataFrame) -> Scores:
    return {
        (row["limit"], row["model"], quantity): _shown(row[quantity])
        for row in scoreboard.to_dict("records")
        for quantity in ("points", "held_broken_pct", "failed_broken_pct", "aad_pct", "verdict")
    }


def between(before: Scores, after: Scores) -> list[dict[str, str]]:
    rows = ((*key, before.get(key, ""), after.get(key, "")) for key in before | after)
    return [dict(zip(COLUMNS, row, strict=True)) for row in rows if row[-2] != row[-1]]
