"""Writes laid-out requirements to a part: their graphics, their meaning, and saved views."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import geometry
from geometry import Vector, Z
from graphic_pmi import AnnotationPlane, camera
from marks import CENTRE, Callout, Text
from part21 import Ref
from pmi_layout import Annotation, Board
from product import associate
from requirements import (
    Datum,
    Deviations,
    Dimension,
    Feature,
    Fit,
    Limits,
    Note,
    Requirement,
    Roughness,
    Tolerance,
)
from semantic_pmi import Specification

LINK = "PMI representation to presentation link"
# What a CAD system calls an annotation that its author has not named.
STOCK_NAMES = {
    "linear dimension": "Linear Distance",
    "diameter dimension": "Linear Size",
    "radial dimension": "Radial Size",
    "angular dimension": "Angle",
    "datum": "Simple Datum",
    "surface roughness": "Roughness",
    "note": "Text",
}


@dataclass(frozen=True)
class View:
    """It shows all that is on its `boards`, and the annotations that `also` names.

    A section removes what lies between the eye and a plane through `target`.
    """

    name: str
    target: Vector
    to_eye: Vector
    up: Vector = Z
    boards: Sequence[Board] = ()
    also: Sequence[str] = ()
    is_section: bool = False


class AnnotatedPart:
    """Unless it `has_meaning`, annotations are only strokes that are tied to faces."""

    def __init__(
        self, spec: Specification, faces: Mapping[str, Sequence[Ref]], has_meaning: bool
    ) -> None:
        self.file, self.spec, self.faces, self.has_meaning = spec.file, spec, faces, has_meaning
        self.aspects: dict[Ref | Feature, Ref] = {}
        self.counts: Counter[str] = Counter()

    def write(self, views: Sequence[View], window: float) -> None:
        file, spec = self.file, self.spec
        boards = [board for view in views for board in view.boards]
        annotations = [annotation for board in boards for annotation in board.annotations]
        callouts: dict[str, Ref] = {}
        planes: dict[str, AnnotationPlane] = {}
        for board in boards:
            file.comment(f"Annotations on the plane: {board.name}")
            plane = AnnotationPlane(file, board.name, board.origin, board.x, board.y, grain=0.01)
            callouts.update({it.name: self._draw(plane, it) for it in board.annotations})
            if board.centre_lines:
                plane.add_polylines("centre lines", CENTRE, board.centre_lines)
            planes[board.name] = plane

        file.comment("Draughting model and saved views")
        origin = geometry.placement_3d(file)
        source = file.add("representation_map", origin, spec.representation)
        placed = file.add("mapped_item", "", source, origin)
        items = [placed, *(plane.finish() for plane in planes.values())]
        model = file.add("draughting_model", "PMI", items, spec.space)
        for view in views:
            shown = [ref for board in view.boards for ref in planes[board.name].callouts]
            shown += [callouts[name] for name in view.also]
            eye = camera(
                file, view.name, view.target, view.to_eye, view.up, window, view.is_section
            )
            saved = file.add("draughting_model", view.name, [eye, placed, *shown], spec.space)
            file.add("mechanical_design_and_draughting_relationship", "", None, saved, model)

        file.comment("Features, and what is required of them")
        for datum in (it for annotation in annotations for it in annotation.requirements):
            if isinstance(datum, Datum) and self.has_meaning:
                (face,) = self.faces[datum.feature.name]
                self.aspects[face] = spec.datum_feature(datum.label, datum.feature.name, face)
        for annotation in annotations:
            self._link(annotation, callouts[annotation.name], model)

    def _draw(self, plane: AnnotationPlane, annotation: Annotation) -> Ref:
        name, first = annotation.name, annotation.marks[0]
        if not self.has_meaning:
            stock = STOCK_NAMES.get(annotation.kind, annotation.kind.title())
            self.counts[stock] += 1
            name = f"{stock}.{self.counts[stock]}"
        elif annotation.kind == "note" and isinstance(first, Text):
            return plane.add_text(name, first)
        marks = [
            replace(mark, pen=replace(mark.pen, width=0.35)) if isinstance(mark, Text) else mark
            for mark in annotation.marks
        ]
        return plane.add(Callout([], name, marks), annotation.kind)

    def _link(self, annotation: Annotation, callout: Ref, model: Ref) -> None:
        file, requirements = self.file, annotation.requirements
        aspects = [aspect for it in requirements for aspect in self._subjects(it)]
        for aspect in dict.fromkeys(aspects):
            associate(file, aspect, model, callout)
        if not self.has_meaning:
            return
        meanings = [self._meaning(it) for it in requirements if not isinstance(it, Datum)]
        for meaning in meanings:
            associate(file, meaning, model, callout, LINK)
        if all(isinstance(it, Tolerance) for it in requirements):
            for upper, lower in pairwise(meanings):
                file.add("geometric_tolerance_relationship", "composite", "", upper, lower)

    def _subjects(self, requirement: Requirement) -> list[Ref]:
        match requirement:
            case Note():
                return [self.spec.part.shape]
            case Dimension(features=features):
                return [self._aspect(feature) for feature in features]
            case Tolerance(feature=feature, all_around=True) if self.has_meaning:
                return [self._aspect(feature, "all_around_shape_aspect")]
            case _:
                return [self._aspect(requirement.feature)]

    def _aspect(self, feature: Feature, group: str = "composite_group_shape_aspect") -> Ref:
        """Each face has an aspect of its own, since some readers follow only one usage."""
        faces, members = self.faces[feature.name], []
        for i in feature.only or range(len(faces)):
            if faces[i] not in self.aspects:
                name = f"{feature.name} {i + 1}" if len(faces) > 1 else feature.name
                self.aspects[faces[i]] = self.spec.feature(name, faces[i])
            members.append(self.aspects[faces[i]])
        if len(members) > 1 and feature not in self.aspects:
            self.aspects[feature] = self.spec.pattern(f"{feature.name}s", members, group)
        return self.aspects.get(feature, members[0])

    def _meaning(self, requirement: Dimension | Tolerance | Roughness | Note) -> Ref:
        spec, subjects = self.spec, self._subjects(requirement)
        match requirement:
            case Note(words):
                return spec.note(words)
            case Roughness(ra=ra):
                return spec.roughness(subjects[0], ra)
            case Dimension():
                return self._dimension(requirement, subjects)
        return spec.tolerance(
            requirement.controls.replace(" ", "_") + "_tolerance",
            subjects[0],
            requirement.zone,
            requirement.datums,
            requirement.cylindrical,
            ["maximum_material_requirement"] * requirement.maximum_material,
        )

    def _dimension(self, dimension: Dimension, subjects: Sequence[Ref]) -> Ref:
        spec, values, tolerance = self.spec, {"nominal value": dimension.value}, None
        match dimension.tolerance:
            case Fit(deviation, grade):
                tolerance = spec.fit(deviation, str(grade))
            case Deviations(lower, upper):
                tolerance = spec.deviations(lower, upper)
            case Limits(lower, upper):
                values |= {"lower limit": lower, "upper limit": upper}
        written = spec.dimension(dimension.measures, subjects, values, tolerance, dimension.role)
        if dimension.wording or dimension.count > 1:
            spec.state(written, dimension.counted(dimension.words()[0]))
        return written
