"""The specimen's panels of text."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import geometry
import styles
from geometry import Arc, rectangle
from marks import BLACK, BLUE, CENTRE, GUIDE, NOTE, Hatch, Text
from panel import Panel
from part21 import Ref, Value, typed
from specimen_fonts import Fonts


def write(
    panel: Panel,
    item: Ref,
    width: float = 5,
    slant: float = 0,
    rotate: float = 0,
    **subtypes: Sequence[Value],
) -> None:
    style = styles.text_style(
        panel.file, styles.text_colour(panel.file, BLACK), 5, width, slant, rotate, **subtypes
    )
    panel.occurrence("annotation_text_occurrence", style, item)


def anchor(panel: Panel, at: complex) -> None:
    panel.draw(replace(CENTRE, font="continuous"), Arc(at, 0.6))


def text_styles(panel: Panel) -> None:
    file, cells = panel.file, panel.grid(3, 22)
    write(panel, panel.literal("Shaft 25", cells("height 5")))
    write(panel, panel.literal("Shaft 25", cells("width 3.5")), width=3.5)
    write(panel, panel.literal("Shaft 25", cells("slant 15°")), slant=15)
    write(panel, panel.literal("Shaft", cells("characters turned 20°") + 1), rotate=20)
    spacing = [typed("length_measure", 2.5)]
    write(panel, panel.literal("Shaft", cells("spacing 2.5")), text_style_with_spacing=spacing)
    at, extent = cells("fitted to an extent"), file.add("planar_extent", "", 34.0, 5.0)
    panel.draw(GUIDE, rectangle(at, 34 + 5j))
    write(panel, panel.literal("Shaft", at, extent, entity="text_literal_with_extent"))

    for align, offset in (("left", 0), ("centre", 17), ("right", 34)):
        at = cells(f"baseline {align}") + offset
        write(panel, panel.literal("Shaft", at, align=align))
        anchor(panel, at)

    for rule in ("underline", "overline"):
        write(
            panel,
            panel.literal("Shaft 25", cells(rule), rule, entity="text_literal_with_delineation"),
        )
    at = cells("blanking box")
    panel.add(Hatch([rectangle(at - 1.5j, 34 + 8.5j)], 1.2))
    blanking = geometry.box(file, at + 7 - 0.7j, 19.5 + 6.7j)
    write(panel, panel.literal("Shaft", at + 8, blanking, entity="text_literal_with_blanking_box"))

    at = cells("associated curve")
    border = geometry.curve(file, [at + p for p in (-1j, 20 - 1j, 24 + 2.5j, 20 + 6j, 6j, -1j)])
    panel.occurrence("annotation_curve_occurrence", styles.curve_style(file, NOTE), border)
    write(
        panel,
        panel.literal("Shaft", at + 1.5, [border], entity="text_literal_with_associated_curves"),
    )
    for label, line, angle in (
        ("mirrored left to right", 17.5, 90),
        ("mirrored top to bottom", 6j, 0),
    ):
        at = cells(label)
        write(panel, panel.literal("R25", at + 2))
        panel.add(Text("R25", at + 2, 5, replace(NOTE, colour=BLUE), mirror=(at + line, angle)))
        panel.draw(
            CENTRE, [at + line - 1.5j, at + line + 7.5j] if angle else [at + line, at + line + 19]
        )

    cells = panel.grid(4, 33)
    for path, start in (("right", 0j), ("left", 9), ("up", 2), ("down", 2 + 14j)):
        at = cells(f"path {path}") + start
        write(panel, panel.literal("ABC", at, path=path))
        anchor(panel, at)


def text_items(panel: Panel, fonts: Fonts) -> None:
    file, cells = panel.file, panel.grid(3, 22)
    origin = geometry.placement(file)

    def replicate(item: Ref, name: str) -> Ref:
        string = file.add(
            "text_string_representation", name, [origin, item], geometry.context(file, name)
        )
        return file.add("representation_map", origin, string)

    def copy(source: Ref, at: complex, angle: float = 0) -> Ref:
        return file.add("annotation_text", "", source, geometry.placement(file, at, angle))

    at, thread = cells("replicated"), replicate(panel.literal("M8", 0), "thread")
    write(panel, copy(thread, at))
    write(panel, copy(thread, at + 16, 15))
    write(panel, copy(replicate(copy(thread, 0), "thread again"), cells("replicated twice over")))
    at = cells("glyph and literal composed")
    sign = file.add("pre_defined_character_glyph", "diameter")
    glyph = file.add("defined_character_glyph", "", sign, geometry.placement(file, at))
    write(panel, file.add("composite_text", "", [glyph, panel.literal("25", at + 5)]))

    pen = styles.curve_style(file, replace(NOTE, width=0.5))
    stroked = styles.text_style(file, file.add("character_glyph_style_stroke", pen), 5)
    edge = styles.curve_style(file, replace(NOTE, width=0.13))
    outlined = styles.text_style(file, file.add("character_glyph_style_outline", edge), 5)
    for label, string, font, style in (
        ("font of strokes", "10303", fonts.segments, stroked),
        ("font of outlines", "STEP", fonts.blocks, outlined),
        ("from the font's family", "AP242", fonts.segments, stroked),
        ("glyphs with their own styles", "oov", fonts.blocks, outlined),
    ):
        panel.occurrence(
            "annotation_text_occurrence", style, panel.literal(string, cells(label), font=font)
        )

    at = cells("placed characters")
    characters = [
        file.add(
            "annotation_text_character",
            "",
            file.add("representation_map", origin, fonts.glyphs[digit]),
            geometry.placement(file, at + 7 * i - 1j, -12 * i + 12),
            "baseline left",
        )
        for i, digit in enumerate("123")
    ]
    panel.occurrence(
        "annotation_text_occurrence", stroked, file.add("composite_text", "", characters)
    )

    at = cells("lines at one placement") + 3.8j
    lines = file.add(
        "composite_text", "", [panel.literal(line, at) for line in ("First line", "Second line")]
    )
    small = styles.text_style(file, styles.text_colour(file, BLACK), 2.5)
    panel.occurrence("annotation_text_occurrence", small, lines)
