"""One view, resolved."""

import json
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, TypeAlias, Unpack

from . import _native
from ._draughting import Draughter, Item
from ._image import Image
from ._options import (
    Colour,
    Direction,
    FilePath,
    PaintOptions,
    colour,
    format_of,
    numbers,
    request,
)
from ._records import Body, Diagnostic, Mesh, Rect, SceneItem, record, records, warn_of

Highlight: TypeAlias = Iterable[int] | Mapping[int, Colour]
"""The ids of annotations, occurrences or faces, each with a colour or else in orange."""

VECTOR_FORMATS = ("svg", "pdf")
NOTEBOOK_SIZE = (960, 640)


class Scene:
    """The items of one view, which can be drawn many times and edited. `Scene()` is empty."""

    def __init__(self, draughter: Draughter | None = None) -> None:
        self._native = _native.Scene()
        if draughter is not None:
            self.draughter = draughter

    @classmethod
    def _of(cls, native: _native.Scene) -> "Scene":
        scene = cls()
        scene._native = native
        return scene

    @cached_property
    def draughter(self) -> Draughter:
        """What sets the texts of the items that are added."""
        return Draughter()

    @cached_property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """What was lost, stood in for or guessed while the view was resolved."""
        return records(Diagnostic, self._native.diagnostics())

    @property
    def bounds_mm(self) -> Rect:
        """What a picture covers: the sheet, else the content and a margin."""
        return self._native.bounds()

    @property
    def items(self) -> tuple[SceneItem, ...]:
        """In paint order."""
        return records(SceneItem, self._native.items())

    @cached_property
    def bodies(self) -> tuple[Body, ...]:
        """The part as triangles. A scene whose part is wire has none."""
        return tuple(
            record(
                Body,
                json.loads(facts)
                | {"positions": _rows(at, "d"), "normals": _rows(normals, "f")}
                | {"triangles": _rows(indices, "I")},
            )
            for facts, (at, normals, indices) in self._native.bodies()
        )

    def meshes(
        self,
        pixels_per_mm: float = 10.0,
        *,
        facing: Direction | None = None,
        **options: Unpack[PaintOptions],
    ) -> tuple[Mesh, ...]:
        """The items as triangles in paint order, smooth at this scale, for a renderer of your own.

        Curves are ribbons that face the view's camera, or an eye in the direction `facing`.
        """
        to_eye = None if facing is None else numbers(facing)
        found = self._native.meshes(request(options, PaintOptions), pixels_per_mm, to_eye)
        return tuple(
            record(
                Mesh,
                json.loads(facts) | {"positions": _rows(at, "f"), "triangles": _rows(indices, "I")},
            )
            for facts, (at, indices) in found
        )

    def add(self, item: Item) -> int:
        """Draws an item over the others, and gives its key."""
        return self._draw(None, item)

    def replace(self, key: int, item: Item) -> None:
        """Draws an item in the place of another."""
        self._draw(key, item)

    def remove(self, key: int) -> None:
        """Takes an item out. The keys of the others stay as they are."""
        self._native.remove(key)

    def _draw(self, key: int | None, item: Item) -> int:
        if key is None:
            key = self._native.add(self.draughter._native, item._json())
        else:
            self._native.replace(key, self.draughter._native, item._json())
        warn_of(self.draughter._new_diagnostics(), 3)
        return key

    def render(
        self,
        *,
        highlight: Highlight = (),
        backend: Literal["auto", "gpu", "cpu"] = "auto",
        **options: Unpack[PaintOptions],
    ) -> Image:
        """Paints it."""
        native = self._native.render(request(options, PaintOptions), _colours(highlight), backend)
        return Image(native, self.diagnostics)

    def to_svg(self, *, highlight: Highlight = (), **options: Unpack[PaintOptions]) -> str:
        """An SVG document at the view's real size."""
        return encode([self], "svg", options, highlight).decode()

    def to_pdf(self, *, highlight: Highlight = (), **options: Unpack[PaintOptions]) -> bytes:
        """A PDF of one page at the view's real size."""
        return encode([self], "pdf", options, highlight)

    def save(
        self, path: FilePath, *, highlight: Highlight = (), **options: Unpack[PaintOptions]
    ) -> None:
        """Writes the format that the extension names: png, jpg, tif, webp, svg or pdf."""
        if format_of(path) in VECTOR_FORMATS:
            _native.write(path, encode([self], format_of(path), options, highlight))
        else:
            self.render(highlight=highlight, **options).save(path)

    def _repr_png_(self) -> bytes:
        return self.render(size=NOTEBOOK_SIZE).encode()

    def __repr__(self) -> str:
        x0, y0, x1, y1 = self.bounds_mm
        return f"<callout.Scene {x1 - x0:.4g} x {y1 - y0:.4g} mm>"


def encode(
    scenes: Sequence[Scene],
    format: str,
    options: Mapping[str, Any],
    highlight: Highlight = (),
    page: str | None = None,
) -> bytes:
    natives, paint = [scene._native for scene in scenes], request(options, PaintOptions)
    data, losses = _native.encode(natives, format, paint, _colours(highlight), page)
    warn_of(records(Diagnostic, losses), 3)
    return data


def _colours(highlight: Highlight) -> list[tuple[int, str]]:
    if isinstance(highlight, Mapping):
        return [(own, colour(value)) for own, value in highlight.items()]
    return [(own, "#f07000") for own in highlight]


def _rows(data: bytes, code: Any) -> "memoryview[Any]":
    """Three numbers to a row. A memoryview cannot have a shape with no rows."""
    flat: memoryview[Any] = memoryview(data).cast(code)
    return memoryview(data).cast(code, (len(flat) // 3, 3)) if data else flat
