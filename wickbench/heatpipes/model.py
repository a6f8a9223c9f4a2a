"""How a limit model is declared."""

from collections.abc import Callable
from dataclasses import dataclass, field

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes.device import Attitude, Device, Saturation

WICKED_TUBES = "cylindrical flattened"
PIPES = f"{WICKED_TUBES} triangular"  # the wicked pipes with a vapor core


@dataclass(frozen=True)
class Limit:
    heat: FloatArray  # W
    # The capillary head at that heat, and the losses that use it up [Pa].
    budget: dict[str, FloatArray] = field(default_factory=dict)
    note: str = ""
    why_zero: str = ""


LimitFunction = Callable[[Device, Saturation, Attitude], Limit]


@dataclass(frozen=True)
class LimitModel:
    limit: str
    name: str
    function: LimitFunction
    source: str
    applies_to: tuple[str, ...]  # kinds of device, or types of wick
    recommended: bool
    general: bool  # it holds at any tilt and temperature, so evidence may make it the recommended one

    def applies(self, device: Device) -> bool:
        return device.kind in self.applies_to or device.wick.type in self.applies_to


LIMIT_MODELS: list[LimitModel] = []


def limit_model(
    limit: str,
    source: str,
    applies_to: str = WICKED_TUBES,
    *,
    recommended: bool = False,
    general: bool = False,
) -> Callable[[LimitFunction], LimitFunction]:
    """Declare a limit model. Its docstring states the equation, in the symbols of `docs/methods.md`."""

    def declare(function: LimitFunction) -> LimitFunction:
        kinds = tuple(applies_to.split())
        model = LimitModel(
            limit, function.__name__, function, source, kinds, recommended, general or recommended
        )
        LIMIT_MODELS.append(model)
        return function

    return declare
