"""A device drawn to scale as SVG, from `HeatPipes.geometry`. It holds numbers and none of the user's text."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from wickbench.display.labels import COLOURS

WIDTH, HEIGHT = 860, 170
MIDDLE = 75  # the height of the pipe's axis
SECTION_SIZE = (190, 120)  # the room for the cross-section
SIDE_START = 240
_WALL, _WICK, _VAPOR = "#B87333", "#E8C39E", "#DCEEF8"
_SECTIONS = {"evaporator": COLOURS[5], "adiabatic": "#AAAAAA", "condenser": COLOURS[0]}


def _text(x: float, y: float, text: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="middle" fill="#666">{text}</text>'


def _cross_section(outlines: list[np.ndarray]) -> Iterator[str]:
    width = np.ptp(outlines[0].real)
    height = np.ptp(outlines[0].imag)
    scale = min(SECTION_SIZE[0] / width, SECTION_SIZE[1] / height)
    centre = SECTION_SIZE[0] / 2 + 10
    colours = [_WALL, _WICK, *[_VAPOR] * (len(outlines) - 2)]
    for outline, colour in zip(outlines, colours, strict=True):
        pixels = [f"{centre + scale * each.real:.1f},{MIDDLE - scale * each.imag:.1f}" for each in outline]
        points = " ".join(dict.fromkeys(pixels))
        yield f'<polygon points="{points}" fill="{colour}"/>'
    size = f"{1e3 * width:.3g} \N{MULTIPLICATION SIGN} {1e3 * height:.3g} mm"
    yield _text(
        centre, HEIGHT - 12, f"Ø {1e3 * width:.3g} mm" if np.isclose(width, height, 1e-3, 0) else size
    )


def _side_view(sizes: dict[str, Any], thickness: float) -> Iterator[str]:
    lengths = {name: sizes[f"{name}_length_m"] for name in _SECTIONS}
    total = sum(lengths.values())
    room = WIDTH - SIDE_START - 40
    scale = min(room / total, 60 / thickness)
    half = scale * thickness / 2
    start = float(SIDE_START)
    for name, length in lengths.items():
        if length:
            box = f'x="{start:.1f}" y="{MIDDLE - half:.1f}"'
            box += f' width="{scale * length:.1f}" height="{2 * half:.1f}"'
            yield f'<rect {box} fill="{_SECTIONS[name]}"/>'
            y = MIDDLE + half + 20 if name == "adiabatic" else MIDDLE - half - 9
            yield _text(start + scale * length / 2, y, f"{name.capitalize()} {1e3 * length:g} mm")
            start += scale * length
    yield _text(
        SIDE_START + scale * total / 2,
        HEIGHT - 12,
        f"{1e3 * total:g} mm long. Each view is to scale, with any bend laid straight.",
    )


def svg(sizes: dict[str, Any]) -> str | None:
    """Only a device with an envelope has a drawing."""
    outlines = [np.array(points) @ [1, 1j] for points in sizes["cross_section_m"]]
    if not outlines:
        return None
    shapes = "".join([*_cross_section(outlines), *_side_view(sizes, np.ptp(outlines[0].imag))])
    frame = f'width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}"'
    frame += ' font-family="sans-serif" font-size="14"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {frame}>{shapes}</svg>'
