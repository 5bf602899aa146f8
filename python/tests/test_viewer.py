import base64
import html
import io
import json
import re
import shutil
import zipfile
from pathlib import Path

import pytest

import callout


def bundle_of(page):
    archive = zipfile.ZipFile(
        io.BytesIO(base64.b64decode(re.search('id="bundle">([^<]*)', page)[1]))
    )
    manifest = json.loads(archive.read("manifest.json"))
    return manifest, archive.read(str(manifest["original"]))


def test_a_notebook_gets_the_page_in_a_sandbox(checkout):
    data = (checkout / "samples/housing-pmi.stp").read_bytes()
    document = callout.open(data)
    frame = document.show("2 Front", height=400, balloons=True)._repr_html_()
    assert 'sandbox="allow-scripts allow-downloads"' in frame and "height: 400px" in frame
    page = html.unescape(re.search('srcdoc="([^"]*)"', frame)[1])
    assert page == document.to_html(2, balloons=True)
    manifest, original = bundle_of(page)
    opening = manifest["opening"]["opening"]
    assert (opening["view"], opening["choices"]["balloons"], original) == ("2", True, data)


def test_a_page_holds_what_a_resolver_gave(checkout, tmp_path):
    document = callout.open(
        checkout / "samples/split/stand.stp",
        resolver=lambda path: (checkout / "samples/split" / path).read_bytes(),
    )
    document.save(tmp_path / "stand.html")
    _, original = bundle_of((tmp_path / "stand.html").read_text())
    assert zipfile.ZipFile(io.BytesIO(original)).namelist() == ["base.stp", "post.stp", "stand.stp"]


def test_a_file_that_has_changed_is_refused(checkout, tmp_path):
    path = Path(shutil.copy(checkout / "samples/bracket.stp", tmp_path))
    document = callout.open(path)
    path.write_bytes(path.read_bytes() + b"\n")
    with pytest.raises(callout.ArgumentError, match="has changed since it was read"):
        document.show()
