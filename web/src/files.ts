// From whatever stands for a file to its bytes.

import type { Data } from "./engine/protocol.js";
import { CalloutError, messageOf } from "./errors.js";
import type { Input } from "./options.js";

interface NodeFiles {
  readFile(path: URL | string): Promise<Uint8Array<ArrayBuffer>>;
}

/** Node's files, without an import that a bundler would try to follow. */
const node = (
  globalThis as { process?: { getBuiltinModule?(name: string): NodeFiles } }
).process?.getBuiltinModule?.("node:fs/promises");

/** Where there is a page, the engine runs in a worker so that the page never freezes. */
export const IS_PAGE = "document" in globalThis && "Worker" in globalThis;

async function fetched(address: URL | string, signal?: AbortSignal): Promise<Response> {
  try {
    return await fetch(address, { signal: signal ?? null });
  } catch (thrown) {
    throw new CalloutError("file", `${String(address)} cannot be fetched: ${messageOf(thrown)}`);
  }
}

function checked(response: Response): Response {
  if (response.ok) return response;
  const status = `${response.status} ${response.statusText}`.trim();
  throw new CalloutError("file", `${response.url} cannot be fetched: the server says ${status}`);
}

export async function bytesAt(
  address: URL | string,
  signal?: AbortSignal,
): Promise<Uint8Array<ArrayBuffer>> {
  if (node && !/^(https?|data|blob):/.test(String(address))) {
    return node.readFile(address).catch((thrown: unknown) => {
      throw new CalloutError("file", messageOf(thrown));
    });
  }
  return new Uint8Array(await checked(await fetched(address, signal)).arrayBuffer());
}

/** A copy, so that the caller may change its own. In a page it is a `Blob`, which workers share. */
export async function dataOf(input: Input, signal?: AbortSignal): Promise<Data> {
  if (typeof input === "string" || input instanceof URL) {
    return IS_PAGE ? dataOf(await fetched(input, signal)) : bytesAt(input, signal);
  }
  if (ArrayBuffer.isView(input) || input instanceof ArrayBuffer) {
    const copy = ArrayBuffer.isView(input)
      ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength).slice()
      : new Uint8Array(input).slice();
    return IS_PAGE ? new Blob([copy]) : copy;
  }
  if (input instanceof Response) return dataOf(await checked(input).blob());
  // A Blob from another frame is no instance of this one's.
  if (typeof (input as Partial<Blob> | null)?.arrayBuffer === "function") {
    return IS_PAGE ? new Blob([input]) : new Uint8Array(await input.arrayBuffer());
  }
  throw new CalloutError("argument", "a file must be bytes, a Blob, a Response or an address");
}

/** Its own name, without a folder, if it has one. */
export function nameOf(input: Input | null | undefined): string | undefined {
  if (!input) return undefined;
  if (input instanceof Blob) return (input as Partial<File>).name;
  if (typeof input === "string" && node) return input.split(/[/\\]/).pop();
  const isAddress = typeof input === "string" || input instanceof URL;
  const address = isAddress ? String(input) : (input as Partial<Response>).url;
  if (!address || /^(data|blob):/.test(address)) return undefined;
  const name = address.replace(/[?#].*/, "").replace(/.*\//, "");
  try {
    return decodeURIComponent(name).replaceAll("/", "_") || undefined;
  } catch {
    return name;
  }
}
