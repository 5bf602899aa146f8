"""Writes marks as annotation occurrences, and gathers them for one representation."""

from __future__ import annotations

from collections.abc import Sequence

import geometry
import styles
from geometry import Shape, polar
from marks import HATCH, NOTE, Callout, Curve, Hatch, Mark, Pen, Terminator, Text
from part21 import File, Ref, Value, enum

Layers = dict[str, list[Ref]]


def write_layers(file: File, layers: Layers) -> None:
    file.comment("Layers")
    for name, members in layers.items():
        file.add("presentation_layer_assignment", name, "", members)


class Canvas:
    """The items of a sheet, a draughting model or a symbol, in the order of painting."""

    def __init__(self, file: File, layers: Layers | None = None) -> None:
        self.file = file
        self.layers = {} if layers is None else layers
        self.items: list[Ref] = []

    def draw(self, pen: Pen, *shapes: Shape) -> None:
        for shape in shapes:
            self.add(Curve(shape, pen))

    def add(self, mark: Mark | Callout) -> Ref:
        return self._callout(mark) if isinstance(mark, Callout) else self._mark(mark, {})

    def occurrence(
        self,
        entity: str,
        style: Value,
        item: Ref,
        *rest: Value,
        name: str = "",
        layer: str = NOTE.layer,
    ) -> Ref:
        assignment = self.file.share("presentation_style_assignment", [style])
        occurrence = self.file.add(entity, name, [assignment], item, *rest)
        self.items.append(occurrence)
        self.layers.setdefault(layer, []).append(occurrence)
        return occurrence

    def fill(self, style: Ref, boundaries: Sequence[Shape], layer: str = HATCH.layer) -> Ref:
        curves = [geometry.curve(self.file, shape) for shape in boundaries]
        area = self.file.add("annotation_fill_area", "", curves)
        target = geometry.point(self.file, 0)
        return self.occurrence("annotation_fill_area_occurrence", style, area, target, layer=layer)

    def literal(
        self,
        string: str,
        at: complex,
        *rest: Value,
        entity: str = "text_literal",
        angle: float = 0,
        align: str = "left",
        path: str = "right",
        font: Ref | None = None,
    ) -> Ref:
        place = geometry.placement(self.file, at, angle)
        font = font or styles.text_font(self.file)
        return self.file.add(
            entity, "", string, place, f"baseline {align}", enum(path), font, *rest
        )

    def target(self, at: complex, size: float, angle: float = 0) -> Ref:
        place = geometry.placement(self.file, at, angle)
        return self.file.add("symbol_target", "", place, float(size), float(size))

    def defined_symbol(self, definition: Ref, at: complex, size: float, angle: float = 0) -> Ref:
        return self.file.add("defined_symbol", "", definition, self.target(at, size, angle))

    def symbol_map(self, name: str) -> Ref:
        """Makes the canvas a symbol that others can place."""
        origin, space = geometry.placement(self.file), geometry.context(self.file, name)
        symbol = self.file.add("symbol_representation", name, [origin, *self.items], space)
        return self.file.add("symbol_representation_map", origin, symbol)

    def place(self, symbol_map: Ref, pen: Pen, at: complex, size: float, angle: float = 0) -> Ref:
        symbol = self.file.add("annotation_symbol", "", symbol_map, self.target(at, size, angle))
        style = styles.symbol_style(self.file, pen.colour)
        return self.occurrence("annotation_symbol_occurrence", style, symbol, layer=pen.layer)

    def group(self, entities: Sequence[str], name: str, contents: Sequence[Ref]) -> Ref:
        """Moves occurrences of this canvas into a callout."""
        if len(entities) == 1:
            callout = self.file.add(entities[0], name, contents)
        else:
            callout = self.file.complex(
                draughting_callout=[contents],
                geometric_representation_item=[],
                representation_item=[name],
                **{entity: [] for entity in entities},
            )
        self.items = [item for item in self.items if item not in contents] + [callout]
        return callout

    def _callout(self, callout: Callout) -> Ref:
        written: dict[int, Ref] = {}
        for mark in callout.marks:
            written[id(mark)] = self._mark(mark, written)
        whole = self.group(callout.entities, callout.name, list(written.values()))

        texts = [mark for mark in callout.marks if isinstance(mark, Text)]
        leaders = [m for m in callout.marks if isinstance(m, Curve) and m.entity == "leader_curve"]
        for text, leader in zip(texts, leaders):
            ends = written[id(text)], written[id(leader)]
            self.file.add("annotation_occurrence_associativity", "", "", *ends)
        if len(texts) > 1 and all(text.name for text in texts):
            parts = [written[id(text)] for text in texts]
            value = self.group(["structured_dimension_callout"], callout.name, parts)
            self.file.add("dimension_callout_relationship", "primary", "", whole, value)
        return whole

    def _mark(self, mark: Mark, written: dict[int, Ref]) -> Ref:
        match mark:
            case Curve(shape, pen, entity):
                style, item = styles.curve_style(self.file, pen), geometry.curve(self.file, shape)
                return self.occurrence(entity, style, item, layer=pen.layer)
            case Hatch(boundaries, spacing, angle):
                lines = styles.hatching(self.file, HATCH, spacing, angle)
                return self.fill(styles.fill_style(self.file, lines), boundaries)
            case Terminator():
                return self._terminator(mark, written[id(mark.curve)])
            case Text():
                return self._text(mark)

    def _terminator(self, mark: Terminator, curve: Ref) -> Ref:
        definition = self.file.share("pre_defined_terminator_symbol", mark.name)
        symbol = self.defined_symbol(definition, mark.at, mark.size, mark.angle)
        style, layer = styles.symbol_style(self.file, mark.curve.pen.colour), mark.curve.pen.layer
        if mark.curve.entity == "leader_curve":
            return self.occurrence("leader_terminator", style, symbol, curve, layer=layer)
        role = enum(mark.role)
        return self.occurrence(
            "dimension_curve_terminator", style, symbol, curve, role, layer=layer
        )

    def _text(self, text: Text) -> Ref:
        file, font, turn = (
            self.file,
            styles.text_font(self.file, text.lettering),
            polar(1, text.angle),
        )
        lines = [
            self.literal(
                line, text.at + offset * turn, angle=text.angle, align=text.align, font=font
            )
            for line, offset in text.lines()
        ]
        item = lines[0] if len(lines) == 1 else file.add("composite_text", "", lines)
        mirror = (
            {"text_style_with_mirror": [geometry.placement(file, *text.mirror)]}
            if text.mirror
            else {}
        )
        ink = styles.text_colour(file, text.pen.colour)
        style = styles.text_style(file, ink, text.height, None, text.slant, 0, **mirror)
        return self.occurrence(
            "annotation_text_occurrence", style, item, name=text.name, layer=text.pen.layer
        )
