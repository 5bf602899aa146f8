"""Keyword arguments, and the typed values that the engine is given for them."""

import json
import math
import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict

from ._errors import ArgumentError

FilePath: TypeAlias = str | os.PathLike[str]
Colour: TypeAlias = str | tuple[int, int, int]
"""`"white"`, `"black"`, `"transparent"`, `"#rrggbb"`, or red, green and blue from 0 to 255."""
Direction: TypeAlias = str | Sequence[float]
"""From the part to the eye; or front, back, left, right, top, bottom or iso."""


class FontOptions(TypedDict, total=False):
    """The fonts that text is set in, and the release whose look it has."""

    preset: Literal["0.1", "0.2", "0.3"] | None
    """The release whose views and look to give. The default is the newest."""
    fonts: Mapping[str, FilePath]
    """A TrueType or OpenType file for each name that a drawing may ask for."""
    font_dirs: Iterable[FilePath]
    """Folders of fonts, which are known by their own names."""
    system_fonts: bool
    """Without the machine's fonts, every machine draws the same."""


class OpenOptions(FontOptions, total=False):
    """How a file is read, and what it may refer to."""

    symbols: Iterable[FilePath]
    """Folders of STEP files that give externally defined symbols their shapes."""
    external_files: bool
    """Whether to read components and scans from the file's own folder or archive."""
    encoding: str | None
    """The encoding of raw bytes in strings, such as `"shift_jis"`, instead of a guess."""
    limits: Mapping[str, int]
    """Bounds on the work that a file may ask for, by name, such as `triangles`."""


class ContentOptions(TypedDict, total=False):
    """What goes into a scene."""

    part: Literal["shaded", "hidden-line", "dashed", "wire"] | bool | None
    """How the part is drawn. `False` leaves it out. With no preset, `"wire"` draws as 0.1 did."""
    look: Direction | None
    section: Sequence[float] | None
    """A point and a normal, as six numbers. The side that the normal points to is removed."""
    annotations: bool
    show_hidden: bool
    """Draw what the file marks invisible too."""
    literal_text: bool
    """Leave the texts of a 3D view as they lie, even upside down or seen from behind."""


class PaintOptions(TypedDict, total=False):
    """How a scene is framed and painted."""

    size: tuple[int, int] | None
    """Exactly so many pixels. The default is 1920 on the longer side."""
    dpi: float | None
    region: Sequence[float] | None
    """x0, y0, x1, y1 in the view's millimetres, with y up."""
    background: Colour | None
    monochrome: bool
    true_colour: bool
    thin_lines: bool
    hide_layers: Iterable[str]
    only_layers: Iterable[str]


class RenderOptions(ContentOptions, PaintOptions, total=False):
    """What goes into a scene, and how it is framed and painted."""


def _switch(value: Any) -> bool:
    """Takes 0, 1 and NumPy's booleans too, but no text: "no" would be true."""
    if value not in (False, True):
        raise ValueError(value)
    return bool(value)


def _real(value: Any) -> float:
    number = float(value)
    if not math.isfinite(number):
        raise ValueError(value)
    return number


def _whole(value: Any, most: int) -> int:
    number = _real(value)
    if number < 0 or not number.is_integer() or isinstance(value, bool):
        raise ValueError(value)
    return min(int(number), most)


def _reals(count: int) -> Callable[[Any], list[float]]:
    def convert(value: Any) -> list[float]:
        found = [_real(it) for it in (value.split(",") if isinstance(value, str) else value)]
        if len(found) != count:
            raise ValueError(value)
        return found

    return convert


def _size(value: Any) -> list[int]:
    # Unpacked, the text "12" would be 1 by 2 pixels.
    width, height = value.split("x") if isinstance(value, str) else value
    return [_whole(side, 2**32 - 1) for side in (width, height)]


def _texts(value: Any) -> list[str]:
    """One name or path, or several."""
    values = [value] if isinstance(value, str | os.PathLike) else value
    return [os.fsdecode(it) if isinstance(it, bytes | os.PathLike) else str(it) for it in values]


def colour(value: Colour) -> str:
    if isinstance(value, str):
        return value
    if len(value) != 3 or not all(0 <= channel <= 255 for channel in value):
        raise ArgumentError(f"{value!r} is not red, green and blue from 0 to 255")
    return "#" + bytes(value).hex()


_CONVERTERS: dict[str, Callable[[Any], Any]] = {
    "preset": str,
    "fonts": lambda files: [(str(name), os.fsdecode(it)) for name, it in files.items()],
    "font_dirs": _texts,
    "symbols": _texts,
    "encoding": str,
    "limits": lambda limits: [(str(name), _whole(it, sys.maxsize)) for name, it in limits.items()],
    "part": lambda value: value if isinstance(value, str) else _switch(value),
    "look": lambda value: value if isinstance(value, str) else _reals(3)(value),
    "section": _reals(6),
    "size": _size,
    "dpi": _real,
    "region": _reals(4),
    "background": colour,
    "hide_layers": _texts,
    "only_layers": _texts,
}
"""How each keyword becomes a plain value. Any other keyword is a switch."""

_USUAL_READING: dict[str, Any] = {
    "preset": None,
    "fonts": [],
    "font_dirs": [],
    "system_fonts": True,
    "symbols": [],
    "external_files": False,
    "encoding": None,
    "limits": [],
}


def _typed(options: Mapping[str, Any], allowed: type) -> dict[str, Any]:
    """The keywords that are set, as plain values. All must be keys of `allowed`."""
    found: dict[str, Any] = {}
    for key, value in options.items():
        if key not in allowed.__annotations__:
            raise TypeError(f"got an unexpected keyword argument {key!r}")
        takes_boolean = key == "part" or key not in _CONVERTERS
        if value is None or (value is False and not takes_boolean):
            continue
        try:
            if value is True and not takes_boolean:
                raise TypeError(value)
            found[key] = _CONVERTERS[key](value) if key in _CONVERTERS else _switch(value)
        except (TypeError, ValueError, AttributeError, OverflowError) as error:
            raise ArgumentError(f"{key} cannot be {value!r}") from error
    return found


def reading(options: Mapping[str, Any], allowed: type) -> dict[str, Any]:
    """Every option of reading, from the keywords that set some."""
    return _USUAL_READING | _typed(options, allowed)


def request(options: Mapping[str, Any], allowed: type) -> str:
    """The engine's request for some keywords, as JSON."""
    return json.dumps(_typed(options, allowed))


def numbers(value: Direction) -> str:
    return value if isinstance(value, str) else ",".join(repr(float(own)) for own in value)


def format_of(path: FilePath) -> str:
    return os.path.splitext(path)[1].removeprefix(".").lower()
