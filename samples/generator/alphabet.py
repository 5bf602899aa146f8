"""A specimen of the built-in lettering in both of its types."""

from __future__ import annotations

from dataclasses import replace

from geometry import rectangle
from marks import BLUE, GUIDE, NOTE, Text
from part21 import File
from sheet import Sheet, View

HEADING = replace(NOTE, colour=BLUE)


def span(first: str, last: str) -> str:
    return "".join(chr(code) for code in range(ord(first), ord(last) + 1) if chr(code).isalpha())


ROWS = [
    (7, span("A", "Z")),
    (7, span("a", "z") + " ß&@"),
    (7, "0123456789  0O  1lI  ⌀±°×µ%"),
    (5, "!\"#$'()*+,-./:;<=>?[\\]^_`{|}~ «»„“”‘’–—…"),
    (5, "¡¢£¥€§©®™№¹²³¼½¾‰′″≤≥≠≈∞√→"),
    (5, span("Α", "Ω") + " ΆΈΉΊΌΎΏ"),
    (5, span("α", "ω") + " άέήίόύώϊϋΐΰ"),
    (5, span("А", "Я")),
    (5, span("а", "я") + " ёєіїґўђјљњћџ"),
    (3.5, span("À", "ÿ")),
    (3.5, span("Ā", "ľ")),
    (3.5, span("Ŀ", "ž")),
    (5, "⏤ ⏥ ○ ⌭ ⌒ ⌓ ∠ ⟂ ∥ ⌖ ◎ ⌯ ↗ ⌰"),
    (5, "⌴ ⌵ ↧ □ ⌢ ⌲ ⌳ ℄  ⒶⒺⒻⓁⓂⓅⓈⓉⓊ"),
    (3.5, "Maße ohne Toleranzangabe nach ISO 2768-m, Oberfläche geölt."),
    (3.5, "Ostre krawędzie stępić. Chropowatość według wzorca."),
    (3.5, "Неуказанные радиусы скруглений 2 мм. Острые кромки притупить."),
    (3.5, "Όλες οι διαστάσεις είναι σε χιλιοστά. Κλίμακα 1:2."),
]
SIZES = "Drill and ream 4× ⌀12.5 H7 through, then deburr both sides."


def build() -> File:
    file = File("lettering.stp", "A specimen of the built-in lettering, types A and B")
    sheet = Sheet(file, "CO-0002", "Lettering")
    column(View(sheet, "Type A", 29 + 274j), "A", 14)
    column(View(sheet, "Type B", 213 + 274j), "B", 10)
    sheet.finish([("Lettering", "ISO 3098"), ("Types", "A and B")])
    return file


def column(view: View, lettering: str, pens: int) -> None:
    view.add(
        Text(
            f"Type {lettering}: the pen is 1/{pens} of the height",
            0,
            5,
            HEADING,
            lettering=lettering,
        )
    )

    # The grid is one pen width square.
    pen, descender = 20 / pens, round(0.3 * pens)
    corner, columns = -28j - descender * pen * 1j, round(170 / pen)
    size = complex(columns, pens + descender) * pen
    first = len(view.items)
    view.draw(GUIDE, rectangle(corner, size))
    view.draw(
        GUIDE, *([corner + i * pen, corner + i * pen + size.imag * 1j] for i in range(1, columns))
    )
    rows = [corner + i * pen * 1j for i in range(1, pens + descender)]
    view.draw(GUIDE, *([left, left + size.real] for left in rows))
    view.group(["draughting_callout"], "grid", view.items[first:])
    view.add(Text("Hbgn R8 ⌀25", -28j, 20, lettering=lettering))

    y = -37.0
    for height, string in ROWS:
        y -= height + 4.6
        view.add(Text(string, y * 1j, height, lettering=lettering))
    for height, slant in ((3.5, 15), (2.5, 0), (1.8, 0)):
        y -= height + 4.6
        view.add(Text(SIZES, y * 1j, height, lettering=lettering, slant=slant))
    view.show(complex(-4, y - 4), 192 + 9j)
