"""How a limit model is declared."""

from collections.abc import Callable
from dataclasses import dataclass, field

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes.device import Attitude, Device, Saturation


@dataclass(frozen=True)
class Limit:
    heat: FloatArray  # W
    budget: dict[str, FloatArray] = field(
        default_factory=dict
    )  # Pa at that heat: the head, and what uses it up
    note: str = ""


LimitFunction = Callable[[Device, Saturation, Attitude], Limit]


@dataclass(frozen=True)
class LimitModel:
    limit: str
    name: str
    function: LimitFunction
    source: str
    applies_to: tuple[str, ...]  # shapes, or types of wick
    recommended: bool

    def applies(self, device: Device) -> bool:
        return device.shape in self.applies_to or device.wick.type in self.applies_to


LIMIT_MODELS: list[LimitModel] = []


def limit_model(
    limit: str, source: str, applies_to: str = "cylindrical", *, recommended: bool = False
) -> Callable[[LimitFunction], LimitFunction]:
    def declare(function: LimitFunction) -> LimitFunction:
        LIMIT_MODELS.append(
            LimitModel(limit, function.__name__, function, source, tuple(applies_to.split()), recommended)
        )
        return function

    return declare
