"""The inspection report."""

import json
import os
import warnings
from collections.abc import Mapping
from types import MappingProxyType

from . import _native
from ._errors import ArgumentError
from ._options import FilePath, format_of
from ._records import Characteristic, Diagnostic, records


class Inspection:
    """Numbered characteristics and their reports, from `Document.inspect`."""

    def __init__(
        self,
        document: _native.Document,
        earlier: _native.Document | FilePath | None,
        limits: str = "stored",
    ) -> None:
        self._document = document
        self._limits = limits
        self._earlier: tuple[FilePath | None, _native.Document | None] = (
            (None, earlier) if isinstance(earlier, _native.Document) else (earlier, None)
        )
        facts = json.loads(document.inspect(self._earlier[0], self._earlier[1], None, limits)[0])
        self.characteristics = records(Characteristic, facts["characteristics"])
        """Those that have a balloon."""
        self.changes: Mapping[int, str] = MappingProxyType(dict(facts["changes"]))
        """For each balloon that is new, changed or gone since the earlier revision, how."""
        self.diagnostics = records(Diagnostic, facts["diagnostics"])
        """Each row that is out of tolerance or rounded, and each doubt about `against`."""

    def encode(self, format: str) -> bytes:
        """The bytes of a pdf, xlsx or csv file."""
        return self._document.inspect(*self._earlier, format, self._limits)[1]

    def save(self, path: FilePath) -> None:
        """Writes the format that the extension names. It never replaces the earlier report.

        A workbook or CSV that has been filled in is kept under another name, with a warning.
        """
        earlier = self._earlier[0]
        # It may hold a person's results.
        if earlier is not None and os.path.exists(path) and os.path.samefile(path, earlier):
            raise ArgumentError(f"{os.fspath(path)} is the earlier report; choose another name")
        if kept := _native.write_report(path, self.encode(format_of(path))):
            warnings.warn(f"{os.fspath(path)}: {kept}", stacklevel=2)

    def __repr__(self) -> str:
        return f"<callout.Inspection of {len(self.characteristics)} characteristics>"
