"""What the zip and the wheel hold, and the command tests on that very program."""

import io
import shlex
import shutil
from functools import partial
from xml.etree import ElementTree

import pefile
import pytest
from PIL import Image

from guides import GUIDES, follow
from support import (
    DIST,
    PYTHON,
    ROOT,
    VERSION,
    draws_the_samples,
    holds_licences,
    holds_the_manual,
    package,
    run,
)

CONSOLE, WINDOWED = 3, 2
ICON, MANIFEST = 3, 24
# Those that Windows 10 itself has.
SYSTEM = [
    "advapi32",
    "bcryptprimitives",
    "combase",
    "comctl32",
    "dwmapi",
    "dxgi",
    "gdi32",
    "imm32",
    "kernel32",
    "msvcrt",
    "ntdll",
    "ole32",
    "oleaut32",
    "opengl32",
    "setupapi",
    "shell32",
    "shlwapi",
    "user32",
    "userenv",
    "uxtheme",
    "ws2_32",
]


def resources(program, kind):
    (entry,) = (it for it in program.DIRECTORY_ENTRY_RESOURCE.entries if it.id == kind)
    places = (it.directory.entries[0].data.struct for it in entry.directory.entries)
    return [program.get_data(it.OffsetToData, it.Size) for it in places]


@pytest.mark.parametrize("name, kind", [("callout.exe", CONSOLE), ("callout-viewer.exe", WINDOWED)])
def test_a_program_has_its_icon_version_and_manifest(name, kind, unpacked):
    program = pefile.PE(unpacked / name)
    assert program.OPTIONAL_HEADER.Subsystem == kind
    assert program.OPTIONAL_HEADER.SizeOfStackReserve == 8 << 20
    assert program.FILE_HEADER.NumberOfSymbols == 0
    needed = {it.dll.decode().lower().removesuffix(".dll") for it in program.DIRECTORY_ENTRY_IMPORT}
    assert {it for it in needed if not it.startswith("api-ms-win-core-")} <= set(SYSTEM)

    sides = {Image.open(io.BytesIO(icon)).width for icon in resources(program, ICON)}
    assert sides >= {16, 32, 48, 256}
    (strings,) = (it.StringTable[0].entries for it in program.FileInfo[0] if it.name[0] == "S")
    assert strings[b"ProductVersion"].decode() == VERSION
    assert strings[b"OriginalFilename"].decode() == name
    (manifest,) = map(ElementTree.fromstring, resources(program, MANIFEST))
    assert manifest.findtext(".//{*}longPathAware") == "true"
    assert manifest.findtext(".//{*}dpiAwareness").startswith("PerMonitorV2")
    assert manifest.find(".//{*}requestedExecutionLevel").get("level") == "asInvoker"


def test_the_zip_is_small():
    if (ROOT / "target/packaging/x86_64-pc-windows-gnu/stage/quick").exists():
        pytest.skip("this is a quick build")
    assert package("*.zip").stat().st_size < 20_000_000


def test_the_zip_has_its_papers(unpacked):
    holds_licences((unpacked / "LICENSES.txt").read_text(), "\nwindows-sys ", "mingw")
    holds_the_manual(unpacked / "manual")


def test_the_zip_draws_the_samples(callout, unpacked):
    draws_the_samples(callout, unpacked / "samples")


def test_the_wheel_installs_and_draws(wine, folder):
    python = partial(wine.run, folder / "venv/Scripts/python.exe", cwd=folder, input=b"")
    wine.run(PYTHON, "-m", "venv", "venv", cwd=folder, input=b"")
    python("-m", "pip", "install", "--no-index", package("*-cp311-abi3-win_amd64.whl"))
    draws_the_samples(partial(python, "-m", "callout"), ROOT / "samples")


@pytest.mark.parametrize("guide", GUIDES, ids=lambda it: it.stem)
def test_a_guide_holds_word_for_word(guide, wine, callout, folder):
    for download in DIST.glob("callout*"):
        shutil.copy(download, folder)
    here = partial(run, cwd=folder)
    commands = {name: partial(here, name) for name in ("mkdir", "cp", "npm", "node")}
    commands["callout"] = partial(callout, status=None)
    if "$ python" in guide.read_text():
        wine.run(PYTHON, "-m", "venv", "venv", cwd=folder, input=b"")
        python = folder / "venv/Scripts/python.exe"
        commands["python"] = partial(wine.run, python, "-X", "utf8", cwd=folder, input=b"")
    follow(guide, folder, commands)


# The command tests that say nothing of Windows, and why.
LEFT_OUT = {
    "window::": "it needs the X window's own settings and dialogues; see test_window.py",
    "outputs::a_link_and_permissions": "Windows has no such permissions",
    "outputs::an_input_is_known_where_no_real_path": "it goes past Linux's longest path",
    "regression::a_second_update_waits": "it takes Linux's lock; see test_files.py",
}


def test_the_command_tests_pass(wine, unpacked, tmp_path):
    program = tmp_path / "callout"
    program.write_text(f'#!/bin/sh\nexec wine {shlex.quote(str(unpacked))}/callout.exe "$@"\n')
    program.chmod(0o755)
    # Wine passes its Direct3D 12 off as hardware, and cannot draw with it.
    env = {**wine.env, "CALLOUT_WINDOWS_PROGRAM": program, "WGPU_BACKEND": "vulkan"}
    skips = [f"--skip={name}" for name in LEFT_OUT]
    said = run("tests/run", "--test", "commands", "--", *skips, cwd=ROOT, env=env)
    for release in ("0_1_pass", "0_2_pass_and_an_update_changes_nothing"):
        assert f"release::baselines_of_{release} ... ok" in said
    print(said.strip().splitlines()[-1])
