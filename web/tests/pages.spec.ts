// index.html, and the one HTML file to send.

import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync } from "node:fs";

import {
  callout,
  expect,
  GOTHIC,
  HOUSING,
  housingSaying,
  isGrey,
  JAPANESE,
  ON_BOSS,
  sample,
  scratch,
  test,
  Viewer,
} from "./support.js";

const codes = (viewer: Viewer) =>
  viewer.do(async (it) => (await it.info()).diagnostics.map(({ code }) => code));

test("index.html opens samples, files, archives and folders, and sends nothing", async ({
  page,
  site,
}) => {
  const methods = new Set<string>();
  page.on("request", (request) =>
    methods.add(`${request.method()} ${new URL(request.url()).origin}`),
  );
  await page.goto(`${site.address}/dist/index.html`);
  const viewer = new Viewer(page, page.locator("callout-viewer"));
  await expect(page.getByText("Your file never leaves this browser.")).toBeVisible();
  await page.getByRole("button", { name: /^Housing with PMI/ }).click();
  await expect(page).toHaveTitle("housing-pmi.stp - callout");
  expect(isGrey(await viewer.colourAt(ON_BOSS))).toBe(true);

  const [asked, devtools] = [site.asked.length, await page.context().newCDPSession(page)];
  const drop = async (path: string, name: string) => {
    const data = { items: [], files: [path], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"] as const) {
      await devtools.send("Input.dispatchDragEvent", { type, x: 600, y: 300, data });
    }
    await expect(page).toHaveTitle(`${name} - callout`);
    expect(await codes(viewer)).not.toContain("missing-file");
  };
  await drop(sample("bracket.stp"), "bracket.stp");
  execFileSync("python3", ["-m", "zipfile", "-c", scratch("kit.zip"), sample("split")]);
  await drop(scratch("kit.zip"), "kit.zip");
  await drop(sample("split"), "stand.stp");
  await page.getByRole("combobox", { name: "File" }).selectOption("split/post.stp");
  await expect(page).toHaveTitle("post.stp - callout");
  expect(new Set(site.asked.slice(asked))).toEqual(new Set(["/dist/callout-worker.js"]));
  expect([...methods]).toEqual([`GET ${site.address}`]);
});

test.describe("with no network", () => {
  test.use({ offline: true });

  async function opened(page, path: string) {
    const requests: string[] = [];
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(`file://${path}`);
    const viewer = new Viewer(page, page.locator("callout-viewer"));
    await viewer.settled();
    await expect(page.getByText("This page contains the whole STEP file.")).toBeVisible();
    expect(requests.filter((it) => !/^(blob|data):/.test(it))).toEqual([`file://${path}`]);
    return viewer;
  }

  test("the program's page opens from the disk as it was asked to", async ({ page }, {
    project,
  }) => {
    callout(
      "render",
      HOUSING,
      "-o",
      scratch("part.html"),
      "--view",
      "2",
      "--look",
      "front",
      "--section",
      "0,0,30,0,0,1",
    );
    const viewer = await opened(page, scratch("part.html"));
    expect([await viewer.get("view"), await viewer.get("drawnBy")]).toEqual([2, project.name]);
    expect([
      isGrey(await viewer.colourAt([20.5, -14, 24])),
      await viewer.colourAt([20.5, -14, 36]),
    ]).toEqual([true, [255, 255, 255]]);
    expect(readFileSync(await viewer.save("The STEP file itself"))).toEqual(readFileSync(HOUSING));
  });

  test("it holds the fonts, components and scans that it needs", async ({ page }) => {
    const folder = scratch("sent");
    cpSync(sample("split"), folder, { recursive: true });
    cpSync(sample("scanned"), folder, { recursive: true });
    scratch("sent/japanese.stp", housingSaying(JAPANESE));
    for (const name of ["stand.stp", "site.sfc", "japanese.stp"]) {
      callout("render", `${folder}/${name}`, "-o", scratch(`${name}.html`));
    }
    rmSync(folder, { recursive: true });
    for (const name of ["japanese.stp", "site.sfc", "stand.stp"]) {
      const viewer = await opened(page, scratch(`${name}.html`));
      expect((await codes(viewer)).filter((it) => it.startsWith("missing"))).toEqual([]);
    }
    const archive = await new Viewer(page, page.locator("callout-viewer")).save(
      "The STEP file itself",
    );
    callout("info", "--strict", archive);
  });

  test("a page that is cut short or damaged says so", async ({ page }) => {
    const text = callout("render", HOUSING, "-o", "-", "--format", "html").toString();
    await page.goto(`file://${scratch("short.html", text.slice(0, text.length / 2))}`);
    await expect(page.getByText("it was cut short")).toBeVisible();
    await page.goto(
      `file://${scratch("damaged.html", text.replace(/(id="bundle">.{2000}).{400}/, `$1${"A".repeat(400)}`))}`,
    );
    await expect(page.getByRole("alert")).toContainText("this page is damaged");
  });
});

test("the element's page is as the element was, with the font that it was given", async ({
  host,
  page,
}) => {
  scratch("japanese.stp", housingSaying(JAPANESE));
  scratch("gothic.ttf", readFileSync(GOTHIC));
  const viewer = await host(`<callout-viewer></callout-viewer>`);
  await viewer.set({
    fonts: ["gothic.ttf"],
    src: "japanese.stp",
    view: 3,
    camera: { direction: [1, 0, 0] },
  });
  await page.goto(`file://${await viewer.save("One HTML file to send")}`);
  expect([await viewer.get("view"), (await viewer.get("camera")).direction]).toEqual([
    3,
    [1, 0, 0],
  ]);
  expect(await codes(viewer)).not.toContain("missing-glyph");
});

test("it runs in a sandboxed frame, as a notebook shows it", async ({ page }) => {
  const text = callout("render", HOUSING, "-o", "-", "--format", "html").toString();
  const srcdoc = text.replaceAll("&", "&amp;").replaceAll('"', "&quot;");
  const frame = `<iframe sandbox="allow-scripts allow-downloads" width=1000 height=600 srcdoc="${srcdoc}"></iframe>`;
  await page.goto(`file://${scratch("notebook.html", `<meta charset=utf-8>${frame}`)}`);
  const viewer = new Viewer(page, page.frameLocator("iframe").locator("callout-viewer"));
  await expect(viewer.button("Nothing skipped")).toBeVisible();
  expect(isGrey(await viewer.colourAt(ON_BOSS))).toBe(true);
});
