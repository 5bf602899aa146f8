import hashlib
import os

from support import DIST, ROOT, TOOLS, VERSION, run


def test_every_package_has_its_sum_and_this_version():
    sums = dict(line.split()[::-1] for line in (DIST / "SHA256SUMS").read_text().splitlines())
    packages = [path for path in DIST.iterdir() if path.name != "SHA256SUMS"]
    assert sums == {it.name: hashlib.sha256(it.read_bytes()).hexdigest() for it in packages}
    assert all(VERSION in name for name in sums)


def test_the_workflow_passes_actionlint():
    tools = TOOLS / "actionlint/bin"
    path = {"PATH": f"{tools}:{os.environ['PATH']}"}
    run(tools / "actionlint", ROOT / ".github/workflows/release.yml", env=path)
