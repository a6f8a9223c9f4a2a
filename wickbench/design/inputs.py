"""What a user sets in the design studies, in SI. It loads fast, as the public API names it."""

from dataclasses import asdict, dataclass
from math import inf

from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import BASES, CLASSES, ZERO_CELSIUS

Range = tuple[float, float]


def _check(inputs: "Plate | Sweep") -> None:
    for name, value in asdict(inputs).items():
        if isinstance(value, tuple | list):
            may_be_zero = name in ("load", "adiabatic_length")
            if not (len(value) == 2 and 0 <= value[0] <= value[1] < inf and (value[0] or may_be_zero)):
                raise WickbenchError(f"{name} must run from a lower to a higher value, above zero")
        elif value is not None and not 0 < value < inf:
            raise WickbenchError(f"{name} must be above zero")


@dataclass(frozen=True)
class Filters:
    """What a screened fluid must meet. Each bound holds over the whole range of temperature."""

    liquid_from: float | None = None  # K; it must not freeze above this, as in storage
    liquid_to: float | None = None
    min_pressure: float | None = None  # Pa
    max_pressure: float | None = None
    min_capacity: float | None = None  # W, or the unit of the merit number
    min_peak: float | None = None  # the same, at one temperature at least
    min_slope: float | None = None  # % per K, from one end of the range to the other
    max_slope: float | None = None
    fluid_class: str | None = None
    basis: str | None = None  # the weakest evidence allowed

    def __post_init__(self) -> None:
        require_choice("class", self.fluid_class, CLASSES)
        require_choice("basis", self.basis, BASES)


@dataclass(frozen=True)
class Plate:
    """A plate with embedded pipes; by default Coughlin's (2005). The pipe's sections give its lengths."""

    width: float = 0.05
    thickness: float = 1.25e-3
    conductivity: float = 215.0
    barrier_conductivity: float = 0.03
    leak: float = 30.0  # K/W, from the heated end to the ambient
    cooled_faces: float = 1.0
    max_pipes: int = 30
    load: Range = (0.0, 2.0)
    ambient: Range = (ZERO_CELSIUS, ZERO_CELSIUS + 40)
    band: Range = (ZERO_CELSIUS + 35, ZERO_CELSIUS + 50)

    def __post_init__(self) -> None:
        _check(self)


@dataclass(frozen=True)
class Sweep:
    """The ranges from which designs are drawn; by default Coulson's (2018)."""

    outer_diameter: Range = (0.01, 0.02)
    evaporator_length: Range = (0.05, 0.5)
    adiabatic_length: Range = (0.01, 0.5)
    condenser_length: Range = (0.01, 0.5)

    def __post_init__(self) -> None:
        _check(self)
