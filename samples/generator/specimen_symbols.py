"""The specimen's panels of symbols and callouts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import geometry
import styles
from callouts import LEADER, Draughter, width
from canvas import Canvas
from geometry import Arc, Loop, polar, rectangle
from marks import (
    BLACK,
    BLUE,
    DIMENSION,
    OUTLINE,
    THIN,
    TOLERANCE,
    Callout,
    Curve,
    Mark,
    Terminator,
    Text,
)
from panel import PEN, Panel, names

DIMENSION_SYMBOLS = """
    arc length, conical taper, counterbore, countersink, depth, diameter, plus minus, radius,
    slope, spherical diameter, spherical radius, square
"""
TOLERANCE_SYMBOLS = """
    straightness, flatness, circularity, cylindricity, profile of a line, profile of a surface,
    angularity, perpendicularity, parallelism, position, concentricity, symmetry,
    circular runout, total runout, least material condition, maximum material condition,
    regardless of feature size, projected tolerance zone, basic dimension,
    filled datum reference, blanked datum reference, datum target identification
"""


def named_symbols(panel: Panel) -> None:
    file, cells = panel.file, panel.grid(4, 13.2)

    def place(entity: str, name: str, at: complex, size: float) -> None:
        symbol = panel.defined_symbol(file.add(entity, name), at, size)
        style = styles.symbol_style(file, BLACK)
        panel.occurrence("annotation_symbol_occurrence", style, symbol, layer=PEN.layer)

    for kind, listed in (
        ("dimension", DIMENSION_SYMBOLS),
        ("geometrical_tolerance", TOLERANCE_SYMBOLS),
    ):
        for name in names(listed):
            place(f"pre_defined_{kind}_symbol", name, cells(name) + 4 + 1j, 4)
    at = cells("surface condition")
    for i, name in enumerate(("000", "100", "200")):
        place("pre_defined_surface_condition_symbol", name, at + 3 + 8 * i + 2j, 2.5)


def own_symbols(panel: Panel) -> None:
    file, cells = panel.file, panel.grid(4, 20)
    valve = Canvas(file)
    valve.draw(
        PEN,
        [-7, -4],
        [4, 7],
        Loop([-4 - 2.5j, 4 + 2.5j, 4 - 2.5j, -4 + 2.5j]),
        [0, 4j],
        [-2 + 4j, 2 + 4j],
    )
    source = valve.symbol_map("valve")
    panel.place(source, PEN, cells("symbol") + 7 + 4j, 1)
    panel.place(source, replace(PEN, colour=BLUE), cells("turned and recoloured") + 9 + 5j, 1.3, 30)
    pair = Canvas(file)
    for x in (0, 14):
        pair.place(source, PEN, x, 1)
    panel.place(pair.symbol_map("two valves"), PEN, cells("nested") + 5 + 4j, 0.8)

    pump, origin = Canvas(file, panel.layers), geometry.placement(file)
    pump.draw(PEN, Arc(0, 5), [5j, 5, -5j])
    model = file.add(
        "draughting_model", "Pump", [origin, *pump.items], geometry.context(file, "pump")
    )
    target = geometry.placement(file, cells("mapped draughting model") + 7 + 5j)
    panel.items.append(
        file.add("mapped_item", "pump", file.add("representation_map", origin, model), target)
    )


def callouts(panel: Panel) -> None:
    d, cells = Draughter(2.5), panel.grid(3, 30)

    def retyped(callout: Callout, entities: Sequence[str]) -> None:
        panel.add(replace(callout, entities=entities))

    at = cells("five kinds of dimension text")
    panel.draw(OUTLINE, rectangle(at, 36 + 6j))
    dimension, x = d.linear("36", at + 6j, at + 36 + 6j, at + 13j), 3.0
    marks: list[Mark] = [mark for mark in dimension.marks if not isinstance(mark, Text)]
    roles = "prefix text", "dimension value", "tolerance value", "unit text", "suffix text"
    for role, string in zip(roles, ("2× ", "36", " ±0.2", " mm", " typ.")):
        marks.append(Text(string, at + x + 14j, 2.5, DIMENSION, name=role))
        x += width(string, 2.5)
    panel.add(replace(dimension, marks=marks))

    at = cells("ordinate dimensions")
    panel.draw(OUTLINE, [at + p for p in (0, 32, 32 + 3j, 20 + 3j, 20 + 6j, 6j, 0)])
    for x, y in ((0, 6), (20, 6), (32, 3)):
        line = Curve([at + complex(x, y + 1), at + x + 12j], DIMENSION, "projection_curve")
        value = Text(str(x), at + x + 1.25 + 13j, 2.5, DIMENSION, angle=90, name="dimension value")
        panel.add(Callout(["ordinate_dimension"], str(x), [line, value]))

    centre = cells("length along a curve") + 17 - 12j
    panel.draw(OUTLINE, Arc(centre, 18, 50, 130))
    retyped(d.angular("⌢25.1", Arc(centre, 25, 50, 130), (18, 18)), ["curve_dimension"])

    at = cells("dimension on a leader")
    panel.draw(OUTLINE, Arc(at + 6 + 6j, 5))
    retyped(
        d.note("⌀10 ↧ 8", at + 6 + 6j + polar(5, 45), at + 17 + 17j, DIMENSION),
        ["dimension_callout", LEADER, "leader_directed_dimension"],
    )

    at = cells("datum target")
    panel.draw(THIN, rectangle(at, 14 + 9j))
    target, spot = Arc(at + 26 + 14j, 5), at + 7 + 4.5j
    leader = Curve(
        [target.at(geometry.bearing(spot - target.centre)), spot], TOLERANCE, "leader_curve"
    )
    marks = [Curve(target, TOLERANCE), Curve([target.at(180), target.at(0)], TOLERANCE), leader]
    marks += [
        Text(s, target.centre + y, 2.5, TOLERANCE, "centre")
        for s, y in (("⌀4", 0.9j), ("A1", -3.4j))
    ]
    marks.append(Terminator("filled dot", leader, spot, 0, 1.2))
    panel.add(Callout(["datum_target_callout", LEADER], "target A1", marks))

    at = cells("tolerance frame and datum")
    panel.draw(OUTLINE, rectangle(at, 20 + 6j))
    panel.add(d.frame(["∥", "0.1", "A"], at + 13 + 16j, [at + 7 + 16j, at + 7 + 6j]))
    panel.add(d.datum("A", at + 20 + 3j, 0, 6))
