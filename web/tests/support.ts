// A static server, the callout program, and ways to ask a viewer what it shows.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";

import { test as base, expect, type Locator, type Page } from "@playwright/test";

export { expect };

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DIST = join(ROOT, "web/dist");
export const sample = (name: string) => join(ROOT, "samples", name);
export const HOUSING = sample("housing-pmi.stp");
export const GOTHIC = "/usr/share/fonts/opentype/ipafont-gothic/ipag.ttf";

export const library = () => import(join(DIST, "callout.js"));

export function callout(...words: string[]) {
  const program = process.env.CALLOUT_PROGRAM ?? join(ROOT, "target/debug/callout");
  return execFileSync(program, words, { maxBuffer: 1 << 30, stdio: "pipe" });
}

/** The path of a new file in the test's own folder. */
export function scratch(name: string, contents?: string | Uint8Array) {
  const path = test.info().outputPath(name);
  mkdirSync(dirname(path), { recursive: true });
  if (contents !== undefined) writeFileSync(path, contents);
  return path;
}

/** The housing, with other words in the first line of its note. */
export function housingSaying(words: string) {
  const text = readFileSync(HOUSING, "utf8");
  expect(text).toContain("Housing CO-3001, EN AW-6082 T6");
  return text.replaceAll("Housing CO-3001, EN AW-6082 T6", () => words);
}

export const JAPANESE = String.raw`\X2\56F39762\X0\ `;

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** Serves folders under prefixes, with no header but the type. It notes what it is asked for. */
export async function serve(folders: Record<string, string>) {
  const asked: string[] = [];
  const server = createServer((request, response) => {
    const path = decodeURIComponent(new URL(request.url!, "http://localhost").pathname);
    asked.push(path);
    const [prefix, folder] = Object.entries(folders).find(([it]) => path.startsWith(it)) ?? [];
    const file = folder && join(folder, path.slice(prefix!.length));
    if (!file || !existsSync(file) || !statSync(file).isFile())
      return response.writeHead(404).end();
    response.writeHead(200, { "Content-Type": TYPES[extname(file)] ?? "application/octet-stream" });
    response.end(readFileSync(file));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => server.close().closeAllConnections();
  return { address: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, asked, close };
}

export class Viewer {
  constructor(
    readonly page: Page,
    readonly element: Locator,
  ) {}

  get stage() {
    return this.element.getByRole("application");
  }

  button(name: string | RegExp) {
    return this.element.getByRole("button", { name, exact: true });
  }

  /** Runs a function on the element, and waits for what that starts. */
  async do(work, argument?) {
    const result = await this.element.evaluate(work, argument);
    await this.settled();
    return result;
  }

  async settled() {
    await this.element.evaluate(async (it) => {
      // A change of layout is heard of after the next frame.
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      await it.settled();
    });
  }

  async get(property: string) {
    await this.settled();
    return this.element.evaluate((it, name) => it[name], property);
  }

  async set(properties: object) {
    await this.do((it, all) => void Object.assign(it, all), properties);
  }

  /** The details of the events of one type so far. */
  events(type: string) {
    return this.element.evaluate(
      (it, own) => (it.heard ?? []).filter(([kind]) => kind === own).map(([, detail]) => detail),
      type,
    );
  }

  /** Where a point of the model is in the page, by the camera's own numbers. */
  async placeOf(point: number[]): Promise<[number, number]> {
    const { origin, direction: d, up: u, centre, size, eyeDistance } = await this.get("camera");
    expect(eyeDistance).toBeNull();
    const right = [d[1] * u[2] - d[2] * u[1], d[2] * u[0] - d[0] * u[2], d[0] * u[1] - d[1] * u[0]];
    const along = (axis) => point.reduce((sum, it, n) => sum + (it - origin[n]) * axis[n], 0);
    const { x, y, width, height } = (await this.stage.boundingBox())!;
    return [
      x + width * (0.5 + (along(right) - centre[0]) / size[0]),
      y + height * (0.5 - (along(u) - centre[1]) / size[1]),
    ];
  }

  /** Red, green and blue of the screen at a point of the model. */
  async colourAt(point: number[]): Promise<number[]> {
    const [x, y] = await this.placeOf(point);
    const png = await this.page.screenshot({ clip: { x, y, width: 1, height: 1 } });
    return this.page.evaluate(
      async (bytes) => {
        const context = new OffscreenCanvas(1, 1).getContext("2d")!;
        context.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)])), 0, 0);
        return [...context.getImageData(0, 0, 1, 1).data].slice(0, 3);
      },
      [...png],
    );
  }

  /** Chooses from the Save menu, and gives the path of what is downloaded. */
  async save(name: string) {
    await this.button("Save").click();
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.button(name).click(),
    ]);
    const path = scratch(`saved/${download.suggestedFilename()}`);
    await download.saveAs(path);
    return path;
  }
}

export const isGrey = ([r, g, b]: number[]) =>
  Math.max(r, g, b) - Math.min(r, g, b) < 20 && r > 90 && r < 240;
/** On the top of the housing's boss, whose bore is ⌀32 and outside ⌀50. */
export const ON_BOSS = [14, -14.5, 44];

const LISTEN = `for (const type of ["load", "error", "progress", "select", "viewchange"]) {
  document.addEventListener(type, ({ target, detail }) => (target.heard ??= []).push([type, detail]), true);
}`;

export const test = base.extend<{
  site: Awaited<ReturnType<typeof serve>>;
  /** Opens a page with this body, and gives its first viewer. */
  host: (body?: string) => Promise<Viewer>;
}>({
  page: async ({ page }, use) => {
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on(
      "dialog",
      (dialog) => void (errors.push(`a dialog: ${dialog.message()}`), dialog.dismiss()),
    );
    await page.addInitScript(LISTEN);
    await use(page);
    expect(errors).toEqual([]);
  },
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern.
  site: async ({}, use, { outputDir }) => {
    const site = await serve({
      "/dist/": DIST,
      "/samples/": join(ROOT, "samples"),
      "/": outputDir,
    });
    await use(site);
    site.close();
  },
  host: ({ page, site }, use) =>
    use(async (body = `<callout-viewer src="samples/housing-pmi.stp"></callout-viewer>`) => {
      const head = `<!doctype html><meta charset=utf-8><meta name=viewport content="width=device-width">
        <style>body { margin: 0 } callout-viewer { height: 100vh }</style>`;
      scratch(
        "host.html",
        `${head}<script type=module src=dist/callout-viewer.js></script>${body}`,
      );
      await page.goto(`${site.address}/host.html`);
      const viewer = new Viewer(page, page.locator("callout-viewer").first());
      await viewer.settled();
      return viewer;
    }),
});
