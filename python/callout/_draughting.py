"""Annotations that are made in code."""

import json
import math
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, asdict, dataclass
from typing import Any, Literal, Self, TypeAlias, Unpack

from . import _native
from ._errors import ArgumentError
from ._options import Colour, FontOptions, colour, reading
from ._records import Diagnostic, Rect, records

Point: TypeAlias = Sequence[float]
"""x and y, or x, y and z."""


@dataclass(frozen=True)
class TextStyle:
    """How a text is lettered. `height` is that of the capitals; an empty `font` is ISO 3098 B."""

    height: float = 3.5
    _: KW_ONLY
    font: str = ""
    align: Literal["start", "centre", "end"] = "start"
    path: Literal["right", "left", "up", "down"] = "right"
    angle: float = 0.0
    slant: float = 0.0
    width_factor: float = 1.0


class Path:
    """Contours of lines, arcs and cubic curves. It starts as a line through `points`."""

    def __init__(self, points: Iterable[Point] = ()) -> None:
        self._segments: list[Any] = []
        for point in points:
            (self.line_to if self._segments else self.move_to)(point)

    def move_to(self, point: Point) -> Self:
        """Begins a contour."""
        return self._add({"move_to": _point(point)})

    def line_to(self, point: Point) -> Self:
        """Adds a line."""
        return self._add({"line_to": _point(point)})

    def cubic_to(self, first: Point, second: Point, end: Point) -> Self:
        """Adds a Bezier curve, by its two control points and its end."""
        return self._add({"cubic_to": [_point(first), _point(second), _point(end)]})

    def arc(
        self, centre: Point, radius: float, start: float = 0.0, sweep: float = math.tau
    ) -> Self:
        """Adds an arc, anticlockwise from the x axis. An open contour is joined to it by a line."""
        axes = [_point(centre), _point((radius, 0.0)), _point((0.0, radius))]
        return self._add({"arc": [axes, start, sweep]})

    def close(self) -> Self:
        """Closes the contour with a line to its first point."""
        return self._add("close")

    def _add(self, segment: Any) -> Self:
        self._segments.append(segment)
        return self

    def __repr__(self) -> str:
        return f"<callout.Path of {len(self._segments)} segments>"


class Item:
    """What one annotation draws, for `Scene.add`. Picks and meshes give back its `id`.

    Things are painted in the order given, each with the plane, colour and stroke set before it: at
    first the xy plane, black, and a solid line of 0.25 mm. A path may be a list of points.
    """

    def __init__(self, id: int | None = None, *, layers: Iterable[str] = ()) -> None:
        names = [layers] if isinstance(layers, str) else layers
        self._steps: list[dict[str, Any]] = [] if id is None else [{"id": id}]
        self._steps += [{"layer": name} for name in names]

    def plane(self, origin: Point, right: Point, up: Point) -> Self:
        """Draws on the plane through `origin` whose x axis is `right`, with y towards `up`."""
        return self._add(plane=[_point(origin), _point(right), _point(up)])

    def colour(self, value: Colour) -> Self:
        """Draws in this colour."""
        return self._add(colour=colour(value))

    def stroke(self, width: float, dashes: Iterable[tuple[float, float]] = ()) -> Self:
        """Draws curves with this width, and these pairs of a dash and a gap."""
        return self._add(stroke=[width, list(dashes)])

    def text(self, text: str, at: Point, style: TextStyle | None = None) -> Self:
        """Adds a text whose first baseline passes through `at`."""
        return self._add(text=[text, _point(at), asdict(style or TextStyle())])

    def curve(self, path: Path | Iterable[Point]) -> Self:
        """Adds a curve."""
        return self._add(curve=_segments(path))

    def leader(
        self, path: Path | Iterable[Point], terminator: str = "filled arrow", size: float = 3.5
    ) -> Self:
        """Adds a curve with a terminator at its last point."""
        return self._add(leader=[_segments(path), terminator, size])

    def terminator(self, name: str, tip: Point, direction: Point, size: float = 3.5) -> Self:
        """Adds a terminator alone, for a curve that arrives at `tip` along `direction`."""
        return self._add(terminator=[name, _point(tip), _point(direction), size])

    def marker(self, name: str, at: Point, size: float = 2.5) -> Self:
        """Adds a marker, such as `"plus"` or `"dot"`."""
        return self._add(marker=[name, _point(at), size])

    def fill(self, boundary: Path | Iterable[Point]) -> Self:
        """Fills a boundary. A contour inside another is a hole."""
        return self._add(fill=_segments(boundary))

    def mask(self, boundary: Path | Iterable[Point]) -> Self:
        """Fills a boundary in the colour of the paper, to hide what lies beneath."""
        return self._add(mask=_segments(boundary))

    def hatch(
        self, boundary: Path | Iterable[Point], angle: float = math.pi / 4, spacing: float = 2.0
    ) -> Self:
        """Fills a boundary with parallel lines."""
        return self._add(hatch=[_segments(boundary), angle, spacing])

    def _add(self, **step: Any) -> Self:
        self._steps.append(step)
        return self

    def _json(self) -> str:
        return _json(self._steps)

    def __repr__(self) -> str:
        return f"<callout.Item: {', '.join(name for step in self._steps for name in step)}>"


class Draughter:
    """Sets the texts and symbols of items. A scene makes its own, unless it is given one."""

    def __init__(self, **options: Unpack[FontOptions]) -> None:
        self._native = _native.Draughter(reading(options, FontOptions))
        self._reported = 0

    def measure(self, text: str, style: TextStyle | None = None) -> Rect:
        """The room that a text takes when it is placed at the origin."""
        return self._native.measure(text, _json(asdict(style or TextStyle())))

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """The substituted fonts and missing glyphs so far."""
        return records(Diagnostic, self._native.diagnostics())

    def _new_diagnostics(self) -> tuple[Diagnostic, ...]:
        found = self.diagnostics[self._reported :]
        self._reported += len(found)
        return found


def _point(point: Point) -> list[float]:
    if len(point) not in (2, 3):
        raise ArgumentError(f"{point!r} is not a point of two or three numbers")
    return [float(number) for number in (*point, 0.0)[:3]]


def _segments(path: Path | Iterable[Point]) -> list[Any]:
    return list((path if isinstance(path, Path) else Path(path))._segments)


def _json(value: Any) -> str:
    try:
        return json.dumps(value, allow_nan=False, default=_number)
    except (TypeError, ValueError) as error:
        raise ArgumentError(f"an argument is no finite number: {error}") from None


def _number(value: Any) -> float:
    """NumPy's numbers are not JSON's."""
    return int(value) if hasattr(value, "__index__") else float(value)
