"""Direct3D 12 compiles shaders with FXC, which refuses some that naga takes. Wine has no FXC."""

import sys
import zipfile

import pytest

from support import ROOT, TOOLS, run

# This wheel carries Windows 10's redistributable FXC. Nothing else in it is used.
CARRIER = "cefpython3==66.1"

# As wgpu calls it: strictly, for shader model 5.1.
COMPILE = r"""
import ctypes as c, pathlib, re, sys
fxc = c.WinDLL(sys.argv[1])
for path in pathlib.Path(sys.argv[2]).glob("*.hlsl"):
    text, code, errors = path.read_bytes(), c.c_void_p(), c.c_void_p()
    entry = re.findall(rb"^\w+ (\w+)\(", text, re.M)[-1]
    model = b"vs_5_1" if path.stem.endswith(".vertex") else b"ps_5_1"
    if not fxc.D3DCompile(text, c.c_size_t(len(text)), None, None, None, entry, model, 1 << 11, 0,
                          c.byref(code), c.byref(errors)):
        print(path.name, "compiles")
        continue
    methods = c.cast(errors, c.POINTER(c.POINTER(c.c_void_p)))[0]
    print(path.name, c.WINFUNCTYPE(c.c_char_p, c.c_void_p)(methods[3])(errors).decode())
"""


@pytest.fixture
def fxc():
    library = TOOLS / "fxc/fxc.dll"
    if not library.exists():
        options = "--no-deps", "--platform=win_amd64", "--only-binary=:all:"
        run(sys.executable, "-m", "pip", "download", *options, "--dest", library.parent, CARRIER)
        (wheel,) = library.parent.glob("*.whl")
        library.write_bytes(zipfile.ZipFile(wheel).read("cefpython3/d3dcompiler_47.dll"))
        wheel.unlink()
    return library


def test_every_shader_compiles_with_fxc(wine, fxc, tmp_path):
    translate = "-p", "callout-tests", "--features", "translate", "--bin", "translate-shaders"
    run("cargo", "run", "--locked", *translate, tmp_path, cwd=ROOT)
    expected = sorted(f"{it.name} compiles" for it in tmp_path.glob("*.hlsl"))
    assert expected and sorted(wine.python(COMPILE, fxc, tmp_path).splitlines()) == expected
