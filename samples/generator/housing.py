"""A flanged housing as a solid, with graphic and semantic PMI and three saved views."""

from __future__ import annotations

from dataclasses import dataclass

import geometry
from brep import Solid
from callouts import Draughter
from geometry import ORIGIN, Arc, Loop, Vector, X, Y, Z, polar
from graphic_pmi import AnnotationPlane, camera
from marks import CENTRE, DIMENSION, Text
from part21 import File, Ref
from product import Product, associate
from semantic_pmi import Specification

CORNERS = 30 + 30j, -30 + 30j, -30 - 30j, 30 - 30j
NOTES = "Housing CO-3001, EN AW-6082 T6\nGeneral tolerances ISO 2768-mK"

# An annotation, and what it is about: its meaning, if it has one, and then its features.
Link = tuple[Ref, list[Ref]]


@dataclass(frozen=True)
class Features:
    underside: Ref
    flange_top: Ref
    top: Ref
    bore: Ref
    spigot: Ref
    left: Ref
    right: Ref
    holes: list[Ref]


def build() -> File:
    file = File("housing-pmi.stp", "A flanged housing with PMI and saved views")
    file.comment("Product")
    part = Product(file, "CO-3001", "housing")
    space, origin = geometry.context(file, "housing", 3), geometry.placement_3d(file)
    file.comment("Solid")
    body, faces = solid(file)
    shape = file.add("advanced_brep_shape_representation", "housing", [origin, body], space)
    file.add("shape_definition_representation", part.shape, shape)

    file.comment("Features and datums")
    spec = Specification(part, shape, space)
    features = Features(
        underside=spec.datum_feature("A", "underside", faces.underside),
        flange_top=spec.feature("top of flange", faces.flange_top),
        top=spec.feature("end face", faces.top),
        bore=spec.datum_feature("B", "bore", faces.bore),
        spigot=spec.feature("spigot", faces.spigot),
        left=spec.feature("left side", faces.left),
        right=spec.datum_feature("C", "right side", faces.right),
        holes=[spec.feature(f"fixing hole {i}", face) for i, face in enumerate(faces.holes, 1)],
    )
    front = AnnotationPlane(file, "Front", ORIGIN, X, Z)
    top = AnnotationPlane(file, "Underside level", ORIGIN, X, Y)
    file.comment("PMI on the front plane")
    links = front_pmi(front, spec, features)
    file.comment("PMI on the horizontal plane")
    links += top_pmi(top, spec, features)

    file.comment("Draughting model and saved views")
    placed = file.add(
        "mapped_item", "housing", file.add("representation_map", origin, shape), origin
    )
    model = file.add("draughting_model", "PMI", [placed, front.finish(), top.finish()], space)
    for annotation, definitions in links:
        for definition in definitions:
            associate(
                file, definition, model, annotation, "PMI representation to presentation link"
            )
    for name, to_eye, up, callouts in (
        ("1 Overview", Vector(0.4, -1, 0.75), Z, front.callouts + top.callouts),
        ("2 Front", Y.reversed(), Z, front.callouts),
        ("3 Top", Z, Y, top.callouts),
    ):
        eye = camera(file, name, Vector(0, 0, 22), to_eye, up)
        view = file.add("draughting_model", name, [eye, placed, *callouts], space)
        file.add("mechanical_design_and_draughting_relationship", "", None, view, model)
    return file


def solid(file: File) -> tuple[Ref, Features]:
    body = Solid(file)
    outline = Loop([Arc(corner, 10, 90 * i, 90 * i + 90) for i, corner in enumerate(CORNERS)])
    low, high = body.ring(outline, 0), body.ring(outline, 12)
    holes = [(body.ring(Arc(at, 4.5), 0), body.ring(Arc(at, 4.5), 12)) for at in CORNERS]
    root, neck, rim = (body.ring(Arc(0, radius), z) for radius, z in ((29, 12), (25, 20), (25, 44)))
    bore = body.ring(Arc(0, 16), 0), body.ring(Arc(0, 16), 44)

    sides = body.walls("side", low, high)
    body.walls("cone", root, neck)
    faces = Features(
        underside=body.cap("underside", low, [bore[0], *(hole[0] for hole in holes)], up=False),
        flange_top=body.cap("top of flange", high, [root, *(hole[1] for hole in holes)], up=True),
        top=body.cap("end face", rim, [bore[1]], up=True),
        bore=body.walls("bore", *bore, outward=False)[0],
        spigot=body.walls("spigot", neck, rim)[0],
        left=sides[3],
        right=sides[7],
        holes=[body.walls("fixing hole", *hole, outward=False)[0] for hole in holes],
    )
    return body.finish("housing"), faces


def front_pmi(plane: AnnotationPlane, spec: Specification, f: Features) -> list[Link]:
    d = Draughter()
    bore = d.linear("⌀32", -16 + 44j, 16 + 44j, 66j, tolerance=" H7")
    spigot = d.linear("⌀50", -25 + 44j, 25 + 44j, 84j, tolerance=" g6")
    thickness = d.linear("12", -40, -40 + 12j, -52, 90)
    height = d.linear("44", -40, -25 + 44j, -64, 90, tolerance=" ±0.1")
    square = d.frame(["⟂", "⌀0.02", "A"], 32 + 66j, [16 + 66j])
    runout = d.frame(["↗", "0.03", "B"], 48 + 55j, [40 + 55j, 25 + 38j])
    flat = d.frame(["⏥", "0.05"], 58 - 9j, [52 - 9j, 52])
    plane.add_polylines("axis", CENTRE, [[-6j, 50j]])
    plane.add_polylines("extension of the underside", DIMENSION, [[41, 76]])
    return [
        (
            plane.add(bore, "diameter dimension"),
            [spec.diameter(f.bore, 32, spec.fit("H", "7")), f.bore],
        ),
        (
            plane.add(spigot, "diameter dimension"),
            [spec.diameter(f.spigot, 50, spec.fit("g", "6")), f.spigot],
        ),
        (plane.add(thickness, "linear dimension"), [spec.distance(f.underside, f.flange_top, 12)]),
        (
            plane.add(height, "linear dimension"),
            [spec.distance(f.underside, f.top, 44, spec.deviations(-0.1, 0.1))],
        ),
        (
            plane.add(square, "perpendicularity"),
            [spec.tolerance("perpendicularity_tolerance", f.bore, 0.02, "A", True), f.bore],
        ),
        (
            plane.add(runout, "circular runout"),
            [spec.tolerance("circular_runout_tolerance", f.spigot, 0.03, "B"), f.spigot],
        ),
        (
            plane.add(flat, "flatness"),
            [spec.tolerance("flatness_tolerance", f.underside, 0.05), f.underside],
        ),
        (plane.add(d.datum("A", 70, 90, 7), "datum"), [f.underside]),
        (plane.add(d.datum("B", -16 + 66j, 180, 15), "datum"), [f.bore]),
        (plane.add_text("notes", Text(NOTES, -64 + 102j)), [spec.part.shape]),
    ]


def top_pmi(plane: AnnotationPlane, spec: Specification, f: Features) -> list[Link]:
    d, pattern = Draughter(), spec.pattern("fixing holes", f.holes)
    across = d.linear("60", -30 - 30j, 30 - 30j, -56j, basic=True)
    deep = d.linear("60", -30 - 30j, -30 + 30j, -50, 90, shift=-16, basic=True)
    width = d.linear("80", -40 - 30j, 40 - 30j, -70j, tolerance=" ±0.2")
    knee = 30 - 30j + polar(30, -25)
    size = d.note("4× ⌀9 H12", 30 - 30j + polar(4.5, -25), knee, DIMENSION)
    frame = d.frame(["⌖", "⌀0.25Ⓜ", "A", "B", "C"], knee - 5j)
    position = spec.tolerance(
        "position_tolerance", pattern, 0.25, "ABC", True, ["maximum_material_requirement"]
    )
    return [
        (
            plane.add(across, "linear dimension"),
            [spec.distance(f.holes[2], f.holes[3], 60, basic=True)],
        ),
        (
            plane.add(deep, "linear dimension"),
            [spec.distance(f.holes[2], f.holes[1], 60, basic=True)],
        ),
        (
            plane.add(width, "linear dimension"),
            [spec.distance(f.left, f.right, 80, spec.deviations(-0.2, 0.2))],
        ),
        (
            plane.add(size, "diameter dimension"),
            [spec.diameter(pattern, 9, spec.fit("H", "12")), pattern],
        ),
        (plane.add(frame, "position"), [position, pattern]),
        (plane.add(d.datum("C", 40 - 62j, 0, 7), "datum"), [f.right]),
    ]
