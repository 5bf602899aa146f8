import os
import shutil
from pathlib import Path

import pytest

import callout

pytest_plugins = ["pytester"]

# The tests are copied out of the checkout, so that they cannot import its source.
CHECKOUT = Path(os.environ.get("CALLOUT_CHECKOUT", Path(__file__).parents[2]))


@pytest.fixture(scope="session")
def checkout():
    return CHECKOUT


@pytest.fixture(scope="session")
def note():
    """A sheet of 100 by 50 mm, with DRILL 36 at 50, 35 and a red dashed line along y = 10."""
    return (CHECKOUT / "tests/commands/note.stp").read_bytes()


@pytest.fixture(scope="session")
def housing():
    """A flange 80 square and 12 thick, and a boss with a bore of 32, 44 high."""
    return callout.open(CHECKOUT / "samples/housing-pmi.stp", system_fonts=False)


@pytest.fixture
def samples(tmp_path, monkeypatch):
    """A copy of the samples, as the working folder."""
    shutil.copytree(CHECKOUT / "samples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path
