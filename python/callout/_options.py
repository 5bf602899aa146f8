"""Keyword arguments, and the words of a command line that they stand for."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict

from ._errors import ArgumentError

FilePath: TypeAlias = str | os.PathLike[str]
Colour: TypeAlias = str | tuple[int, int, int]
"""`"white"`, `"black"`, `"transparent"`, `"#rrggbb"`, or red, green and blue from 0 to 255."""
Direction: TypeAlias = str | Sequence[float]
"""From the part to the eye; or front, back, left, right, top, bottom or iso."""


class FontOptions(TypedDict, total=False):
    """The fonts that text is set in."""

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
    """Of raw bytes in strings, such as `"shift_jis"`, instead of a guess."""
    limits: Mapping[str, int]
    """Bounds on the work that a file may ask for, by name, such as `triangles`."""


class ContentOptions(TypedDict, total=False):
    """What goes into a scene."""

    part: Literal["shaded", "hidden-line", "dashed", "wire"] | bool | None
    """How the part is drawn. `False` leaves it out."""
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
    """Both of those."""


_REPEATED = {
    "font_dirs": "font-dir",
    "symbols": "symbols",
    "hide_layers": "hide-layer",
    "only_layers": "only-layer",
}
_NAMED = {"fonts": "font", "limits": "limit"}
_ON_BY_DEFAULT = {"system_fonts", "external_files", "annotations", "part"}


def words(options: Mapping[str, Any], allowed: type) -> list[str]:
    """The command line for some keywords, all of which must be keys of `allowed`."""
    found: list[str] = []
    for key, value in options.items():
        if key not in allowed.__annotations__:
            raise TypeError(f"got an unexpected keyword argument {key!r}")
        try:
            found += _words_of(key, value)
        except (TypeError, ValueError, AttributeError) as error:
            raise ArgumentError(f"{key} cannot be {value!r}") from error
    return found


def _words_of(key: str, value: Any) -> list[str]:
    flag = key.replace("_", "-")
    if value is None:
        return []
    if isinstance(value, bool):
        if key in _ON_BY_DEFAULT:
            return [] if value else [f"--no-{flag}"]
        return [f"--{flag}"] if value else []
    if key in _NAMED:
        return [f"--{_NAMED[key]}={name}={own}" for name, own in value.items()]
    if key in _REPEATED:
        values = [value] if isinstance(value, str | os.PathLike) else value
        return [f"--{_REPEATED[key]}={own}" for own in values]
    if key == "size":
        width, height = value
        return [f"--size={width}x{height}"]
    if key == "background":
        return [f"--background={colour(value)}"]
    if key in ("look", "section", "region"):
        return [f"--{flag}={numbers(value)}"]
    return [f"--{flag}={value}"]


def numbers(value: Direction) -> str:
    return value if isinstance(value, str) else ",".join(repr(float(own)) for own in value)


def colour(value: Colour) -> str:
    if isinstance(value, str):
        return value
    if len(value) != 3 or not all(0 <= channel <= 255 for channel in value):
        raise ArgumentError(f"{value!r} is not red, green and blue from 0 to 255")
    return "#" + bytes(value).hex()


def format_of(path: FilePath) -> str:
    return os.path.splitext(path)[1].removeprefix(".").lower()
