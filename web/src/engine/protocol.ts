// What passes between the package and an instance of the engine, which may be in a worker.

import type { Failure } from "../errors.js";

/** `viewer` draws a first picture. `writers` has every format but PNG and SVG, checks and comparisons. */
export type ModuleName = "viewer" | "writers";

/** The bytes of a file. Only a worker can wait for a `Blob`, and it reads one only if needed. */
export type Data = Uint8Array<ArrayBuffer> | Blob;

/** As in `web/engine/src/source.rs`. Each number is a place in a list of `Data`. */
export interface Description {
  files: [path: string, file: number][];
  path: string;
  bundle: number | null;
  fonts: { name: string; file: number; is_installed: boolean }[];
  symbols: [name: string, file: number][];
  preset: string | null;
  encoding: string | null;
  limits: Record<string, number>;
}

export type Renderer = "webgl" | "cpu";

export type Call =
  /** Makes the instance, the first time, and gives it a source. */
  | { kind: "start"; name: ModuleName; module: WebAssembly.Module; source: Description; files: Data[] }
  /** Its `files` follow those of the source, for this question alone. */
  | { kind: "ask"; question: unknown; files: Data[] }
  /** Asks a viewer's question, and paints what it then shows. */
  | { kind: "frame"; question: unknown; renderer: Renderer };

export interface Answer<T = unknown> {
  value: T;
  written: Uint8Array<ArrayBuffer>[];
  /** A viewer's new picture, and what drew it. */
  picture?: { bitmap: ImageBitmap; renderer: Renderer } | undefined;
  /** Why a viewer has no new picture though it should. */
  unpainted?: Failure | undefined;
}

export type Reply =
  | { kind: "answer"; answer: Answer }
  | { kind: "failure"; failure: Failure }
  | { kind: "crash"; cause: string }
  | { kind: "progress"; fraction: number }
  /** The WebGL context has gone, so a frame should be asked for. */
  | { kind: "lost" };

export interface Listener {
  progress?: ((fraction: number) => void) | undefined;
  lost?: (() => void) | undefined;
}
