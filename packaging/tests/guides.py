"""Follows the guides: each command in a `console` block must say what the guide shows after it."""

import re
import shlex
from itertools import pairwise

from support import ROOT

GUIDES = sorted((ROOT / "docs/guides").glob("*.md"))


def steps(guide):
    for block in re.findall(r"```console\n(.*?)```", guide.read_text(), re.DOTALL):
        for step in re.split(r"^ *\$ ", block, flags=re.MULTILINE)[1:]:
            command, *shown = step.strip().splitlines()
            yield command, [line.strip() for line in shown]


def follow(guide, folder, commands):
    """`commands` has a function for each program, which runs it in the folder."""
    for code, name in re.findall(
        r"```\w+\n((?:# |// |<!-- )(\S+\.\w+).*?)```", guide.read_text(), re.DOTALL
    ):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(code)
    for command, shown in steps(guide):
        name, *words = shlex.split(command)
        said = commands[name](*words).replace("\\", "/")
        place = 0
        for piece in (piece.strip() for line in shown for piece in line.split("…")):
            place = said.find(piece, place)
            assert place >= 0, f"{command}\nno {piece!r} in:\n{said}"
        for option, output in pairwise(words):
            if option in ("-o", "--report", "--junit"):
                assert (folder / output).exists(), command
