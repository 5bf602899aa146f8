// Makes web/dist from the TypeScript, and from the two modules that web/build has put in target/.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { gzipSync } from "node:zlib";

import { build, type BuildOptions, type Plugin } from "esbuild";

import { licences } from "./licences.js";

const MODULES = "../target/web/modules";
/** The package is made here, and copied to dist only where it differs. */
const OUT = "../target/web/package";

const text = (path: string): string => readFileSync(path, "utf8");

/** What wasm-bindgen writes keeps one instance in its variables. Each call of this has its own. */
const glue: Plugin = {
  name: "glue",
  setup(builder) {
    builder.onResolve({ filter: /^glue:/ }, ({ path }) => ({
      path: path.slice(5),
      namespace: "glue",
    }));
    builder.onLoad({ filter: /./, namespace: "glue" }, ({ path }) => ({
      contents: `export default function (host) { ${text(`${MODULES}/${path}.js`)}; return wasm_bindgen }`,
    }));
  },
};

const USUAL = {
  bundle: true,
  minify: true,
  target: "es2022",
  loader: { ".css": "text" },
  plugins: [glue],
  logLevel: "warning",
} satisfies BuildOptions;

async function classicScript(entry: string): Promise<string> {
  const { outputFiles } = await build({
    ...USUAL,
    entryPoints: [entry],
    format: "iife",
    write: false,
  });
  return outputFiles[0]?.text ?? "";
}

function filled(template: string, gaps: Record<string, string>): string {
  return Object.entries(gaps).reduce((page, [gap, value]) => {
    if (!page.includes(gap)) throw new Error(`the page has no ${gap}`);
    return page.replace(gap, () => value);
  }, template);
}

const ICON = `data:image/svg+xml,${encodeURIComponent(text("../viewer/icon/callout.svg"))}`;

/** The window's own list of them. */
function samples(): { name: string; title: string; description: string }[] {
  const pattern = /name: "(.*)",\s*title: "(.*)",\s*description: "(.*)",/g;
  const found = [...text("../samples/src/lib.rs").matchAll(pattern)];
  return found.map(([, name = "", title = "", description = ""]) => ({ name, title, description }));
}

function writeIndex(): void {
  const buttons = samples().map(({ name, title, description }) => {
    cpSync(`../samples/${name}`, `${OUT}/samples/${name}`);
    return `<button data-sample="${name}">${title} <small>${description}</small></button>`;
  });
  writeFileSync(
    `${OUT}/index.html`,
    filled(text("src/pages/index.html"), {
      "{{icon}}": ICON,
      "<!-- samples -->": buttons.join("\n"),
    }),
  );
  cpSync("src/pages/page.css", `${OUT}/index.css`);
}

/** The gaps for the name and the bundle are left for `Bundle::to_html`. */
async function writeTemplate(worker: string, notices: string): Promise<void> {
  const script = await classicScript("src/pages/standalone.ts");
  const block = (id: string, data: string): string =>
    `<script type="text/plain" id="${id}">${data}</script>`;
  const blocks = [
    block("licences", notices.replace(/<(?=\/?script|!--)/gi, "< ")),
    block("engine", gzipSync(readFileSync(`${OUT}/callout.wasm`), { level: 9 }).toString("base64")),
    block("worker", Buffer.from(worker).toString("base64")),
    block("bundle", "{{callout-bundle}}"),
    `<script>${script}</script>`,
  ];
  const page = filled(text("src/pages/standalone.html"), {
    "{{script-hash}}": `sha256-${createHash("sha256").update(script).digest("base64")}`,
    "{{icon}}": ICON,
    "<!-- style -->": `<style>${text("src/pages/page.css")}</style>`,
    "<!-- data -->": blocks.join("\n"),
  });
  writeFileSync(`${OUT}/standalone.html`, page);
}

function writeManifest(): void {
  const entry = (name: string): object => ({
    types: `./types/${name}.d.ts`,
    default: `./${name}.js`,
  });
  const manifest = {
    name: "callout-web",
    version: /^version = "(.*)"/m.exec(text("../Cargo.toml"))?.[1],
    description: "Draws the annotations in STEP (ISO 10303) files, in a page, a worker or Node",
    license: "MIT OR Apache-2.0",
    type: "module",
    engines: { node: ">=20.16" },
    types: "./types/callout.d.ts",
    exports: { ".": entry("callout"), "./viewer": entry("callout-viewer"), "./*": "./*" },
  };
  writeFileSync(`${OUT}/package.json`, `${JSON.stringify(manifest, null, 2)}\n`);
  // So that the two modules have their types where they are imported by path.
  for (const name of ["callout", "callout-viewer"]) {
    writeFileSync(`${OUT}/${name}.d.ts`, `export * from "./types/${name}.js";\n`);
  }
}

/** The program has standalone.html built in, and is built again whenever that is touched. */
function copyChanges(): void {
  const listed = (folder: string): string[] =>
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => `${entry.parentPath}/${entry.name}`.slice(folder.length));
  mkdirSync("dist", { recursive: true });
  for (const stale of listed("dist").filter((path) => !existsSync(OUT + path)))
    rmSync(`dist${stale}`);
  for (const path of listed(OUT)) {
    const isSame =
      existsSync(`dist${path}`) && readFileSync(`dist${path}`).equals(readFileSync(OUT + path));
    if (!isSame) cpSync(OUT + path, `dist${path}`);
  }
}

rmSync(OUT, { recursive: true, force: true });
await build({
  ...USUAL,
  entryPoints: {
    callout: "src/callout.ts",
    "callout-viewer": "src/callout-viewer.ts",
    index: "src/pages/index.ts",
  },
  format: "esm",
  splitting: true,
  chunkNames: "callout-[hash]",
  outdir: OUT,
});
execFileSync(
  "node_modules/.bin/tsc",
  ["-p", "tools/tsconfig.types.json", "--outDir", `${OUT}/types`],
  { stdio: "inherit" },
);
const [worker, notices] = [
  await classicScript("src/engine/worker.ts"),
  licences("wasm32-unknown-unknown", ["callout-web"]),
];
writeFileSync(`${OUT}/callout-worker.js`, worker);
writeFileSync(`${OUT}/LICENSES.txt`, notices);
cpSync(`${MODULES}/viewer_bg.wasm`, `${OUT}/callout.wasm`);
cpSync(`${MODULES}/writers_bg.wasm`, `${OUT}/callout-writers.wasm`);
cpSync("../docs/web.md", `${OUT}/README.md`);
writeManifest();
writeIndex();
await writeTemplate(worker, notices);
copyChanges();
