"""The round pipe with a wick."""

from dataclasses import dataclass

from wickbench.heatpipes.device import Marker
from wickbench.heatpipes.envelope import TUBE_FIELDS, WickedTube


@dataclass(frozen=True, kw_only=True)
class Cylindrical(WickedTube):
    kind = "cylindrical"
    title = "a round pipe"
    shape = "cylindrical"
    marker = Marker("envelope.shape", "cylindrical")
    own_fields = TUBE_FIELDS
