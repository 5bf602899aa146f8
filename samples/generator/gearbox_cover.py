"""A machined gearbox cover in two revisions, and a twin of the first whose PMI is only strokes."""

from __future__ import annotations

import geometry
import styles
from annotated_part import AnnotatedPart
from gearbox_cover_pmi import Revision, views
from gearbox_cover_solid import Shape, model
from part21 import File
from product import Product
from semantic_pmi import Specification
from swept_solid import SweptSolid

NAME = "gearbox cover"
ALUMINIUM = (0.82, 0.85, 0.89)
A = Revision(
    "A",
    Shape(spotface=16, has_guard_screws=False),
    seal_runout=0.05,
    has_cylindricity=True,
    finish="Anodise clear; mask bores and threads",
)
B = Revision(
    "B",
    Shape(spotface=17, has_guard_screws=True),
    seal_runout=0.03,
    has_cylindricity=False,
    finish="Hard anodise; mask bores, threads and joint face",
)


def build() -> list[File]:
    return [
        cover(File("gearbox-cover.stp", "A gearbox cover with PMI, revision A"), A),
        cover(File("gearbox-cover-b.stp", "A gearbox cover with PMI, revision B"), B),
        cover(File("gearbox-cover-strokes.stp", "A gearbox cover with graphic PMI only"), A, False),
    ]


def cover(file: File, revision: Revision, has_meaning: bool = True) -> File:
    file.comment("Product")
    part = Product(file, "CO-5001", NAME, revision.label)
    space, origin = geometry.context(file, NAME, 3), geometry.placement_3d(file)
    part.material("EN AW-6082 T651", "aluminium alloy", space)

    file.comment("Solid")
    solid = SweptSolid(file)
    model(solid, revision.shape)
    body = solid.finish(NAME)
    shape = file.add("advanced_brep_shape_representation", NAME, [origin, body], space)
    file.add("shape_definition_representation", part.shape, shape)
    coloured = file.add("styled_item", "", [styles.surface_style(file, ALUMINIUM)], body)
    file.add("mechanical_design_geometric_presentation_representation", "", [coloured], space)

    annotated = AnnotatedPart(Specification(part, shape, space), solid.named, has_meaning)
    annotated.write(views(revision), window=340.0)
    return file
