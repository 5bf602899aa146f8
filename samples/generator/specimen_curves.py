"""The specimen's panels of terminators, markers, curve fonts and fills."""

from __future__ import annotations

from dataclasses import replace

import geometry
import styles
from callouts import LEADER
from canvas import Canvas
from geometry import Arc, Loop, Shape, polar, rectangle
from marks import (
    BLACK,
    BLUE,
    HATCH,
    PALE,
    RED,
    Curve,
)
from panel import PEN, Panel, names
from part21 import File, Ref, Value, enum, typed

TERMINATORS = """
    filled arrow, unfilled arrow, blanked arrow, open arrow, filled triangle, unfilled triangle,
    blanked triangle, slash, filled dot, dimension origin, blanked dot, integral symbol,
    filled box, blanked box
"""
MARKERS = "asterisk, circle, dot, plus, square, triangle, x"
CURVE_FONTS = "continuous, dashed, chain, chain double dash, dotted"


def external(file: File, entity: str, identifier: str, *rest: Value) -> Ref:
    """An item of a library. Its identifier is a built-in name, so no other file is needed."""
    source = file.share("external_source", typed("identifier", "callout"))
    return file.add(entity, typed("identifier", identifier), source, *rest)


def mapped_shape(file: File, name: str, *shapes: Shape) -> tuple[str, Ref, Ref]:
    """The attributes of a mapped item that brings in curves."""
    origin = geometry.placement(file)
    curves = file.add("geometric_curve_set", "", [geometry.curve(file, shape) for shape in shapes])
    shape = file.add("shape_representation", name, [origin, curves], geometry.context(file, name))
    return name, file.add("representation_map", origin, shape), origin


def terminators(panel: Panel) -> None:
    file, cells = panel.file, panel.grid(4, 16)
    definitions = [
        (name, file.share("pre_defined_terminator_symbol", name)) for name in names(TERMINATORS)
    ]
    barbs = mapped_shape(
        file, "double arrow", *([x - 0.5 + 0.3j, x, x - 0.5 - 0.3j] for x in (0, -0.4))
    )
    definitions += [
        ("user-defined", file.add("user_defined_terminator_symbol", *barbs, "double arrow")),
        (
            "externally defined",
            external(file, "externally_defined_terminator_symbol", "open arrow"),
        ),
    ]
    for label, definition in definitions:
        at = cells(label) + 2j
        size, tip = 8 if "arrow" in label or "defined" in label else 4.5, at + 20
        end = tip - 0.866 * size if "triangle" in label else tip
        # The band shows which terminators hide what is beneath them.
        band = panel.fill(
            styles.fill_style(file, styles.solid(file, PALE)), [rectangle(tip - 7 - 3j, 11 + 6j)]
        )
        leader = panel.add(Curve([at, end], PEN, "leader_curve"))
        symbol, style = (
            panel.defined_symbol(definition, tip, size),
            styles.symbol_style(file, BLACK),
        )
        head = panel.occurrence("leader_terminator", style, symbol, leader, layer=PEN.layer)
        panel.group([LEADER], label, [band, leader, head])


def markers(panel: Panel) -> None:
    file = panel.file

    def mark(at: complex, marker: Value) -> None:
        style = file.add("point_style", "", marker, styles.size(4), styles.colour(file, BLACK))
        panel.occurrence(
            "annotation_point_occurrence", style, geometry.point(file, at + 2j), layer=PEN.layer
        )

    cells = panel.grid(5, 15)
    for name in names(MARKERS):
        at, named = cells(name), file.share("pre_defined_point_marker_symbol", name)
        mark(at + 2, typed("marker_type", enum("ring" if name == "circle" else name)))
        mark(at + 8, named)
        symbol = panel.defined_symbol(named, at + 14 + 2j, 4)
        panel.occurrence(
            "annotation_symbol_occurrence", styles.symbol_style(file, BLUE), symbol, layer=PEN.layer
        )
    star = mapped_shape(
        file, "star", Loop([polar(0.4 if i % 2 else 1, 90 + 36 * i) for i in range(10)])
    )
    mark(cells("user-defined") + 2, file.add("user_defined_marker", *star, "star"))
    mark(
        cells("externally defined") + 2,
        external(file, "externally_defined_marker", "asterisk", "asterisk"),
    )


def curve_fonts(panel: Panel) -> None:
    file, cells = panel.file, panel.grid(3, 14.5)

    def pattern(*pairs: tuple[float, float]) -> list[Ref]:
        return [
            file.share("curve_style_font_pattern", float(dash), float(gap)) for dash, gap in pairs
        ]

    def draw(label: str, style: Ref) -> None:
        at = cells(label)
        line = geometry.curve(file, [at, at + 22, at + 25 + 3j, at + 36 + 3j])
        panel.occurrence("annotation_curve_occurrence", style, line, layer=PEN.layer)

    fonts = [(name, styles.curve_font(file, name)) for name in names(CURVE_FONTS)]
    cross = mapped_shape(file, "fence", [4.7 - 0.8j, 6.3 + 0.8j], [4.7 + 0.8j, 6.3 - 0.8j])
    fonts += [
        (
            "pattern in the file",
            file.add("curve_style_font", "long and short", pattern((5, 1), (2, 1), (2, 1))),
        ),
        ("dashed, scaled by 0.5", file.add("curve_style_font_and_scaling", "", fonts[1][1], 0.5)),
        ("user-defined", file.add("user_defined_curve_font", "fence", pattern((4, 3)), *cross)),
        ("externally defined", external(file, "externally_defined_curve_font", "chain")),
    ]
    for label, font in fonts:
        draw(label, styles.curve_style(file, PEN, font))
    for pen_width in (0.13, 1):
        draw(f"width {pen_width}", styles.curve_style(file, replace(PEN, width=pen_width)))
    appearance = fonts[0][1], styles.size(0.35), styles.colour(file, RED)
    draw("vector style", file.add("vector_style", "vector", *appearance, "filled arrow"))


def fills(panel: Panel) -> None:
    file, cells = panel.file, panel.grid(3, 31)

    def fill(label: str, *appearances: Ref) -> None:
        at = cells(label)
        boundaries: list[Shape] = [
            Loop([at, Arc(at + 25 + 11j, 11, -90, 90), at + 22j]),
            Arc(at + 25 + 11j, 5),
        ]
        panel.fill(styles.fill_style(file, *appearances), boundaries)
        panel.draw(PEN, *boundaries)

    def tiles(first: complex, second: complex, *shapes: Ref) -> Ref:
        steps = geometry.vector(file, first), geometry.vector(file, second)
        return file.add(
            "fill_area_style_tiles",
            "",
            file.add("two_direction_repeat_factor", "", *steps),
            shapes,
            1.0,
        )

    fill("solid", styles.solid(file, PALE))
    fill("hatched", styles.hatching(file, HATCH, 2, 45))
    dashed = replace(HATCH, font="dashed", colour=BLUE)
    fill(
        "two hatchings", styles.hatching(file, HATCH, 3, 45), styles.hatching(file, dashed, 3, 135)
    )

    tuft, tile = Canvas(file), Canvas(file)
    tuft.draw(HATCH, [polar(1, 135), 0, polar(1, 45)], [0, 1.2j])
    symbol = tile.place(tuft.symbol_map("tuft"), HATCH, 0, 1.5)
    fill(
        "tiles of a symbol",
        tiles(5, 2.5 + 3.5j, file.add("fill_area_style_tile_symbol_with_style", "", symbol)),
    )
    brick = tile.add(Curve([3j, 0, 7], HATCH))
    fill(
        "tiles of a curve",
        tiles(7, 3.5 + 3j, file.add("fill_area_style_tile_curve_with_style", "", brick)),
    )
    square = geometry.curve(file, rectangle(0, 2.5 + 2.5j)), styles.colour(file, PALE)
    fill(
        "tiles of a region",
        tiles(5, 2.5 + 2.5j, file.add("fill_area_style_tile_coloured_region", "", *square)),
    )
