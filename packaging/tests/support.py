"""Finds the packages, runs programs, and judges what they draw."""

import os
import re
import subprocess
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DIST = ROOT / "target/dist"
TOOLS = ROOT / "target/tools"
PYTHON = TOOLS / "windows-python/python.exe"
VERSION = tomllib.loads((ROOT / "Cargo.toml").read_text())["workspace"]["package"]["version"]

# Under Wine, Python starts only if its streams are pipes.
PIPES = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
# Nothing of the checkout, and no toolchain.
CLEAN = {"PATH": "/usr/bin:/bin", "LANG": "C.UTF-8", "HOME": os.devnull}


def package(pattern):
    (found,) = DIST.glob(pattern)
    return found


def run(*words, status=0, **options):
    """Both streams, as one text."""
    done = subprocess.run(
        words,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        timeout=1800,
        check=False,
        **options,
    )
    said = done.stdout.decode(errors="replace").replace("\r\n", "\n")
    assert status is None or done.returncode == status, f"{words}: {done.returncode}\n{said}"
    return said


def draws_the_samples(callout, samples):
    """`callout` runs the installed program in a folder of its own, and gives what it said."""
    assert callout("--version") == f"callout {VERSION}\n"
    said = callout("test", samples, "--baseline", ROOT / "tests/baselines", "--strict")
    views = len(list((ROOT / "tests/baselines").rglob("*.png")))
    assert f"{views} cases: {views} passed" in said, said
    callout("render", samples / "gearbox-cover.stp", "-o", "page.html")


def holds_licences(text, *crates):
    # Crates, a font of the engine's, two of the window's, and the web viewer.
    wanted = ["\nwgpu ", "\nlyon ", "Bitstream Vera", "UBUNTU FONT LICENCE", "OPEN FONT LICENSE"]
    for words in [*wanted, "== The web viewer", "== The C runtime", *crates]:
        assert words in text, words


def holds_the_manual(folder):
    pages = list(folder.rglob("*.html"))
    assert len(pages) == 1 + len(list((ROOT / "docs").rglob("*.md")))
    for page in pages:
        for link in re.findall(r'<(?:a href|img src)="([^":]*)"', page.read_text()):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            assert target.is_file(), f"{page.name}: {link}"
            assert not anchor or f'id="{anchor}"' in target.read_text(), f"{page.name}: {link}"
