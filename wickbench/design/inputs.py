"""What a user sets in the design studies, in SI. It loads fast, as the public API names it."""

from dataclasses import dataclass
from math import inf
from typing import cast

from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import CLASSES, EVIDENCE_LEVELS, RENAMED_LEVELS, ZERO_CELSIUS

Range = tuple[float, float]


def _check_range(name: str, ends: Range) -> None:
    may_be_zero = name in ("load", "adiabatic_length")
    is_ordered = len(ends) == 2 and 0 <= ends[0] <= ends[1] < inf
    if not is_ordered or (ends[0] == 0 and not may_be_zero):
        raise WickbenchError(f"{name} must run from a lower to a higher value, above zero")


def _check(inputs: "Plate | Sweep") -> None:
    for name, value in vars(inputs).items():
        if isinstance(value, tuple | list):
            _check_range(name, cast(Range, value))
        elif value is not None and not 0 < value < inf:
            raise WickbenchError(f"{name} must be above zero")


@dataclass(frozen=True)
class Filters:
    """What a screened fluid must meet. Each bound holds over the whole range of temperature.

    Parameters
    ----------
    liquid_from, liquid_to : float, optional
        The fluid must not freeze above the first, as in storage, nor be supercritical below the second [K].
    min_pressure, max_pressure : float, optional
        Bounds on the vapor pressure [Pa].
    min_capacity : float, optional
        The least Q_max [W], or the least merit number in its own unit.
    min_peak : float, optional
        The same, but to be reached at one temperature at least.
    min_slope, max_slope : float, optional
        Bounds on the change of the capacity from one end of the range to the other [% per K].
    fluid_class : {"polar-inorganic", "polar-organic", "nonpolar"}, optional
        Only fluids of this class.
    basis : {"fitted", "extrapolated", "constants", "estimated"}, optional
        The weakest evidence allowed. `one-point` is another name for `extrapolated`.
    shortlist : bool
        Only fluids with good evidence and no known hazard to health or instability. They may be flammable.

    Examples
    --------
    >>> outdoors = wickbench.Filters(liquid_from=233.15, max_pressure=2e6)
    """

    liquid_from: float | None = None
    liquid_to: float | None = None
    min_pressure: float | None = None
    max_pressure: float | None = None
    min_capacity: float | None = None
    min_peak: float | None = None
    min_slope: float | None = None
    max_slope: float | None = None
    fluid_class: str | None = None
    basis: str | None = None
    shortlist: bool = False

    def __post_init__(self) -> None:
        require_choice("class", self.fluid_class, CLASSES)
        if self.basis not in RENAMED_LEVELS:
            require_choice("basis", self.basis, EVIDENCE_LEVELS)


@dataclass(frozen=True)
class Plate:
    """A plate with embedded pipes, by default that of Coughlin (2005). The pipe's sections give its lengths.

    Parameters
    ----------
    width, thickness : float
        The plate's section [m].
    conductivity, barrier_conductivity : float
        Of the plate, and of the barrier beside the pipes' adiabatic section [W/(m K)].
    leak : float
        The resistance from the heated end to the ambient [K/W].
    cooled_faces : float
        The number of faces that still air cools.
    max_pipes : int
        The most pipes to try.
    load, ambient : tuple of float
        The operating region: the lowest and the highest load [W] and ambient temperature [K].
    band : tuple of float
        The temperatures between which the heated end should stay [K].

    Examples
    --------
    >>> plate = wickbench.Plate(load=(0.0, 3.0), max_pipes=10)
    """

    width: float = 0.05
    thickness: float = 1.25e-3
    conductivity: float = 215.0
    barrier_conductivity: float = 0.03
    leak: float = 30.0
    cooled_faces: float = 1.0
    max_pipes: int = 30
    load: Range = (0.0, 2.0)
    ambient: Range = (ZERO_CELSIUS, ZERO_CELSIUS + 40)
    band: Range = (ZERO_CELSIUS + 35, ZERO_CELSIUS + 50)

    def __post_init__(self) -> None:
        _check(self)


@dataclass(frozen=True)
class Sweep:
    """The ranges from which designs are drawn, by default those of Coulson (2018).

    Parameters
    ----------
    outer_diameter, evaporator_length, adiabatic_length, condenser_length : tuple of float
        The lowest and the highest value of each [m].

    Examples
    --------
    >>> slim = wickbench.Sweep(outer_diameter=(0.006, 0.010))
    """

    outer_diameter: Range = (0.01, 0.02)
    evaporator_length: Range = (0.05, 0.5)
    adiabatic_length: Range = (0.01, 0.5)
    condenser_length: Range = (0.01, 0.5)

    def __post_init__(self) -> None:
        _check(self)
