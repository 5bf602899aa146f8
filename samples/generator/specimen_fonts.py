"""Two small fonts that the specimen defines for itself, in one family."""

from __future__ import annotations

from dataclasses import dataclass

import geometry
import styles
from canvas import Canvas
from geometry import Arc, Loop, rectangle
from marks import BLUE, NOTE
from part21 import File, Ref

# Capitals are 1 high, in a box that reaches a quarter below the baseline.
BASELINE, BOX_HEIGHT = 0.25, 1.25
# Seven-segment digits, as runs through the corners of a grid numbered in reading order.
DIGITS = [
    "01540",
    "15",
    "013245",
    "0154 23",
    "023 15",
    "102354",
    "104532",
    "015",
    "01540 23",
    "320154",
]
# Block capitals on a grid of 4 by 5, as contours of xy pairs.
CAPITALS = {
    "A": "00 04 15 35 44 40 30 32 12 10, 13 14 34 33",
    "E": "00 05 45 44 14 13 33 32 12 11 41 40",
    "P": "00 05 35 44 43 32 12 10, 13 14 34 33",
    "S": "00 01 31 32 12 03 04 15 45 44 14 13 33 42 41 30",
    "T": "10 14 04 05 35 34 24 20",
}


@dataclass(frozen=True)
class Fonts:
    segments: Ref
    blocks: Ref
    # The glyph of each character.
    glyphs: dict[str, Ref]


def define(file: File) -> Fonts:
    file.comment("Fonts")
    family = file.add("text_font_family", "specimen", "Specimen", "Fonts of the specimen sheet")
    segments = file.add("text_font", "segments", "Specimen Segments", "Digits made of strokes")
    blocks = file.add("text_font", "blocks", "Specimen Blocks", "Capitals made of outlines")
    fonts, space = Fonts(segments, blocks, {}), geometry.context(file, "glyph")
    origin = geometry.placement(file)
    for font in (segments, blocks):
        file.add("text_font_in_family", font, family)

    def glyph(
        font: Ref, entity: str, character: str, items: list[Ref], *rest: Ref | float | list[Ref]
    ) -> None:
        fonts.glyphs[character] = file.add(entity, character, [origin, *items], space, *rest)
        file.add("character_glyph_font_usage", fonts.glyphs[character], font)

    def cell(width: float) -> tuple[Ref, float]:
        return file.share("planar_extent", "", width, BOX_HEIGHT), BASELINE / BOX_HEIGHT

    corners = [complex(x, BASELINE + y) for y in (1, 0.5, 0) for x in (0.15, 0.65)]
    for digit, runs in enumerate(DIGITS):
        strokes = [geometry.curve(file, [corners[int(i)] for i in run]) for run in runs.split()]
        glyph(segments, "character_glyph_symbol_stroke", str(digit), strokes, *cell(0.8), strokes)

    for character, contours in CAPITALS.items():
        loops = [
            [
                complex(0.1 + int(x) / 5, BASELINE + int(y) / 5)
                for x, y in map(tuple, contour.split())
            ]
            for contour in contours.split(",")
        ]
        areas = [
            file.add(
                "annotation_fill_area", "", [geometry.curve(file, Loop(loop)) for loop in loops]
            )
        ]
        width = max(p.real for p in loops[0]) + 0.1
        glyph(blocks, "character_glyph_symbol_outline", character, areas, *cell(width), areas)

    # These two hold annotation occurrences with styles of their own.
    target = Canvas(file)
    target.fill(styles.fill_style(file, styles.solid(file, BLUE)), [Arc(0.6 + 0.75j, 0.25)])
    target.draw(NOTE, Arc(0.6 + 0.75j, 0.5))
    glyph(blocks, "character_glyph_symbol", "o", target.items, *cell(1.2))
    tick = Canvas(file)
    tick.draw(NOTE, rectangle(0.1, 1 + 1j), [0.3 + 0.5j, 0.5 + 0.25j, 0.9 + 0.8j])
    glyph(blocks, "generic_character_glyph_symbol", "v", tick.items)
    return fonts
