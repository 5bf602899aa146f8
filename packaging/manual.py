"""Writes the README and docs/ to a folder as HTML, for those who have a package and no checkout."""

import html
import os
import re
import shutil
import sys
from itertools import pairwise
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
README = ROOT / "README.md"
MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")

PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark; font: 16px/1.55 system-ui, sans-serif }}
body {{ max-width: 56rem; margin: 2rem auto; padding: 0 1rem }}
img {{ max-width: 100% }}
pre {{ background: #8882; padding: .8rem; overflow-x: auto }}
code {{ font-size: .9em }}
table {{ border-collapse: collapse; display: block; overflow-x: auto; margin: 1rem 0 }}
td, th {{ border: 1px solid #8886; padding: .3rem .6rem; text-align: left; vertical-align: top }}
</style>
{home}{body}</html>
"""


def place_of(source: Path) -> Path | None:
    """Where a file of the checkout goes within the manual, if it does."""
    if source == README:
        return Path("index.html")
    if not source.is_relative_to(DOCS):
        return None
    place = source.relative_to(DOCS)
    return place.with_suffix(".html") if place.suffix == ".md" else place


def relink(token: Token, attribute: str, source: Path, place: Path) -> None:
    path, mark, anchor = str(token.attrs[attribute]).partition("#")
    if not path or "://" in path:
        return
    if target := place_of((source.parent / path).resolve()):
        token.attrs[attribute] = os.path.relpath(target, place.parent) + mark + anchor
    elif token.type == "image":
        raise SystemExit(f"{source}: the picture {path} is outside docs/")
    else:
        # It leads into the source, which no package holds.
        del token.attrs[attribute]


def page(source: Path, place: Path) -> str:
    tokens = MARKDOWN.parse(source.read_text(encoding="utf-8"))
    headings = []
    for token, following in pairwise(tokens):
        if token.type == "heading_open":
            headings.append(following.content)
            # The anchor that GitHub gives it, which the pages' links use.
            token.attrs["id"] = re.sub(r"[^\w -]", "", following.content.lower()).replace(" ", "-")
        for child in token.children or []:
            if attribute := {"link_open": "href", "image": "src"}.get(child.type):
                relink(child, attribute, source, place)
    index = os.path.relpath("index.html", place.parent)
    home = "" if source == README else f'<nav><a href="{index}">callout</a></nav>\n'
    body = MARKDOWN.renderer.render(tokens, MARKDOWN.options, {})
    return PAGE.format(title=html.escape(headings[0]), home=home, body=body)


def main(folder: Path) -> None:
    for source in [README, *DOCS.rglob("*.md"), *DOCS.rglob("*.png")]:
        place = place_of(source)
        assert place is not None
        (folder / place).parent.mkdir(parents=True, exist_ok=True)
        if source.suffix == ".md":
            (folder / place).write_text(page(source, place), encoding="utf-8")
        else:
            shutil.copyfile(source, folder / place)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
