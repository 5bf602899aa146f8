// The script of a saved page, which holds the engine, its worker and one file as text.

import { CalloutError } from "../errors.js";
import { controllerOf, define } from "../viewer/element.js";

/** The bytes that an element holds in Base64. It is emptied, since they may be many. */
function take(id: string): Blob {
  const element = document.getElementById(id);
  const text = element?.textContent ?? "";
  element?.remove();
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const digits = text.replace(/\s/g, "");
  const step = 1 << 22;
  try {
    for (let start = 0; start < digits.length; start += step) {
      const binary = atob(digits.slice(start, start + step));
      const bytes = new Uint8Array(binary.length);
      for (let place = 0; place < bytes.length; place++) bytes[place] = binary.charCodeAt(place);
      parts.push(bytes);
    }
  } catch {
    // What is left is refused by its reader, which says that the page is damaged.
  }
  return new Blob(parts);
}

const [engine, bundle] = [take("engine"), take("bundle")];
const worker = URL.createObjectURL(new Blob([take("worker")], { type: "text/javascript" }));

define({
  worker: () => new Worker(worker),
  async compile() {
    try {
      const unpacked = engine.stream().pipeThrough(new DecompressionStream("gzip"));
      return await WebAssembly.compile(await new Response(unpacked).arrayBuffer());
    } catch {
      throw new CalloutError("internal", "this page is damaged, or this browser is too old for it");
    }
  },
});

const viewer = document.querySelector("callout-viewer");
const name = document.title;
const source = {
  path: name,
  files: new Map<string, Blob>(),
  bundle,
  fonts: [],
  symbols: [],
  reading: {},
};
const request = { name, fetch: () => Promise.resolve(source), showing: () => null };
const controller = viewer && controllerOf(viewer);
const open = (): void => void controller?.open(request).catch(() => undefined);
// It is seen only after the reading has been cancelled, or has failed.
document.querySelector("button")?.addEventListener("click", open);
open();
