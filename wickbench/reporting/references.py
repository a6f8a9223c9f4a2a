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
_TO_LATEX = {ord(sign): code for sign, code in _ESCAPES.items()}


class Reference(NamedTuple):
    text: str
    kind: str
    fields: dict[str, str]


def _thesis(name: str) -> Reference:
    author, title, school = _THESES[name]
    fields = {"author": author, "title": title, "school": school, "year": name[-4:]}
    return Reference(f"{author} ({name[-4:]}). {title}. MS thesis, {school}", "mastersthesis", fields)


def of_method(source: str) -> list[Reference]:
    """Return a method's source as it is declared, and in full each thesis that it names."""
    cited = [_thesis(name) for name in _THESES if name in source]
    if not source.startswith(tuple(_THESES)):
        cited.append(Reference(source, "misc", {"note": source}))
    return cited


def of_source(source: str, citation: str) -> Reference:
    if source in _THESES:
        return _thesis(source)
    fields = {"note": citation}
    if doi_address(source):
        if paper := re.fullmatch(r"(.+?) \((\d{4})\)\. (.+)", citation, re.S):
            authors, year, rest = paper.groups()
            fields = {"author": authors.replace("; ", " and "), "year": year, "note": rest}
        fields["doi"] = source
    return Reference(citation, "misc", fields)


def _key_stem(text: str) -> str:
    """Return the first word and the first year, as in dhingra2014."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    words = re.findall(r"[a-z]+", plain)
    years = re.findall(r"\b(?:1[89]|20)\d\d\b", plain)
    return "".join(words[:1] + years[:1]) or "source"


def bibtex(references: Iterable[Reference]) -> str:
    entries = []
    times_used: Counter[str] = Counter()
    for reference in references:
        key = _key_stem(reference.text)
        times_used[key] += 1
        if times_used[key] > 1:
            key += f"-{times_used[key]}"
        lines = [f"@{reference.kind}{{{key}"]
        for name, text in reference.fields.items():
            if name != "doi":
                text = " ".join(text.split()).translate(_TO_LATEX)
            lines.append(f"  {name} = {{{text}}}")
        entries.append(",\n".join(lines) + "\n}\n")
    return "\n".join(entries)
