// A file with all that it is read with, fetched and ready for the engine.

import type { Channel } from "./engine/channel.js";
import type { Data, Description } from "./engine/protocol.js";
import { CalloutError } from "./errors.js";
import { dataOf, nameOf } from "./files.js";
import type { Components, Fonts, Input, ReadOptions } from "./options.js";

export interface Font {
  name: string;
  data: Data;
  /** Whether `name` is only its file's, so that it is known by its own names. */
  isInstalled: boolean;
}

export interface Source {
  /** The one of the files to open. */
  path: string;
  files: Map<string, Data>;
  /** What a saved page holds. It takes the place of all else but the fonts. */
  bundle?: Data;
  fonts: Font[];
  symbols: [string, Data][];
  reading: Pick<ReadOptions, "preset" | "encoding" | "limits">;
}

/** As the default of the `files` limit. */
const MOST_ASKED = 10_000;
const KNOWN = ["name", "preset", "fonts", "components", "symbols", "encoding", "limits"];

export function fontsOf(fonts: Fonts = [], signal?: AbortSignal): Promise<Font[]> {
  const isInstalled = Array.isArray(fonts);
  const font = async ([key, input]: [string, Input]): Promise<Font> => {
    const name = isInstalled ? (nameOf(input) ?? `font ${Number(key) + 1}`) : key;
    return { name, data: await dataOf(input, signal), isInstalled };
  };
  return Promise.all(Object.entries(fonts).map(font));
}

/** Of the components, it has only those that are listed. */
export async function sourceOf(
  input: Input,
  options: ReadOptions,
  signal?: AbortSignal,
): Promise<Source> {
  const unknown = Object.keys(options).find((key) => !KNOWN.includes(key));
  if (unknown) throw new CalloutError("argument", `there is no option ${unknown}`);
  const { name, fonts, components, symbols = [], preset, encoding, limits } = options;
  const path = (name ?? nameOf(input) ?? "").replace(/.*\//, "") || "drawing.stp";
  const named = async ([key, it]: [string, Input]): Promise<[string, Data]> => [
    key,
    await dataOf(it, signal),
  ];
  const listed = typeof components === "object" ? Object.entries(components) : [];
  const [files, ownFonts, ownSymbols] = await Promise.all([
    Promise.all([...listed, [path, input] as [string, Input]].map(named)),
    fontsOf(fonts, signal),
    Promise.all(symbols.map((it, place) => named([nameOf(it) ?? `symbols ${place + 1}`, it]))),
  ]);
  const reading = { preset, encoding, limits };
  return { path, files: new Map(files), fonts: ownFonts, symbols: ownSymbols, reading };
}

/**
 * Asks a host's function for the files that the source names, and for those that they name. The
 * engine cannot wait for a promise, so it reads the files once for each level.
 */
export async function gatherComponents(
  source: Source,
  components: Components | undefined,
  channel: Channel,
): Promise<void> {
  if (typeof components !== "function") return;
  // A file may name others without end, and each could be a request to a server.
  const most = Math.max(MOST_ASKED, source.reading.limits?.["files"] ?? 0);
  const asked = new Set<string>();
  const ask = async (path: string): Promise<void> => {
    asked.add(path);
    const found = await components(path);
    const isAbsent = found instanceof Response && [403, 404, 410].includes(found.status);
    if (found && !isAbsent) source.files.set(path, await dataOf(found));
  };
  for (let known = 0; known < source.files.size;) {
    known = source.files.size;
    await channel.start(source);
    const missing = (await channel.ask<string[]>("missing")).value;
    // A file that cannot be had costs only its component, which the engine then warns of.
    const fresh = [...new Set(missing)].filter((path) => !asked.has(path));
    await Promise.allSettled(fresh.slice(0, Math.max(0, most - asked.size)).map(ask));
  }
}

/** Adds its data to `files`, whose numbers start at `first`. */
export function describe(source: Source, files: Data[], first = 0): Description {
  const add = (data: Data): number => first + files.push(data) - 1;
  return {
    files: [...source.files].map(([path, data]) => [path, add(data)]),
    path: source.path,
    bundle: source.bundle ? add(source.bundle) : null,
    fonts: source.fonts.map((it) => ({
      name: it.name,
      file: add(it.data),
      is_installed: it.isInstalled,
    })),
    symbols: source.symbols.map(([name, data]) => [name, add(data)]),
    preset: source.reading.preset ?? null,
    encoding: source.reading.encoding ?? null,
    limits: { ...source.reading.limits },
  };
}
