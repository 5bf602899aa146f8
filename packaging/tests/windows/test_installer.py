import json
import shutil

import pytest

from screen import until
from support import VERSION, draws_the_samples, package

ENTRY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\callout"
REG_SZ, REG_EXPAND_SZ = 1, 2

DUMP = r"""
import json, winreg as r
def keys(path):
    key = r.OpenKey(r.HKEY_CURRENT_USER, path)
    below, values, _ = r.QueryInfoKey(key)
    yield path, {n: [repr(v) if isinstance(v, bytes) else v, kind]
                 for n, v, kind in (r.EnumValue(key, i) for i in range(values))}
    for i in range(below):
        yield from keys(path + "\\" + r.EnumKey(key, i))
print(json.dumps(dict([*keys("Software"), *keys("Environment")])))
"""
SET = """
import sys, winreg as r
path, name, kind, value = sys.argv[1:]
r.SetValueEx(r.CreateKey(r.HKEY_CURRENT_USER, path), name, 0, int(kind), value)
"""


class Setup:
    def __init__(self, wine):
        self.wine = wine
        self.place = wine.home / "AppData/Local/Programs/callout"

    def registry(self):
        """The values of the user's keys, but for Wine's own and the shell's."""
        keys = json.loads(self.wine.python(DUMP))
        ours = ("Software\\Classes\\", "Environment", ENTRY)
        parent = "Software\\Classes\\Applications"
        return {key: it for key, it in keys.items() if key.startswith(ours) and key != parent}

    def set(self, key, name, value, kind=REG_SZ):
        self.wine.python(SET, key, name, str(kind), value)

    def shortcuts(self):
        return sorted(it.name for it in self.wine.home.rglob("callout*.lnk"))

    def install(self, *words, status=0):
        self.wine.run(package("*-setup.exe"), "/S", *words, status=status)

    def remove(self):
        self.wine.run(self.place / "uninstall.exe", "/S")
        # It copies itself elsewhere, and that copy goes on after it has ended.
        until("the end of the removal", lambda: ENTRY not in self.registry())


@pytest.fixture
def setup(wine):
    setup = Setup(wine)
    yield setup
    if (setup.place / "uninstall.exe").exists():
        setup.remove()
    shutil.rmtree(setup.place, ignore_errors=True)
    wine.run("reg", "delete", r"HKCU\Environment", "/v", "Path", "/f", status=None)


def test_it_installs_draws_takes_over_nothing_and_goes_whole(setup, wine, unpacked, folder):
    setup.set(r"Software\Classes\.stp", "", "Another.Modeller")
    setup.set(r"Software\Classes\.stp\OpenWithProgids", "Another.Modeller", "")
    setup.set(r"Software\Classes\.p21", "", "Another.Modeller")
    before = setup.registry()
    setup.install()

    names = lambda top: {it.relative_to(top).as_posix() for it in top.rglob("*")}
    assert names(setup.place) == names(unpacked) | {"uninstall.exe"}
    program = setup.place / "callout.exe"
    draws_the_samples(lambda *it: wine.run(program, *it, cwd=folder), setup.place / "samples")
    assert setup.shortcuts() == ["callout manual.lnk", "callout.lnk"]
    now = setup.registry()
    assert now[ENTRY]["DisplayVersion"][0] == VERSION
    assert now["Environment"] == before["Environment"]
    for extension in ("stp", "step", "stpz", "p21", "sfc"):
        key = rf"Software\Classes\.{extension}"
        assert now[key] == before.get(key, {})
        assert "callout.file" in now[key + r"\OpenWithProgids"]
    command = now[r"Software\Classes\callout.file\shell\open\command"][""][0]
    assert command == f'"{wine.path(setup.place)}\\callout-viewer.exe" "%1"'

    setup.remove()
    assert (setup.registry(), setup.shortcuts(), setup.place.exists()) == (before, [], False)


def test_it_asks_for_no_administrator():
    assert b'level="asInvoker"' in package("*-setup.exe").read_bytes()


LONG = ";".join(rf"%SystemDrive%\工具\number {n}" for n in range(300))


@pytest.mark.parametrize("path", [None, "C:\\bin;", LONG], ids=["none", "short", "long"])
def test_the_path_gains_one_entry_and_loses_it(path, setup, wine):
    if path:
        setup.set("Environment", "Path", path, REG_EXPAND_SZ)
    before = setup.registry()
    setup.install("/PATH=yes", "/OPENWITH=no")
    # An upgrade keeps both choices.
    setup.install()
    now = setup.registry()
    entries = filter(None, [path, wine.path(setup.place)])
    assert now["Environment"]["Path"] == [";".join(entries), REG_EXPAND_SZ]
    assert r"Software\Classes\callout.file" not in now
    setup.remove()
    assert setup.registry() == before


def test_what_the_user_has_added_stays(setup, wine):
    setup.place = wine.drive / "ツール/callout"
    setup.install("/PATH=yes", f"/D={wine.path(setup.place)}")
    own = wine.path(setup.place)
    setup.set("Environment", "Path", f"C:\\first;{own};{own}-old")
    (setup.place / "samples/report.xlsx").write_text("results")
    setup.remove()
    assert setup.registry()["Environment"]["Path"] == [f"C:\\first;{own}-old", REG_SZ]
    assert [it.name for it in setup.place.rglob("*")] == ["samples", "report.xlsx"]


def test_it_changes_nothing_while_callout_runs(setup, wine):
    setup.install()
    before = setup.registry()
    with wine.start(setup.place / "callout.exe", setup.place / "samples/bracket.stp"):
        wine.screen.focus("^bracket.stp - ")
        setup.install("/PATH=yes", status=2)
        wine.screen.press("ctrl+q")
    assert setup.registry() == before and (setup.place / "manual/index.html").exists()
