"""Writes the syntax of ISO 10303-21."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Union

SCHEMA = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 3 1 4 }"
# Fixed, so that the same source gives the same files.
TIME_STAMP = "2026-12-21T00:00:00"
LINE_LENGTH = 100


@dataclass(frozen=True)
class Token:
    """A parameter that is written as it stands."""

    text: str


class Ref(Token):
    """The name of an instance."""


Value = Union[Token, str, bool, int, float, None, Sequence["Value"]]
DERIVED = Token("*")


def enum(name: str) -> Token:
    return Token(f".{name.upper()}.")


def typed(name: str, *values: Value) -> Token:
    return Token(name.upper() + encode(values))


def encode(value: Value) -> str:
    match value:
        case Token(text):
            return text
        case None:
            return "$"
        case bool():
            return ".T." if value else ".F."
        case int():
            return str(value)
        case float():
            return f"{round(value, 9) + 0.0:.9f}".rstrip("0")
        case str():
            quoted = value.replace("\\", "\\\\").replace("'", "''")
            return "'" + re.sub(r"[^ -~]+", lambda run: escape(run[0]), quoted) + "'"
        case _:
            return "(" + ",".join(map(encode, value)) + ")"


def escape(characters: str) -> str:
    return "\\X2\\" + characters.encode("utf-16-be").hex().upper() + "\\X0\\"


def wrap(record: str) -> str:
    """Breaks a long record between its parameters, never inside a string."""
    lines = [""]
    for piece in re.findall(r"(?:'[^']*'|[^', ])+[, ]?", record):
        if lines[-1] and len(lines[-1] + piece) > LINE_LENGTH:
            lines.append("  ")
        lines[-1] += piece
    return "\n".join(line.rstrip() for line in lines)


class File:
    """An exchange structure that grows one instance at a time."""

    def __init__(self, name: str, description: str) -> None:
        self.name = name
        self.description = description
        self._lines: list[str] = []
        self._count = 0
        self._shared: dict[str, Ref] = {}

    def add(self, entity: str, *parameters: Value) -> Ref:
        return self._record(typed(entity, *parameters).text)

    def share(self, entity: str, *parameters: Value) -> Ref:
        """An instance with no identity of its own, written once however often it is wanted."""
        return self._once(typed(entity, *parameters).text)

    def complex(self, **parts: Sequence[Value]) -> Ref:
        """A shared instance of several entities, each given with its own attributes."""
        names = sorted(parts, key=str.upper)
        return self._once("(" + " ".join(typed(name, *parts[name]).text for name in names) + ")")

    def comment(self, text: str) -> None:
        self._lines += ["", f"/* {text} */"]

    def text(self) -> str:
        header = [
            typed("file_description", [self.description], "2;1"),
            typed("file_name", self.name, TIME_STAMP, [""], [""], "callout samples", "", ""),
            typed("file_schema", [SCHEMA]),
        ]
        lines = ["ISO-10303-21;", "HEADER;", *(wrap(f"{entity.text};") for entity in header)]
        lines += ["ENDSEC;", "DATA;", *self._lines, "ENDSEC;", "END-ISO-10303-21;", ""]
        return "\n".join(lines)

    def _once(self, record: str) -> Ref:
        if record not in self._shared:
            self._shared[record] = self._record(record)
        return self._shared[record]

    def _record(self, record: str) -> Ref:
        self._count += 1
        self._lines.append(wrap(f"#{self._count}={record};"))
        return Ref(f"#{self._count}")
