import { execFileSync } from "node:child_process";

import { defineConfig } from "@playwright/test";

const executablePath = execFileSync("sh", ["-c", "command -v chromium"], {
  encoding: "utf8",
}).trim();
const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"];
const browser = (...args: string[]) => ({
  launchOptions: { executablePath, args: [...QUIET, ...args] },
});

export default defineConfig({
  outputDir: "../../target/web/test-results",
  reporter: "list",
  forbidOnly: true,
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: { viewport: { width: 1100, height: 700 }, actionTimeout: 30_000 },
  projects: [
    { name: "node", testMatch: ["library.spec.ts", "corpus.spec.ts"] },
    { name: "webgl", testIgnore: ["library.spec.ts", "corpus.spec.ts"], use: browser() },
    {
      // The browser itself has no WebGL here, so the viewer must find that out.
      name: "cpu",
      testMatch: ["viewer.spec.ts", "input.spec.ts", "pages.spec.ts"],
      use: browser("--disable-gpu", "--disable-software-rasterizer"),
    },
  ],
});
