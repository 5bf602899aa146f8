// The licences of callout, and of every crate and font that a build of it holds.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

interface Package {
  name: string;
  version: string;
  authors: string[];
  license: string | null;
  manifest_path: string;
  source: string | null;
}

const RULE = `\n${"-".repeat(78)}\n\n`;

const cargo = (...words: string[]): string =>
  execFileSync("cargo", [...words, "--locked", "--quiet"], {
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });

const read = (path: string): string => readFileSync(path, "utf8").replaceAll("\r", "").trim();

function crates(target: string, roots: string[]): Package[] {
  const edges = ["--edges", "normal,no-proc-macro", "--prefix", "none"];
  const tree = cargo("tree", ...roots.map((it) => `--package=${it}`), "--target", target, ...edges);
  const used = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const { packages } = JSON.parse(
    cargo("metadata", "--format-version", "1", "--filter-platform", target),
  ) as {
    packages: Package[];
  };
  return packages.filter(({ name, version, source }) => source && used.has(`${name} v${version}`));
}

/** Where a crate offers MIT among others, that one is taken. A font's own comes with it. */
function textsOf({ manifest_path, license }: Package): string[] {
  const folder = dirname(manifest_path);
  const all = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((it) => it.isFile())
    .map((it) => join(it.parentPath, it.name).slice(folder.length))
    .filter((path) => /\/(licen[cs]e|copying|copyright|notice)[^/]*$|\/fonts\/.*\.txt$/i.test(path))
    .filter((path) => !/^.(tests?|benches|examples)\b/.test(path))
    .sort();
  const takesMit = all.some((path) => /mit/i.test(path)) && !license?.includes("AND");
  const taken = all.filter((path) => !(takesMit && /apache/i.test(path)));
  return taken.map((path) => read(folder + path));
}

/** The terms of a licence that a crate names, but includes no text of. */
function termsOf(name: string, license: string | null): string {
  const mit = read("../LICENSE-MIT");
  if (license?.includes("MIT") && !license.includes("AND")) {
    return `Copyright of the authors of each.\n\n${mit.slice(mit.indexOf("Permission is"))}`;
  }
  if (license?.includes("Apache-2.0") && !license.includes("AND")) return read("../LICENSE-APACHE");
  if (license === "BSL-1.0" || license === "CC0-1.0") return "Compiled code needs no notice.";
  throw new Error(`${name} includes no text of its licence, ${license ?? "and names none"}`);
}

/** For the crates that the `roots` use on a target. */
export function licences(target: string, roots: string[]): string {
  const holders = new Map([
    [read("../LICENSE-MIT"), ["callout (MIT OR Apache-2.0)"]],
    [read("../assets/templates/CREDITS.txt"), ["The templates of callout's reader of strokes"]],
    [termsOf("std", "MIT"), ["Rust's standard library (MIT OR Apache-2.0)"]],
  ]);
  for (const crate of crates(target, roots)) {
    const { name, version, license, authors } = crate;
    const own = textsOf(crate);
    let holder = `${name} ${version} (${license ?? "see below"})`;
    if (own.length === 0 && authors.length > 0) holder += `, by ${authors.join(", ")}`;
    for (const text of own.length > 0 ? own : [termsOf(name, license)]) {
      holders.set(text, [...(holders.get(text) ?? []), holder]);
    }
  }
  const notices = [...holders].map(([text, names]) => `${names.join("\n")}\n\n${text}\n`);
  return ["The source of each crate below is on crates.io, under its name.\n", ...notices].join(
    RULE,
  );
}
