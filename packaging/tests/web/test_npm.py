from PIL import Image

from support import package, run

SCRIPT = """
import { writeFileSync } from "node:fs";
import { open } from "callout-web";
const file = await open("node_modules/callout-web/samples/gearbox-cover.stp");
writeFileSync("cover.png", (await file.export("png", { size: [800, 600] })).data);
"""


def test_the_package_installs_with_no_network_and_draws(tmp_path):
    (tmp_path / "package.json").write_text("{}")
    (tmp_path / "draw.mjs").write_text(SCRIPT)
    run("npm", "install", "--offline", "--no-audit", package("*.tgz"), cwd=tmp_path)
    run("node", "draw.mjs", cwd=tmp_path)
    picture = Image.open(tmp_path / "cover.png").convert("RGB")
    assert picture.size == (800, 600) and len(picture.getcolors(1 << 20)) > 100
    assert "\nlyon " in (tmp_path / "node_modules/callout-web/LICENSES.txt").read_text()
