"""Dimensions, datums and geometrical tolerances as data, on the faces of a part."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import geometry
from part21 import Ref, Value, enum, typed
from product import Product

# These have no attribute for datums, so with datums they are complex instances.
DATUMS_OPTIONAL = "position_tolerance", "line_profile_tolerance", "surface_profile_tolerance"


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

    def pattern(
        self, name: str, members: Sequence[Ref], entity: str = "composite_group_shape_aspect"
    ) -> Ref:
        group = self.part.feature(name, entity)
        for member in members:
            self.file.add("shape_aspect_relationship", "", None, group, member)
        return group

    def datum_feature(self, label: str, name: str, face: Ref) -> Ref:
        feature = self.feature(name, face, "datum_feature")
        self.datums[label] = self.file.add("datum", "", None, self.part.shape, False, label)
        self.file.add("shape_aspect_relationship", "", None, feature, self.datums[label])
        return feature

    def diameter(self, feature: Ref, value: float, limits: Ref | None = None) -> Ref:
        return self.dimension("diameter", [feature], {"nominal value": value}, limits)

    def distance(
        self, start: Ref, end: Ref, value: float, limits: Ref | None = None, basic: bool = False
    ) -> Ref:
        role = "theoretical" if basic else ""
        return self.dimension("distance", [start, end], {"nominal value": value}, limits, role)

    def dimension(
        self,
        measures: str,
        features: Sequence[Ref],
        values: Mapping[str, float],
        limits: Ref | None = None,
        role: str = "",
    ) -> Ref:
        """The distance or the angle between two features, or any other size of one."""
        file = self.file
        if measures == "distance":
            dimension = file.add("dimensional_location", "linear distance", None, *features)
        elif measures == "angle":
            dimension = file.add("angular_location", "angle", None, *features, enum("small"))
        else:
            dimension = file.add("dimensional_size", *features, measures)
        items = [self._measure(name, value, measures == "angle") for name, value in values.items()]
        if role:
            items.append(file.share("descriptive_representation_item", "dimensional note", role))
        representation = file.add("shape_dimension_representation", "", items, self.space)
        file.add("dimensional_characteristic_representation", dimension, representation)
        if limits:
            file.add("plus_minus_tolerance", limits, dimension)
        return dimension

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
        if modifiers or datums and entity in DATUMS_OPTIONAL:
            parts: dict[str, list[Value]] = {entity: [], "geometric_tolerance": own}
            parts["geometric_tolerance_with_datum_reference"] = [[self._system(datums)]]
            if modifiers:
                parts["geometric_tolerance_with_modifiers"] = [[enum(it) for it in modifiers]]
            tolerance = file.complex(**parts)
        elif datums:
            tolerance = file.add(entity, *own, [self._system(datums)])
        else:
            tolerance = file.add(entity, *own)
        if cylindrical:
            form = file.share("tolerance_zone_form", "cylindrical or circular")
            file.add("tolerance_zone", "", None, self.part.shape, False, [tolerance], form)
        return tolerance

    def roughness(self, feature: Ref, micrometres: float) -> Ref:
        file = self.file
        method = file.share("descriptive_representation_item", "measuring method", "Ra")
        items = [method, self._measure("upper limit", micrometres / 1000)]
        own = self._property("surface_condition", feature, items, "surface_texture_representation")
        general = file.share("general_property", "", "surface_condition", None)
        file.add("general_property_association", "", None, general, own)
        return own

    def note(self, words: str) -> Ref:
        item = self.file.add("descriptive_representation_item", "", words)
        return self._property("semantic text", self.part.shape, [item])

    def state(self, dimension: Ref, words: str) -> None:
        """Gives the words that a dimension's strokes spell, as its equivalent Unicode string."""
        file = self.file
        item = file.add(
            "descriptive_representation_item", "equivalent unicode string", f"DIM\\w{words}"
        )
        self._property("pmi validation property", dimension, [item])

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

    def _measure(self, name: str, value: float, is_angle: bool = False) -> Ref:
        file, kind = self.file, "plane_angle_measure" if is_angle else "length_measure"
        unit = geometry.degree(file) if is_angle else geometry.millimetre(file)
        return file.complex(
            measure_representation_item=[],
            measure_with_unit=[typed(kind, float(value)), unit],
            representation_item=[name],
            **{f"{kind}_with_unit": []},
        )

    def _property(
        self, name: str, subject: Ref, items: Sequence[Ref], entity: str = "representation"
    ) -> Ref:
        definition = self.file.add("property_definition", name, None, subject)
        representation = self.file.add(entity, "", items, self.space)
        self.file.add("property_definition_representation", definition, representation)
        return definition
