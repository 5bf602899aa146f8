"""A picture in memory."""

import json
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from . import _native
from ._options import FilePath, format_of
from ._records import Diagnostic, Pick, Rect, record


class Image:
    """Pixels in rows from the top: sRGB red, green, blue and straight alpha.

    `numpy.asarray(image)` gives height by width by 4 bytes, which are read-only.
    """

    def __init__(self, native: _native.Image, diagnostics: tuple[Diagnostic, ...]) -> None:
        self._native = native
        self.diagnostics = diagnostics
        """What was lost, stood in for or guessed in its view."""

    @property
    def size(self) -> tuple[int, int]:
        """Width and height."""
        return self._native.size()

    @property
    def dpi(self) -> float:
        """The pixels that an inch of the view covers."""
        return self._native.dpi()

    @cached_property
    def _bytes(self) -> bytes:
        return self._native.pixels()

    @property
    def pixels(self) -> memoryview:
        """Height by width by 4 bytes: `pixels[y, x, 0]` is the red of a pixel."""
        width, height = self.size
        return memoryview(self._bytes).cast("B", (height, width, 4))

    @property
    def __array_interface__(self) -> dict[str, Any]:
        width, height = self.size
        return {"version": 3, "shape": (height, width, 4), "typestr": "|u1", "data": self._bytes}

    def encode(self, format: str = "png") -> bytes:
        """The bytes of a png, jpeg, tiff or webp file."""
        return self._native.encode(format)

    def save(self, path: FilePath) -> None:
        """Writes the format that the extension names, whole or not at all."""
        _native.write(path, self.encode(format_of(path)))

    def pick(self, x: float, y: float, *, radius: float = 4.0) -> Pick | None:
        """What is drawn within `radius` pixels of a point, measured from the top left corner."""
        found = self._native.pick(x, y, radius)
        return None if found is None else record(Pick, json.loads(found))

    def project(self, point: Sequence[float]) -> tuple[float, float] | None:
        """The pixel at which a point of the scene is drawn, unless it is behind the eye."""
        return self._native.project([*point, 0.0][:3])

    def changes_from(self, before: "Image") -> list[Rect]:
        """The boxes of pixels where it shows something else, by the rules of `callout test`."""
        return self._native.changes_from(before._native)

    def _repr_png_(self) -> bytes:
        return self.encode()

    def __repr__(self) -> str:
        width, height = self.size
        return f"<callout.Image {width} x {height}>"
