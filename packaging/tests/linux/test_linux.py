import re
import shutil
import sys
import zipfile
from functools import partial

import pytest

from guides import GUIDES, follow
from support import (
    CLEAN,
    DIST,
    ROOT,
    TOOLS,
    VERSION,
    draws_the_samples,
    holds_licences,
    holds_the_manual,
    package,
    run,
)

GLIBC = TOOLS / "glibc/x86_64-conda-linux-gnu/sysroot/lib64"


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("archive")
    run("tar", "-xzf", package("*.tar.gz"), cwd=folder)
    return folder / f"callout-{VERSION}-linux-x86_64"


def test_the_archive_draws_on_glibc_2_28(unpacked, tmp_path):
    loader = GLIBC / "ld-2.28.so", "--library-path", GLIBC
    libraries = re.findall(r"=> (\S+)", run(*loader, "--list", unpacked / "callout"))
    assert libraries and all(it.startswith(str(GLIBC)) for it in libraries)
    callout = partial(run, *loader, unpacked / "callout", cwd=tmp_path, env=CLEAN)
    draws_the_samples(callout, unpacked / "samples")


def test_the_program_is_stripped_and_has_its_papers(unpacked):
    assert ".symtab" not in run("readelf", "--sections", unpacked / "callout")
    assert b"/.cargo/" not in (unpacked / "callout").read_bytes()
    holds_licences((unpacked / "LICENSES.txt").read_text(), "\nwayland-client ")
    holds_the_manual(unpacked / "manual")


def test_the_deb_installs_with_its_desktop_files_and_goes_whole(tmp_path):
    root, usr = tmp_path / "root", tmp_path / "root/usr"
    (root / "var/lib/dpkg").mkdir(parents=True)
    forced = "--force-not-root", "--force-depends", "--force-bad-path"
    dpkg = partial(run, "dpkg", f"--root={root}", f"--log={tmp_path}/log", *forced)
    dpkg("--install", package("*.deb"))
    assert dpkg("--verify", "callout") == ""
    callout = partial(run, usr / "bin/callout", cwd=tmp_path, env=CLEAN)
    draws_the_samples(callout, usr / "share/callout/samples")

    assert run("desktop-file-validate", usr / "share/applications/callout.desktop") == ""
    assert (usr / "share/icons/hicolor/scalable/apps/callout.svg").is_file()
    holds_licences((usr / "share/doc/callout/copyright").read_text())
    assert "--against" in run("man", "--manpath", usr / "share/man", "callout-inspect")
    completions = usr / "share/bash-completion/completions/callout"
    assert "_callout" in run("bash", "-c", 'source "$0"; complete -p callout', completions)

    # A copy, since the caches are not the package's to remove.
    share = shutil.copytree(usr / "share", tmp_path / "share")
    run("update-mime-database", share / "mime")
    run("update-desktop-database", share / "applications")
    desktop = {**CLEAN, "XDG_DATA_DIRS": f"{share}:/usr/share", "PATH": f"{usr}/bin:/usr/bin"}
    for name, kind in [("bracket.stp", "model/step"), ("scanned/site.sfc", "application/x-sxf")]:
        assert f"content-type: {kind}\n" in run("gio", "info", ROOT / "samples" / name, env=desktop)
        assert "callout.desktop" in run("gio", "mime", kind, env=desktop)

    dpkg("--purge", "callout")
    assert not usr.exists()


def test_the_wheel_installs_and_draws(tmp_path):
    wheel = package("*-cp311-abi3-manylinux_2_28_x86_64.whl")
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    run(tmp_path / "venv/bin/pip", "install", "--no-index", wheel)
    callout = partial(run, tmp_path / "venv/bin/callout", cwd=tmp_path, env=CLEAN)
    draws_the_samples(callout, ROOT / "samples")
    licences = zipfile.Path(wheel, f"callout-{VERSION}.dist-info/licenses/LICENSES.txt")
    holds_licences(licences.read_text("utf-8"), "\npyo3 ")
    (extension,) = (tmp_path / "venv").rglob("_native*.so")
    assert max(map(int, re.findall(r"GLIBC_2\.(\d+)", run("readelf", "-V", extension)))) <= 28


@pytest.mark.parametrize("guide", GUIDES, ids=lambda it: it.stem)
def test_a_guide_holds_word_for_word(guide, unpacked, tmp_path):
    shutil.copytree(unpacked / "samples", tmp_path, dirs_exist_ok=True)
    for download in DIST.glob("callout*"):
        (tmp_path / download.name).symlink_to(download)
    here = partial(run, cwd=tmp_path, status=None)
    commands = {name: partial(here, name) for name in ("mkdir", "cp", "npm", "node")}
    commands["callout"] = partial(here, unpacked / "callout", env=CLEAN)
    if "$ python" in guide.read_text():
        run(sys.executable, "-m", "venv", tmp_path / "venv")
        commands["python"] = partial(here, tmp_path / "venv/bin/python")
    follow(guide, tmp_path, commands)
