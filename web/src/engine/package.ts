// The package's own files. Each is fetched when it is first needed, from beside this script.

import { CalloutError, messageOf } from "../errors.js";
import { bytesAt } from "../files.js";
import type { Assets } from "./assets.js";

// Bundlers know this form, and copy the file that it names.
const ADDRESSES = {
  viewer: (): URL => new URL("./callout.wasm", import.meta.url),
  writers: (): URL => new URL("./callout-writers.wasm", import.meta.url),
  worker: (): URL => new URL("./callout-worker.js", import.meta.url),
  template: (): URL => new URL("./standalone.html", import.meta.url),
};

async function loaded(address: URL): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return await bytesAt(address);
  } catch (thrown) {
    throw new CalloutError("file", `a part of callout is missing: ${messageOf(thrown)}`);
  }
}

let script: string | undefined;

export const PACKAGE: Required<Assets> = {
  compile: async (name) => WebAssembly.compile(await loaded(ADDRESSES[name]())),
  template: () => loaded(ADDRESSES.template()),
  worker() {
    const address = ADDRESSES.worker();
    if (address.origin === origin) return new Worker(address);
    // A worker's own script must have the page's origin, though it may import from another.
    const text = `importScripts(${JSON.stringify(address.href)})`;
    script ??= URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
    return new Worker(script);
  },
};

