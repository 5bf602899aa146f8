"""An X server with no monitor, on which a window can be driven and photographed."""

import subprocess
import time
from collections.abc import Callable
from typing import Self, TypeVar

from PIL import Image, ImageGrab

T = TypeVar("T")


def until(what: str, attempt: Callable[[], T | None], patience: float = 60) -> T:
    deadline = time.monotonic() + patience
    while not (found := attempt()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited in vain for {what}")
        time.sleep(0.2)
    return found


class Screen:
    def __init__(self, width: int, height: int) -> None:
        options = f"-displayfd 1 -noreset -nolisten tcp -nocursor -screen 0 {width}x{height}x24"
        self.server = subprocess.Popen(
            ["Xvfb", *options.split()], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        assert self.server.stdout
        self.display = f":{int(self.server.stdout.readline())}"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.server.terminate()
        self.server.wait()

    def xdotool(self, *words: object) -> str:
        command = ["env", f"DISPLAY={self.display}", "xdotool", *map(str, words)]
        return subprocess.run(command, capture_output=True, text=True, check=False).stdout.strip()

    def windows(self, title: str) -> list[str]:
        """Those whose titles match a pattern."""
        return self.xdotool("search", "--onlyvisible", "--name", title).split()

    def focus(self, title: str) -> str:
        """Waits for a window, and gives it the keyboard."""
        window = until(f"a window called {title}", lambda: self.windows(title))[0]
        self.xdotool("windowfocus", "--sync", window)
        return window

    def press(self, keys: str) -> None:
        self.xdotool("key", "--delay", 0, *keys.split())

    def enter(self, text: str) -> None:
        self.xdotool("type", "--delay", 20, text)
        self.press("Return")

    def shot(self, wanted: Callable[[Image.Image], object] = bool, rest: float = 1) -> Image.Image:
        """Waits for a picture that is as wanted, and stays so for `rest` seconds."""

        def attempt() -> Image.Image | None:
            first = ImageGrab.grab(xdisplay=self.display)
            time.sleep(rest)
            is_steady = first == ImageGrab.grab(xdisplay=self.display)
            return first if is_steady and wanted(first) else None

        return until("a picture", attempt)
