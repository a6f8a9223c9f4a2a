"""The round pipe that was pressed flat. That keeps every perimeter, and so each layer's area."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import pi
from typing import Any

import numpy as np

from wickbench.correlations.inputs import ATMOSPHERE, FloatArray
from wickbench.heatpipes import ducts, fields
from wickbench.heatpipes.device import Marker
from wickbench.heatpipes.envelope import TUBE_FIELDS, TURNS, WickedTube
from wickbench.heatpipes.fields import Size, Stated

THICKNESS = fields.length("envelope.thickness")._replace(
    if_empty="Round", title="Flattened to", parameter="flattened_to"
)


@dataclass(frozen=True, kw_only=True)
class Flattened(WickedTube):
    kind = "flattened"
    title = "a flattened pipe"
    shape = "flattened"
    marker = Marker("envelope.shape", "flattened")
    own_fields = (*TUBE_FIELDS, THICKNESS)
    variant_of = "cylindrical"

    height: Size  # outside

    @classmethod
    def parts(cls, stated: Stated) -> dict[str, Any]:
        return super().parts(stated) | {"height": stated.size(THICKNESS.name)}

    def check(self, stated: Stated) -> None:
        stated.refuse("envelope.thickness exceeds envelope.outer_diameter", self.flat_width < 0)
        super().check(stated)
        is_shut = self.vapor_gap <= 0
        stated.refuse("at this envelope.thickness the wall and the wick leave no room for the vapor", is_shut)

    @property
    def flat_width(self) -> Size:
        """The width of each flat face."""
        return pi * (self.outer_diameter - self.height) / 2

    @property
    def outer_sizes(self) -> tuple[Size, Size]:
        return self.height + self.flat_width, self.height

    @property
    def outer_area(self) -> Size:
        return (pi * self.height / 4 + self.flat_width) * self.height

    @property
    def vapor_gap(self) -> Size:
        return self.height - 2 * (self.wall_thickness + self.wick.thickness)

    @property
    def vapor_area(self) -> Size:
        return (pi * self.vapor_gap / 4 + self.flat_width) * self.vapor_gap

    @property
    def core_friction(self) -> Size:
        return ducts.stadium_friction(self.vapor_gap / (self.vapor_gap + self.flat_width))

    def outline(self, inset: Size) -> FloatArray:
        circle = np.exp(2j * pi * TURNS)
        return np.asarray((self.height / 2 - inset) * circle + np.sign(circle.real) * self.flat_width / 2)

    def pressure_cautions(self, pressure: float) -> Iterator[str]:
        if pressure > 2 * ATMOSPHERE:
            yield f"At {pressure / 1e5:.2g} bar the flat sides may bulge."
