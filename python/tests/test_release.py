"""What was written against callout 0.2, and what its pytest fixture stored, still passes."""

import shutil

import pytest

PROGRAMS = "0.2/python"


@pytest.fixture
def release(pytester, checkout):
    """A copy of the kept files, in which pytest runs."""
    shutil.copytree(checkout / "tests/release", pytester.path, dirs_exist_ok=True)
    return pytester


def stored(release):
    folder = release.path / PROGRAMS / "baselines"
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_its_program_runs(release):
    result = release.runpytest_subprocess(f"{PROGRAMS}/test_host.py")
    assert result.ret == 0 and set(result.parseoutcomes()) == {"passed"}


def test_its_baselines_pass_and_an_update_changes_nothing(release):
    before = stored(release)
    release.runpytest(f"{PROGRAMS}/test_exports.py").assert_outcomes(passed=7)
    release.runpytest(f"{PROGRAMS}/test_exports.py", "--callout-update").assert_outcomes(passed=7)
    assert stored(release) == before


def test_its_baselines_still_find_a_change(release):
    label = release.path / "0.2/inputs/plain/label.stp"
    label.write_bytes(label.read_bytes().replace(b"office", b"offices"))
    result = release.runpytest(f"{PROGRAMS}/test_exports.py::test_kerned_text")
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["*is now 'AVAVAVA To offices'*"])
