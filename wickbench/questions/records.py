"""An answer's records, as JSON or CSV."""

import csv
import io
import json
from collections.abc import Sequence
from math import isfinite
from typing import Any, NamedTuple

from wickbench.support.saving import csv_cell

Records = list[dict[str, Any]]


class Answer(NamedTuple):
    records: Records
    notices: Sequence[str] = ()


def plain(records: Records) -> Records:
    """JSON has no NaN, so a number that is not finite becomes None."""
    return [{name: _finite(value) for name, value in record.items()} for record in records]


def _finite(value: Any) -> Any:
    return None if isinstance(value, float) and not isfinite(value) else value


def as_json(records: Records) -> str:
    return json.dumps(plain(records))


def as_csv(records: Records, columns_if_empty: Sequence[str] = ()) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(records[0] if records else columns_if_empty)
    writer.writerows(map(csv_cell, record.values()) for record in plain(records))
    return text.getvalue()
