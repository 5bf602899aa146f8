"""The `callout_baseline` fixture, which pytest finds by itself.

def test_export(callout_baseline):
    callout_baseline(export_bracket())

`pytest --callout-update` stores the pictures, in `baselines/` beside the test's module.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Unpack

import pytest

from . import _native
from ._document import Input
from ._options import OpenOptions, RenderOptions, reading, request


class BaselineOptions(OpenOptions, RenderOptions, total=False):
    """The options of `callout.open` and of `Document.render`."""


class Baseline:
    """Compares every view of a STEP file with its stored picture, as `callout test` does."""

    def __init__(self, folder: Path, scratch: Path, update: bool) -> None:
        self.folder = folder
        """Where this test's pictures are stored."""
        self._scratch = scratch
        self._update = update
        self._calls = 0

    def __call__(
        self,
        source: Input,
        *,
        name: str | None = None,
        strict: bool = False,
        **options: Unpack[BaselineOptions],
    ) -> None:
        """Fails the test if a view has changed, is new or is gone; with `strict`, on a warning too.

        `name` tells apart the files of one test, which are otherwise numbered.
        """
        __tracebackhide__ = True
        self._calls += 1
        name = _file_name(name or str(self._calls))
        report = self._scratch / f"{name}.html"
        command = [sys.executable, "-m", "callout", "test", f"--report={report}"]
        command += [f"--baseline={self.folder / name}"]
        opening = {key: it for key, it in options.items() if key in OpenOptions.__annotations__}
        drawing = {key: it for key, it in options.items() if key not in opening}
        command += _native.test_options(
            reading(opening, OpenOptions), request(drawing, RenderOptions)
        )
        command += ["--strict"] * strict + ["--update"] * self._update
        command += ["--", os.fspath(self._file(source, name, options.get("external_files", False)))]
        result = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
        if result.returncode != 0:
            said = (result.stdout + result.stderr).replace("--update", "--callout-update")
            pytest.fail(said + (f"See {report}" if report.exists() else ""), pytrace=False)

    def _file(self, source: Input, name: str, has_neighbours: bool) -> Path:
        """A picture is named after its file, so a file whose name may vary is given a fixed one."""
        copy = self._scratch / name / "drawing.stp"
        copy.parent.mkdir(exist_ok=True)
        if isinstance(source, bytes | bytearray | memoryview):
            copy.write_bytes(source)
        elif has_neighbours:
            return Path(source)
        else:
            shutil.copyfile(source, copy)
        return copy


def _file_name(text: str) -> str:
    """Escapes what a file system may refuse, so that no two names become one."""
    return re.sub(r"[^\w\[\]-]", lambda found: f"%{ord(found[0]):02x}", text)


def pytest_addoption(parser: pytest.Parser) -> None:
    """Adds `--callout-update`."""
    parser.addoption(
        "--callout-update",
        action="store_true",
        help="accept the changes that callout_baseline finds, and store the new pictures",
    )


@pytest.fixture
def callout_baseline(
    request: pytest.FixtureRequest, tmp_path_factory: pytest.TempPathFactory
) -> Baseline:
    """Compares a STEP file, or its bytes, with this test's stored pictures."""
    test = request.node.nodeid.partition("::")[2].replace("::", "-")
    folder = request.path.parent / "baselines" / request.path.stem / _file_name(test)
    update = request.config.getoption("--callout-update")
    return Baseline(folder, tmp_path_factory.mktemp("callout"), update)
