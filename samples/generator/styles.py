"""Presentation styles and fonts."""

from __future__ import annotations

import math
from collections.abc import Sequence

import geometry
from marks import BLACK, Colour, Pen
from part21 import File, Ref, Token, Value, enum, typed


def size(millimetres: float) -> Token:
    return typed("positive_length_measure", float(millimetres))


def colour(file: File, rgb: Colour) -> Ref:
    if rgb == BLACK:
        return file.share("draughting_pre_defined_colour", "black")
    return file.share("colour_rgb", "", *rgb)


def curve_font(file: File, name: str) -> Ref:
    return file.share("draughting_pre_defined_curve_font", name)


def curve_style(file: File, pen: Pen, font: Ref | None = None) -> Ref:
    font = font or curve_font(file, pen.font)
    return file.share("curve_style", pen.name, font, size(pen.width), colour(file, pen.colour))


def symbol_style(file: File, rgb: Colour) -> Ref:
    return file.share("symbol_style", "", file.share("symbol_colour", colour(file, rgb)))


def text_font(file: File, lettering: str = "B") -> Ref:
    return file.share("draughting_pre_defined_text_font", f"ISO 3098-1 font {lettering}")


def text_colour(file: File, rgb: Colour) -> Ref:
    return file.share("text_style_for_defined_font", colour(file, rgb))


def text_style(
    file: File,
    appearance: Ref,
    height: float,
    width: float | None = None,
    slant: float = 0,
    rotate: float = 0,
    **subtypes: Sequence[Value],
) -> Ref:
    """A text style with box characteristics, in one instance with any further `subtypes`."""
    characteristics = [
        typed("box_height", float(height)),
        typed("box_width", float(width or height)),
        typed("box_slant_angle", math.radians(slant)),
        typed("box_rotate_angle", math.radians(rotate)),
    ]
    if not subtypes:
        return file.share("text_style_with_box_characteristics", "", appearance, characteristics)
    return file.complex(
        founded_item=[],
        text_style=["", appearance],
        text_style_with_box_characteristics=[characteristics],
        **subtypes,
    )


def solid(file: File, rgb: Colour) -> Ref:
    return file.share("fill_area_style_colour", "", colour(file, rgb))


def hatching(file: File, pen: Pen, spacing: float, angle: float, through: complex = 0) -> Ref:
    step = geometry.vector(file, geometry.polar(spacing, angle + 90))
    repeat = file.share("one_direction_repeat_factor", "", step)
    start = geometry.point(file, through)
    line = curve_style(file, pen)
    return file.share(
        "fill_area_style_hatching", "", line, repeat, start, start, math.radians(angle)
    )


def fill_style(file: File, *fills: Ref) -> Ref:
    return file.share("fill_area_style", "", fills)


def surface_style(file: File, rgb: Colour) -> Ref:
    fill = file.share("surface_style_fill_area", fill_style(file, solid(file, rgb)))
    usage = file.share(
        "surface_style_usage", enum("both"), file.share("surface_side_style", "", [fill])
    )
    return file.share("presentation_style_assignment", [usage])
