"""Questions about a pipe. Each takes its arguments under the names of its command's options."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from wickbench import Duty, File, WickbenchError
from wickbench.questions.records import Records
from wickbench.support import units

if TYPE_CHECKING:
    from wickbench.api.heat_pipes import HeatPipes

Given = Mapping[str, Any]
_UNITS = {
    "load": "W",
    "max_temperature": "K",
    "source_size": "m",
    "base_thickness": "m",
    "contact": "K*m**2/W",
}
_AS_GIVEN = ("tilt", "any_tilt", "bend", "bend_plane", "heated_share", "cooled_share", "emissivity")


def quantities(given: Given, names: dict[str, str]) -> dict[str, float]:
    stated = [name for name in names if given.get(name)]
    return {
        name: units.quantity(given[name], names[name], f"the {name.replace('_', ' ')}") for name in stated
    }


def duty(given: Given) -> Duty:
    parts: dict[str, Any] = {name: given[name] for name in _AS_GIVEN}
    parts |= quantities(given, _UNITS) | units.sink(given["sink"])
    if given["ambient"]:
        parts["ambient"] = units.span(given["ambient"], "K", "the ambient")
    sources = tuple(map(units.source, given.get("source") or ()))
    return Duty(**parts, sources=sources, gravity=units.gravity(given["gravity"]))


def operate(pipes: "HeatPipes", device: str | File, given: Given) -> Records:
    setting = {"pipes": given["pipes"], "calibrated": given["calibrated"]}
    ask = pipes.wall_profile if given["profile"] else pipes.operate
    return list(ask(device, duty(given), **setting).to_dict("records"))


def qmax(pipes: "HeatPipes", device: str | File, given: Given) -> Records:
    kelvin = units.kelvins(given["temperature"])
    setting = {name: given[name] for name in ("tilt", "bend", "bend_plane", "calibrated")}
    setting |= quantities(given, {"condenser_temperature": "K"})
    setting["gravity"] = units.gravity(given["gravity"])
    setting["fluid"] = units.fluid_text(given["fluid"], given["constant"])
    watts = quantities(given, {"load": "W"}).get("load")
    if watts is not None and not watts > 0:
        raise WickbenchError("the load must be above zero")
    found = pipes.q_max(device, kelvin, **setting, load=watts)
    if found.q_W.isna().all():
        raise WickbenchError(f"no Q_max: {found.note[0]}")
    if given["budget"]:
        found = pipes.budget(device, kelvin, **setting)
    elif watts:
        found["margin_pct"] = 100 * (found.q_W / watts - 1)
        found["safe_margin_pct"] = 100 * (found.safe_W / watts - 1)
    return list(found.to_dict("records"))
