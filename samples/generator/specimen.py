"""A sheet with an example of every kind of curve, symbol, fill and text."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import specimen_fonts
from panel import Panel
from part21 import File
from sheet import Sheet
from specimen_curves import curve_fonts, fills, markers, terminators
from specimen_symbols import callouts, named_symbols, own_symbols
from specimen_text import text_items, text_styles


def build() -> File:
    file = File(
        "specimen.stp", "A specimen of terminators, markers, line fonts, fills and text styles"
    )
    fonts = specimen_fonts.define(file)
    sheet = Sheet(file, "CO-0001", "Specimen")
    columns: list[list[tuple[str, Callable[[Panel], None]]]] = [
        [
            ("Terminators", terminators),
            ("Markers", markers),
            ("Curve fonts", curve_fonts),
            ("Fills", fills),
        ],
        [("Text styles", text_styles), ("Text items and fonts", partial(text_items, fonts=fonts))],
        [
            ("Named symbols", named_symbols),
            ("Symbols defined in the file", own_symbols),
            ("Callouts", callouts),
        ],
    ]
    for i, column in enumerate(columns):
        origin = 27 + 128 * i + 283j
        for name, fill in column:
            panel = Panel(sheet, name, origin)
            fill(panel)
            origin = panel.close()
    sheet.finish([("Modules", "ISO/TS 10303"), ("Schema", "AP242")])
    return file
