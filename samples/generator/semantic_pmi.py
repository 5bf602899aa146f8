"""Dimensions, datums and geometrical tolerances as data, on the faces of a part."""

from __future__ import annotations

from collections.abc import Sequence

import geometry
from part21 import Ref, Value, enum, typed
from product import Product


class Specification:
    def __init__(self, part: Product, representation: Ref, space: Ref) -> None:
        self.file, self.part = part.file, part
        self.representation, self.space = representation, space
        self.datums: dict[str, Ref] = {}

    def feature(self, name: str, face: Ref, entity: str = "shape_aspect") -> Ref:
        aspect = self.part.feature(name, entity)
        self.file.add(
            "geometric_item_specific_usage", name, None, aspect, self.representation, face
        )
        return aspect

    def pattern(self, name: str, members: Sequence[Ref]) -> Ref:
        group = self.part.feature(name, "composite_group_shape_aspect")
        for member in members:
            self.file.add("shape_aspect_relationship", "", None, group, member)
        return group

    def datum_feature(self, label: str, name: str, face: Ref) -> Ref:
        feature = self.feature(name, face, "datum_feature")
        self.datums[label] = self.file.add("datum", "", None, self.part.shape, False, label)
        self.file.add("shape_aspect_relationship", "", None, feature, self.datums[label])
        return feature

    def diameter(self, feature: Ref, value: float, limits: Ref | None = None) -> Ref:
        return self._valued(self.file.add("dimensional_size", feature, "diameter"), value, limits)

    def distance(
        self, start: Ref, end: Ref, value: float, limits: Ref | None = None, basic: bool = False
    ) -> Ref:
        location = self.file.add("dimensional_location", "linear distance", None, start, end)
        return self._valued(location, value, limits, basic)

    def deviations(self, lower: float, upper: float) -> Ref:
        return self.file.add("tolerance_value", self._length(lower), self._length(upper))

    def fit(self, deviation: str, grade: str) -> Ref:
        kind = "hole" if deviation.isupper() else "shaft"
        return self.file.add("limits_and_fits", deviation, kind, grade, "ISO 286")

    def tolerance(
        self,
        entity: str,
        feature: Ref,
        value: float,
        datums: str = "",
        cylindrical: bool = False,
        modifiers: Sequence[str] = (),
    ) -> Ref:
        file = self.file
        own: list[Value] = [entity.removesuffix("_tolerance"), None, self._length(value), feature]
        if modifiers:
            tolerance = file.complex(
                geometric_tolerance=own,
                geometric_tolerance_with_datum_reference=[[self._system(datums)]],
                geometric_tolerance_with_modifiers=[[enum(modifier) for modifier in modifiers]],
                **{entity: []},
            )
        elif datums:
            tolerance = file.add(entity, *own, [self._system(datums)])
        else:
            tolerance = file.add(entity, *own)
        if cylindrical:
            form = file.share("tolerance_zone_form", "cylindrical or circular")
            file.add("tolerance_zone", "", None, self.part.shape, False, [tolerance], form)
        return tolerance

    def _system(self, labels: str) -> Ref:
        aspect = None, self.part.shape, False
        compartments = [
            self.file.add("datum_reference_compartment", "", *aspect, self.datums[label], None)
            for label in labels
        ]
        return self.file.add("datum_system", labels, *aspect, compartments)

    def _length(self, value: float) -> Ref:
        measure = typed("length_measure", float(value))
        return self.file.share("length_measure_with_unit", measure, geometry.millimetre(self.file))

    def _valued(self, dimension: Ref, value: float, limits: Ref | None, basic: bool = False) -> Ref:
        file = self.file
        nominal = file.complex(
            length_measure_with_unit=[],
            measure_representation_item=[],
            measure_with_unit=[typed("length_measure", float(value)), geometry.millimetre(file)],
            representation_item=["nominal value"],
        )
        items = [nominal]
        if basic:
            items.append(
                file.share("descriptive_representation_item", "dimensional note", "theoretical")
            )
        values = file.add("shape_dimension_representation", "", items, self.space)
        file.add("dimensional_characteristic_representation", dimension, values)
        if limits:
            file.add("plus_minus_tolerance", limits, dimension)
        return dimension
