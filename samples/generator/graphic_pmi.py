"""Callouts as strokes on annotation planes, and the saved views that show them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import geometry
import styles
from geometry import Vector, Z, flatten, polar
from lettering import letter
from marks import Callout, Curve, Mark, Pen, Terminator, Text
from part21 import File, Ref, Value, enum, typed

TRIANGLES = {
    "filled arrow": (0, -1 + 1j / 6, -1 - 1j / 6),
    "filled triangle": (0.5j, -0.866, -0.5j),
}


def strokes(mark: Mark) -> list[list[complex]]:
    if isinstance(mark, Curve):
        return [flatten(mark.shape)]
    lines: list[list[complex]] = []
    if isinstance(mark, Text):
        for string, offset in mark.lines():
            letters, width = letter(string, mark.height)
            offset -= width / 2 if mark.align == "centre" else 0
            lines += [
                [mark.at + (p + offset) * polar(1, mark.angle) for p in line] for line in letters
            ]
    return lines


def thinned(line: Sequence[complex], error: float) -> list[complex]:
    """A polyline without the points that lie within `error` of the chords that are left."""
    start, chord = line[0], line[-1] - line[0]

    def stray(i: int) -> float:
        share = min(max(((line[i] - start) / chord).real, 0), 1) if chord else 0
        # Rounded, so that the last bits do not choose between the halves of a symmetric arc.
        return round(abs(line[i] - start - chord * share), 6)

    worst = max(range(len(line)), key=stray)
    if stray(worst) <= error:
        return [start, line[-1]]
    return thinned(line[: worst + 1], error)[:-1] + thinned(line[worst:], error)


@dataclass
class AnnotationPlane:
    """To keep a file small, strokes may stray by `grain`, and then have two decimals."""

    file: File
    name: str
    origin: Vector
    x: Vector
    y: Vector
    callouts: list[Ref] = field(default_factory=list)
    grain: float = 0

    def add(self, callout: Callout, kind: str) -> Ref:
        """Writes a callout as tessellated curves and triangles. `kind` is the type of PMI."""
        file = self.file
        lines = [line for mark in callout.marks for line in strokes(mark)]
        if self.grain:
            lines = [thinned(line, self.grain) for line in lines]
        children = [file.add("tessellated_curve_set", "", *self._indexed(lines))]
        heads = [
            [mark.at + polar(mark.size, mark.angle) * p for p in TRIANGLES[mark.name]]
            for mark in callout.marks
            if isinstance(mark, Terminator)
        ]
        if heads:
            points, strips = self._indexed(heads)
            normals = [geometry.coordinates(self.x.cross(self.y))]
            surface: list[Value] = [points, 3 * len(heads), normals, [], strips, []]
            children.append(file.add("complex_triangulated_surface_set", "", *surface))
        item = file.add("tessellated_geometric_set", kind, children)
        pen = next(mark.pen for mark in callout.marks if isinstance(mark, Text))
        style = styles.curve_style(file, pen)
        return self._callout(callout.name, "tessellated_annotation_occurrence", style, item)

    def add_polylines(self, name: str, pen: Pen, lines: Sequence[Sequence[complex]]) -> Ref:
        file = self.file
        curves = [
            file.add("polyline", "", [geometry.point(file, self._point(p)) for p in line])
            for line in lines
        ]
        item = file.add("geometric_curve_set", name, curves)
        return self._callout(
            name, "annotation_curve_occurrence", styles.curve_style(file, pen), item
        )

    def add_text(self, name: str, text: Text) -> Ref:
        """Writes lines of text as literals, which leaves their shapes to the reader."""
        file, layout = (
            self.file,
            (f"baseline {text.align}", enum("right"), styles.text_font(self.file)),
        )
        lines = [
            file.add("text_literal", "", s, self._placement(text.at + at), *layout)
            for s, at in text.lines()
        ]
        style = styles.text_style(file, styles.text_colour(file, text.pen.colour), text.height)
        return self._callout(
            name, "annotation_text_occurrence", style, file.add("composite_text", "", lines)
        )

    def finish(self) -> Ref:
        style = self.file.share(
            "presentation_style_assignment", [typed("null_style", enum("null"))]
        )
        plane = self.file.add("plane", self.name, self._placement(0))
        return self.file.add("annotation_plane", self.name, [style], plane, self.callouts)

    def _point(self, p: complex) -> Vector:
        exact = self.origin.plus(self.x, p.real).plus(self.y, p.imag)
        return Vector(*(round(c, 2 if self.grain else 3) for c in exact))

    def _placement(self, at: complex) -> Ref:
        return geometry.placement_3d(self.file, self._point(at), self.x.cross(self.y), self.x)

    def _indexed(self, lines: Sequence[Sequence[complex]]) -> tuple[Ref, list[list[int]]]:
        numbers: dict[Vector, int] = {}
        strips = [
            [numbers.setdefault(self._point(p), len(numbers) + 1) for p in line] for line in lines
        ]
        points = [geometry.coordinates(p) for p in numbers]
        return self.file.add("coordinates_list", "", len(points), points), strips

    def _callout(self, name: str, entity: str, style: Ref, item: Ref) -> Ref:
        assignment = self.file.share("presentation_style_assignment", [style])
        occurrence = self.file.add(entity, name, [assignment], item)
        self.callouts.append(self.file.add("draughting_callout", name, [occurrence]))
        return self.callouts[-1]


def camera(
    file: File,
    name: str,
    target: Vector,
    to_eye: Vector,
    up: Vector = Z,
    side: float = 200.0,
    cuts: bool = False,
) -> Ref:
    """A parallel camera at the eye that looks along its z axis, so that its x axis points left.

    Its window is a square of `side`. If it `cuts`, all that is nearer than `target` is removed.
    """
    distance, forward = 300.0, to_eye.unit().reversed()
    eye = geometry.placement_3d(
        file, target.plus(forward, -distance), forward, up.cross(forward).unit()
    )
    corner = geometry.placement_3d(file, Vector(-side / 2, -side / 2, distance))
    window = file.share("planar_box", "", side, side, corner)
    unclipped = 0.0, False, 2 * distance, False, False
    volume = file.share(
        "view_volume",
        enum("parallel"),
        geometry.point(file, geometry.ORIGIN),
        distance,
        *unclipped,
        window,
    )
    if cuts:
        cut = geometry.placement_3d(file, target, to_eye.unit(), forward.cross(up).unit())
        planes = [file.add("plane", name, cut)]
        return file.add("camera_model_d3_multi_clipping", name, eye, volume, planes)
    return file.add("camera_model_d3", name, eye, volume)
