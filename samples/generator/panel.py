"""A titled part of the specimen sheet, filled with labelled examples."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import count

from marks import BLUE, GREY, NOTE, Text
from sheet import Sheet, View

WIDTH = 120
HEADING = replace(NOTE, layer="headings", colour=BLUE)
PEN = replace(NOTE, name="example", layer="examples", width=0.35)
LABEL = replace(NOTE, layer="labels", colour=GREY)


class Panel(View):
    """Its origin is at the top left, and it grows downwards."""

    def __init__(self, sheet: Sheet, name: str, origin: complex) -> None:
        super().__init__(sheet, name, origin)
        self.bottom = -7.0
        self.add(Text(name, -4j, 3.5, HEADING))
        self.draw(HEADING, [-6j, WIDTH - 6j])

    def grid(self, columns: int, pitch: float) -> Callable[[str], complex]:
        """Starts rows of cells. The result labels the next cell and gives its example's origin."""
        top, cells = self.bottom, count()

        def cell(label: str) -> complex:
            row, column = divmod(next(cells), columns)
            self.bottom = top - (row + 1) * pitch
            corner = complex(column * WIDTH / columns, self.bottom + 1)
            self.add(Text(label, corner, 2.2, LABEL, lettering="A"))
            return corner + 5j

        return cell

    def close(self) -> complex:
        """Shows the panel, and gives the origin for the next one."""
        self.show(complex(-3, self.bottom - 3), WIDTH + 3 + 2j)
        return self.origin + (self.bottom - 5) * 1j


def names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]
