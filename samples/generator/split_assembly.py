"""A base with two posts, as an assembly whose components are in files of their own.

Both components are written by one function, so they use the same instance numbers.
"""

from __future__ import annotations

import geometry
import styles
from brep import Solid
from callouts import Draughter
from geometry import ORIGIN, Arc, Vector, X, Y, Z
from graphic_pmi import AnnotationPlane, camera
from marks import Colour, Text
from part21 import File, Ref, enum, typed
from product import Product, associate
from semantic_pmi import Specification

BRASS: Colour = (0.85, 0.68, 0.3)
STEEL: Colour = (0.55, 0.65, 0.78)


def build() -> list[File]:
    base = cylinder("CO-4001", "base", 80, 12, STEEL, -1)
    post = cylinder("CO-4002", "post", 16, 40, BRASS, 1)
    file = File("split/stand.stp", "An assembly whose components are in other files")
    stand = Product(file, "CO-4000", "stand")
    places = [ORIGIN, Vector(-24, 0, 12), Vector(24, 0, 12)]
    axes = [geometry.placement_3d(file, place) for place in places]
    shape = represent(stand, "shape_representation", axes, geometry.context(file, "stand", 3))
    base_stub, post_stub = stub(file, "CO-4001", "base"), stub(file, "CO-4002", "post")
    for item, (part, own), target in zip("123", (base_stub, post_stub, post_stub), axes):
        ends = stand.definition, part.definition
        use = file.add("next_assembly_usage_occurrence", item, f"item {item}", None, *ends, None)
        moved = file.add("item_defined_transformation", "", None, axes[0], target)
        placed = file.complex(
            representation_relationship=["", None, own, shape],
            representation_relationship_with_transformation=[moved],
            shape_representation_relationship=[],
        )
        of_use = file.add("product_definition_shape", "", None, use)
        file.add("context_dependent_shape_representation", placed, of_use)
    return [file, base, post]


def represent(part: Product, entity: str, items: list[Ref], space: Ref) -> Ref:
    shape = part.file.add(entity, "", items, space)
    part.file.add("shape_definition_representation", part.shape, shape)
    return shape


def stub(file: File, number: str, name: str) -> tuple[Product, Ref]:
    """A product whose shape is only an origin, and the reference to the file that has the rest."""
    part, space = Product(file, number, name), geometry.context(file, name, 3)
    shape = represent(part, "shape_representation", [geometry.placement_3d(file)], space)
    kind = file.share("document_type", "geometry")
    document = file.add("document_file", f"{name}.stp", "", None, kind, "", None)
    file.add("document_representation_type", "digital", document)
    role = file.share("identification_role", "external document id and location", None)
    source = file.share("external_source", typed("identifier", ""))
    file.add("applied_external_identification_assignment", f"{name}.stp", role, source, [document])
    file.add("applied_document_reference", document, "", [part.definition])
    external = file.add("property_definition", "external definition", None, document)
    file.add("property_definition_representation", external, shape)
    return part, shape


def cylinder(number: str, name: str, diameter: int, height: int, rgb: Colour, side: int) -> File:
    """Its diameter and its name are written above it, or for a `side` of -1 below."""
    file = File(f"split/{name}.stp", f"The {name} of stand.stp")
    part, space = Product(file, number, name), geometry.context(file, name, 3)
    body, origin = Solid(file), geometry.placement_3d(file)
    low, high = (body.ring(Arc(0, diameter / 2), z) for z in (0, height))
    wall = body.walls("wall", low, high)[0]
    body.cap("underside", low, [], up=False)
    body.cap("top", high, [], up=True)
    solid = body.finish(name)
    shape = represent(part, "advanced_brep_shape_representation", [origin, solid], space)

    fill = file.add("surface_style_fill_area", styles.fill_style(file, styles.solid(file, rgb)))
    usage = file.add(
        "surface_style_usage", enum("both"), file.add("surface_side_style", "", [fill])
    )
    styled = file.add(
        "styled_item", "", [file.add("presentation_style_assignment", [usage])], solid
    )
    file.add("mechanical_design_geometric_presentation_representation", "", [styled], space)

    spec = Specification(part, shape, space)
    feature = spec.feature("wall", wall)
    size = spec.diameter(feature, diameter, spec.fit("h", "9"))
    plane, end = AnnotationPlane(file, "Front", ORIGIN, X, Z), height * 1j if side > 0 else 0
    line = end + (12j if side > 0 else -30j)
    ends = end - diameter / 2, end + diameter / 2
    dimension = Draughter().linear(f"⌀{diameter}", *ends, line, tolerance=" h9")
    drawn = plane.add(dimension, "diameter dimension")
    label = plane.add_text("name", Text(f"{name} {number}", line + 9j * side, align="centre"))
    placed = file.add("mapped_item", name, file.add("representation_map", origin, shape), origin)
    model = file.add("draughting_model", "PMI", [placed, plane.finish()], space)
    for definition, annotation in (size, drawn), (feature, drawn), (part.shape, label):
        associate(file, definition, model, annotation, "PMI representation to presentation link")
    eye = camera(file, "Front", Vector(0, 0, height / 2), Y.reversed())
    view = file.add("draughting_model", "Front", [eye, placed, *plane.callouts], space)
    file.add("mechanical_design_and_draughting_relationship", "", None, view, model)
    return file
