"""Isometric pictures with hidden lines removed, seen from the direction (1, 1, 1)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

from geometry import Vector

Solid = Callable[[Vector], bool]
# Close together near the edge, where a line of sight may only graze the solid.
DEPTHS = [0.03 * 1.2**i for i in range(10)] + [i / 6 for i in range(1, 540)]


def project(p: Vector) -> complex:
    return complex((p.x - p.y) * math.sqrt(3) / 2, p.z - (p.x + p.y) / 2)


def visible(edges: Iterable[Sequence[Vector]], contains: Solid) -> Iterator[list[complex]]:
    """The stretches of the edges that the solid does not hide."""

    def seen(p: Vector) -> bool:
        return not any(contains(Vector(p.x + t, p.y + t, p.z + t)) for t in DEPTHS)

    for edge in edges:
        run = [edge[0]] if seen(edge[0]) else []
        for start, end in zip(edge, edge[1:]):
            for crossing in crossings(start, end, seen):
                if run:
                    yield from stroke([*run, crossing])
                run = [] if run else [crossing]
            if run:
                run.append(end)
        yield from stroke(run)


def stroke(run: Sequence[Vector]) -> Iterator[list[complex]]:
    points = [project(p) for p in run]
    if sum(abs(b - a) for a, b in zip(points, points[1:])) > 0.3:
        yield points


def crossings(start: Vector, end: Vector, seen: Solid) -> Iterator[Vector]:
    """Where a straight edge passes into or out of sight."""
    span, steps = end.plus(start, -1), math.ceil(math.dist(start, end))
    state = seen(start)
    for i in range(steps):
        low, high = i / steps, (i + 1) / steps
        if seen(start.plus(span, high)) != state:
            for _ in range(8):
                middle = (low + high) / 2
                low, high = (
                    (middle, high) if seen(start.plus(span, middle)) == state else (low, middle)
                )
            state = not state
            yield start.plus(span, low)
