"""A cast bearing bracket in first-angle projection."""

from __future__ import annotations

import math
from dataclasses import replace

import pictorial
from bracket_solid import AXIS, BORE, BOSS, FOOT, GROOVE, RIB_TOP, SHOULDER, contains, edges
from callouts import LEADER
from canvas import Canvas
from geometry import Arc, Loop, polar, rectangle
from marks import (
    CENTRE,
    DIMENSION,
    HIDDEN,
    NOTE,
    OUTLINE,
    THIN,
    Callout,
    Curve,
    Hatch,
    Terminator,
    Text,
)
from part21 import File, Ref
from product import Product
from sheet import Sheet, View, centre_lines

NOTES = [
    "Casting radii R2 and draft 1° unless shown.",
    "Stress relieve before machining.",
    "Break sharp edges 0.2 to 0.5.",
    "Paint unmachined faces, RAL 7016, 60 µm.",
]


def build() -> File:
    file = File("bracket.stp", "A dimensioned bearing bracket on an A3 sheet")
    file.comment("Product")
    part = Product(file, "CO-1001", "bearing bracket")
    sheet = Sheet(file, "CO-1001", "Bearing bracket")
    machined = machining_symbol(file)
    front(View(sheet, "Front view", 114 + 156j), part)
    plan(View(sheet, "Plan", 114 + 114j), part)
    section(View(sheet, "Section A-A", 230 + 156j), part, machined)
    detail(View(sheet, "Detail Z", 366 + 228j - 5 * (37 + 86j), 5), part)

    picture = View(sheet, "Isometric view", 366 + 108j, 0.5)
    picture.draw(replace(OUTLINE, width=0.35), *pictorial.visible(edges(), contains))
    picture.add(Text("1:2", -6 - 76j, 10, align="centre"))
    picture.show(-110 - 86j, 66 + 116j)

    notes = View(sheet, "Notes", 236 + 64j)
    notes.notes(part.shape, 8j, NOTES)
    notes.show(-5 - 25j, 105 + 20j)
    sheet.finish([("Material", "EN-GJS-400-15"), ("General tolerances", "ISO 2768-mK")], [part])
    return file


def both_sides(*points: complex) -> list[list[complex]]:
    return [list(points), [-p.conjugate() for p in points]]


def machining_symbol(file: File) -> Ref:
    """The sign for a machined surface, beside text of height 1."""
    symbol = Canvas(file)
    symbol.draw(
        DIMENSION, [polar(1.6, 60), polar(1.6, 120), 0, polar(3.4, 60), polar(3.4, 60) + 4.6]
    )
    return symbol.symbol_map("machined surface")


def front(view: View, part: Product) -> None:
    view.draw(HIDDEN, *both_sides(33 + 14j, 33 + 9j, 51 + 9j, 51 + 14j))
    view.draw(HIDDEN, *both_sides(36.5, 36.5 + 9j), *both_sides(47.5, 47.5 + 9j))
    view.draw(HIDDEN, *both_sides(2 + 85.9j, 2 + 96.9j))
    view.draw(OUTLINE, rectangle(-60, 120 + 14j), *(Arc(AXIS, r) for r in (BOSS, BORE + 1, BORE)))
    view.draw(OUTLINE, *both_sides(FOOT, SHOULDER), *both_sides(5 + 14j, complex(5, RIB_TOP)))
    view.draw(CENTRE, [-5j, 102j], [AXIS - 32, AXIS + 32], *both_sides(42 - 3j, 42 + 18j))
    for end, outwards in ((-5j, -1j), (102j, 1j)):
        tail = end + 5 * outwards
        arrow = Curve([tail - 11, tail], NOTE, "leader_curve")
        marks = [Curve([end, end + 7 * outwards], replace(OUTLINE, width=0.7)), arrow]
        head, label = (
            Terminator("filled arrow", arrow, tail, 0, 4.5),
            Text("A", tail - 17 - 2.5j, 5),
        )
        view.add(Callout([LEADER], "cutting plane A-A", [*marks, head, label]))

    d, base, bore = view.draughter, part.feature("base"), part.feature("bore")
    view.describe(base, d.linear("14", -60, -60 + 14j, -69, 90))
    view.describe(bore, d.linear("70", -60, AXIS - 32, -79, 90, basic=True))
    view.describe(part.feature("boss"), d.radial("⌀54", Arc(AXIS, BOSS), 42, 20))
    view.describe(
        part.feature("web"), d.angular("110°", Arc(FOOT, 20, 0, 110), (60 - FOOT.real, 60))
    )
    rib = d.linear("10", -5 + 27j, 5 + 27j, 27j, shift=15, outside=True)
    view.describe(part.feature("rib"), rib)
    view.show(-90 - 18j, 85 + 118j)


def plan(view: View, part: Product) -> None:
    corners = Arc(-48 - 48j, 12, 180, 270), Arc(48 - 48j, 12, 270, 360)
    view.draw(HIDDEN, *both_sides(BORE, BORE - 40j), *both_sides(5 - 12j, 5 - 40j))
    view.draw(HIDDEN, *both_sides(SHOULDER.real - 12j, 5 - 12j))
    view.draw(
        OUTLINE, Loop([60, -60, *corners]), Arc(-20j, 2), [-5 - 40j, -5 - 54j, 5 - 54j, 5 - 40j]
    )
    view.draw(OUTLINE, [-BOSS - 12j, -BOSS - 40j, BOSS - 40j, BOSS - 12j])
    view.draw(OUTLINE, *both_sides(FOOT.real, FOOT.real - 12j, SHOULDER.real - 12j))
    view.draw(CENTRE, [4j, -64j], [-5 - 20j, 5 - 20j])
    for x in (-42, 42):
        view.draw(OUTLINE, Arc(x - 38j, 9), Arc(x - 38j, 5.5))
        centre_lines(view, x - 38j, 12)

    d, base, holes = view.draughter, part.feature("base"), part.feature("fixing holes")
    view.describe(holes, d.linear("84", -42 - 50j, 42 - 50j, -73j, basic=True))
    view.describe(base, d.linear("120", -60 - 48j, 60 - 48j, -83j))
    view.describe(base, d.datum("C", 60 - 83j, 0, 7))
    view.describe(holes, d.linear("38", -54 - 38j, -60, -69, 90, basic=True))
    view.describe(base, d.linear("60", -48 - 60j, -60, -79, 90))
    view.describe(part.feature("rib"), d.linear("6", 5 - 54j, 5 - 60j, 16, 90, 9.5, outside=True))
    view.describe(base, d.radial("R12", corners[1], 325, 17))
    knee = 42 - 38j + polar(36, 42)
    view.describe(holes, d.note("2× ⌀11\n⌴ ⌀18 ↧ 5", 42 - 38j + polar(9, 42), knee, DIMENSION))
    view.describe(holes, d.frame(["⌖", "⌀0.3Ⓜ", "A", "B", "C"], knee - 10.5j))
    view.show(-90 - 92j, 125 + 8j)


def bore_wall(side: int) -> list[complex]:
    """The bore in section from back to front, above (1) or below (-1) its axis."""
    profile = [
        (0, 17),
        (1, BORE),
        (35, BORE),
        (35, GROOVE),
        (36.3, GROOVE),
        (36.3, BORE),
        (39, BORE),
        (40, 17),
    ]
    return [AXIS + complex(y, radius * side) for y, radius in profile]


def section(view: View, part: Product, machined: Ref) -> None:
    upper, lower = bore_wall(1), bore_wall(-1)
    cut = [
        Loop([*lower, 40 + 43j, 12 + 43j, 12 + 14j, 60 + 14j, 60, 0]),
        Loop([*upper[:2], 18 + 86j, 18 + 97j, 97j]),
        Loop([22 + 86j, *upper[2:], 40 + 97j, 22 + 97j]),
    ]
    view.add(Hatch(cut, 2.5))
    view.draw(OUTLINE, *cut, [54 + 14j, 36 + 43j], [18 + 97j, 22 + 97j], [18 + 86j, 22 + 86j])
    view.draw(OUTLINE, *([lower[i], upper[i]] for i in (0, 1, 2, 5, 6, 7)))
    view.draw(CENTRE, [AXIS - 5, AXIS + 45], [20 + 82j, 20 + 101j])
    view.draw(THIN, Arc(37 + 86j, 6))
    view.add(Text("Z", 43 + 90.5j, 5))
    view.add(Text("A-A", 20 + 120j, 5, align="centre"))

    d, bore, base = view.draughter, part.feature("bore"), part.feature("base")
    view.describe(part.feature("boss"), d.linear("40", 97j, 40 + 97j, 110j, tolerance=" ±0.1"))
    view.describe(bore, d.linear("⌀32", 39 + 54j, 39 + 86j, 56, 90, tolerance=" H7"))
    view.describe(bore, d.frame(["⌖", "⌀0.05", "A", "C"], 60 + 42j, [56 + 42j, 56 + 54j]))
    view.describe(part.feature("web"), d.linear("12", 27j, 12 + 27j, 27j, shift=16, outside=True))
    view.describe(part.feature("oil hole"), d.note("⌀4", 22 + 97j, 29 + 102.5j, DIMENSION))
    view.describe(base, d.datum("A", 10, 270, 7))
    view.describe(base, d.frame(["⏥", "0.05"], 38 - 10.5j, [30 - 10.5j, 30]))
    back = part.feature("back face")
    view.describe(back, d.datum("B", 44j, 180, 7))
    view.describe(back, d.frame(["⟂", "0.1", "A"], -34 + 92j, [92j]))
    sign = view.place(machined, DIMENSION, 7 + 54j, 3.5)
    roughness = view.add(Text("Ra 1.6", 13.6 + 59.7j, 3.5, DIMENSION))
    view.links.append(
        (bore, view.group(["surface_condition_callout"], "Ra 1.6", [sign, roughness]))
    )
    view.show(-40 - 18j, 105 + 128j)


def detail(view: View, part: Product) -> None:
    centre, wall = 37 + 86j, bore_wall(1)

    def below(y: float) -> complex:
        """Where an upright line leaves the detail's circle."""
        return complex(y, centre.imag - math.sqrt(36 - (y - centre.real) ** 2))

    rim = Arc(centre, 6, 60, 180)
    view.add(Hatch([Loop([*wall[2:], rim])], 0.5))
    view.draw(OUTLINE, [centre - 6, *wall[2:], rim.at(60)])
    view.draw(OUTLINE, *([wall[i], below(wall[i].real)] for i in (2, 5, 6, 7)))
    view.draw(THIN, Arc(centre, 6))
    view.add(Text("Z (5:1)", centre + 9.6j, 1, align="centre"))

    d, groove = view.draughter, part.feature("circlip groove")
    low = [below(y) for y in (35, 36.3, 40)]
    view.describe(groove, d.linear("1.3", low[0], low[1], 78.2j, 0, -3.3, " H13", outside=True))
    view.describe(groove, d.linear("5", low[0], low[2], 76.2j))
    view.describe(groove, d.note("⌀33.7 H12", 35.65 + 86.85j, 33.2 + 93j, DIMENSION))
    view.describe(part.feature("bore"), d.note("1×45°", 39.5 + 86.5j, 42.3 + 81j, DIMENSION))
    view.show(27 + 75j, 45.6 + 97.5j)
