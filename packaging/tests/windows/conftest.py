"""A new Wine prefix on an X server of its own, with the zip unpacked in it."""

import os
import shutil
import subprocess
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest

from screen import Screen
from support import PIPES, PYTHON, VERSION, package, run

KEEP_DESKTOP = "import ctypes; print(ctypes.windll.user32.GetDesktopWindow(), flush=True); input()"


class Wine:
    def __init__(self, folder, screen):
        self.screen, self.drive = screen, folder / "drive_c"
        self.env = {
            **os.environ,
            "DISPLAY": screen.display,
            "LANG": "C.UTF-8",
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(folder),
            "WINEDEBUG": "-all",
            # No offer to download .NET or a browser, and no entries in the desktop's own menu.
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
            "XDG_RUNTIME_DIR": str(folder),
        }

    def run(self, *words, env=None, **options):
        return run(*self.command(words), env={**self.env, **(env or {})}, **options)

    def start(self, *words, env=None, **options):
        return subprocess.Popen(self.command(words), env={**self.env, **(env or {})}, **options)

    def python(self, script, *words, **options):
        return self.run(PYTHON, "-X", "utf8", "-c", script, *words, input=b"", **options)

    def path(self, own):
        """Windows' name for a file."""
        is_on_c = own.is_relative_to(self.drive)
        return (f"C:/{own.relative_to(self.drive)}" if is_on_c else f"Z:{own}").replace("/", "\\")

    def command(self, words):
        return ["wine", *(self.path(it) if isinstance(it, Path) else it for it in words)]

    def processes(self, name):
        """The ids of those in this prefix."""
        prefix = f"WINEPREFIX={self.env['WINEPREFIX']}\0".encode()
        found = []
        for process in run("pgrep", "--full", name, status=None).split():
            with suppress(OSError):
                found += [int(process)] * (prefix in Path(f"/proc/{process}/environ").read_bytes())
        return found

    @property
    def home(self):
        (folder,) = (it for it in (self.drive / "users").iterdir() if it.name != "Public")
        return folder


@pytest.fixture(scope="session")
def wine(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wine")
    with Screen(1280, 800) as screen:
        wine = Wine(folder, screen)
        quiet = {"env": wine.env, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        # Wine's services would otherwise start with each program, and hold its pipes.
        subprocess.run(["wineserver", "--persistent"], check=True, **quiet)
        try:
            subprocess.run(["wine", "wineboot", "--init"], check=True, **quiet)
            subprocess.run(["wine", "winecfg", "-v", "win10"], check=True, **quiet)
            library = wine.drive / "windows/system32/bcryptprimitives.dll"
            if not library.exists():
                source = Path(__file__).with_name("prng.c")
                run("x86_64-w64-mingw32-gcc", "-shared", "-o", library, source)
            # So would its desktop, unless some program is using it.
            keeper = wine.start(PYTHON, "-c", KEEP_DESKTOP, **PIPES)
            keeper.stdout.readline()
            yield wine
        finally:
            subprocess.run(["wineserver", "--kill"], check=False, **quiet)
            subprocess.run(["wineserver", "--wait"], check=False, **quiet)
    shutil.rmtree(folder)


@pytest.fixture(scope="session")
def unpacked(wine):
    zipfile.ZipFile(package("*.zip")).extractall(wine.drive / "My Downloads")
    return wine.drive / f"My Downloads/callout-{VERSION}-windows-x86_64"


@pytest.fixture
def folder(wine, unpacked, request):
    """A folder on drive C, with the samples."""
    name = "".join(filter(str.isalnum, request.node.name))[-40:]
    return shutil.copytree(unpacked / "samples", wine.drive / "work" / name)


@pytest.fixture
def callout(wine, unpacked, folder):
    return lambda *words, **options: wine.run(
        unpacked / "callout.exe", *words, cwd=folder, **options
    )
