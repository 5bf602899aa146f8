"""What is required of the gearbox cover, and where each saved view shows it.

The joint face is datum A. The dowel holes B and C locate the cover, and the output bearing's seat
is D, to which the seal and the other bearing are held.
"""

from __future__ import annotations

from dataclasses import dataclass

from annotated_part import View
from gearbox_cover_solid import BOLTS, CAP_SCREWS, DOWELS, GUARD_SCREWS, INPUT, LEAD_IN, SLOT, Shape
from geometry import ORIGIN, Arc, Vector, X, Y, Z
from pmi_layout import Board
from requirements import (
    Datum,
    Deviations,
    Dimension,
    Feature,
    Fit,
    Limits,
    Roughness,
    Tolerance,
    diameter,
    distance,
    thread,
)

HEIGHT = 4.5
MIDDLE = Vector(35, 0, 29)
H7 = Fit("H", 7)
OVERVIEW = (
    "seal seat",
    "runout of seal seat",
    "input seat",
    "position of input seat",
    "bolt holes",
    "position of bolt holes",
    "oil port",
    "flatness of joint face",
    "datum A",
)


@dataclass(frozen=True)
class Revision:
    label: str
    shape: Shape
    seal_runout: float
    has_cylindricity: bool
    finish: str


def views(revision: Revision) -> list[View]:
    front = Y.reversed()
    return [
        View("1 Overview", MIDDLE, Vector(0.6, -1, 0.8), also=OVERVIEW),
        View("2 Datums", MIDDLE, Z.reversed(), front, [underside()]),
        View("3 Holes", MIDDLE, Z, Y, [flange(), input_face(), output_face(revision.shape)]),
        View("4 Bores in section", MIDDLE, front, Z, [section(revision)], is_section=True),
        View("5 Oil port", MIDDLE, X, Z, [end(revision.shape)]),
        View("6 Front and notes", MIDDLE, front, Z, [joint(), elevation(revision)]),
    ]


def underside() -> Board:
    board = Board(HEIGHT, "Joint face", ORIGIN, X, Y.reversed())
    b, c = (DOWELS[label].conjugate() for label in "BC")
    for name, start, finish, value, ends, through, angle in (
        ("dowel spacing", "dowel hole B", "dowel hole C", 150, (b + 6j, c + 6j), 106j, 0),
        ("output axis along", "dowel hole B", "output seat", 55, (b + 6j, 41j), 91j, 0),
        ("centre distance", "output seat", "input seat", 75, (41j, INPUT + 21j), 91j, 0),
        ("output axis across", "dowel hole B", "output seat", 45, (-41, b - 6), -82, 90),
    ):
        board.between(
            name, distance(start, finish, value, role="theoretical"), ends, through, angle
        )
    for label, at, angle, spare, controls, zone, datums in (
        ("B", b, 128, 6, "perpendicularity", 0.02, "A"),
        ("C", c, 52, 0, "position", 0.03, "AB"),
    ):
        hole = Feature(f"dowel hole {label}")
        size = diameter(hole.name, 8, H7, "{} THRU")
        below = board.sizes(hole.name, [[size]], Arc(at, 4), angle, 62, spare)
        row = Tolerance(controls, hole, zone, datums, cylindrical=True)
        board.tolerance(f"{controls} of {hole.name}", [row], below)
        board.datum_under(Datum(label, hole), below)
        board.cross(at, 7)
    profile = Tolerance("surface profile", Feature("pocket wall"), 0.4, "ABC", all_around=True)
    board.tolerance("profile of pocket", [profile], 118 - 80j, [106 - 80j, 92 - 25.25j])
    board.cross(0, 42)
    board.cross(INPUT, 22)
    return board


def flange() -> Board:
    board = Board(HEIGHT, "Top of flange", Vector(0, 0, 12), X, Y)
    hole = diameter("bolt hole", 9, Fit("H", 13), "{} THRU", count=6)
    counterbore = diameter("counterbore", 15, wording="⌴{}", count=6)
    depth = distance("top of flange", "counterbore floor", 6, wording="↧{}", count=6)
    below = board.sizes("bolt holes", [[hole], [counterbore, depth]], Arc(BOLTS[1], 7.5), -70, 46)
    rows = [
        Tolerance("position", Feature("bolt hole"), zone, datums, True, maximum_material=True)
        for zone, datums in ((0.5, "ABC"), (0.25, "A"))
    ]
    board.tolerance("position of bolt holes", rows, below)

    # The faces of an outline are an arc and a straight side by turns.
    corners = Feature("flange edge", (0, 2, 4, 6, 8, 10))
    radius = Dimension("radius", (corners,), 15, count=6)
    board.sizes("corners", [[radius]], Arc(BOLTS[2], 15), -35, 14)
    left, front, right, back = (Feature("flange edge", (i,)) for i in (11, 1, 5, 9))
    length, width = (
        distance(left, right, 210, role="auxiliary"),
        distance(front, back, 160, role="auxiliary"),
    )
    board.between("length", length, (-70 + 65j, 140 + 40j), 96j)
    board.between("width", width, (-55 - 80j, -55 + 80j), -84, 90)

    slot = distance(Feature("slot", (1,)), Feature("slot", (3,)), 8, Deviations(0, 0.2))
    board.between("slot", slot, (SLOT[1] - 4j, SLOT[1] + 4j), 156, 90, -24, outside=True)
    return board


def input_face() -> Board:
    board = Board(HEIGHT, "Input face", Vector(0, 0, 48), X, Y)
    tapped = thread("cap screw hole", 4, 0.7, "↧8", count=4)
    board.sizes("cap screw holes", [[tapped]], Arc(CAP_SCREWS[3], 1.65), -62, 60)
    board.cross(INPUT, 32)
    return board


def output_face(shape: Shape) -> Board:
    board = Board(HEIGHT, "Output face", Vector(0, 0, 58), X, Y)
    if shape.has_guard_screws:
        tapped = thread("guard screw hole", 4, 0.7, "↧6", count=3)
        board.sizes("guard screw holes", [[tapped]], Arc(GUARD_SCREWS[1], 1.65), -98, 80)
    board.cross(0, 42)
    return board


def section(revision: Revision) -> Board:
    board = Board(HEIGHT, "Shaft axes", ORIGIN, X, Z)
    seat, seal = Feature("output seat"), Feature("seal seat")
    board.between("output seat", diameter(seat.name, 62, H7), (-31 + 24j, 31 + 24j), -41j)
    position = Tolerance("position", seat, 0.05, "ABC", cylindrical=True)
    board.tolerance("position of output seat", [position], 46 - 41j, [31 - 41j])
    board.datum_under(Datum("D", seat), 46 - 41j)
    if revision.has_cylindricity:
        form = Tolerance("cylindricity", seat, 0.008)
        board.tolerance("cylindricity of output seat", [form], -7 - 24j, [31 - 24j])
    board.roughness("roughness of output seat", Roughness(seat, 0.8), -31 + 38j, -15 - 16j)

    groove = diameter("groove", 65, Deviations(0, 0.3))
    board.between("groove", groove, (-32.5 + 27.8j, 32.5 + 27.8j), -56j)
    outer, inner, shoulder = -32.5 + 27.8j, -32.5 + 30j, -31 + 46j
    breadth = distance("outer groove wall", "inner groove wall", 2.2, Limits(2.15, 2.29))
    board.between("groove width", breadth, (outer, inner), -77, 90, -15, outside=True)
    place = distance("outer groove wall", "output shoulder", 18.2, Deviations(-0.05, 0.1))
    board.between("groove place", place, (outer, shoulder), -94, 90, 28, outside=True)
    height = distance("joint face", "output shoulder", 46, Deviations(-0.05, 0.05))
    board.between("output shoulder", height, (-70, shoulder), -110, 90)

    board.between("seal seat", diameter(seal.name, 52, Fit("H", 8)), (-26 + 56j, 26 + 56j), 100j)
    runout = Tolerance("circular runout", seal, revision.seal_runout, "AD")
    board.tolerance("runout of seal seat", [runout], -82 + 88j, [-26 + 88j])
    lead_in = Dimension("angle", (seal, Feature("seal lead-in")), 30)
    board.angle("seal lead-in", lead_in, Arc(26 + 56j, 26, 60, 90), (2 * LEAD_IN, 26))

    board.between("input seat", diameter("input seat", 40, H7), (55 + 47j, 95 + 47j), 100j)
    position = Tolerance("position", Feature("input seat"), 0.03, "ADC", cylindrical=True)
    board.tolerance("position of input seat", [position], 107 + 100j, [95 + 100j])
    depth = distance("input shoulder", "input face", 12, Deviations(-0.1, 0))
    board.between("input shoulder", depth, (95 + 36j, 104 + 48j), 161, 90, 22, outside=True)
    pocket = distance("joint face", "pocket floor", 32)
    board.between("pocket depth", pocket, (140, 107 + 32j), 152, 90)
    board.centre_lines.extend([[-3j, 63j], [75 + 26j, 75 + 54j], [105 + 24j, 124 + 24j]])
    return board


def end(shape: Shape) -> Board:
    board = Board(HEIGHT, "End wall", Vector(118, 0, 0), Y, Z)
    port = thread("oil port", 10, 1, "THRU")
    spotface = diameter("spotface", shape.spotface, Deviations(-0.2, 0.2), "⌴{}")
    radius = shape.spotface / 2
    board.sizes("oil port", [[port], [spotface]], Arc(24j, radius), -10, 90 - radius)
    height = distance("joint face", "oil port", 24)
    board.between("oil port height", height, (-80, -10 + 24j), -92, 90)
    face = distance("joint face", "input face", 48, Deviations(-0.1, 0.1))
    board.between("input face", face, (-80, -29 + 48j), -105, 90)
    board.cross(24j, 11)
    return board


def joint() -> Board:
    board = Board(HEIGHT, "Front edge", Vector(0, -80, 0), X, Z)
    face = Feature("joint face")
    board.tolerance(
        "flatness of joint face", [Tolerance("flatness", face, 0.03)], -70 - 14j, [-35 - 14j, -35]
    )
    board.datum_under(Datum("A", face), -70 - 14j)
    thickness = distance(face, "top of flange", 12)
    board.between("flange", thickness, (-70, -69 + 12j), -84, 90)
    return board


def elevation(revision: Revision) -> Board:
    board = Board(HEIGHT, "Front", ORIGIN, X, Z)
    parallel = Tolerance("parallelism", Feature("input face"), 0.03, "A")
    board.tolerance("parallelism of input face", [parallel], 114 + 64j, [103 + 64j, 103 + 48j])
    notes = (
        "Material: aluminium EN AW-6082 T651",
        "General tolerances ISO 2768-mK",
        "Take dimensions not shown from the model",
        "Deburr, and break all sharp edges",
        revision.finish,
    )
    board.notes(notes, 106 - 18j)
    return board
