// The options of the package, and what the engine is given for them.

import { CalloutError } from "./errors.js";
import type { Rect, Vector, View } from "./records.js";

export type Bytes = ArrayBuffer | ArrayBufferView | Blob;

/** A file. A string is an address in a browser, and a path in Node. */
export type Input = Bytes | Response | URL | string;

/**
 * The other files that a file may name: each by its path from the file's own folder, or a function
 * that is asked for such paths. A path is never absolute, and has no `..`.
 */
export type Components =
  | Readonly<Record<string, Input>>
  | ((path: string) => Input | null | undefined | Promise<Input | null | undefined>);

/** Font files, which are known by their own names; or one for each name that a drawing asks for. */
export type Fonts = readonly Input[] | Readonly<Record<string, Input>>;

export interface ReadOptions {
  /** The file's name, where its bytes have none. */
  name?: string | undefined;
  /** The release whose views and look to give. The default is the newest. */
  preset?: "0.1" | "0.2" | "0.3" | undefined;
  fonts?: Fonts | undefined;
  components?: Components | undefined;
  /** STEP files that give externally defined symbols their shapes. */
  symbols?: readonly Input[] | undefined;
  /** The encoding of raw bytes in strings, such as `"shift_jis"`, instead of a guess. */
  encoding?: string | undefined;
  /** Bounds on the work that a file may ask for, by name, such as `triangles`. */
  limits?: Readonly<Record<string, number>> | undefined;
}

export interface OpenOptions extends ReadOptions {
  /** Stops the reading. Outside a page that is only while files are being fetched. */
  signal?: AbortSignal | undefined;
  /** Is told how much has been read, from 0 to 1. */
  onProgress?: ((fraction: number) => void) | undefined;
}

/** A view, its index from 1, or its name. */
export type ViewName = View | number | string;

/** `"white"`, `"black"`, `"transparent"` or `"#rrggbb"`. */
export type Colour = string;

/** The options of `callout render`. */
export interface RenderOptions {
  /** The default is the first sheet, else the first saved view with annotations, else the model. */
  view?: ViewName | undefined;
  /** How the part is drawn. `false` leaves it out. */
  part?: "shaded" | "hidden-line" | "dashed" | "wire" | boolean | undefined;
  /** From the part to the eye. */
  look?: "front" | "back" | "left" | "right" | "top" | "bottom" | "iso" | Vector | undefined;
  /** A point and a normal. The side that the normal points to is removed. */
  section?: [...Vector, ...Vector] | undefined;
  annotations?: boolean | undefined;
  /** Draw what the file marks invisible too. */
  showHidden?: boolean | undefined;
  /** Leave the texts of a 3D view as they lie, even upside down or seen from behind. */
  literalText?: boolean | undefined;
  /** Exactly so many pixels. The default is 1920 on the longer side. */
  size?: [width: number, height: number] | undefined;
  dpi?: number | undefined;
  /** In the view's millimetres, with y up. */
  region?: Rect | undefined;
  background?: Colour | undefined;
  monochrome?: boolean | undefined;
  trueColour?: boolean | undefined;
  thinLines?: boolean | undefined;
  hideLayers?: readonly string[] | undefined;
  onlyLayers?: readonly string[] | undefined;
  /** Number the characteristics. */
  balloons?: boolean | undefined;
  /** The ids of annotations, edges and faces to light up. */
  highlight?: readonly number[] | undefined;
}

export interface PageOptions extends RenderOptions {
  /** Paper to put it on, such as `"A3"`, instead of giving it its real size. */
  page?: string | undefined;
  /** For PDF, a page for each of these, instead of `view`. */
  views?: readonly ViewName[] | undefined;
}

/** The options of `callout mesh`. */
export interface MeshOptions extends Pick<
  RenderOptions,
  "section" | "showHidden" | "annotations" | "background" | "trueColour"
> {
  /** How far a triangle may lie from its face. The default is 0.1% of the part's diagonal. */
  tolerance?: number | undefined;
  edges?: boolean | undefined;
  /** For renderers that draw no lines, such as Blender's. */
  linesAsTriangles?: boolean | undefined;
}

const HIGHLIGHT = "#f07000";

/** The engine's names are Python's. It refuses those that it does not know. */
function request(options: object): object {
  const entries = Object.entries(options) as [string, unknown][];
  const set = entries.filter(([, value]) => value !== undefined && value !== null);
  for (const [key, value] of set) {
    // JSON would turn these into null, and null into the default.
    if ([value].flat().some((it) => typeof it === "number" && !Number.isFinite(it))) {
      throw new CalloutError("argument", `${key} cannot be ${String(value)}`);
    }
  }
  const snake = (key: string): string =>
    key.replace(/-/g, "_").replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  return Object.fromEntries(set.map(([key, value]) => [snake(key), value]));
}

export function viewWord(view: ViewName): string {
  return String(typeof view === "object" ? view.index : view);
}

/** @internal */
export function wanted({ view, balloons, highlight, ...rest }: RenderOptions): object {
  return structuredClone({
    view: (view ?? null) === null ? null : viewWord(view as ViewName),
    request: request(rest),
    balloons: balloons ?? false,
    highlight: (highlight ?? []).map((id) => [id, HIGHLIGHT]),
  });
}

/** @internal */
export function meshing({ tolerance, edges, linesAsTriangles, ...rest }: MeshOptions): object {
  const own = request({ tolerance, edges: edges ?? true, linesAsTriangles: !!linesAsTriangles });
  return { request: request(rest), ...own };
}
