"""Files and names that only Windows has."""

import shutil
from contextlib import contextmanager

import pytest

from support import PIPES, PYTHON

# As Excel holds a workbook: others may read it, and not write, rename or remove it.
HOLD = """
import _winapi as w, sys
assert w.CreateFile(sys.argv[1], w.GENERIC_READ | w.GENERIC_WRITE, 1, 0, w.OPEN_EXISTING, 0, 0)
print("held", flush=True)
sys.stdin.read()
"""


@contextmanager
def held(wine, path):
    with wine.start(PYTHON, "-c", HOLD, wine.path(path), **PIPES) as holder:
        assert holder.stdout.readline().strip() == b"held"
        yield


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize("name, typed", [("a.xlsx", b""), ("a.csv", b"a result\n"), ("a.pdf", b"")])
def test_a_report_that_is_held_open_stays_whole(name, typed, wine, callout, folder):
    callout("inspect", "housing-pmi.stp", "-o", name)
    (folder / name).write_bytes((folder / name).read_bytes() + typed)
    before = contents(folder)
    with held(wine, folder / name):
        said = callout("inspect", "bracket.stp", "-o", name, status=2)
    assert f"{name}: error: cannot be written: it is open in another program" in said
    assert contents(folder) == before
    callout("inspect", "bracket.stp", "-o", name)
    assert (folder / name).read_bytes() != before[folder / name]


def test_a_workbook_that_is_held_open_is_read(wine, callout, folder):
    callout("inspect", "gearbox-cover.stp", "-o", "a.xlsx")
    with held(wine, folder / "a.xlsx"):
        callout("inspect", "gearbox-cover-b.stp", "--against", "a.xlsx", "-o", "b.csv")
    assert ",changed" in (folder / "b.csv").read_text().replace('"', "")


def test_a_second_update_waits_for_the_lock(wine, callout, unpacked, folder):
    update = "test", "split", "--baseline", "base", "--update", "--backend", "cpu"
    (folder / "base").mkdir()
    (folder / "base/.callout-lock").touch()
    with held(wine, folder / "base/.callout-lock"):
        second = wine.start(unpacked / "callout.exe", *update, cwd=folder, **PIPES)
        assert b"waiting for another run" in second.stderr.readline()
        assert not (folder / "base/manifest.json").exists()
    second.communicate(timeout=120)
    assert second.returncode == 0 and not (folder / "base/.callout-lock").exists()
    callout("test", "split", "--baseline", "base")


@pytest.mark.parametrize(
    "name",
    ["nul.png", "CON.png", "com1.a.png", "aux\\a.png", "part:a.png", "a|b.png", "out.\\a.png"],
)
def test_a_name_that_windows_reserves_is_refused(name, callout, folder):
    before = contents(folder)
    said = callout("render", "bracket.stp", "-o", name, status=2)
    assert f"{name}: error: cannot be written: Windows " in said
    assert contents(folder) == before


def test_a_baseline_folder_of_a_reserved_name_is_refused(callout):
    assert "for a device" in callout("test", "split", "--baseline", "prn", "--update", status=2)


def test_nul_discards_a_picture(callout, folder):
    before = contents(folder)
    callout("render", "bracket.stp", "-o", "NUL", "--format", "png")
    assert contents(folder) == before


def test_a_component_of_a_reserved_name_is_missing_and_not_waited_for(callout, folder):
    stand = folder / "split/stand.stp"
    stand.write_text(stand.read_text().replace("post.stp", "CON"))
    assert "missing-file" in callout("info", "split\\stand.stp")


@pytest.mark.parametrize(
    "place",
    ["図面 Чертёж/رسم 😀", "/".join(["a folder with a long name"] * 14)],
    ids=["scripts", "deep"],
)
def test_every_command_works_in_a_place(place, wine, callout, folder):
    shutil.copytree(folder / "split", folder / place / "in")
    shutil.move(folder / place / "in/stand.stp", folder / place / "in/支架.stp")
    for start in (place.replace("/", "\\"), "\\\\?\\" + wine.path(folder / place)):
        part = f"{start}\\in\\支架.stp"
        assert "支架.stp" in callout("info", part, "--strict")
        callout("render", part, "-o", f"{start}\\出力\\ä.png", "--strict")
        callout("inspect", part, "-o", f"{start}\\отчёт.xlsx")
        callout("test", f"{start}\\in", "--baseline", f"{start}\\基準", "--update", "--strict")
        assert " 0 failed" in callout("test", f"{start}\\in", "--baseline", f"{start}\\基準")
    assert all((folder / place / it).is_file() for it in ("出力/ä.png", "отчёт.xlsx"))
    assert list((folder / place).glob("基準/支架.1-*.png"))


def test_wildcards_are_expanded_in_any_case(callout, folder):
    callout("render", "SPLIT\\*.STP", "-o", "out\\", "--size", "200x200")
    assert sorted(it.stem for it in (folder / "out").iterdir()) == ["base", "post", "stand"]


def test_an_input_is_not_written_over_by_another_spelling(callout, folder):
    shutil.copy(folder / "bracket.stp", folder / "part.png")
    assert "this is an input" in callout("render", "part.png", "-o", "PART.PNG", status=2)


def test_messages_suit_windows(callout):
    draw = "render", "bracket.stp", "-o", "a.png", "-v"
    said = callout(*draw, "--backend", "gpu", env={"WGPU_BACKEND": "metal"}, status=2)
    assert "graphics card's driver" in said and "mesa" not in said.lower()
    # Wine offers Direct3D 12, and then fails to draw with it.
    said = callout(*draw, env={"WGPU_BACKEND": "dx12"})
    assert "backend: CPU" in said and "\\n" not in said
