// What a page that holds <callout-viewer> can do, and what it can count on.

import { readFileSync } from "node:fs";

import { expect, HOUSING, isGrey, ON_BOSS, scratch, test, Viewer } from "./support.js";

test("a host sets the view, the camera and the selection, and hears of each", async ({ host }) => {
  const viewer = await host(`<callout-viewer></callout-viewer>`);
  await viewer.set({ src: "samples/housing-pmi.stp", view: "2 Front", selection: 497 });
  expect([await viewer.get("view"), await viewer.get("selection")]).toEqual([2, 497]);
  expect((await viewer.events("progress")).map((it) => it.phase)).toEqual(
    expect.arrayContaining(["fetching", "reading", "drawing"]),
  );

  const camera = {
    origin: [1, 2, 3],
    direction: [0, 0, -1],
    up: [1, 0, 0],
    centre: [5, 6],
    size: [1, 90],
  };
  await viewer.set({ selection: null, view: 1, camera });
  const heard = (await viewer.events("viewchange")).at(-1);
  expect(heard).toMatchObject({
    view: 1,
    name: "1 Overview",
    camera: { origin: [1, 2, 3], centre: [5, 6] },
  });
  expect(heard.camera.size[1]).toBeCloseTo(90);
  expect(isGrey(await viewer.colourAt(ON_BOSS))).toBe(true);
  expect((await viewer.events("select")).map((it) => it.id)).toEqual([497, null]);

  await viewer.set({ view: "No such view" });
  await viewer.set({ camera: { direction: "up" } });
  await viewer.set({ selection: 99_999 });
  expect((await viewer.events("error")).map((it) => it.code)).toEqual(Array(3).fill("argument"));
  expect(await viewer.get("camera")).toEqual(heard.camera);
});

test("it follows its size and the screen's density", async ({ host, page }) => {
  const viewer = await host(
    `<callout-viewer canvas-only src="samples/housing-pmi.stp"></callout-viewer>`,
  );
  const pixels = () => viewer.element.locator("canvas").evaluate((it) => [it.width, it.height]);
  await viewer.do((it) => (it.style.cssText = "width: 400px; height: 300px"));
  await expect.poll(pixels).toEqual([400, 300]);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Emulation.setDeviceMetricsOverride", {
    width: 1000,
    height: 700,
    deviceScaleFactor: 2,
    mobile: false,
  });
  await expect.poll(pixels).toEqual([800, 600]);
  expect(await viewer.element.locator("canvas").boundingBox()).toMatchObject({
    width: 400,
    height: 300,
  });
});

test("it is light or dark, and takes the host's styles", async ({ host, page }) => {
  const viewer = await host();
  const panel = viewer.element.getByRole("complementary");
  await expect(panel).toHaveCSS("background-color", "rgb(251, 251, 252)");
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(panel).toHaveCSS("background-color", "rgb(39, 42, 49)");
  await viewer.do((it) => it.setAttribute("theme", "dark"));
  expect(await viewer.colourAt([0, 90, 70])).toEqual([22, 24, 28]);
  await page.addStyleTag({
    content: "body { --callout-surface: rgb(1 2 3) } ::part(status) { color: rgb(4 5 6) }",
  });
  await expect(panel).toHaveCSS("background-color", "rgb(1, 2, 3)");
  await expect(viewer.element.locator(".status")).toHaveCSS("color", "rgb(4, 5, 6)");
});

test("it survives a lost context, and goes on without one", async ({ host, page }) => {
  const viewer = await host();
  const [worker] = page.workers();
  await worker.evaluate(() => {
    const { getContext } = OffscreenCanvas.prototype;
    globalThis.contexts = new Set();
    OffscreenCanvas.prototype.getContext = function (...all) {
      const context = globalThis.refuses ? null : getContext.apply(this, all);
      if (context) globalThis.contexts.add(context);
      return context;
    };
  });
  const lose = (refuses) =>
    worker.evaluate((it) => {
      [...globalThis.contexts].at(-1).getExtension("WEBGL_lose_context").loseContext();
      globalThis.refuses = it;
    }, refuses);
  await viewer.set({ view: 2 });
  for (const [refuses, direction, drawnBy] of [
    [false, [0, 0, -1], "webgl"],
    [true, [0, 1, -2], "cpu"],
  ]) {
    await lose(refuses);
    await viewer.set({ view: 1, camera: { direction } });
    expect([await viewer.get("drawnBy"), isGrey(await viewer.colourAt(ON_BOSS))]).toEqual([
      drawnBy,
      true,
    ]);
  }
  expect(await worker.evaluate(() => globalThis.contexts.size)).toBe(2);
  expect(await viewer.events("error")).toEqual([]);
});

test("viewers share a page, and one that is removed ends its worker", async ({
  host,
  page,
  site,
}) => {
  const tag = (name) =>
    `<callout-viewer style="height: 340px" src="samples/${name}"></callout-viewer>`;
  const first = await host(tag("housing-pmi.stp") + tag("bracket.stp"));
  const second = new Viewer(page, page.locator("callout-viewer").nth(1));
  await first.set({ view: 3, selection: 497 });
  expect([await second.get("view"), await second.get("selection"), page.workers().length]).toEqual([
    1,
    null,
    2,
  ]);
  expect(site.asked.filter((it) => it.endsWith(".wasm"))).toEqual(["/dist/callout.wasm"]);

  const [view, camera] = [await first.get("view"), await first.get("camera")];
  await first.element.evaluate((it) => (globalThis.kept = it).remove());
  await expect.poll(() => page.workers().length).toBe(1);
  await page.evaluate(() => document.body.prepend(globalThis.kept));
  expect([await first.get("view"), await first.get("selection")]).toEqual([view, 497]);
  expect((await first.get("camera")).direction).toEqual(
    camera.direction.map((it) => expect.closeTo(it)),
  );

  // Nothing of the package holds on to an element that the host has let go.
  await page.evaluate(() => {
    globalThis.kept.remove();
    globalThis.kept = new WeakRef(globalThis.kept);
  });
  await expect
    .poll(async () => (await page.requestGC(), page.evaluate(() => !globalThis.kept.deref())))
    .toBe(true);
});

test("a long reading leaves the page free, and can be cancelled", async ({ host, page }) => {
  const points = "#N=CARTESIAN_POINT('',(1.,2.,3.));\n";
  const padding = Array.from({ length: 1_500_000 }, (_, n) =>
    points.replace("N", `${10_000 + n}`),
  ).join("");
  scratch(
    "large.stp",
    readFileSync(HOUSING, "utf8").replace(/ENDSEC;\s*END-ISO/, (end) => padding + end),
  );
  const viewer = await host(`<callout-viewer src="samples/bracket.stp"></callout-viewer>`);
  const outcome = await viewer.do((it) => {
    // The page hears of the reading, and acts, while that is going on.
    it.addEventListener("progress", ({ detail: { fraction } }) => {
      if (fraction > 0 && fraction < 0.5) it.shadowRoot.querySelector("progress + button").click();
    });
    return it.open("large.stp").catch((error) => error.code);
  });
  expect(outcome).toBe("cancelled");
  await expect(viewer.stage).toHaveAttribute("aria-label", /^bracket/);
  await expect.poll(() => page.workers().length).toBe(1);
  expect(await viewer.events("error")).toEqual([]);
});

test("the library works in a page and in a worker", async ({ host, page }) => {
  await host(`<callout-viewer></callout-viewer>`);
  const work = `async (address) => {
    const file = await (await import(address + "/dist/callout.js")).open(address + "/samples/housing-pmi.stp");
    const { width, data } = await file.render({ size: [80, 60] });
    const { type } = await file.export("pdf");
    file.close();
    return [width, data.length, (await file.info().catch((error) => error)).code, type];
  }`;
  scratch("worker.js", `postMessage(await (${work})(origin))`);
  const expected = [80, 80 * 60 * 4, "cancelled", "application/pdf"];
  expect(await page.evaluate(`(${work})(origin)`)).toEqual(expected);
  await expect.poll(() => page.workers().length).toBe(0);
  const inWorker = () =>
    new Promise(
      (resolve) =>
        (new Worker("worker.js", { type: "module" }).onmessage = ({ data }) => resolve(data)),
    );
  expect(await page.evaluate(inWorker)).toEqual(expected);
});
