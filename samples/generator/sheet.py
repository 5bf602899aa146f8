"""An A3 drawing: its sheet, frame and title block, and the views that it shows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import geometry
from callouts import Draughter
from canvas import Canvas, write_layers
from geometry import Arc, rectangle
from marks import CENTRE, GREY, Callout, Mark, Pen, Text
from part21 import File, Ref
from product import Product, associate

SIZE = 420 + 297j
CORNER, INSIDE = 20 + 10j, 390 + 277j
BORDER = Pen("border", "frame", 0.7)
RULE = Pen("rule", "frame", 0.25)
CAPTION = replace(RULE, colour=GREY)


class View(Canvas):
    """A draughting model at full size, with its origin at `origin` on the sheet."""

    def __init__(self, sheet: Sheet, name: str, origin: complex, scale: float = 1) -> None:
        super().__init__(sheet.file, sheet.layers)
        self.sheet, self.name, self.origin, self.scale = sheet, name, origin, scale
        self.draughter = Draughter(3.5 / scale)
        self.links: list[tuple[Ref, Ref]] = []
        self.file.comment(name)

    def describe(self, definition: Ref, mark: Mark | Callout) -> None:
        """Adds an annotation, tied to the feature or product shape that it is about."""
        self.links.append((definition, self.add(mark)))

    def notes(self, definition: Ref, at: complex, notes: Sequence[str]) -> None:
        """A numbered list under a heading."""
        self.add(Text("Notes", at, 5))
        at -= 8j
        for number, note in enumerate(notes, 1):
            text = Text(note, at + 6)
            marks = [Text(str(number), at + 1.5, align="centre"), text]
            self.describe(definition, Callout(["draughting_callout"], f"note {number}", marks))
            at += text.lines()[-1][1] - 6j

    def show(self, low: complex, high: complex) -> None:
        """Puts the part of the model between two corners on the sheet, through a camera."""
        file, origin = self.file, geometry.placement(self.file)
        camera = file.add("camera_model_d2", self.name, geometry.box(file, low, high - low), True)
        space = geometry.context(file, f"{self.name} model")
        model = file.add("draughting_model", self.name, [camera, *self.items], space)
        for definition, annotation in self.links:
            associate(file, definition, model, annotation)

        viewport = geometry.box(file, low * self.scale, (high - low) * self.scale)
        usage = file.add("camera_usage", camera, model)
        image = file.add("camera_image_2d_with_scale", self.name, usage, viewport)
        space = geometry.context(file, f"{self.name} on paper")
        view = file.add("presentation_view", self.name, [origin, image], space)
        source = file.add("representation_map", origin, view)
        target = geometry.placement(file, self.origin)
        self.sheet.items.append(file.add("mapped_item", self.name, source, target))


class Sheet(Canvas):
    def __init__(self, file: File, number: str, title: str) -> None:
        super().__init__(file)
        self.number, self.title = number, title

    def finish(
        self,
        fields: Sequence[tuple[str, str]],
        products: Sequence[Product] = (),
        scale: str = "1:1",
    ) -> None:
        """Adds the frame and a title block with two further `fields`, and writes the drawing."""
        file = self.file
        file.comment("Frame and title block")
        self._frame()
        self._title_block(fields, scale, projection=bool(products))

        file.comment("Drawing")
        paper = geometry.box(file, 0, SIZE)
        items, space = [paper, *self.items], geometry.context(file, "sheet")
        sheet = file.add("drawing_sheet_revision", self.title, items, space, "A")
        file.add("presentation_size", sheet, paper)
        definition = file.add("drawing_definition", self.number, None)
        drawing = file.add("drawing_revision", "A", definition, scale)
        file.add("drawing_sheet_revision_usage", sheet, drawing, "1")
        file.add("draughting_title", [drawing], "en", self.title)
        if products:
            shown = file.add("applied_presented_item", [product.version for product in products])
            file.add("presented_item_representation", drawing, shown)
        write_layers(file, self.layers)

    def _frame(self) -> None:
        """The border and grid references of ISO 5457."""
        first = len(self.items)
        self.draw(BORDER, rectangle(CORNER, INSIDE))
        self.draw(RULE, rectangle(CORNER - 5 - 5j, INSIDE + 10 + 10j))
        columns = [20, *range(60, 361, 50), 410]
        rows = [287, *(248.5 - 50 * i for i in range(5)), 10]
        for y in (5, 287):
            self.draw(RULE, *([complex(x, y), complex(x, y + 5)] for x in columns[1:-1]))
            for label, left, right in zip("12345678", columns, columns[1:]):
                self.add(Text(label, complex((left + right) / 2, y + 1.25), 2.5, CAPTION, "centre"))
        for x in (15, 410):
            self.draw(RULE, *([complex(x, y), complex(x + 5, y)] for y in rows[1:-1]))
            for label, top, bottom in zip("ABCDEF", rows, rows[1:]):
                self.add(
                    Text(label, complex(x + 2.5, (top + bottom) / 2 - 1.25), 2.5, CAPTION, "centre")
                )
        self.group(["draughting_callout"], "frame", self.items[first:])

    def _title_block(self, fields: Sequence[tuple[str, str]], scale: str, projection: bool) -> None:
        first, corner = len(self.items), 230 + 10j
        self.draw(BORDER, [corner, corner + 28j, corner + 180 + 28j])
        cells = [
            (0 + 11j, 50 + 17j, "", "callout", 7),
            (50 + 11j, 105 + 17j, "Title", self.title, 7),
            (
                155 + 11j,
                25 + 17j,
                "Projection" if projection else "Size",
                "" if projection else "A3",
                7,
            ),
            (0, 50 + 11j, *fields[0], 3.5),
            (50, 40 + 11j, *fields[1], 3.5),
            (90, 45 + 11j, "Drawing number", self.number, 3.5),
            (135, 20 + 11j, "Scale", scale, 3.5),
            (155, 12.5 + 11j, "Issue", "A", 3.5),
            (167.5, 12.5 + 11j, "Sheet", "1/1", 3.5),
        ]
        for offset, size, caption, value, height in cells:
            low = corner + offset
            top = low + size.imag * 1j
            self.draw(RULE, [top, top + size.real, low + size.real])
            if caption:
                self.add(Text(caption, top + 1.5 - 3.2j, 1.8, CAPTION))
            if value:
                self.add(Text(value, low + size.real / 2 + 0.6j * height, height, RULE, "centre"))
        if projection:
            self._first_angle_symbol(corner + 167.5 + 17.7j)
        self.group(["draughting_callout"], "title block", self.items[first:])

    def _first_angle_symbol(self, at: complex) -> None:
        cone = [
            at + p for p in (-8.5 + 1.75j, -1.5 + 3.5j, -1.5 - 3.5j, -8.5 - 1.75j, -8.5 + 1.75j)
        ]
        self.draw(replace(RULE, width=0.35), cone, Arc(at + 5, 3.5), Arc(at + 5, 1.75))
        axis = replace(CENTRE, layer=RULE.layer, font="continuous", width=0.13)
        self.draw(axis, [at - 10, at + 10], [at + 5 - 4.75j, at + 5 + 4.75j])


def centre_lines(canvas: Canvas, at: complex, reach: float) -> None:
    canvas.draw(CENTRE, [at - reach, at + reach], [at - reach * 1j, at + reach * 1j])
