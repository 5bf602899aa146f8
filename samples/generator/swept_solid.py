"""Solids made by sweeping profiles round outlines, as a milling cutter or a boring bar does.

A profile lies in the plane of `offset + height * 1j`, where the offset is outwards from the
outline. It runs with the material on its left: up the outside of a boss, and down a hole.
Sweeps meet only in flat faces, so no surfaces need to be intersected.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import geometry
from brep import Edge, Ring, Solid, Use, backwards
from geometry import ORIGIN, Arc, Vector, X, Z, bearing, polar
from part21 import File, Ref

CONVEX, CONCAVE = 1, -1
# Off the planes of symmetry, in which sections are taken.
SEAM = 45


@dataclass(frozen=True)
class Axes:
    """Where outlines lie. Heights are along `z`."""

    origin: Vector = ORIGIN
    z: Vector = Z
    x: Vector = X

    def along(self, p: complex, height: float = 0) -> Vector:
        return ORIGIN.plus(self.x, p.real).plus(self.z.cross(self.x), p.imag).plus(self.z, height)

    def point(self, p: complex, height: float) -> Vector:
        return self.origin.plus(self.along(p, height))


class Step(NamedTuple):
    """A piece of a profile, named for its faces. One that bends is a quarter of a circle."""

    name: str
    to: complex
    bend: int = 0


class Station(NamedTuple):
    """The end of an arc of an outline."""

    arc: Arc
    angle: float

    def at(self, p: complex, axes: Axes) -> Vector:
        return axes.point(self.arc.centre + polar(self.arc.radius + p.real, self.angle), p.imag)


@dataclass
class Face:
    """The first loop is the outer one. Only a flat face has a `normal`, and takes more loops."""

    name: str
    surface: Ref
    same_sense: bool = True
    normal: Vector | None = None
    loops: list[list[Use]] = field(default_factory=list)

    def bound(self, ring: Ring, axis: Vector, forwards: bool) -> None:
        assert self.normal, f"{self.name} is not flat"
        loop = [(edge, True) for edge in ring]
        is_outer = (math.dist(self.normal, axis) < 1) == forwards
        self.loops.insert(0 if is_outer else len(self.loops), loop if forwards else backwards(loop))


def circle(centre: complex, diameter: float = 0) -> list[Arc]:
    """A round outline. Round one of no diameter, a profile's offsets are radii."""
    return [Arc(centre, diameter / 2, SEAM, SEAM + 360)]


def belt(pulleys: Sequence[Arc]) -> list[Arc]:
    """The arcs of the convex outline round circles that are listed anticlockwise."""
    normals = [
        bearing(b.centre - a.centre)
        - math.degrees(math.acos((a.radius - b.radius) / abs(b.centre - a.centre)))
        for a, b in zip(pulleys, [*pulleys[1:], pulleys[0]])
    ]
    return [
        Arc(pulley.centre, pulley.radius, start, start + (end - start) % 360)
        for pulley, start, end in zip(pulleys, [normals[-1], *normals], normals)
    ]


def spans(outline: Sequence[Arc]) -> list[tuple[Station, Station]]:
    """The pieces of an outline: each arc, and then the straight line to the next."""
    ends = [Station(arc, angle) for arc in outline for angle in (arc.start, arc.end)]
    return [(ends[0], ends[0])] if len(outline) == 1 else list(zip(ends, [*ends[1:], ends[0]]))


class SweptSolid(Solid):
    def __init__(self, file: File) -> None:
        super().__init__(file)
        self.pending: list[Face] = []
        self.named: dict[str, list[Ref]] = {}

    def flat(self, name: str, height: float, up: bool, axes: Axes = Axes()) -> Face:
        """A flat face, which is bounded by the sweeps that start or end in it."""
        normal = axes.z if up else axes.z.reversed()
        surface = self._plane(axes.point(0, height), normal, axes.x)
        self.pending.append(Face(name, surface, normal=normal))
        return self.pending[-1]

    def sweep(
        self,
        outline: Sequence[Arc],
        start: tuple[Face, complex],
        steps: Sequence[Step],
        end: Face | None,
        axes: Axes = Axes(),
    ) -> None:
        """`start` is a face, and the profile's first point. A drilled point has no `end`."""
        face, p = start
        before = self._ring(outline, p, axes)
        face.bound(before, axes.z, forwards=False)
        for step in steps:
            after = self._ring(outline, step.to, axes)
            if step.to.imag == p.imag:
                face = self.flat(step.name, p.imag, step.to.real < p.real, axes)
                face.bound(before, axes.z, forwards=True)
                face.bound(after, axes.z, forwards=False)
            else:
                for i, span in enumerate(spans(outline)):
                    left, right = (self._meridian(station, p, step, axes) for station in span)
                    far = [(after[i], False)] if after else []
                    face = self._band(span, p, step, axes)
                    face.loops.append([(before[i], True), (right, True), *far, (left, False)])
                    self.pending.append(face)
            p, before = step.to, after
        if end:
            end.bound(before, axes.z, forwards=True)

    def facing(self, name: str, normal: Vector) -> Face:
        return next(
            face
            for face in self.pending
            if face.name == name and face.normal and math.dist(face.normal, normal) < 1e-9
        )

    def finish(self, name: str) -> Ref:
        for face in self.pending:
            ref = self._face(face.name, face.surface, face.same_sense, face.loops)
            self.named.setdefault(face.name, []).append(ref)
        return super().finish(name)

    def _ring(self, outline: Sequence[Arc], p: complex, axes: Axes) -> Ring:
        edges: Ring = []
        for a, b in spans(outline):
            start, end, radius = a.at(p, axes), b.at(p, axes), a.arc.radius + p.real
            if a.arc != b.arc:
                edges.append(self._line(start, end))
            elif radius:
                edges.append(self._arc(start, end, axes.point(a.arc.centre, p.imag), axes.z))
        return edges

    def _meridian(self, station: Station, p: complex, step: Step, axes: Axes) -> Edge:
        start, end = station.at(p, axes), station.at(step.to, axes)
        if not step.bend:
            return self._line(start, end)
        axis = axes.along(polar(1, station.angle - 90 * step.bend))
        return self._arc(start, end, station.at(bend_centre(p, step), axes), axis)

    def _band(self, span: tuple[Station, Station], p: complex, step: Step, axes: Axes) -> Face:
        """The face that one step sweeps along one piece of an outline, as yet unbounded."""
        (a, b), file, run = span, self.file, step.to - p
        outwards = axes.along(polar(1, a.angle))
        tangent = axes.z.cross(outwards)
        if step.bend:
            centre = bend_centre(p, step)
            radius = abs(p - centre)
            if a.arc == b.arc:
                place = geometry.placement_3d(
                    file, axes.point(a.arc.centre, centre.imag), axes.z, outwards
                )
                major = a.arc.radius + centre.real
                surface = file.add("toroidal_surface", "", place, major, radius)
            else:
                place = geometry.placement_3d(file, a.at(centre, axes), tangent, outwards)
                surface = file.add("cylindrical_surface", "", place, radius)
            return Face(step.name, surface, step.bend == CONVEX)
        if a.arc != b.arc:
            normal = axes.along(polar(run.imag, a.angle), -run.real).unit()
            return Face(step.name, self._plane(a.at(p, axes), normal, tangent), normal=normal)
        # A cone widens along its axis.
        axis = axes.z.reversed() if run.real * run.imag < 0 else axes.z
        place = geometry.placement_3d(file, axes.point(a.arc.centre, p.imag), axis, outwards)
        radius, slope = a.arc.radius + p.real, math.atan(abs(run.real / run.imag))
        if slope:
            surface = file.add("conical_surface", "", place, radius, slope)
        else:
            surface = file.add("cylindrical_surface", "", place, radius)
        return Face(step.name, surface, run.imag > 0)

    def _plane(self, at: Vector, normal: Vector, x: Vector) -> Ref:
        return self.file.add("plane", "", geometry.placement_3d(self.file, at, normal, x))

    def _arc(self, start: Vector, end: Vector, centre: Vector, axis: Vector) -> Edge:
        place = geometry.placement_3d(self.file, centre, axis, start.plus(centre, -1).unit())
        return self._edge(
            start, end, self.file.share("circle", "", place, math.dist(start, centre))
        )


def bend_centre(start: complex, step: Step) -> complex:
    return (start + step.to) / 2 + step.bend * 0.5j * (step.to - start)
