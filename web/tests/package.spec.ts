// The packed package, installed outside the checkout and used as the manual says.

import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { brotliCompressSync } from "node:zlib";

import { DIST, expect, ROOT, serve, test, Viewer } from "./support.js";

let folder: string;
const run = (program: string, ...words: string[]) =>
  execFileSync(program, words, {
    cwd: folder,
    encoding: "utf8",
    stdio: "pipe",
    env: { ...process.env, FORCE_COLOR: "0" },
  });
const tool = (name: string) => join(ROOT, "web/node_modules/.bin", name);

test.beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "callout-web-"));
  writeFileSync(join(folder, "package.json"), `{ "private": true, "type": "module" }`);
  run(
    "npm",
    "install",
    "--offline",
    "--no-audit",
    `./${run("npm", "pack", "--silent", DIST).trim()}`,
  );
  cpSync(join(folder, "node_modules/callout-web/samples"), join(folder, "samples"), {
    recursive: true,
  });
  // Each example starts with a comment that names its file.
  const examples = [
    ...readFileSync(join(ROOT, "docs/web.md"), "utf8").matchAll(
      /```\w+\n((?:\/\/|<!--) (\S+)[^]*?)```/g,
    ),
  ];
  expect(examples.map(([, , name]) => name)).toEqual(["plain.html", "index.html", "report.mjs"]);
  examples.forEach(([, text, name]) => writeFileSync(join(folder, name), text));
});

test.afterAll(() => rmSync(folder, { recursive: true }));

test("the manual's script runs in Node, and its types hold", () => {
  const printed = run("node", "report.mjs");
  expect(printed).toMatch(/⌀32 H7.* 32 32\.025\n/);
  expect(printed).toMatch(/normal: \[ -?0, -?0, 1 \]/);
  expect(
    ["front.pdf", "report.xlsx"].every((name) => statSync(join(folder, name)).size > 1000),
  ).toBe(true);
  const typed = `import { open } from "callout-web";
    import "callout-web/viewer";
    const { width }: { width: number } = await (await open("a.stp")).render({ size: [8, 6] });
    // @ts-expect-error There is no such style.
    await (await open("a.stp")).render({ part: "glass" });
    document.querySelector("callout-viewer")?.addEventListener("select", ({ detail }) => detail.id === width);`;
  writeFileSync(join(folder, "typed.ts"), typed);
  run(
    tool("tsc"),
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "typed.ts",
  );
  run("node", "--input-type=module", "-e", `import "callout-web/viewer"`);
});

test("the manual's plain page loads at most 3 MB by Brotli before its picture", async ({
  page,
}) => {
  const site = await serve({ "/": folder });
  await page.goto(`${site.address}/plain.html`);
  expect(await new Viewer(page, page.locator("callout-viewer")).get("view")).toBe(2);
  site.close();
  const own = [...new Set(site.asked)].filter((path) => path.startsWith("/node_modules/"));
  expect(own.map((path) => path.replace(/.*\//, ""))).toEqual(
    expect.arrayContaining(["callout.wasm", "callout-worker.js"]),
  );
  const size = own.reduce(
    (sum, path) => sum + brotliCompressSync(readFileSync(join(folder, path))).length,
    0,
  );
  console.log(`${size} bytes by Brotli before the first picture`);
  expect(size).toBeLessThanOrEqual(3_000_000);
});

test("the manual's other page works through Vite, built and served", async ({ page }) => {
  const check = async (address: string) => {
    await page.goto(address);
    await expect(page.locator("body > output")).toHaveText(/0\.05/);
  };
  run(tool("vite"), "build");
  const site = await serve({ "/": join(folder, "dist") });
  await check(`${site.address}/index.html`).finally(site.close);
  const { createServer } = await import("vite");
  const server = await (
    await createServer({ root: folder, logLevel: "warn", server: { host: "127.0.0.1" } })
  ).listen();
  await check(server.resolvedUrls!.local[0]).finally(() => server.close());
});
