"""The shape of the gearbox cover. Its joint face is z = 0, and its output shaft the z axis."""

from __future__ import annotations

import math
from dataclasses import dataclass

from geometry import Arc, Vector, X, Y, Z, polar
from swept_solid import CONCAVE, CONVEX, Axes, Face, Step, SweptSolid, belt, circle

INPUT = 75 + 0j
BOLTS = -55 - 65j, 35 - 65j, 125 - 40j, 125 + 40j, 35 + 65j, -55 + 65j
DOWELS = {"B": -55 - 45j, "C": 95 - 45j}
CAP_SCREWS = [INPUT + polar(25, angle) for angle in (0, 90, 180, 270)]
GUARD_SCREWS = [polar(32, angle) for angle in (90, 210, 330)]
SLOT = 62 + 55j, 80 + 55j
FLANGE = belt([Arc(at, 15) for at in BOLTS])
WALL = belt([Arc(0, 58), Arc(98 - 11j, 20), Arc(98 + 11j, 20)])
LEAD_IN = 2 * math.tan(math.radians(30))


@dataclass(frozen=True)
class Shape:
    """What differs between revisions."""

    spotface: float
    has_guard_screws: bool


def model(solid: SweptSolid, shape: Shape) -> None:
    joint, flange = solid.flat("joint face", 0, up=False), solid.flat("top of flange", 12, up=True)
    floor, roof = solid.flat("pocket floor", 32, up=False), solid.flat("roof", 38, up=True)
    solid.sweep(
        FLANGE, (joint, 0j), [Step("flange edge", 11j), Step("flange chamfer", -1 + 12j)], flange
    )
    outside = [
        Step("wall fillet", 15j, CONCAVE),
        Step("wall", 35j),
        Step("roof round", -3 + 38j, CONVEX),
    ]
    solid.sweep(WALL, (flange, 3 + 12j), outside, roof)
    inside = [Step("pocket fillet", -8 + 29j, CONCAVE), Step("pocket wall", -8 + 0j)]
    solid.sweep(WALL, (floor, -11 + 32j), inside, joint)
    output_boss(solid, roof, floor, shape.has_guard_screws)
    input_boss(solid, roof, floor)
    oil_port(solid, shape.spotface / 2)
    flange_holes(solid, flange, joint)


def output_boss(solid: SweptSolid, roof: Face, floor: Face, has_guard_screws: bool) -> None:
    """For a 6206 bearing behind a 62 × 2 retaining ring, and a 30 × 52 × 7 shaft seal."""
    profile = [
        Step("output boss fillet", 38 + 40j, CONCAVE),
        Step("output boss", 38 + 56.5j),
        Step("output boss chamfer", 36.5 + 58j),
        Step("output face", 26 + LEAD_IN + 58j),
        Step("seal lead-in", 26 + 56j),
        Step("seal seat", 26 + 50j),
        Step("seal shoulder", 23 + 50j),
        Step("output clearance", 23 + 46j),
        Step("output shoulder", 31 + 46j),
        Step("output seat", 31 + 30j),
        Step("inner groove wall", 32.5 + 30j),
        Step("groove", 32.5 + 27.8j),
        Step("outer groove wall", 31 + 27.8j),
        Step("output entry", 31 + 24j),
        Step("output entry chamfer", 32 + 23j),
        Step("hub face", 38 + 23j),
        Step("hub", 38 + 30j),
        Step("hub fillet", 40 + 32j, CONCAVE),
    ]
    solid.sweep(circle(0), (roof, 40 + 38j), profile, floor)
    for at in GUARD_SCREWS if has_guard_screws else ():
        tapped_m4(solid, "guard screw hole", at, solid.facing("output face", Z), 58, 8)


def input_boss(solid: SweptSolid, roof: Face, floor: Face) -> None:
    """For a 6203 bearing, under a cap that four screws hold."""
    face = solid.flat("input face", 48, up=True)
    outside = [
        Step("input boss fillet", 30 + 40j, CONCAVE),
        Step("input boss", 30 + 47j),
        Step("input boss chamfer", 29 + 48j),
    ]
    solid.sweep(circle(INPUT), (roof, 32 + 38j), outside, face)
    bore = [
        Step("input entry chamfer", 20 + 47j),
        Step("input seat", 20 + 36j),
        Step("input shoulder", 17 + 36j),
        Step("input clearance", 17 + 32j),
    ]
    solid.sweep(circle(INPUT), (face, 21 + 48j), bore, floor)
    for at in CAP_SCREWS:
        tapped_m4(solid, "cap screw hole", at, face, 48, 11)


def tapped_m4(
    solid: SweptSolid, name: str, at: complex, face: Face, top: float, depth: float
) -> None:
    """A thread is modelled as its tapping hole. The drill has a point of 118°."""
    bottom = top - depth
    tip = bottom - 1.65 / math.tan(math.radians(59))
    drilled = [Step(name, complex(1.65, bottom)), Step("drill point", tip * 1j)]
    solid.sweep(circle(at), (face, complex(1.65, top)), drilled, None)


def oil_port(solid: SweptSolid, spotface_radius: float) -> None:
    outside, inside = solid.facing("wall", X), solid.facing("pocket wall", X.reversed())
    profile = [
        Step("spotface", spotface_radius + 117j),
        Step("spotface floor", 4.5 + 117j),
        Step("oil port", 4.5 + 110j),
    ]
    axes = Axes(Vector(0, 0, 24), X, Y)
    solid.sweep(circle(0), (outside, spotface_radius + 118j), profile, inside, axes)


def flange_holes(solid: SweptSolid, flange: Face, joint: Face) -> None:
    counterbored = [
        Step("counterbore", 7.5 + 6j),
        Step("counterbore floor", 4.5 + 6j),
        Step("bolt hole", 4.5 + 0j),
    ]
    for at in BOLTS:
        solid.sweep(circle(at), (flange, 7.5 + 12j), counterbored, joint)
    plain = [(f"dowel hole {label}", circle(at, 8)) for label, at in DOWELS.items()]
    plain.append(("slot", belt([Arc(at, 4) for at in SLOT])))
    for name, outline in plain:
        solid.sweep(outline, (flange, 12j), [Step(name, 0j)], joint)
