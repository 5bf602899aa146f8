"""Boundary representations of solids that are built up in levels along the z axis."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import geometry
from geometry import Arc, Loop, Vector, X, Z
from part21 import DERIVED, File, Ref


@dataclass(frozen=True)
class Edge:
    ref: Ref
    start: Vector
    end: Vector
    arc: Arc | None = None


Ring = list[Edge]
Use = tuple[Edge, bool]


def lifted(p: complex, z: float) -> Vector:
    return Vector(round(p.real, 6), round(p.imag, 6), z)


class Solid:
    def __init__(self, file: File) -> None:
        self.file = file
        self.faces: list[Ref] = []

    def ring(self, outline: Arc | Loop, z: float) -> Ring:
        """The edges of an outline at one height, anticlockwise."""
        edges: Ring = []
        for piece in [outline] if isinstance(outline, Arc) else geometry.loop_pieces(outline.parts):
            points = [lifted(p, z) for p in geometry.flatten(piece)]
            if isinstance(piece, Arc):
                place = geometry.placement_3d(self.file, lifted(piece.centre, z))
                circle = self.file.add("circle", "", place, float(piece.radius))
                edges.append(self._edge(points[0], points[-1], circle, piece))
            else:
                edges += [self._line(a, b) for a, b in zip(points, points[1:])]
        return edges

    def walls(self, name: str, lower: Ring, upper: Ring, outward: bool = True) -> list[Ref]:
        """The faces between two rings. Those of a hole do not face `outward`."""
        faces = []
        for below, above in zip(lower, upper):
            left, right = self._line(below.start, above.start), self._line(below.end, above.end)
            loop = [(below, True), (right, True), (above, False), (left, False)]
            surface = self._surface(below, above)
            faces.append(self._face(name, surface, outward, [loop if outward else backwards(loop)]))
        return faces

    def cap(self, name: str, outer: Ring, holes: Sequence[Ring], up: bool) -> Ref:
        loops = [[(edge, True) for edge in ring] for ring in (outer, *holes)]
        loops = [loop if (i == 0) == up else backwards(loop) for i, loop in enumerate(loops)]
        place = geometry.placement_3d(self.file, Vector(0, 0, outer[0].start.z))
        return self._face(name, self.file.add("plane", "", place), up, loops)

    def finish(self, name: str) -> Ref:
        return self.file.add(
            "manifold_solid_brep", name, self.file.add("closed_shell", "", self.faces)
        )

    def _surface(self, below: Edge, above: Edge) -> Ref:
        file = self.file
        if not (below.arc and above.arc):
            along = below.end.plus(below.start, -1).unit()
            return file.add(
                "plane", "", geometry.placement_3d(file, below.start, along.cross(Z), along)
            )
        widening = below.arc.radius - above.arc.radius
        top, radius = lifted(above.arc.centre, above.start.z), float(above.arc.radius)
        if widening == 0:
            return file.add("cylindrical_surface", "", geometry.placement_3d(file, top), radius)
        axis = geometry.placement_3d(file, top, Z.reversed() if widening > 0 else Z, X)
        return file.add(
            "conical_surface", "", axis, radius, math.atan(abs(widening) / (top.z - below.start.z))
        )

    def _line(self, start: Vector, end: Vector) -> Edge:
        along = self.file.share(
            "vector", "", geometry.direction(self.file, end.plus(start, -1).unit()), 1.0
        )
        return self._edge(
            start, end, self.file.share("line", "", geometry.point(self.file, start), along)
        )

    def _edge(self, start: Vector, end: Vector, curve: Ref, arc: Arc | None = None) -> Edge:
        vertices = [
            self.file.share("vertex_point", "", geometry.point(self.file, p)) for p in (start, end)
        ]
        return Edge(self.file.share("edge_curve", "", *vertices, curve, True), start, end, arc)

    def _face(
        self, name: str, surface: Ref, same_sense: bool, loops: Sequence[Sequence[Use]]
    ) -> Ref:
        bounds: list[Ref] = []
        for loop in loops:
            uses = [
                self.file.add("oriented_edge", "", DERIVED, DERIVED, e.ref, sense)
                for e, sense in loop
            ]
            entity = "face_bound" if bounds else "face_outer_bound"
            bounds.append(self.file.add(entity, "", self.file.add("edge_loop", "", uses), True))
        self.faces.append(self.file.add("advanced_face", name, bounds, surface, same_sense))
        return self.faces[-1]


def backwards(loop: Sequence[Use]) -> list[Use]:
    return [(edge, not sense) for edge, sense in reversed(loop)]
