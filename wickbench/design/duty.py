"""What a designer asks of a pipe: its load, its sink and how it may lie."""

from dataclasses import dataclass
from math import inf, isfinite

from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import BEND_PLANES, STANDARD_GRAVITY

# What stands for each input that is left out. The first three are those of a vendor's calculator.
DEFAULTS = {
    "heated_share": 1 / 3,
    "cooled_share": 1 / 2,
    "contact": 7e-6,
    "base_thickness": 2e-3,
    "emissivity": 0.85,
}
_UPPER_BOUNDS = {"heated_share": 1, "cooled_share": 1, "emissivity": 1, "contact": 0.1, "source_size": 100}
_MAY_BE_ZERO = ("sink_resistance", "contact", "gravity")


@dataclass(frozen=True, kw_only=True)
class Duty:
    """A load between its source and its sink, for `HeatPipes.operate` and `HeatPipes.size`. All is in SI.

    Attributes
    ----------
    load : float, optional
        The heat of the one source, which all the pipes share [W].
    sources : tuple, optional
        In place of the load: each source's power [W], the distance of its middle from the evaporator's end
        [m] and its length [m]. They lie on the pipes themselves.
    ambient : float or tuple of float, optional
        The temperature of the air, or of what a radiator sees; or the coldest and the hottest [K].
    sink_resistance : float, optional
        From the sink's base to the ambient [K/W].
    sink_temperature : float, optional
        In its place, that of a base which is held there [K].
    radiator_area : float, optional
        In its place, the area that radiates at the base's temperature [m2].
    emissivity : float, optional
        The radiator's. By default, 0.85.
    max_temperature : float, optional
        The most that a source may reach [K].
    tilt : float
        The angle from horizontal, positive with the evaporator below [degrees].
    any_tilt : bool
        Take the worst attitude instead.
    bend : float
        The angle of a bend at mid-length [degrees].
    bend_plane : {"horizontal", "vertical", "downward"}
        The plane of the bend.
    gravity : float
        Its acceleration, which is zero in orbit [m/s2].
    source_size : float, optional
        The side of a square source, on a copper base in which the pipes lie [m]. Without it, the load is
        spread over the evaporators.
    base_thickness : float, optional
        That base's. By default, 2 mm.
    contact : float, optional
        The resistance of each joint [K m2/W]. By default, 7e-6, to a factor of two.
    heated_share : float, optional
        The share of a pipe's circumference that is heated. By default, a third.
    cooled_share : float, optional
        The share that is cooled. By default, a half.

    Examples
    --------
    >>> duty = wickbench.Duty(load=35, ambient=313.15, sink_resistance=0.8, any_tilt=True)
    """

    load: float | None = None
    sources: tuple[tuple[float, float, float], ...] = ()
    ambient: float | tuple[float, float] | None = None
    sink_resistance: float | None = None
    sink_temperature: float | None = None
    radiator_area: float | None = None
    emissivity: float | None = None
    max_temperature: float | None = None
    tilt: float = 0.0
    any_tilt: bool = False
    bend: float = 0.0
    bend_plane: str = "horizontal"
    gravity: float = STANDARD_GRAVITY
    source_size: float | None = None
    base_thickness: float | None = None
    contact: float | None = None
    heated_share: float | None = None
    cooled_share: float | None = None

    def __post_init__(self) -> None:
        require_choice("bend plane", self.bend_plane, BEND_PLANES)
        for name, value in vars(self).items():
            if isinstance(value, int | float) and name not in ("tilt", "any_tilt", "bend"):
                _check(name, value)
        for kelvin in ambients(self):
            _check("ambient", kelvin)
        for source in self.sources:
            for name, value in zip(("power", "position", "length"), source, strict=True):
                _check(f"source's {name}", value)
        if (self.load is None) == (not self.sources):
            raise WickbenchError("give either the load or the sources")
        if self.sources and self.source_size:
            raise WickbenchError("several sources have their own lengths, so leave the source size out")
        sinks = (self.sink_resistance, self.sink_temperature, self.radiator_area)
        if sum(each is not None for each in sinks) != 1:
            raise WickbenchError("give the sink once: as a resistance, a temperature or a radiator's area")
        if self.sink_temperature is None and self.ambient is None:
            raise WickbenchError("the ambient is missing: this sink needs the temperature around it")
        if list(ambients(self)) != sorted(ambients(self)):
            raise WickbenchError("the ambient's range runs backwards")


def _check(name: str, value: float) -> None:
    most = _UPPER_BOUNDS.get(name, inf)
    if not (isfinite(value) and 0 <= value <= most and (value or name in _MAY_BE_ZERO)):
        least = "zero or more" if name in _MAY_BE_ZERO else "above zero"
        bounds = least if most == inf else f"{least} and at most {most:g}"
        raise WickbenchError(f"the {name.replace('_', ' ')} must be {bounds}, not {value:g}")


def ambients(duty: Duty) -> tuple[float, ...]:
    if duty.ambient is None:
        return ()
    return tuple(dict.fromkeys(duty.ambient)) if isinstance(duty.ambient, tuple | list) else (duty.ambient,)


def whole_load(duty: Duty) -> float:
    return duty.load or sum(power for power, _, _ in duty.sources)


def setting(duty: Duty, name: str) -> float:
    given = getattr(duty, name)
    return DEFAULTS[name] if given is None else float(given)


def assumed(duty: Duty) -> list[str]:
    """Name the inputs that count, and that were left to their defaults."""
    is_unused = {"base_thickness": not duty.source_size, "emissivity": not duty.radiator_area}
    return [name for name in DEFAULTS if getattr(duty, name) is None and not is_unused.get(name)]
