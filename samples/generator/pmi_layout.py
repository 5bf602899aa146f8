"""Lays out requirements on annotation planes, as plain data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from callouts import Draughter, width
from geometry import ORIGIN, Arc, Shape, Vector, X, Y, polar
from marks import DIMENSION, NOTE, TOLERANCE, Curve, Mark, Text
from requirements import Datum, Dimension, Note, Requirement, Roughness, Tolerance

KINDS = {
    "distance": "linear dimension",
    "diameter": "diameter dimension",
    "radius": "radial dimension",
    "angle": "angular dimension",
}


@dataclass(frozen=True)
class Annotation:
    """`kind` is the type of PMI, as the recommended practices name it."""

    name: str
    kind: str
    marks: Sequence[Mark]
    requirements: Sequence[Requirement]


@dataclass(frozen=True)
class Board(Draughter):
    """An annotation plane and what is drawn on it. It is read from the side of `x` cross `y`."""

    name: str = ""
    origin: Vector = ORIGIN
    x: Vector = X
    y: Vector = Y
    annotations: list[Annotation] = field(default_factory=list)
    centre_lines: list[list[complex]] = field(default_factory=list)

    def between(
        self,
        name: str,
        dimension: Dimension,
        ends: tuple[complex, complex],
        through: complex,
        angle: float = 0,
        shift: float = 0,
        outside: bool = False,
    ) -> None:
        """A dimension between extension lines. See `Draughter.linear`."""
        line, stack = dimension.words()
        basic = dimension.role == "theoretical"
        callout = self.linear(line, *ends, through, angle, shift, "\n".join(stack), basic, outside)
        self._add(name, KINDS[dimension.measures], callout.marks, dimension)

    def angle(self, name: str, dimension: Dimension, arc: Arc, legs: tuple[float, float]) -> None:
        callout = self.angular(dimension.words()[0], arc, legs)
        self._add(name, KINDS["angle"], callout.marks, dimension)

    def sizes(
        self,
        name: str,
        rows: Sequence[Sequence[Dimension]],
        edge: Arc,
        angle: float,
        reach: float,
        spare: float = 0,
    ) -> complex:
        """Sizes on a leader that is square to a round edge. Gives the place for a frame below.

        `spare` lengthens the shelf, to keep a wide frame clear of a leader on its right.
        """
        h, first, tip = self.height, rows[0][0], edge.at(angle)
        words = first.counted("\n".join(" ".join(it.words()[0] for it in row) for row in rows))
        knee, shelf = tip + polar(reach, angle), width(words, h) + 0.5 * h + spare
        end = knee + (shelf if knee.real > tip.real else -shelf)
        corner = 0.4j * h + (knee + 0.5 * h if knee.real > tip.real else end)
        marks = [
            *self._leader([end, knee, tip], DIMENSION, "filled arrow"),
            Text(words, corner, h, DIMENSION),
        ]
        self._add(name, KINDS[first.measures], marks, *(size for row in rows for size in row))
        return corner - 1j * h * (0.1 + 1.7 * len(rows))

    def tolerance(
        self, name: str, rows: Sequence[Tolerance], left: complex, leader: Sequence[complex] = ()
    ) -> None:
        """A frame. Several rows share one symbol, as a composite frame."""
        h, first = self.height, rows[0]
        if len(rows) == 1:
            marks = list(self.frame(first.cells(), left, leader).marks)
        else:
            top, bottom = left + 1j * h, left - 1j * h * (2 * len(rows) - 1)
            marks = [
                Curve([top + 2 * h, top, bottom, bottom + 2 * h], TOLERANCE),
                Text(first.cells()[0], (top + bottom) / 2 + h - 0.5j * h, h, TOLERANCE, "centre"),
            ]
            zone = max(width(row.cells()[1], h) for row in rows) + 0.6 * h
            for i, row in enumerate(rows):
                widths = [zone] + [2 * h] * len(row.datums)
                marks += self._cells(row.cells()[1:], left + 2 * h - 2j * h * i, widths)
        if first.all_around:
            marks.append(Curve(Arc(leader[0], 0.45 * h), TOLERANCE))
        self._add(name, first.controls, marks, *rows)

    def datum_feature(self, datum: Datum, foot: complex, angle: float, length: float) -> None:
        callout = self.datum(datum.label, foot, angle, length)
        self._add(callout.name, "datum", callout.marks, datum)

    def datum_under(self, datum: Datum, frame: complex) -> None:
        """Hangs a datum from the symbol of the frame whose left side is at `frame`."""
        self.datum_feature(datum, frame + (1 - 1j) * self.height, -90, 1.6 * self.height)

    def roughness(self, name: str, roughness: Roughness, tip: complex, knee: complex) -> None:
        """The symbol of ISO 1302 for a machined surface, on a shelf to the right of `knee`."""
        h, words = self.height, f"Ra {roughness.ra:g}"
        foot = knee + h
        short, bar, long = (foot + polar(n * h, a) for n, a in ((1.3, 120), (1.3, 60), (2.9, 60)))
        marks = [
            *self._leader([knee + 2 * h, knee, tip], NOTE, "filled arrow"),
            Curve([bar, short, foot, long, long + width(words, h) + 0.2 * h], NOTE),
            Text(words, long + (0.1 - 1.35j) * h, h, NOTE),
        ]
        self._add(name, "surface roughness", marks, roughness)

    def notes(self, notes: Sequence[str], at: complex) -> None:
        """A numbered block. Each note is an annotation, so that each gets a balloon."""
        self._add("heading of notes", "note", [Text("NOTES", at, self.height)])
        for i, words in enumerate(notes, 1):
            text = Text(f"{i}. {words}", at - 2j * self.height * i, self.height)
            self._add(f"note {i}", "note", [text], Note(text.string))

    def cross(self, centre: complex, reach: float) -> None:
        self.centre_lines.extend([centre - arm, centre + arm] for arm in (reach, reach * 1j))

    def _add(self, name: str, kind: str, marks: Sequence[Mark], *meaning: Requirement) -> None:
        self.annotations.append(Annotation(name, kind, marks, meaning))

    def _dimension_curve(self, shape: Shape) -> Curve:
        # The chords that do for lettering would show in an arc of this size.
        if isinstance(shape, Arc):
            shape = [shape.at(shape.start + (shape.end - shape.start) * i / 12) for i in range(13)]
        return super()._dimension_curve(shape)

    def _value(
        self, value: str, middle: complex, angle: float, tolerance: str = "", basic: bool = False
    ) -> list[Mark]:
        marks = super()._value(value, middle, angle, tolerance, basic)
        if "\n" not in tolerance:
            return marks
        # Deviations are smaller than their value. Limits stand alone, at the full height.
        text, stack = marks
        assert isinstance(stack, Text)
        h, along = self.height * (0.75 if value else 1), polar(1, angle)
        upper, lower = tolerance.split("\n")
        at = stack.at + (0.3 * h * along if value else 0)
        indent = width("+", h) if lower == "0" else 0
        return [
            text,
            replace(stack, string=upper, at=at + 1.35j * h * along, height=h),
            replace(stack, string=lower, at=at + indent * along, height=h),
        ]
