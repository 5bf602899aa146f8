// Bad files, missing fonts and components, and crashes.

import { readFileSync } from "node:fs";

import {
  expect,
  GOTHIC,
  housingSaying,
  isGrey,
  JAPANESE,
  ON_BOSS,
  scratch,
  test,
} from "./support.js";

test("a bad file shows its message, and the next one opens", async ({ host }) => {
  const viewer = await host();
  scratch("scan.stp", "%PDF-1.7\n");
  for (const [src, code, words] of [
    ["scan.stp", "not-step", /scan\.stp.*PDF/],
    ["gone.stp", "file", /gone\.stp.*404/],
  ]) {
    await viewer.set({ src });
    await expect(viewer.element.getByRole("alert")).toContainText(words);
    expect([(await viewer.events("error")).at(-1).code, await viewer.get("view")]).toEqual([
      code,
      null,
    ]);
  }
  await viewer.set({ src: "samples/housing-pmi.stp" });
  await expect(viewer.element.getByRole("alert")).toBeHidden();
  expect(isGrey(await viewer.colourAt(ON_BOSS))).toBe(true);
});

test("after a crash a new worker shows the file as it was", async ({ host, page }) => {
  const viewer = await host();
  await viewer.set({ camera: { direction: [0, 0, -1] }, selection: 497 });
  const [[worker], before] = [page.workers(), await viewer.get("camera")];
  // The engine's next answer is cut short by a trap, as it is by a panic.
  await worker.evaluate(() => {
    TextDecoder.prototype.decode = () => {
      throw new WebAssembly.RuntimeError("memory access out of bounds");
    };
  });
  await viewer.set({ view: 2 });
  await expect(viewer.element.getByRole("alert")).toContainText("callout stopped: memory access");
  await expect.poll(() => page.workers().map((it) => it === worker)).toEqual([false]);
  expect([await viewer.get("view"), await viewer.get("selection")]).toEqual([1, 497]);
  expect((await viewer.get("camera")).size).toEqual(before.size.map((it) => expect.closeTo(it)));
  await viewer.set({ view: 2 });
  expect(await viewer.get("view")).toBe(2);
});

test("a file's text is never markup, in the panels or in a saved page", async ({ host, page }) => {
  const markup = `</script><img src=x onerror=alert(1)>{{callout-bundle}}<!--`;
  const name = `"><img src=x onerror=alert(2)>{{callout-bundle}}$&.stp`;
  const viewer = await host(`<callout-viewer></callout-viewer>`);
  await viewer.do(
    (it, [text, own]) => it.open(new File([text], own)),
    [housingSaying(markup), name],
  );
  const look = async () => {
    await viewer.element.getByRole("searchbox").fill("onerror");
    await viewer.button(/onerror/).click();
    await expect(
      viewer.element.getByRole("region", { name: "Selection" }).getByRole("heading", { level: 2 }),
    ).toContainText(markup);
    await expect(page.locator("img")).toHaveCount(0);
  };
  await look();
  const saved = await viewer.save("One HTML file to send");
  expect(readFileSync(saved, "utf8")).not.toContain("onerror=alert");
  await page.goto(`file://${scratch("page.html", readFileSync(saved))}`);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(name);
  await look();
});

test("where glyphs are missing it says so, and takes a font", async ({ host, page }) => {
  scratch("japanese.stp", housingSaying(JAPANESE));
  const viewer = await host(`<callout-viewer src="japanese.stp"></callout-viewer>`);
  const lacks = () =>
    viewer.do(async (it) =>
      (await it.info()).diagnostics.some(({ code }) => code === "missing-glyph"),
    );
  expect(await lacks()).toBe(true);
  await viewer.set({ view: 2 });
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    viewer.button("Give a font…").click(),
  ]);
  await chooser.setFiles(GOTHIC);
  await expect(viewer.button("Give a font…")).toBeHidden();
  expect([await lacks(), await viewer.get("view")]).toEqual([false, 2]);

  scratch("gothic.ttf", readFileSync(GOTHIC));
  await host(`<callout-viewer src="japanese.stp"></callout-viewer>
    <script>document.querySelector("callout-viewer").fonts = ["gothic.ttf"]</script>`);
  expect(await lacks()).toBe(false);
});

test("components are fetched only where the host says", async ({ host, site }) => {
  const viewer = await host(`<callout-viewer src="samples/split/stand.stp"></callout-viewer>`);
  const missing = () =>
    viewer.do(
      async (it) =>
        (await it.info()).diagnostics.filter(({ code }) => code === "missing-file").length,
    );
  expect(await missing()).toBeGreaterThan(0);
  expect(site.asked.filter((it) => it.startsWith("/samples"))).toHaveLength(1);
  await viewer
    .button("Problems")
    .or(viewer.button(/^Problems/))
    .click();
  await expect(viewer.element.getByRole("list")).toContainText("is not found with the assembly");
  await viewer.do((it) => {
    it.setAttribute("components", "");
    it.setAttribute("src", it.src);
  });
  expect(await missing()).toBe(0);
});
