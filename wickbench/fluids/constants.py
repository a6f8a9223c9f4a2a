"""A fluid's constants from the tables in `chemicals`, each with its origin."""

from collections.abc import Iterator
from math import isfinite
from typing import NamedTuple

from chemicals import acentric, critical, dipole, heat_capacity, miscdata, phase_change, triple

from wickbench.correlations.inputs import ATMOSPHERE, GAS_CONSTANT


class Constant(NamedTuple):
    name: str
    value: float
    origin: str
    estimated: bool


_CRITICAL = ("HEOS", "IUPAC", "MATTHEWS", "CRC", "PD", "WEBBOOK", "PSRK", "PINAMARTINES", "YAWS")
_TRANSITION = ("CRC_INORG", "CRC_ORG", "WEBBOOK", "COMMON_CHEMISTRY")
# Each constant's function, and its tables in order of trust. Joback's boiling points are left out: for
# large molecules they come close to the critical temperature, and the acentric factor explodes.
_TABLES = {
    "critical_temperature": (critical.Tc, (*_CRITICAL, "WILSON_JASPERSON", "JOBACK")),
    "critical_pressure": (critical.Pc, (*_CRITICAL, "WILSON_JASPERSON", "JOBACK")),
    "critical_volume": (critical.Vc, (*(table for table in _CRITICAL if table != "PD"), "JOBACK", "FEDORS")),
    "acentric_factor": (acentric.omega, ("HEOS", "PSRK", "PD")),
    "boiling_temperature": (phase_change.Tb, ("HEOS", *_TRANSITION, "YAWS")),
    "melting_temperature": (phase_change.Tm, (*_TRANSITION, "OPEN_NTBKM")),
    "dipole_moment": (dipole.dipole_moment, ("CCCBDB", "POLING", "MULLER", "PSI4_2022A")),
}
# Yaws gives no sources, and mixes in predictions without marking them.
_ESTIMATES = {"YAWS", "WILSON_JASPERSON", "JOBACK", "FEDORS", "PSI4_2022A"}


def _acentric_from_boiling_point(found: dict[str, Constant]) -> Constant | None:
    names = ("boiling_temperature", "critical_temperature", "critical_pressure")
    if not all(name in found for name in names):
        return None
    boiling, temperature, pressure = (found[name].value for name in names)
    if pressure <= ATMOSPHERE:
        return None
    value = acentric.LK_omega(boiling, temperature, pressure)
    return Constant("acentric_factor", value, "Lee-Kesler, from the boiling point", estimated=True)


def _group_sums(cas: str) -> Iterator[Constant]:
    """Yield Joback's viscosity sums, and the heat capacity of the ideal gas."""
    number = int(cas.replace("-", ""))
    joback = None
    if number in miscdata.joback_predictions.index:
        joback = miscdata.joback_predictions.loc[number]
        yield Constant("joback_viscosity_a", joback["mul0"], "chemicals: JOBACK", True)
        yield Constant("joback_viscosity_b", joback["mul1"], "chemicals: JOBACK", True)
    poling = heat_capacity.Cp_data_Poling
    is_tabulated = cas in poling.index and isfinite(poling.at[cas, "a0"])
    for power in range(5):
        name = f"gas_heat_capacity_{power}"
        if is_tabulated:
            yield Constant(name, poling.at[cas, f"a{power}"] * GAS_CONSTANT, "chemicals: POLING", False)
        elif joback is not None:
            yield Constant(name, joback.get(f"Cpg{power}", 0.0), "chemicals: JOBACK", True)


def _most_trusted(cas: str, name: str) -> Constant | None:
    function, tables = _TABLES[name]
    for table in tables:
        value = function(cas, method=table)
        if value is not None:
            return Constant(name, value, f"chemicals: {table}", table in _ESTIMATES)
    return None


def look_up(cas: str) -> list[Constant]:
    """Return every constant that `chemicals` has for this CAS number."""
    found: dict[str, Constant] = {}
    triple_point = triple.Tt(cas, method="HEOS")
    if triple_point is not None:
        found["melting_temperature"] = Constant("melting_temperature", triple_point, "chemicals: HEOS", False)
    for name in _TABLES:
        if name in found:
            continue
        if constant := _most_trusted(cas, name):
            found[name] = constant
    boiling = found.get("boiling_temperature")
    highest = found.get("critical_temperature")
    if boiling and highest and boiling.value >= highest.value:  # two tables contradict each other
        del found["boiling_temperature"]
    derived = _acentric_from_boiling_point(found)
    if derived:
        found.setdefault("acentric_factor", derived)
    return [constant for constant in (*found.values(), *_group_sums(cas)) if isfinite(constant.value)]
