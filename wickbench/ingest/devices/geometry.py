"""Building a device from its file, as stated or with other sizes."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from wickbench.heatpipes.device import Device
from wickbench.heatpipes.fields import Size, Stated
from wickbench.ingest.devices import schema
from wickbench.support.errors import WickbenchError

_DIMENSIONS = ("diameter", "thickness", "length", "opening", "width", "layers", "pore_radius", "gap")


class Blueprint:
    """A checked device file, from which the device can be built as stated or with other sizes."""

    def __init__(self, definition: dict[str, Any]) -> None:
        self._file = schema.parse(definition)
        self._quantities = self._file.quantities

    def tolerances(self) -> dict[str, float]:
        """Return the relative tolerance of each field that states one."""
        return {field: stated.tolerance for field, stated in self._quantities.items() if stated.tolerance}

    def stated(self) -> list[str]:
        """Return the fields that the file gives a quantity for."""
        return list(self._quantities)

    def dimensions(self) -> list[str]:
        """Return the stated fields that are sizes."""
        return [field for field in self._quantities if field.endswith(_DIMENSIONS)]

    def build(self, factors: Mapping[str, Size] | None = None) -> Device:
        """Return the device, with each field or estimate in `factors` multiplied by its factor."""
        device, faults = self.draw(factors or {})
        for message, holds in faults.items():
            if np.any(holds):
                raise WickbenchError(message)
        return device

    def draw(self, factors: Mapping[str, Size]) -> tuple[Device, dict[str, Any]]:
        """Return the device for arrays of factors, and in which draws each fault holds, by its message."""
        sizes = {}
        for field, quantity in self._quantities.items():
            sizes[field] = np.float64(quantity.value) * factors.get(field, 1.0)
        errors = {name: factor for name, factor in factors.items() if name not in sizes}
        stated = Stated(sizes, self._file.choices, errors)
        with np.errstate(divide="ignore", invalid="ignore", over="raise"):
            return self._file.kind.read(stated), stated.faults
