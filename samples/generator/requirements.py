"""What PMI requires, as plain data. Both its words and its entities come from here."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

SYMBOLS = {
    "flatness": "⏥",
    "cylindricity": "⌭",
    "surface profile": "⌓",
    "parallelism": "∥",
    "perpendicularity": "⟂",
    "position": "⌖",
    "circular runout": "↗",
}


class Feature(NamedTuple):
    """The faces that have a name, or only some of them, by their places among those."""

    name: str
    only: tuple[int, ...] = ()


class Fit(NamedTuple):
    deviation: str
    grade: int


class Deviations(NamedTuple):
    lower: float
    upper: float


class Limits(NamedTuple):
    lower: float
    upper: float


@dataclass(frozen=True)
class Dimension:
    """The size of one feature, or the distance or the angle between two.

    `measures` is diameter, radius, distance or angle, and `role` theoretical or auxiliary.
    `wording` has the words that no entity gives, such as THRU, with {} for the rest.
    """

    measures: str
    features: tuple[Feature, ...]
    value: float
    tolerance: Fit | Deviations | Limits | None = None
    role: str = ""
    wording: str = ""
    count: int = 1

    def counted(self, line: str) -> str:
        return f"{self.count}X {line}" if self.count > 1 else line

    def words(self) -> tuple[str, list[str]]:
        """The line of text, and what is stacked after it from the top."""
        form = {"diameter": "⌀{:g}", "radius": "R{:g}", "angle": "{:g}°"}.get(self.measures, "{:g}")
        line, stack = form.format(self.value), []
        match self.tolerance:
            case Fit(deviation, grade):
                line += f" {deviation}{grade}"
            case Deviations(lower, upper) if lower == -upper:
                line += f" ±{upper:g}"
            case Deviations(lower, upper):
                stack = [f"{value:+g}" if value else "0" for value in (upper, lower)]
            case Limits(lower, upper):
                line, stack = "", [form.format(value) for value in (upper, lower)]
        if self.role == "auxiliary":
            line = f"({line})"
        return (self.wording or "{}").format(line), stack


@dataclass(frozen=True)
class Tolerance:
    """One row of a tolerance frame."""

    controls: str
    feature: Feature
    zone: float
    datums: str = ""
    cylindrical: bool = False
    maximum_material: bool = False
    all_around: bool = False

    def cells(self) -> list[str]:
        zone = "⌀" * self.cylindrical + f"{self.zone:g}" + "Ⓜ" * self.maximum_material
        return [SYMBOLS[self.controls], zone, *self.datums]


@dataclass(frozen=True)
class Datum:
    label: str
    feature: Feature


@dataclass(frozen=True)
class Roughness:
    """The upper limit of Ra, in micrometres, on a surface that is machined."""

    feature: Feature
    ra: float


@dataclass(frozen=True)
class Note:
    words: str


Requirement = Dimension | Tolerance | Datum | Roughness | Note


def diameter(
    name: str,
    value: float,
    tolerance: Fit | Deviations | None = None,
    wording: str = "",
    count: int = 1,
) -> Dimension:
    return Dimension("diameter", (Feature(name),), value, tolerance, "", wording, count)


def thread(name: str, size: float, pitch: float, extent: str, count: int = 1) -> Dimension:
    """A tapped hole of class 6H. Its value is the major diameter."""
    return diameter(name, size, wording=f"M{size:g}x{pitch:g}-6H {extent}", count=count)


def distance(
    start: str | Feature,
    end: str | Feature,
    value: float,
    tolerance: Fit | Deviations | Limits | None = None,
    role: str = "",
    wording: str = "",
    count: int = 1,
) -> Dimension:
    ends = tuple(Feature(it) if isinstance(it, str) else it for it in (start, end))
    return Dimension("distance", ends, value, tolerance, role, wording, count)
