"""The bearing bracket in space: x runs across, y from the back to the front, and z up."""

from __future__ import annotations

import math
from collections.abc import Iterator

from geometry import Arc, Vector, polar

AXIS, BOSS, BORE, GROOVE = 70j, 27, 16, 16.85
# The web's sides lean by 20 degrees and touch the boss.
LEAN = math.tan(math.radians(20))
SHOULDER = AXIS + polar(BOSS, 20)
FOOT = complex(SHOULDER.real + (SHOULDER.imag - 14) * LEAN, 14)
RIB_TOP = AXIS.imag - math.sqrt(BOSS**2 - 5**2)


def contains(p: Vector) -> bool:
    """Whether a point is in the metal, leaving out the chamfers, the groove and the oil hole."""
    x, y, z = abs(p.x), p.y, p.z
    radius = abs(complex(x, z) - AXIS)
    if z < 14:
        corner = math.hypot(max(x - 48, 0), max(y - 48, 0))
        return (
            z > 0
            and y > 0
            and corner < 11.97
            and math.hypot(x - 42, y - 38) > (9 if z > 9 else 5.5)
        )
    if radius < BOSS - 0.03:
        return radius > BORE and 0 < y < 40
    web = y < 12 and z < SHOULDER.imag and x < FOOT.real - (z - 14) * LEAN
    rib = x < 5 and z < RIB_TOP and y < 54 - 18 * (z - 14) / (RIB_TOP - 14)
    return y > 0 and (web or rib)


def along(arc: Arc) -> list[complex]:
    steps = math.ceil((arc.end - arc.start) / 5)
    return [arc.at(arc.start + (arc.end - arc.start) * i / steps) for i in range(steps + 1)]


def level(points: list[complex], z: float) -> list[Vector]:
    return [Vector(p.real, p.imag, z) for p in points]


def upright(points: list[complex], y: float) -> list[Vector]:
    return [Vector(p.real, y, p.imag) for p in points]


def edges() -> Iterator[list[Vector]]:
    """The edges, and the outlines of the cylinders as the isometric view sees them."""
    base = [-60, 60, *along(Arc(48 + 48j, 12, 0, 90)), *along(Arc(-48 + 48j, 12, 90, 180)), -60]
    yield level(base, 0)
    yield level([FOOT.real, *base[1:], -FOOT.real], 14)
    for corner in (60 + 0j, -48 + 48j + polar(12, 135)):
        yield level([corner], 0) + level([corner], 14)
    for x in (-42, 42):
        yield from (level(along(Arc(x + 38j, r)), z) for r, z in ((9, 14), (9, 9), (5.5, 9)))

    yield upright([FOOT, *along(Arc(AXIS, BOSS, 20, 160)), -FOOT.conjugate()], 0)
    yield upright(along(Arc(AXIS, BOSS, 160, 380)), 12)
    for side in (-1, 1):
        foot, shoulder = (complex(p.real * side, p.imag) for p in (FOOT, SHOULDER))
        yield upright([foot], 0) + upright([foot, shoulder], 12)
        rib = [(12, 14), (54, 14), (36, RIB_TOP), (12, RIB_TOP), (12, 14)]
        yield upright([foot], 12) + [Vector(5 * side, y, z) for y, z in rib]
    yield level([-5 + 54j, 5 + 54j], 14)

    rings = (BOSS, 40), (BORE + 1, 40), (BORE, 39), (BORE, 36.3), (BORE, 35)
    yield from (upright(along(Arc(AXIS, radius)), y) for radius, y in rings)
    for outline in (AXIS + polar(BOSS, 135), AXIS + polar(BOSS, 315)):
        yield upright([outline], 0) + upright([outline], 40)
    yield [Vector(p.real, p.imag, 70 + math.sqrt(BOSS**2 - p.real**2)) for p in along(Arc(20j, 2))]
