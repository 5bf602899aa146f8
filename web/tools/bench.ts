// Times jobs for tests/benchmark. Each line of standard input is a job, a file and any size,
// parted by tabs, and is answered by a line with the milliseconds. The file is read from disk beforehand.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

import type * as Callout from "../src/callout.js";

interface Occt {
  ReadStepFile(bytes: Uint8Array, options: null): { success: boolean };
}

const silent = (): void => undefined;
const startOcct = createRequire(import.meta.url)("occt-import-js") as (
  options: object,
) => Promise<Occt>;
const occt = await startOcct({ print: silent, printErr: silent });
const { open } = (await import(pathToFileURL("dist/callout.js").href)) as typeof Callout;

async function picture(bytes: Uint8Array, size?: [number, number]): Promise<void> {
  const file = await open(bytes);
  await file.render({ size });
  file.close();
}

/** Where it fails, its time so far counts, and so does all of callout's for that file. */
function triangles(bytes: Uint8Array): void {
  try {
    if (occt.ReadStepFile(bytes, null).success) return;
  } catch {
    // Its C++ exceptions have no message.
  }
  console.error(`occt-import-js failed on a file of ${bytes.length} bytes`);
}

// Both modules are compiled and warm before anything is timed.
const sample = readFileSync("../samples/housing-pmi.stp");
await picture(sample);
triangles(sample);

for await (const line of createInterface({ input: process.stdin })) {
  const [job, path = "", width, height] = line.split("\t");
  const [bytes, start] = [readFileSync(path), performance.now()];
  if (job === "picture") await picture(bytes, width ? [Number(width), Number(height)] : undefined);
  else triangles(bytes);
  console.log(performance.now() - start);
}
