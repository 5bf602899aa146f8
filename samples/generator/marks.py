"""What a drawing is made of, as plain data, and the house style of the samples."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Union

from geometry import Shape

Colour = tuple[float, float, float]
BLACK: Colour = (0.0, 0.0, 0.0)
GREY: Colour = (0.4, 0.42, 0.45)
PALE: Colour = (0.72, 0.75, 0.78)
BLUE: Colour = (0.05, 0.27, 0.6)
RED: Colour = (0.72, 0.16, 0.12)
GREEN: Colour = (0.05, 0.42, 0.28)


@dataclass(frozen=True)
class Pen:
    """A curve style, and the layer for what is drawn with it. The width is on paper."""

    name: str
    layer: str
    width: float
    colour: Colour = BLACK
    font: str = "continuous"


OUTLINE = Pen("visible edge", "outlines", 0.5)
THIN = Pen("thin line", "outlines", 0.25)
HIDDEN = Pen("hidden edge", "hidden lines", 0.25, GREY, "dashed")
CENTRE = Pen("centre line", "centre lines", 0.18, RED, "chain")
HATCH = Pen("hatch line", "hatching", 0.18, GREY)
DIMENSION = Pen("dimension line", "dimensions", 0.25, BLUE)
TOLERANCE = Pen("tolerance frame", "tolerances", 0.25, GREEN)
NOTE = Pen("note", "notes", 0.25)
GUIDE = Pen("guide line", "guides", 0.13, PALE)


@dataclass(frozen=True)
class Curve:
    shape: Shape
    pen: Pen
    entity: str = "annotation_curve_occurrence"


@dataclass(frozen=True)
class Text:
    """Lines of text, the first with its baseline through `at`. The pen gives colour and layer."""

    string: str
    at: complex
    height: float = 3.5
    pen: Pen = NOTE
    align: str = "left"
    angle: float = 0
    name: str = ""
    lettering: str = "B"
    slant: float = 0
    mirror: tuple[complex, float] | None = None

    def lines(self) -> list[tuple[str, complex]]:
        """Each line, and its offset from `at` before the text is turned."""
        return [(s, -1.7j * self.height * i) for i, s in enumerate(self.string.split("\n"))]


@dataclass(frozen=True)
class Terminator:
    """The named shape at one end of a curve, pointing at `angle`."""

    name: str
    curve: Curve
    at: complex
    angle: float
    size: float
    role: str = "target"


@dataclass(frozen=True)
class Hatch:
    boundaries: Sequence[Shape]
    spacing: float
    angle: float = 45


@dataclass(frozen=True)
class Callout:
    """Marks that count as one annotation. It is an instance of all of its `entities`."""

    entities: Sequence[str]
    name: str
    marks: Sequence[Mark]


Mark = Union[Curve, Text, Terminator, Hatch]
