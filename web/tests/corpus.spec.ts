// Over other systems' files, the package gives what the program gives.

import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";

import { callout, expect, library, ROOT, test } from "./support.js";

const CORPUS = resolve(ROOT, process.env.CALLOUT_CORPUS ?? "../shared/corpus");
const FOLDERS = [
  "annotated",
  "boards",
  "drawings",
  "more",
  "notes",
  "plain",
  "pmi",
  "solids",
  "split",
  "sxf",
];
/** `CALLOUT_ALL_VIEWS=1` compares every view, and not only the first that a user sees. */
const HAS_ALL_VIEWS = Boolean(process.env.CALLOUT_ALL_VIEWS);

const { open } = await library();
const below = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((path) => join(folder, path))
    .filter((path) => statSync(path).isFile());

test.describe.configure({ mode: "parallel" });

for (const folder of FOLDERS) {
  test(`${folder}: the same report and the same pictures`, async () => {
    test.skip(!existsSync(CORPUS) && !process.env.CALLOUT_REQUIRE_CORPUS, "there is no corpus");
    test.setTimeout(1_200_000);
    const paths = below(join(CORPUS, folder));
    expect(paths.length).toBeGreaterThan(0);
    for (const path of paths) {
      const beside = paths.filter((it) => it.startsWith(`${dirname(path)}/`));
      const components = Object.fromEntries(beside.map((it) => [relative(dirname(path), it), it]));
      const file = await open(path, { components });
      const native = JSON.parse(callout("info", "--json", "--no-system-fonts", path).toString());
      // Sines and cosines differ in their last bit from one system's library to another's.
      for (const view of native.views) {
        view.bounds_mm = view.bounds_mm.map((it) => expect.closeTo(it, 11));
      }
      expect.soft(await file.info(), basename(path)).toEqual(native);
      for (const view of HAS_ALL_VIEWS ? native.views.map((it) => it.index) : [undefined]) {
        const flags = [
          "--backend",
          "cpu",
          "--no-system-fonts",
          ...(view ? ["--view", `${view}`] : []),
        ];
        const changes = await (
          await file.render({ view })
        ).changesFrom(callout("render", path, "-o", "-", ...flags));
        expect.soft(changes, `${basename(path)} ${view ?? ""}`).toEqual([]);
      }
      file.close();
    }
  });
}
