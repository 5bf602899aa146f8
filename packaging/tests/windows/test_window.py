"""Drives the window as Explorer starts it."""

import json
import os
import shutil
import signal

import pytest
from PIL import Image

from screen import until
from support import PIPES, PYTHON, ROOT

SELECTED, DARK_PAPER = (0, 102, 255), (22, 24, 28)

# With a console of its own, if it asks for one, and no streams.
DOUBLE_CLICK = """
import subprocess, sys
subprocess.Popen(sys.argv[1:], creationflags=subprocess.CREATE_NEW_CONSOLE)
"""


def double_click(wine, *words, env=None):
    with wine.start(PYTHON, "-c", DOUBLE_CLICK, *words, env=env, **PIPES) as python:
        assert python.wait() == 0


def count(shot, colour):
    return dict(it[::-1] for it in shot.convert("RGB").getcolors(1 << 24)).get(colour, 0)


def close(wine):
    assert wine.processes("callout.exe")
    wine.screen.press("ctrl+q")
    until("the end", lambda: not wine.processes("callout.exe"))


@pytest.fixture
def settings(wine):
    path = wine.home / "AppData/Roaming/callout/settings.json"
    path.parent.mkdir(exist_ok=True)
    path.unlink(missing_ok=True)
    yield path
    for process in wine.processes("callout.exe"):
        os.kill(process, signal.SIGKILL)
    path.unlink(missing_ok=True)


@pytest.mark.parametrize("program", ["callout-viewer.exe", "callout.exe"])
def test_a_double_click_leaves_one_window_and_no_console(program, wine, unpacked, settings):
    double_click(wine, wine.path(unpacked / program))
    window = wine.screen.focus("^callout$")
    until("one window", lambda: wine.screen.windows(".") == [window])
    close(wine)


def test_a_file_is_searched_turned_and_saved(wine, unpacked, folder, settings):
    screen = wine.screen
    part = shutil.copy(folder / "housing-pmi.stp", folder / "部品 1.stp")
    double_click(wine, wine.path(unpacked / "callout-viewer.exe"), wine.path(part))
    screen.focus(r"1\.stp - 1 Overview - callout")
    assert count(screen.shot(), SELECTED) == 0
    screen.press("ctrl+f")
    screen.enter("h12")
    screen.press("Escape f")
    found = screen.shot(lambda shot: count(shot, SELECTED) > 50)
    screen.press("shift+Left")
    screen.shot(lambda shot: shot != found and count(shot, SELECTED) > 50)
    screen.press("Next")
    screen.focus("2 Front - callout")

    screen.press("ctrl+s")
    screen.focus("^Save")
    screen.shot()
    screen.press("Return")
    until("the picture", (folder / "部品 1.png").exists)
    assert Image.open(folder / "部品 1.png").width == 1920

    screen.focus("2 Front - callout")
    screen.press("d")
    screen.shot(lambda shot: count(shot, DARK_PAPER) > 100_000)
    close(wine)
    assert json.loads(settings.read_text())["recent"] == [wine.path(part)]


@pytest.mark.parametrize("release", ["0.1", "0.2"])
def test_released_settings_open(release, wine, unpacked, folder, settings):
    stored = json.loads((ROOT / f"tests/release/{release}/settings.json").read_text())
    settings.write_text(json.dumps(stored))
    double_click(wine, unpacked / "callout-viewer.exe", folder / "bracket.stp")
    wine.screen.focus("^bracket.stp - ")
    wine.screen.shot(lambda shot: count(shot, DARK_PAPER) > 10_000)
    close(wine)
    now = json.loads(settings.read_text())
    assert now["recent"][1:] == stored.pop("recent") and stored.items() <= now.items()


def test_a_failure_has_a_message_box_only_where_nothing_else_shows_it(wine, unpacked, settings):
    no_gpu = {"WGPU_BACKEND": "metal"}
    assert "graphics card's driver" in wine.run(unpacked / "callout.exe", env=no_gpu, status=2)

    double_click(wine, wine.path(unpacked / "callout-viewer.exe"), env=no_gpu)
    text = until("a message", lambda: wine.python(MESSAGE).strip())
    assert "no GPU adapter" in text
    wine.screen.focus("^callout$")
    wine.screen.press("Return")
    until("the end", lambda: not wine.processes("callout.exe"))


# The words of callout's message box, if it has one.
MESSAGE = """
import ctypes
user, text = ctypes.windll.user32, ctypes.create_unicode_buffer(2000)
user.GetDlgItemTextW(user.FindWindowW("#32770", "callout"), 0xFFFF, text, 2000)
print(text.value)
"""
