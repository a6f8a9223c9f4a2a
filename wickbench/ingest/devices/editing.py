"""Changing a device's fields, and writing its file."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

import tomli_w

from wickbench.support.errors import WickbenchError


def changed(definition: dict[str, Any], changes: Mapping[str, str | float | None]) -> dict[str, Any]:
    """Return a copy with each field set, or removed for None. A field that is set is no longer inferred."""
    copy = deepcopy(definition)
    is_redesigned = any(field not in ("name", "based_on") for field in changes)
    if is_redesigned and not any(field.startswith("rating.") for field in changes):
        copy.pop("rating", None)  # it was that of another pipe
    for field, value in changes.items():
        table_name, _, name = field.rpartition(".")
        table = copy.setdefault(table_name, {}) if table_name else copy
        if not (isinstance(table, dict) and field.replace(".", "_", 1).isidentifier()):
            raise WickbenchError(f"a device has no field {field!r}")
        if value is None:
            table.pop(name, None)
        else:
            table[name] = value
        if field in copy.get("inferred", ()):
            copy["inferred"].remove(field)
    return copy


def as_toml(definition: dict[str, Any]) -> bytes:
    return tomli_w.dumps(definition).encode()
