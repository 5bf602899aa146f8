"""What changed between two revisions."""

import json
from typing import Literal, Unpack

from . import _native
from ._document import Document, Input, ViewName, open, view_word
from ._options import ContentOptions, request
from ._records import Change, Diagnostic, records, warn_of
from ._scene import Scene


def diff(
    old: Document | Input,
    new: Document | Input,
    *,
    part: bool = True,
    preset: Literal["0.1", "0.2", "0.3"] | None = None,
) -> "Diff":
    """Compares two files by meaning, as `callout diff` does. `part=False` leaves out the solids.

    `preset` is for the files that this opens. A `Document` keeps its own.
    """
    before, after = (
        it if isinstance(it, Document) else open(it, preset=preset) for it in (old, new)
    )
    found = Diff(_native.Diff(before._native, after._native, part))
    warn_of(found.old_diagnostics + found.new_diagnostics, 2)
    return found


class Diff:
    """The changes between two files, from `callout.diff`. It is true if there are any."""

    def __init__(self, native: _native.Diff) -> None:
        self._native = native
        facts = json.loads(native.json())
        described = zip(facts["changes"], native.descriptions(), strict=True)
        self.changes = records(Change, (it | {"description": line} for it, line in described))
        self.unchanged: int = facts["unchanged"]
        """How many annotations are the same."""
        self.old_diagnostics = records(Diagnostic, facts["old_diagnostics"])
        self.new_diagnostics = records(Diagnostic, facts["new_diagnostics"])

    def overlay(self, view: ViewName = None, **options: Unpack[ContentOptions]) -> Scene:
        """A view of the new file over the old: orange is only in the old, and blue in the new."""
        return Scene._of(self._native.overlay(view_word(view), request(options, ContentOptions)))

    def __bool__(self) -> bool:
        return bool(self.changes)

    def _repr_png_(self) -> bytes:
        return self.overlay()._repr_png_()

    def __repr__(self) -> str:
        return f"<callout.Diff: {len(self.changes)} changed, {self.unchanged} the same>"
