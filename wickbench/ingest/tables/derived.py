"""Columns that give a property in another form: volumes, kinematic viscosities and enthalpies."""

from wickbench.support import units
from wickbench.support.glossary import UNITS

VOLUME = "m3/kg"
KINEMATIC = "m2/s"
ENTHALPIES = ("liquid_enthalpy", "vapor_enthalpy")
_OTHER_FORMS = {
    "liquid_density": VOLUME,
    "vapor_density": VOLUME,
    "liquid_viscosity": KINEMATIC,
    "vapor_viscosity": KINEMATIC,
}


def other_form(field: str, unit: str) -> str:
    """Return the SI unit of the other form in which this unit gives the field, or nothing."""
    form = _OTHER_FORMS.get(field, "")
    return form if form and units.per_mass(unit, form) else ""


def si_unit(property: str, unit: str) -> str:
    return other_form(property, unit) or UNITS[property]


def density_beside(viscosity: str) -> str:
    return viscosity.replace("viscosity", "density")


def without_spares(fields: dict[int, str], stated_units: dict[int, str], named: set[str]) -> dict[int, str]:
    """Leave out the guessed columns of another form that are not needed, or lack their partner."""
    forms = {position: other_form(field, stated_units[position]) for position, field in fields.items()}
    direct = {field for position, field in fields.items() if not forms[position]}
    present = [*fields.values(), *named]
    has_pair = all(present.count(field) == 1 for field in ENTHALPIES) and "latent_heat" not in present
    kept = {}
    for position, field in fields.items():
        is_spare = bool(forms[position]) and field in direct
        lacks_density = forms[position] == KINEMATIC and density_beside(field) not in present
        is_unusable = field in ENTHALPIES and not (has_pair and stated_units[position])
        if not (is_spare or lacks_density or is_unusable):
            kept[position] = field
    return kept
