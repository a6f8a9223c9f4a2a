"""A report's references, as text and as BibTeX."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from wickbench.display.labels import doi_address

_THESES = {
    "Coughlin 2005": (
        "Coughlin, Scott Joseph",
        "Optimization of the Configuration and Working Fluid for a Micro Heat Pipe Thermal Control Device",
        "Texas A&M University",
    ),
    "Coulson 2018": (
        "Coulson, Keith",
        "Numerical and Experimental Investigation of Composite Heat Pipe Technology",
        "University of Illinois at Urbana-Champaign",
    ),
    "Dhingra 2014": (
        "Dhingra, Devakar",
        "Thermo-physical Property Models and Effect on Heat Pipe Modelling",
        "Clemson University",
    ),
    "Odhekar 2005": (
        "Odhekar, Dhananjay Dilip",
        "Experimental Investigation of Bendable Heat Pipes",
        "Auburn University",
    ),
}
_ESCAPES = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "@": "{@}"}
_ESCAPES |= {"{": r"\textbraceleft{}", "}": r"\textbraceright{}"} | {sign: "\\" + sign for sign in "&%$#_"}


class Reference(NamedTuple):
    text: str
    kind: str
    fields: dict[str, str]


def _thesis(name: str) -> Reference:
    author, title, school = _THESES[name]
    fields = {"author": author, "title": title, "school": school, "year": name[-4:]}
    return Reference(f"{author} ({name[-4:]}). {title}. MS thesis, {school}", "mastersthesis", fields)


def of_method(source: str) -> list[Reference]:
    """As the method declares it, and in full where it names one of the theses."""
    theses = [_thesis(name) for name in _THESES if name in source]
    return theses + [Reference(source, "misc", {"note": source})] * (not source.startswith(tuple(_THESES)))


def of_source(source: str, citation: str) -> Reference:
    if source in _THESES:
        return _thesis(source)
    fields = {"note": citation}
    if doi_address(source) and (paper := re.fullmatch(r"(.+?) \((\d{4})\)\. (.+)", citation, re.S)):
        fields = {"author": paper[1].replace("; ", " and "), "year": paper[2], "note": paper[3]}
    return Reference(citation, "misc", fields | ({"doi": source} if doi_address(source) else {}))


def bibtex(references: Iterable[Reference]) -> str:
    entries, used = [], Counter[str]()
    for reference in references:
        plain = unicodedata.normalize("NFKD", reference.text).encode("ascii", "ignore").decode().lower()
        stem = (
            "".join(re.findall(r"[a-z]+", plain)[:1] + re.findall(r"\b(?:1[89]|20)\d\d\b", plain)[:1])
            or "source"
        )
        used[stem] += 1
        values = {
            name: text
            if name == "doi"
            else " ".join(text.split()).translate({ord(sign): code for sign, code in _ESCAPES.items()})
            for name, text in reference.fields.items()
        }
        lines = "".join(f",\n  {name} = {{{text}}}" for name, text in values.items())
        entries.append(f"@{reference.kind}{{{stem}{f'-{used[stem]}' * (used[stem] > 1)}{lines}\n}}\n")
    return "\n".join(entries)
