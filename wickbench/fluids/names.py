"""Names that engineers use, where `chemicals` is silent or wrong."""

import re

from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import CONSTANTS_PREFIX, SMILES_PREFIX

# By CAS number. The first name is the one shown.
NAMES = {
    "7732-18-5": ("water", "R718", "H2O", "steam"),
    "7789-20-0": ("heavy water", "D2O", "deuterium oxide"),
    "7664-41-7": ("ammonia", "R717", "NH3"),
    "124-38-9": ("carbon dioxide", "R744", "CO2"),
    "67-63-0": ("isopropanol", "IPA", "2-propanol", "isopropyl alcohol"),
    "7647-01-0": ("hydrogen chloride",),
    "1333-74-0": ("hydrogen", "R702"),
    "7440-59-7": ("helium", "R704"),
    "7440-01-9": ("neon", "R720"),
    "7727-37-9": ("nitrogen", "R728"),
    "7782-44-7": ("oxygen", "R732"),
    "7440-37-1": ("argon", "R740"),
    "7446-09-5": ("sulfur dioxide", "R764"),
    "74-82-8": ("methane", "R50"),
    "74-84-0": ("ethane", "R170"),
    "74-98-6": ("propane", "R290"),
    "106-97-8": ("butane", "R600"),
    "75-28-5": ("isobutane", "R600a"),
    "109-66-0": ("pentane", "R601"),
    "78-78-4": ("isopentane", "R601a"),
    "74-85-1": ("ethylene", "R1150"),
    "115-07-1": ("propene", "R1270", "propylene"),
    "756-13-8": ("Novec 649", "Novec 1230", "FK-5-1-12"),
    "375-03-1": ("HFE-7000", "Novec 7000", "HFE-347mcc", "heptafluoropropyl methyl ether"),
    "163702-07-6": ("HFE-7100", "Novec 7100", "HFE-449s1", "methyl nonafluorobutyl ether"),
    "163702-05-4": ("HFE-7200", "Novec 7200", "HFE-569sf2", "ethyl perfluorobutyl ether"),
    "132182-92-4": ("HFE-7300", "Novec 7300"),
    "297730-93-9": ("HFE-7500", "Novec 7500"),
    "7439-93-2": ("lithium", "Li"),
    "7440-23-5": ("sodium", "Na"),
    "7440-09-7": ("potassium", "K"),
    "7440-46-2": ("cesium", "caesium", "Cs"),
    "7439-97-6": ("mercury", "Hg"),
    "7664-39-3": ("hydrogen fluoride",),
    "10035-10-6": ("hydrogen bromide",),
    "10034-85-2": ("hydrogen iodide",),
    "57-55-6": ("propylene glycol", "PG", "1,2-propanediol"),
    "107-21-1": ("ethylene glycol", "EG"),
    "109-99-9": ("tetrahydrofuran", "THF"),
    "355-42-0": ("perfluorohexane", "FC-72", "Fluorinert FC-72", "Flutec PP1", "PP1"),
    "355-02-2": ("perfluoro(methylcyclohexane)", "Flutec PP2", "PP2"),
    "306-92-3": ("perfluoro(methyldecalin)", "Flutec PP9", "PP9"),
    "2314-97-8": ("trifluoroiodomethane", "R13I1", "CF3I"),
}
# Those that `chemicals` lacks, with the structures of the names in Rausch et al. (2015).
STRUCTURES = {
    "132182-92-4": ("QKAGYSDHEJITFV-UHFFFAOYSA-N", "COC(F)(C(F)(F)C(F)(F)F)C(F)(C(F)(F)F)C(F)(F)F"),
    "297730-93-9": ("HHBBIOLEJRWIGU-UHFFFAOYSA-N", "CCOC(F)(C(F)(F)C(F)(F)C(F)(F)F)C(F)(C(F)(F)F)C(F)(F)F"),
}
# What every answer says of a product that is no single compound.
ISOMER_NOTES = {
    "163702-07-6": "HFE-7100 is a mixture of two isomers; the n-isomer (163702-07-6) stands for it",
    "163702-05-4": "HFE-7200 is a mixture of two isomers; the n-isomer (163702-05-4) stands for it",
    "355-42-0": "as FC-72 or Flutec PP1 it may hold other isomers; the n-isomer stands for them",
}
# The working fluids that are mixtures, and what is missing for each.
_MISSING = {
    r"dowtherma?|therminolvp1|diphyl|thermex": (
        "of diphenyl ether and biphenyl, and no latent heat or surface tension was found for it"
    ),
    r"galden.*": "of perfluoropolyethers, and no citable property was found for it",
    r"nak(7[78])?|sodiumpotassium(alloy|eutectic)?": (
        "of sodium and potassium, and no vapor pressure, latent heat or surface tension was found for it"
    ),
}

_REFRIGERANT = re.compile(r"r[ce]?\d{2,4}([a-z]{1,3}\d?)?(\([ez]\))?")
_MIXTURE = re.compile(
    r"r[45]\d\d[a-z]?|air|nak|xylenes|hexanes|naphtha|ligroin|benzine?|gasoline|petrol|kerosene|diesel|brine|seawater"
    r"|naturalgas|lpg|pfc|pfpe|h?cfc|hf[ceo]"
    r"|(dowtherm|therminol|syltherm|diphyl|petroleum|mineraloil|mineralspirit|whitespirit|silicone(oil|fluid)).*"
)
# `chemicals` files the names of solutions under their solutes.
_SOLUTION = re.compile(
    r"\b(aqueous|aq|solutions?|solns?|dilute|diluted|concentrated|mixture|blend|azeotrope|tincture|liquor|spirits?"
    r"|denatured|rubbing|fuming|lye|bleach|vinegar|formalin|formol|antifreeze|oleum)\b|\d\s*(wt|vol|mol)?\s*%"
    r"|\bin\s+\w|\b(hydro(fluor|chlor|brom|o?iod|cyan)ic|chlorohydric|muriatic|battery)\s+acid|\bammonium\s+hydroxide"
    r"|\baqua\b|\b(ammonia|chlorine|bromine|salt|sea|tap)\s+water",
    re.IGNORECASE,
)
# Words for how pure a fluid is, which leave it the same fluid.
_PURITY = re.compile(
    r"\b(de-?ioni[sz]ed|di(?=\s)|distilled|deminerali[sz]ed|degassed|purified|(ultra-?)?pure|anhydrous|absolute|dry)\b",
    re.IGNORECASE,
)
# What tells isomers apart in a name: 1,2-, o-, tert-, cis-, (E) and their like.
_LOCANT = re.compile(
    r"(?<![a-z\d])(\d\d?'?(,\d\d?'?)*|[ompn](,n'?)*|ortho|meta|para|sec|tert|cis|trans|alpha|beta|gamma)-(?=[a-z(])"
    r"|\(\d?[ezrs](,\d?[ezrs])*\)",
    re.IGNORECASE,
)


def normalize(name: str) -> str:
    """The form in which names are compared: R-134a and r134A are one."""
    return re.sub(
        r"^\s*3M\W*(?=Novec|HFE|F)|[\s_\u2010-\u2013\u2122\u00ae-]+", "", name, flags=re.IGNORECASE
    ).casefold()


def without_locants(name: str) -> str:
    return _LOCANT.sub("", name)


def is_smiles(name: str) -> bool:
    return name.lstrip().lower().startswith(SMILES_PREFIX)


def is_constants(name: str) -> bool:
    return name.lstrip().lower().startswith(CONSTANTS_PREFIX)


def is_refrigerant_number(name: str) -> bool:
    return bool(_REFRIGERANT.fullmatch(normalize(name)))


def _what_is_missing(name: str) -> str | None:
    return next((text for pattern, text in _MISSING.items() if re.fullmatch(pattern, normalize(name))), None)


def is_mixture(name: str) -> bool:
    return bool(_what_is_missing(name) or _MIXTURE.fullmatch(normalize(name)) or _SOLUTION.search(name))


def without_purity(name: str) -> str:
    """Return water for "deionized water", or for "water, distilled"."""
    return _PURITY.sub("", name).strip(" ,")


def mixture_error(name: str) -> WickbenchError:
    if missing := _what_is_missing(name):
        return WickbenchError(f"{name!r} is a mixture {missing}")
    return WickbenchError(f"{name!r} is a mixture; only pure fluids are covered")
