"""Points, placements and curves. A point in the plane is a complex number; angles are degrees."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Union

from lettering import arc
from part21 import DERIVED, File, Ref, Value, enum, typed


class Vector(NamedTuple):
    """A point or direction in space."""

    x: float
    y: float
    z: float

    def plus(self, other: Vector, times: float = 1) -> Vector:
        return Vector(*(a + b * times for a, b in zip(self, other)))

    def cross(self, other: Vector) -> Vector:
        (a, b, c), (d, e, f) = self, other
        return Vector(b * f - c * e, c * d - a * f, a * e - b * d)

    def unit(self) -> Vector:
        return ORIGIN.plus(self, 1 / math.hypot(*self))

    def reversed(self) -> Vector:
        return ORIGIN.plus(self, -1)


ORIGIN, X, Y, Z = Vector(0, 0, 0), Vector(1, 0, 0), Vector(0, 1, 0), Vector(0, 0, 1)


def polar(radius: float, angle: float) -> complex:
    return cmath.rect(radius, math.radians(angle))


def bearing(direction: complex) -> float:
    return math.degrees(cmath.phase(direction))


def unit(direction: complex) -> complex:
    return direction / abs(direction)


@dataclass(frozen=True)
class Arc:
    """Runs anticlockwise from `start` to `end`. By default it is the whole circle."""

    centre: complex
    radius: float
    start: float = 0
    end: float = 360

    def at(self, angle: float) -> complex:
        return self.centre + polar(self.radius, angle)


@dataclass(frozen=True)
class Loop:
    """A closed curve through points and along arcs, joined by straight lines."""

    parts: Sequence[complex | Arc]


Shape = Union[Sequence[complex], Arc, Loop]


def rectangle(corner: complex, size: complex) -> list[complex]:
    return [corner, corner + size.real, corner + size, corner + size.imag * 1j, corner]


def flatten(shape: Shape) -> list[complex]:
    match shape:
        case Arc():
            return arc(shape.centre, shape.at(shape.start), math.radians(shape.end - shape.start))
        case Loop(parts):
            points = [
                p for part in parts for p in flatten(part if isinstance(part, Arc) else [part])
            ]
            return points + points[:1]
        case _:
            return list(shape)


def coordinates(at: complex | Vector) -> list[float]:
    return [float(x) for x in (at if isinstance(at, Vector) else (at.real, at.imag))]


def point(file: File, at: complex | Vector) -> Ref:
    return file.share("cartesian_point", "", [round(x, 6) for x in coordinates(at)])


def direction(file: File, along: complex | Vector) -> Ref:
    return file.share("direction", "", coordinates(along))


def vector(file: File, along: complex) -> Ref:
    return file.share("vector", "", direction(file, unit(along)), float(abs(along)))


def placement(file: File, at: complex = 0, angle: float = 0) -> Ref:
    return file.share("axis2_placement_2d", "", point(file, at), direction(file, polar(1, angle)))


def placement_3d(file: File, at: Vector = ORIGIN, z: Vector = Z, x: Vector = X) -> Ref:
    axes = direction(file, z), direction(file, x)
    return file.share("axis2_placement_3d", "", point(file, at), *axes)


def box(file: File, corner: complex, size: complex) -> Ref:
    return file.add("planar_box", "", *coordinates(size), placement(file, corner))


def curve(file: File, shape: Shape) -> Ref:
    match shape:
        case Arc(centre, radius, start, end):
            circle = file.add("circle", "", placement(file, centre), float(radius))
            if end - start == 360:
                return circle
            trims = [[typed("parameter_value", math.radians(a % 360))] for a in (start, end)]
            return file.add("trimmed_curve", "", circle, *trims, True, enum("parameter"))
        case Loop(parts):
            pieces = [curve(file, piece) for piece in loop_pieces(parts)]
            if len(pieces) == 1:
                return pieces[0]
            joint = enum("continuous")
            segments = [file.add("composite_curve_segment", joint, True, p) for p in pieces]
            return file.add("composite_curve", "", segments, False)
        case _:
            return file.add("polyline", "", [point(file, at) for at in shape])


def loop_pieces(parts: Sequence[complex | Arc]) -> list[Shape]:
    pieces: list[Shape] = []
    run: list[complex] = []
    for part in parts:
        if isinstance(part, Arc):
            pieces += [[*run, part.at(part.start)], part]
            run = [part.at(part.end)]
        else:
            run.append(part)
    pieces.append([*run, flatten(Loop(parts))[0]])
    return [p for p in pieces if isinstance(p, Arc) or has_length(flatten(p))]


def has_length(points: Sequence[complex]) -> bool:
    return any(abs(p - points[0]) > 1e-6 for p in points)


def si_unit(file: File, kind: str, prefix: Value, name: str) -> Ref:
    return file.complex(named_unit=[DERIVED], si_unit=[prefix, enum(name)], **{kind: []})


def millimetre(file: File) -> Ref:
    return si_unit(file, "length_unit", enum("milli"), "metre")


def degree(file: File) -> Ref:
    radians = typed("plane_angle_measure", math.radians(1))
    size = file.share(
        "plane_angle_measure_with_unit", radians, si_unit(file, "plane_angle_unit", None, "radian")
    )
    exponents = file.share("dimensional_exponents", *[0.0] * 7)
    return file.complex(
        conversion_based_unit=["degree", size], named_unit=[exponents], plane_angle_unit=[]
    )


def context(file: File, name: str, dimensions: int = 2) -> Ref:
    """A coordinate space in millimetres and radians."""
    units = [millimetre(file), si_unit(file, "plane_angle_unit", None, "radian")]
    accuracy = typed("length_measure", 1e-5), units[0], "distance_accuracy_value", ""
    return file.complex(
        geometric_representation_context=[dimensions],
        global_uncertainty_assigned_context=[
            [file.share("uncertainty_measure_with_unit", *accuracy)]
        ],
        global_unit_assigned_context=[units],
        representation_context=[name, f"{dimensions}D"],
    )
