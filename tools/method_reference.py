"""Write the method reference from the declarations: python tools/method_reference.py > docs/methods.md"""

from collections.abc import Iterable, Iterator

import wickbench
from wickbench.display.labels import label
from wickbench.support.glossary import UNITS


def table(titles: str, rows: Iterable[Iterable[str]]) -> Iterator[str]:
    for cells in (titles.split(), ["---"] * len(titles.split()), *rows):
        yield "| " + " | ".join(cell.replace("|", "\\|").replace("*", "\\*") for cell in cells) + " |"


def lines() -> Iterator[str]:
    yield "# Method reference\n\nGenerated from the declarations by `make reference`. Ranges are of T/Tc."
    for property, methods in wickbench.methods().groupby("property", sort=False):
        yield f"\n## {label(property)} [{UNITS[property]}]\n"
        rows = (
            (
                f"`{m.method}`",
                m.inputs,
                f"{m.reduced_low:g} to {m.reduced_high:g}",
                m.equation,
                m.source,
                m.corrections,
            )
            for m in methods.itertuples()
        )
        yield from table("Method Inputs Range Form Source Corrections", rows)
    yield "\n## Heat pipe limits\n"
    rows = (
        (m.limit, f"`{m.model}`" + ", recommended" * m.recommended, m.applies_to, m.equation, m.source)
        for m in wickbench.pipe_models().itertuples()
    )
    yield from table("Limit Model For Form Source", rows)


if __name__ == "__main__":
    print("\n".join(lines()))
