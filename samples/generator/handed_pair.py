"""Two guard windows, each the mirror image of the other.

The right-hand window's engraving is written where the left-hand one's is, and its text style
mirrors it across the line of symmetry, x = 0.
"""

from __future__ import annotations

from dataclasses import replace

from callouts import LEADER
from geometry import Arc, Loop, polar, rectangle
from marks import CENTRE, DIMENSION, NOTE, OUTLINE, THIN, Callout, Curve, Hatch, Terminator, Text
from part21 import File, Ref
from product import Product
from sheet import Sheet, View, centre_lines

ORIGIN = 215 + 110j
# The right-hand window.
PROFILE: list[complex | Arc] = [
    Arc(35 + 10j, 10, 180, 270),
    Arc(145 + 10j, 10, 270, 360),
    155 + 70j,
    105 + 120j,
    Arc(35 + 110j, 10, 90, 180),
]
HOLES = 40 + 25j, 40 + 95j
ENGRAVING = replace(NOTE, layer="engraving")

NOTES = [
    "CO-2002 is the mirror image of CO-2001.",
    "Engrave the inner face, 0.2 deep. It is the near face of CO-2001\n"
    "and the far face of CO-2002, where it is seen in mirror writing.",
    "Flame polish all edges.",
]


def build() -> File:
    file = File("handed-pair.stp", "A left-hand and a right-hand part with mirrored notes")
    file.comment("Products")
    guard = Product(file, "CO-2000", "machine guard")
    left = Product(file, "CO-2001", "guard window, left-hand")
    right = Product(file, "CO-2002", "guard window, right-hand")
    why = "The right-hand window is derived from the left-hand one."
    file.add("product_relationship", "1", "mirrored part", why, left.product, right.product)

    sheet = Sheet(file, "CO-2000", "Guard windows")
    window(View(sheet, "Left-hand window", ORIGIN), left, usage(guard, left, "1"), -1)
    window(View(sheet, "Right-hand window", ORIGIN), right, usage(guard, right, "2"), 1)

    notes = View(sheet, "Notes", ORIGIN)
    notes.draw(CENTRE, [-20j, 150j])
    notes.draw(THIN, *([y * 1j - 3, y * 1j + 3] for y in (-17, -15.5, 145.5, 147)))
    notes.notes(guard.shape, -180 - 60j, NOTES)
    notes.show(-185 - 96j, 10 + 155j)
    sheet.finish(
        [("Material", "Clear PMMA, 6 thick"), ("General tolerances", "ISO 2768-m")], [left, right]
    )
    return file


def usage(assembly: Product, part: Product, item: str) -> Ref:
    """The shape of a part where it is used in an assembly."""
    ends = assembly.definition, part.definition
    use = part.file.add("next_assembly_usage_occurrence", item, f"item {item}", None, *ends, None)
    return part.file.add("product_definition_shape", "", None, use)


def mirrored(part: complex | Arc) -> complex | Arc:
    if isinstance(part, Arc):
        return Arc(-part.centre.conjugate(), part.radius, 180 - part.end, 180 - part.start)
    return -part.conjugate()


def window(view: View, part: Product, use: Ref, side: int) -> None:
    def at(p: complex) -> complex:
        return complex(p.real * side, p.imag)

    d, is_right = view.draughter, side > 0
    title, item = ("Right-hand, CO-2002", "2") if is_right else ("Left-hand, CO-2001", "1")
    view.describe(part.shape, Text(title, at(90 + 155j), 5, align="centre"))
    view.draw(OUTLINE, Loop(PROFILE if is_right else [mirrored(p) for p in reversed(PROFILE)]))
    for hole in HOLES:
        view.draw(OUTLINE, Arc(at(hole), 4.5))
        centre_lines(view, at(hole), 8)

    mirror = (0j, 90.0) if is_right else None
    for feature, string, y, height in (
        ("warning", "KEEP CLOSED", 62, 10),
        ("rating", "max. 3000 min⁻¹", 48, 7),
    ):
        text = Text(string, complex(-98, y), height, ENGRAVING, "centre", mirror=mirror)
        view.describe(part.feature(f"engraved {feature}"), text)

    band = [at(p) for p in rectangle(60 + 12j, 80 + 18j)]
    frosting = view.add(Hatch([band], 2.5, 90 + 45 * side))
    view.draw(THIN, band)
    note = view.add(Text("Frosted", at(100 + 34j), align="centre"))
    view.file.add("annotation_occurrence_associativity", "", "", note, frosting)
    view.links.append((part.feature("frosted band"), frosting))

    hinges = part.feature("lower hinge hole"), part.feature("upper hinge hole")
    pitch = view.file.add("shape_aspect_relationship", "hinge pitch", None, *hinges)
    ends = at(32 + 25j), at(32 + 95j)
    view.describe(pitch, d.linear("70", *ends, at(14), 90, tolerance=" ±0.1"))
    view.describe(
        hinges[1],
        d.note("2× ⌀9", at(HOLES[1] + polar(4.5, 45)), at(HOLES[1] + polar(17, 45)), DIMENSION),
    )

    balloon = Arc(at(145 + 107j), 6)
    leader = Curve([at(145 + 107j + polar(6, 225)), at(121 + 83j)], NOTE, "leader_curve")
    dot = Terminator("filled dot", leader, at(121 + 83j), 0, 1.5)
    label = Text(item, balloon.centre - 2.5j, 5, align="centre")
    view.describe(
        use, Callout([LEADER], f"item {item}", [leader, dot, Curve(balloon, NOTE), label])
    )

    if not is_right:
        edge = part.feature("outer edge")
        view.describe(edge, d.linear("130", -155 + 10j, -25 + 10j, -20j))
        view.describe(hinges[0], d.linear("15", -40 + 17j, -25 + 10j, -10j))
        view.describe(hinges[0], d.linear("25", -35, -32 + 25j, -14, 90))
        view.describe(edge, d.linear("80", -105 + 120j, -25 + 110j, 132j))
        view.describe(edge, d.linear("70", -145, -155 + 70j, -167, 90))
        view.describe(edge, d.linear("120", -145, -105 + 120j, -177, 90))
        view.describe(edge, d.radial("3× R10", Arc(-35 + 110j, 10), 35, 25))
    view.show(complex(min(0, 188 * side), -28), complex(max(0, 188 * side), 165))
