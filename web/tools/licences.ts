// The licences of callout, and of every crate and font that its WebAssembly is built from.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

interface Package {
  name: string;
  version: string;
  license: string | null;
  manifest_path: string;
  source: string | null;
}

const TARGET = "wasm32-unknown-unknown";

const cargo = (...words: string[]): string =>
  execFileSync("cargo", [...words, "--locked", "--quiet"], {
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });

function crates(): Package[] {
  const edges = ["--edges", "normal,no-proc-macro", "--prefix", "none"];
  const tree = cargo("tree", "--package", "callout-web", "--target", TARGET, ...edges);
  const used = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const { packages } = JSON.parse(
    cargo("metadata", "--format-version", "1", "--filter-platform", TARGET),
  ) as {
    packages: Package[];
  };
  return packages.filter(({ name, version, source }) => source && used.has(`${name} v${version}`));
}

/** Where a crate offers MIT among others, that one is taken. A font's own comes with it. */
function textsOf({ manifest_path, license }: Package): string[] {
  const folder = dirname(manifest_path);
  const all = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((it) => it.isFile() && /^(licen[cs]e|copying|copyright|notice)/i.test(it.name))
    .map((it) => join(it.parentPath, it.name).slice(folder.length))
    .filter((path) => !/^.(tests?|benches|examples)\b/.test(path))
    .sort();
  const takesMit = all.some((path) => /mit/i.test(path)) && !license?.includes("AND");
  const taken = all.filter((path) => !(takesMit && /apache/i.test(path)));
  return taken.map((path) =>
    readFileSync(folder + path, "utf8")
      .replaceAll("\r", "")
      .trim(),
  );
}

export function licences(): string {
  const holders = new Map([
    [readFileSync("../LICENSE-MIT", "utf8").trim(), ["callout (MIT OR Apache-2.0)"]],
  ]);
  for (const crate of crates()) {
    const texts = textsOf(crate);
    for (const text of texts.length > 0
      ? texts
      : ["These crates name their licence, and include no text of it."]) {
      holders.set(text, [
        ...(holders.get(text) ?? []),
        `${crate.name} ${crate.version} (${crate.license ?? "see below"})`,
      ]);
    }
  }
  return [...holders]
    .map(([text, names]) => `${names.join("\n")}\n\n${text}\n`)
    .join(`\n${"-".repeat(78)}\n\n`);
}
