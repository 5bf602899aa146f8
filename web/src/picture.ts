import { dataOf } from "./files.js";
import type { Input } from "./options.js";
import type { Reader } from "./reader.js";
import type { Diagnostic, Pick, Rect, Vector } from "./records.js";

/** @internal */
export interface Painted {
  size: [number, number];
  dpi: number;
  diagnostics: Diagnostic[];
}

/** A view in pixels. Its methods need its document to be open. */
export class Picture {
  readonly width: number;
  readonly height: number;
  /** Rows from the top: sRGB red, green, blue and straight alpha, as `ImageData` takes them. */
  readonly data: Uint8ClampedArray<ArrayBuffer>;
  /** The pixels that an inch of the view covers. */
  readonly dpi: number;
  /** What was lost, stood in for or guessed in its view. */
  readonly diagnostics: Diagnostic[];
  readonly #reader: Reader;
  readonly #picture: object;

  /** @internal */
  constructor(painted: Painted, pixels: ArrayBuffer, reader: Reader, picture: object) {
    [this.width, this.height] = painted.size;
    this.data = new Uint8ClampedArray(pixels);
    [this.dpi, this.diagnostics] = [painted.dpi, painted.diagnostics];
    [this.#reader, this.#picture] = [reader, picture];
  }

  /** What is drawn within `radius` pixels of a point, measured from the top left corner. */
  async pick(x: number, y: number, radius = 4): Promise<Pick | null> {
    const pick = { picture: this.#picture, at: [x, y], radius };
    return (await this.#reader.ask<Pick | null>(() => ({ pick }))).value;
  }

  /** The pixel at which a point of the model is drawn, unless it is behind the eye. */
  async project(point: Vector): Promise<[x: number, y: number] | null> {
    const project = { picture: this.#picture, point };
    return (await this.#reader.ask<[number, number] | null>(() => ({ project }))).value;
  }

  /** The boxes of pixels where it shows something else than a PNG, by the rules of `callout test`. */
  async changesFrom(png: Input): Promise<Rect[]> {
    const before = await dataOf(png);
    const answer = await this.#reader.ask<Rect[]>((files, first) => {
      files.push(new Uint8Array(this.data.buffer), before);
      return { changes: { size: [this.width, this.height], pixels: first, png: first + 1 } };
    }, "writers");
    return answer.value;
  }
}
