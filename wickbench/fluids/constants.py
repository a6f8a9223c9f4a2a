"""A fluid's constants from the tables in `chemicals` and from CoolProp, checked against each other."""

from collections.abc import Iterator, Mapping, Sequence
from math import isfinite, log
from typing import NamedTuple

from chemicals import acentric, critical, dipole, heat_capacity, miscdata, phase_change, triple

from wickbench.correlations.inputs import ATMOSPHERE, GAS_CONSTANT, CoefficientSet, is_absurd_acentric_factor
from wickbench.fluids.structure import CRYOGEN_BOILING_KELVIN

Sets = Mapping[tuple[str, str], CoefficientSet]


class Constant(NamedTuple):
    name: str
    value: float
    origin: str
    estimated: bool
    confirmed_by: str | None = None  # another table that agrees


_EQUATION_OF_STATE = ("CoolProp", "chemicals: HEOS")
_CRITICAL = ("HEOS", "IUPAC", "MATTHEWS", "CRC", "PD", "WEBBOOK", "PSRK", "PINAMARTINES", "YAWS")
_TRANSITION = ("CRC_INORG", "CRC_ORG", "WEBBOOK")
# Each constant's function, and its tables in order of trust. Joback's boiling points are left out: for
# large molecules they come close to the critical temperature, and the acentric factor explodes.
_TABLES = {
    "critical_temperature": (critical.Tc, (*_CRITICAL, "WILSON_JASPERSON", "JOBACK")),
    "critical_pressure": (critical.Pc, (*_CRITICAL, "WILSON_JASPERSON", "JOBACK")),
    "critical_volume": (critical.Vc, (*(table for table in _CRITICAL if table != "PD"), "JOBACK", "FEDORS")),
    "acentric_factor": (acentric.omega, ("HEOS", "PSRK", "PD")),
    "boiling_temperature": (phase_change.Tb, ("HEOS", *_TRANSITION, "COMMON_CHEMISTRY", "YAWS")),
    "melting_temperature": (phase_change.Tm, (*_TRANSITION, "OPEN_NTBKM", "COMMON_CHEMISTRY")),
    "dipole_moment": (dipole.dipole_moment, ("CCCBDB", "POLING", "MULLER", "PSI4_2022A")),
}
# Yaws gives no sources, and mixes in predictions without marking them.
_ESTIMATES = {"YAWS", "WILSON_JASPERSON", "JOBACK", "FEDORS", "PSI4_2022A"}
# These count as data, but hold unmarked predictions and copy each other, so they confirm nothing.
_HOLD_PREDICTIONS = ("chemicals: PSRK", "chemicals: PINAMARTINES")
# Many of its melting points are boiling points, often taken under vacuum, and others have copied them.
_MUDDLED = "chemicals: COMMON_CHEMISTRY"
# The relative difference within which two tables agree.
AGREEMENT = {
    "critical_temperature": 0.03,
    "critical_pressure": 0.2,
    "critical_volume": 0.2,
    "boiling_temperature": 0.02,
    "melting_temperature": 0.02,
}
# A tabulated acentric factor this far from that of the boiling point belongs to other critical constants.
ACENTRIC_AGREEMENT = 0.05
# A melting point above this share of the boiling point is likely a boiling point.
HIGHEST_MELTING_SHARE = 0.97
HIGHEST_MUDDLED_SHARE = 0.7


def _candidates(cas: str | None, name: str, reference: Mapping[str, float]) -> list[Constant]:
    """Return every table's value, the most trusted first."""
    found = []
    if name in reference:
        found.append(Constant(name, reference[name], "CoolProp", False))
    if cas is None:
        return found
    function, tables = _TABLES[name]
    values = {table: function(cas, method=table) for table in tables}
    if name == "melting_temperature":
        values = {"HEOS": triple.Tt(cas, method="HEOS")} | values
    for table, value in values.items():
        if value is not None and isfinite(value):
            found.append(Constant(name, value, f"chemicals: {table}", table in _ESTIMATES))
    return found


def has_boiling_point(cas: str | None) -> bool:
    return bool(_candidates(cas, "boiling_temperature", {}))


def _confirmed(constant: Constant, witnesses: list[Constant]) -> Constant:
    for witness in witnesses:
        is_same_work = witness.origin in _EQUATION_OF_STATE and constant.origin in _EQUATION_OF_STATE
        is_weak = witness.estimated or witness.origin in _HOLD_PREDICTIONS
        if witness is constant or is_weak or is_same_work:
            continue
        if abs(witness.value - constant.value) <= AGREEMENT[constant.name] * constant.value:
            return constant._replace(confirmed_by=witness.origin)
    return constant


def cross_checked(candidates: list[Constant], witnesses: list[Constant] | None = None) -> Constant | None:
    """Return the most trusted value that another table confirms, or else the most trusted.

    `witnesses` may confirm a value, but are not chosen. An equation of state is never outvoted.
    """
    if not candidates:
        return None
    checked = [_confirmed(candidate, candidates + (witnesses or [])) for candidate in candidates]
    if checked[0].origin in _EQUATION_OF_STATE:
        return checked[0]
    return next((constant for constant in checked if constant.confirmed_by), checked[0])


def _antoine_boiling_points(sets: Sets) -> list[Constant]:
    found = []
    for name in ("antoine_landolt", "antoine_webbook"):
        published = sets.get(("vapor_pressure", name))
        if published is None or published.coefficients["A"] <= log(ATMOSPHERE):
            continue
        coefficients = published.coefficients
        boiling = coefficients["B"] / (coefficients["A"] - log(ATMOSPHERE)) - coefficients["C"]
        if published.low - 10 <= boiling <= published.high + 10:
            found.append(Constant("boiling_temperature", boiling, f"the set {name}", False))
    return found


def _acentric_from(boiling: float, found: dict[str, Constant]) -> float | None:
    if "critical_temperature" not in found or "critical_pressure" not in found:
        return None
    pressure = found["critical_pressure"].value
    if pressure <= ATMOSPHERE:
        return None
    return float(acentric.LK_omega(boiling, found["critical_temperature"].value, pressure))


def _boiling_point(
    candidates: list[Constant], found: dict[str, Constant], sets: Sets, molar_mass: float
) -> Constant | None:
    """Pass over values that contradict the critical point, such as those taken under vacuum."""
    if "critical_temperature" not in found:
        return cross_checked(candidates, _antoine_boiling_points(sets))
    highest = found["critical_temperature"].value
    possible = [candidate for candidate in candidates if candidate.value < highest]
    plausible = []
    for candidate in possible:
        omega = _acentric_from(candidate.value, found)
        if omega is None or not is_absurd_acentric_factor(omega, highest, molar_mass):
            plausible.append(candidate)
    return cross_checked(plausible or possible, _antoine_boiling_points(sets))


def _melting_point(candidates: list[Constant], boiling: Constant | None, sets: Sets) -> Constant | None:
    """Pass over boiling points that are filed as melting points, and over an equation's lower limit."""
    of_sets = []
    for name in ("dippr_perry", "vdi_ppds"):
        if published := sets.get(("vapor_pressure", name)):  # their range starts at the melting point
            of_sets.append(Constant("melting_temperature", published.low, f"the set {name}", False))

    def is_below_boiling(candidate: Constant) -> bool:
        share = HIGHEST_MUDDLED_SHARE if candidate.origin == _MUDDLED else HIGHEST_MELTING_SHARE
        may_sublime = candidate.origin in (*_EQUATION_OF_STATE, "chemicals: CRC_INORG")
        return boiling is None or may_sublime or candidate.value < share * boiling.value

    believable = [candidate for candidate in candidates if is_below_boiling(candidate)]
    possible = [candidate for candidate in believable if candidate.origin != _MUDDLED] + of_sets
    chosen = cross_checked(possible or believable)
    if chosen is None or chosen.origin not in _EQUATION_OF_STATE or chosen.confirmed_by:
        return chosen
    colder = [each for each in possible if each.value < chosen.value - 1]
    is_cryogen = boiling is not None and boiling.value < CRYOGEN_BOILING_KELVIN
    if is_cryogen:  # helium's equation ends at the lambda point, and so does ordinary liquid
        return chosen
    return cross_checked(colder) or chosen


def _acentric_factor(candidates: list[Constant], found: dict[str, Constant]) -> Constant | None:
    tabulated = candidates[0] if candidates else None
    boiling = found.get("boiling_temperature")
    omega = _acentric_from(boiling.value, found) if boiling else None
    if boiling is None or omega is None:
        return tabulated
    derived = Constant("acentric_factor", omega, "Lee-Kesler, from the boiling point", estimated=True)
    if tabulated is None:
        return derived
    is_contradicted = boiling.confirmed_by and abs(tabulated.value - omega) > ACENTRIC_AGREEMENT
    if is_contradicted and tabulated.origin not in _EQUATION_OF_STATE:
        return derived
    return tabulated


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


def look_up(
    cas: str | None,
    molar_mass: float,
    sets: Sets,
    reference: Mapping[str, float],
    cited: Sequence[Constant] = (),
) -> list[Constant]:
    """Return every constant that is known of a fluid.

    `reference` has those of its equation in CoolProp. A cited one takes the place of the tables'.
    """
    candidates = {name: _candidates(cas, name, reference) for name in _TABLES}
    candidates |= {constant.name: [constant] for constant in cited}
    found: dict[str, Constant] = {}

    def keep(constant: Constant | None) -> None:
        if constant:
            found[constant.name] = constant

    for name in ("critical_temperature", "critical_pressure", "critical_volume"):
        tabulated = [candidate for candidate in candidates[name] if not candidate.estimated]
        keep(cross_checked(tabulated or candidates[name]))
    keep(_boiling_point(candidates["boiling_temperature"], found, sets, molar_mass))
    keep(_melting_point(candidates["melting_temperature"], found.get("boiling_temperature"), sets))
    keep(_acentric_factor(candidates["acentric_factor"], found))
    constants = [*found.values(), *candidates["dipole_moment"][:1]]
    if cas:
        constants += _group_sums(cas)
    known = {constant.name for constant in constants}
    constants += [constant for constant in cited if constant.name not in known]
    return [constant for constant in constants if isfinite(constant.value)]
