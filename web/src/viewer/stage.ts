// The picture, its size on the screen, and how it is moved while its next frame is awaited.

import { html, set } from "./dom.js";
import { Overlay } from "./overlay.js";
import type { Action, Point, Shown } from "./state.js";

/** A frame that takes more milliseconds than this has the last picture moved in its place. */
const SLOW = 40;
/** A picture has no more pixels on a side, whatever the screen's density. */
const LONGEST_SIDE = 8192;

export class Stage {
  readonly #canvas = html("canvas", { part: "canvas" });
  readonly #overlay = new Overlay();
  readonly element = html(
    "div",
    { class: "stage", tabindex: 0, role: "application", "aria-roledescription": "drawing" },
    this.#canvas,
    this.#overlay.element,
  );
  size: Point = [1, 1];
  readonly #onResize: () => void;
  #watching: AbortController | undefined;
  #askedAt: number | undefined;
  #wasSlow = false;

  constructor(onResize: () => void) {
    this.#onResize = onResize;
  }

  get density(): number {
    return Math.min(devicePixelRatio, LONGEST_SIDE / Math.max(...this.size));
  }

  /** Follows its size and the screen's density, until it is told not to. */
  watch(isOn: boolean): void {
    this.#watching?.abort();
    if (!isOn) return;
    const { signal } = (this.#watching = new AbortController());
    const observer = new ResizeObserver(() => {
      this.size = [Math.max(1, this.element.clientWidth), Math.max(1, this.element.clientHeight)];
      this.#onResize();
    });
    observer.observe(this.element);
    signal.addEventListener("abort", () => observer.disconnect());
    const density = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    density.addEventListener("change", () => this.watch(true), { signal });
  }

  /** A frame has been asked for. */
  asked(): void {
    this.#askedAt = performance.now();
  }

  show(shown: Shown, name: string, picture: ImageBitmap | undefined): void {
    if (picture) {
      const { width, height } = picture;
      Object.assign(this.#canvas, { width, height });
      this.#canvas.style.width = `${width / this.density}px`;
      this.#canvas.getContext("bitmaprenderer")?.transferFromImageBitmap(picture);
      this.#wasSlow = this.#isLate();
    }
    this.#askedAt = undefined;
    this.element.style.background = shown.paper;
    const cursor = shown.is_on_axis ? "pointer" : shown.tool === "select" ? null : "crosshair";
    set(this.element, { "aria-label": `${name}: ${shown.view.name}`, "data-cursor": cursor });
    this.#overlay.show(shown.shapes, this.size);
  }

  /** Moves and scales the last picture by the pans and zooms that it does not show yet. */
  anticipate(pending: Action[]): void {
    let matrix = new DOMMatrix();
    for (const action of this.#wasSlow || this.#isLate() ? pending : []) {
      if (typeof action !== "object") continue;
      if ("pan" in action) matrix = new DOMMatrix().translate(...action.pan).multiply(matrix);
      if ("zoom" in action) {
        const { factor, about } = action.zoom;
        const [x, y] = about ?? [this.size[0] / 2, this.size[1] / 2];
        matrix = new DOMMatrix().scale(factor, factor, 1, x, y).multiply(matrix);
      }
    }
    this.#canvas.style.transform = matrix.isIdentity ? "" : matrix.toString();
    this.#overlay.element.hidden = !matrix.isIdentity;
  }

  /** Frees the picture. */
  clear(): void {
    this.#canvas.getContext("bitmaprenderer")?.transferFromImageBitmap(null);
    Object.assign(this.#canvas, { width: 1, height: 1 });
    this.element.style.background = "";
    set(this.element, { "aria-label": "No drawing" });
    this.#overlay.show([], this.size);
  }

  #isLate(): boolean {
    return performance.now() - (this.#askedAt ?? Infinity) > SLOW;
  }
}
