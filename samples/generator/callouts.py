"""Lays out dimensions, notes, datums and tolerance frames as ISO 129 and ISO 1101 draw them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from geometry import Arc, Shape, bearing, polar, rectangle, unit
from lettering import letter
from marks import DIMENSION, NOTE, TOLERANCE, Callout, Curve, Mark, Pen, Terminator, Text

LEADER = "leader_directed_callout"


def width(string: str, height: float) -> float:
    return max(letter(line, height)[1] for line in string.split("\n"))


@dataclass(frozen=True)
class Draughter:
    """Every gap and symbol is in proportion to `height`, that of the text in the view's units."""

    height: float = 3.5

    def linear(
        self,
        value: str,
        start: complex,
        end: complex,
        through: complex,
        angle: float = 0,
        shift: float = 0,
        tolerance: str = "",
        basic: bool = False,
        outside: bool = False,
    ) -> Callout:
        """Measures at `angle`, on a line `through` a point. `shift` slides the value."""
        along = polar(1, angle)
        a, b = (through + along * ((p - through) / along).real for p in (start, end))
        middle = (a + b) / 2 + along * shift
        half = (width(value, self.height) + width(tolerance, self.height)) / 2
        stub = unit(b - a) * (2 * self.height if outside else 0)
        reach = [a - stub, b + stub, middle - along * half, middle + along * half]
        reach.sort(key=lambda p: ((p - a) / (b - a)).real)
        line = self._dimension_curve([reach[0], reach[-1]] if outside else [a, b])
        turn = 180 if outside else 0
        marks: list[Mark] = [*self._projection(start, a), *self._projection(end, b), line]
        marks += self._arrows(line, (a, bearing(a - b) + turn), (b, bearing(b - a) + turn))
        marks += self._value(value, middle, angle, tolerance, basic)
        entity = "diameter_dimension" if value.startswith("⌀") else "linear_dimension"
        return Callout([entity], value + tolerance, marks)

    def angular(self, value: str, arc: Arc, legs: tuple[float, float]) -> Callout:
        """`legs` says how far from the centre the edges reach, at each end of the arc."""
        line, middle = self._dimension_curve(arc), (arc.start + arc.end) / 2
        marks: list[Mark] = []
        for angle, leg in zip((arc.start, arc.end), legs):
            if leg < arc.radius:
                marks += self._projection(arc.centre + polar(leg, angle), arc.at(angle))
        ends = (arc.at(arc.start), arc.start - 90), (arc.at(arc.end), arc.end + 90)
        marks += [
            line,
            *self._arrows(line, *ends),
            *self._value(value, arc.at(middle), middle - 90),
        ]
        return Callout(["angular_dimension"], value, marks)

    def radial(self, value: str, circle: Arc, angle: float, overhang: float) -> Callout:
        """A radius or a diameter, whose line runs on outside the circle to carry the value."""
        near, far = circle.at(angle), circle.at(angle + 180)
        end, is_radius = near + polar(overhang, angle), "R" in value
        line = self._dimension_curve([circle.centre if is_radius else far, end])
        arrows = self._arrows(line, (far, angle + 180), (near, angle))[is_radius:]
        middle = end - polar(width(value, self.height) / 2, angle)
        text = self._value(value, middle, (angle + 90) % 180 - 90)
        entity = "radius_dimension" if is_radius else "diameter_dimension"
        return Callout([entity], value, [line, *arrows, *text])

    def note(
        self, string: str, tip: complex, knee: complex, pen: Pen = NOTE, end: str = "filled arrow"
    ) -> Callout:
        """The first line stands on the leader's shelf, and the others hang below it."""
        shelf = width(string, self.height) * (1 if knee.real >= tip.real else -1)
        corner = complex(min(knee.real, knee.real + shelf), knee.imag + 0.4 * self.height)
        leader = self._leader([knee + shelf, knee, tip], replace(pen, name="text leader"), end)
        return Callout(
            [LEADER], string.split("\n")[0], [*leader, Text(string, corner, self.height, pen)]
        )

    def datum(self, label: str, foot: complex, angle: float, length: float) -> Callout:
        """A boxed letter at `length` from the triangle that stands on the feature."""
        top, h = foot + polar(length, angle), self.height
        centre = top + polar(h, angle)
        marks = self._leader([top, foot], TOLERANCE, "filled triangle")
        marks += self._cells([label], centre - h, [2 * h])
        return Callout(["datum_feature_callout", LEADER], f"datum {label}", marks)

    def frame(self, cells: Sequence[str], left: complex, leader: Sequence[complex] = ()) -> Callout:
        """`left` is the middle of the frame's left side. The leader leaves from the nearer side."""
        widths = [max(2 * self.height, width(c, self.height) + 0.6 * self.height) for c in cells]
        marks = self._cells(cells, left, widths)
        entities = ["geometrical_tolerance_callout"]
        if leader:
            start = left if leader[0].real < left.real else left + sum(widths)
            marks += self._leader([start, *leader], TOLERANCE, "filled arrow")
            entities.append(LEADER)
        return Callout(entities, " ".join(cells), marks)

    def _cells(self, cells: Sequence[str], left: complex, widths: Sequence[float]) -> list[Mark]:
        h = self.height
        marks: list[Mark] = [Curve(rectangle(left - h * 1j, sum(widths) + 2j * h), TOLERANCE)]
        for i, (cell, cell_width) in enumerate(zip(cells, widths)):
            side = left + sum(widths[:i])
            if i:
                marks.append(Curve([side - h * 1j, side + h * 1j], TOLERANCE))
            marks.append(Text(cell, side + cell_width / 2 - 0.5j * h, h, TOLERANCE, "centre"))
        return marks

    def _leader(self, points: Sequence[complex], pen: Pen, end: str) -> list[Mark]:
        curve = Curve(points, pen, "leader_curve")
        size = self.height * (0.35 if end.endswith("dot") else 1)
        return [curve, Terminator(end, curve, points[-1], bearing(points[-1] - points[-2]), size)]

    def _dimension_curve(self, shape: Shape) -> Curve:
        return Curve(shape, DIMENSION, "dimension_curve")

    def _projection(self, feature: complex, foot: complex) -> list[Mark]:
        if abs(foot - feature) < 1e-9:
            return []
        step = unit(foot - feature) * self.height
        pen = replace(DIMENSION, name="projection line", width=0.18)
        return [Curve([feature + 0.3 * step, foot + 0.55 * step], pen, "projection_curve")]

    def _arrows(self, line: Curve, *ends: tuple[complex, float]) -> list[Mark]:
        return [
            Terminator("filled arrow", line, at, angle, self.height, role)
            for (at, angle), role in zip(ends, ("origin", "target"))
        ]

    def _value(
        self, value: str, middle: complex, angle: float, tolerance: str = "", basic: bool = False
    ) -> list[Mark]:
        h, along = self.height, polar(1, angle)
        length = width(value, h)
        start = complex(-(length + width(tolerance, h)) / 2, h * (0.65 if basic else 0.4))
        text = Text(
            value, middle + start * along, h, DIMENSION, angle=angle, name="dimension value"
        )
        marks: list[Mark] = [text]
        if tolerance:
            at = text.at + length * along
            marks.append(replace(text, string=tolerance, at=at, name="tolerance value"))
        if basic:
            corners = rectangle(start - (0.25 + 0.3j) * h, length + (0.5 + 1.6j) * h)
            marks.append(Curve([middle + corner * along for corner in corners], DIMENSION))
        return marks
