"""Text as polylines in the built-in lettering, for annotations that are stored as strokes.

Reads the files in assets/lettering, whose format docs/lettering.md describes. Only type B is made,
for which their coordinates hold as written.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

ASSETS = Path(__file__).resolve().parents[2] / "assets" / "lettering"
CAPITAL_HEIGHT = 10
ENCIRCLED = 0.75 + 0.64j
CHORD_ANGLE = math.radians(15)

Polyline = list[complex]


@dataclass
class Glyph:
    """Centre lines in pen widths, and the x coordinates that bound the cell."""

    strokes: list[Polyline] = field(default_factory=list)
    sides: list[float] = field(default_factory=list)

    def add(self, other: Glyph, offset: complex = 0, scale: complex = 1 + 1j) -> None:
        self.strokes += [[stretch(p, scale) + offset for p in line] for line in other.strokes]
        self.sides += [x * scale.real + offset.real for x in other.sides]

    def draw(self, line: Polyline) -> None:
        line = [p for i, p in enumerate(line) if i == 0 or abs(p - line[i - 1]) > 1e-6]
        self.add(Glyph([line], [p.real for p in line]))

    def extent(self) -> tuple[complex, complex]:
        xs = [p.real for line in self.strokes for p in line]
        ys = [p.imag for line in self.strokes for p in line]
        return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def letter(text: str, height: float) -> tuple[list[Polyline], float]:
    """The strokes of a line of text that starts at the origin, and its width."""
    row, advance = Glyph(), 0.0
    for character in text:
        shape = glyph(character)
        row.add(shape, complex(advance + 1.5 - min(shape.sides), 0.5))
        advance += max(shape.sides) - min(shape.sides) + 3
    pen = height / CAPITAL_HEIGHT
    return [[p * pen for p in line] for line in row.strokes], advance * pen


def arc(centre: complex, start: complex, turn: float) -> Polyline:
    chords = max(1, math.ceil(abs(turn) / CHORD_ANGLE - 1e-9))
    return [centre + (start - centre) * cmath.rect(1, turn * i / chords) for i in range(chords + 1)]


@cache
def definitions() -> dict[str, str | tuple[str, str, str]]:
    found: dict[str, str | tuple[str, str, str]] = {}
    for path in sorted(ASSETS.glob("*.txt")):
        for line in path.read_text(encoding="utf-8").splitlines():
            if not line or line.startswith("//") or " " not in line:
                continue
            if " = " in line:
                names, statements = line.split(" = ", 1)
                for name in names.split():
                    found[chr(int(name[2:], 16)) if name.startswith("U+") else name] = statements
            else:
                mark, position, *pairs = line.split()
                found.update({both[1]: (both[0], mark, position) for both in pairs})
    return found


@cache
def glyph(name: str) -> Glyph:
    definition = definitions()[name]
    if not isinstance(definition, str):
        return compose(glyph(definition[0]), glyph(definition[1]), definition[2])
    shape, cell = Glyph(), None
    for statement in definition.split(";"):
        match statement.split():
            case ["cell", sides]:
                cell = [float(x) for x in sides.split(",")]
            case ["use", part, *how]:
                options = {key: pair(value) for key, value in zip(how[::2], how[1::2])}
                shape.add(glyph(part), options.get("at", 0), options.get("scale", 1 + 1j))
            case ["fill" | "blank", *_]:
                pass
            case ["circle", centre, radius]:
                shape.draw(arc(pair(centre), pair(centre) + float(radius), math.tau))
            case [*nodes, "close"]:
                line = contour(nodes)
                shape.draw(line + line[:1])
            case nodes:
                shape.draw(contour(nodes))
    return Glyph(shape.strokes, cell or shape.sides)


def compose(base: Glyph, mark: Glyph, position: str) -> Glyph:
    shape, (low, high) = Glyph(), base.extent()
    middle = (low + high) / 2
    if position == "around":
        shape.add(mark)
        shape.add(base, sum(mark.extent()) / 2 - stretch(middle, ENCIRCLED), ENCIRCLED)
    else:
        shape.add(base)
        shape.add(mark, complex(middle.real, high.imag if position == "over" else 0))
    return shape


def contour(nodes: list[str]) -> Polyline:
    points = [pair(node.strip("()").split("~")[0]) for node in nodes]
    count = len(points)
    if count == 1:
        # A stroke of no length is not a valid polyline.
        return arc(points[0], points[0] + 0.12, math.tau)[::6]

    def turn(i: int) -> float:
        return cmath.phase((points[(i + 1) % count] - points[i]) / (points[i] - points[i - 1]))

    def wanted(i: int) -> float:
        radius = nodes[i].partition("~")[2]
        return float(radius) * math.tan(abs(turn(i)) / 2) if radius else 0

    def setback(i: int, j: int) -> float:
        side = abs(points[i] - points[j])
        if nodes[i].endswith("~"):
            return side / 2 if nodes[j].endswith("~") else max(side - wanted(j), 0)
        return wanted(i) * min(side / (wanted(i) + wanted(j)), 1)

    line: Polyline = []
    for i, (node, point) in enumerate(zip(nodes, points)):
        if node.startswith("("):
            line += arc_through(points[i - 1], point, points[i + 1])
        elif "~" in node:
            length = min(setback(i, i - 1), setback(i, (i + 1) % count))
            back = (points[i - 1] - point) / abs(points[i - 1] - point) * length
            line += arc(point + back - back * 1j / math.tan(turn(i) / 2), point + back, turn(i))
        else:
            line.append(point)
    return line


def arc_through(start: complex, middle: complex, end: complex) -> Polyline:
    a, b = middle - start, end - start
    twice_area = (a.conjugate() * b).imag
    centre = start + (a * abs(b) ** 2 - b * abs(a) ** 2) * 1j / (2 * twice_area)
    turn = cmath.phase((end - centre) / (start - centre)) % math.tau
    return arc(centre, start, turn if twice_area > 0 else turn - math.tau)


def pair(word: str) -> complex:
    x, _, y = word.partition(",")
    return complex(float(x), float(y or x))


def stretch(point: complex, scale: complex) -> complex:
    return complex(point.real * scale.real, point.imag * scale.imag)
