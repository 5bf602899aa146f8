// Has the engine paint a viewer's picture off the screen, and makes a bitmap of it for the page.

import type { Failure } from "../errors.js";
import type { Answer, Renderer } from "./protocol.js";

/** After so many failures with no picture between them, WebGL is given up for the CPU. */
const MOST_FAILURES = 3;

type Painted = Pick<Answer, "picture" | "unpainted">;
type Size = [width: number, height: number];

export class Painter {
  readonly #ask: (question: unknown) => Answer;
  readonly #onLost: () => void;
  #canvas: OffscreenCanvas | undefined;
  #failures = 0;

  constructor(ask: (question: unknown) => Answer, onLost: () => void) {
    [this.#ask, this.#onLost] = [ask, onLost];
  }

  newCanvas(): OffscreenCanvas {
    this.#canvas = new OffscreenCanvas(1, 1);
    this.#canvas.addEventListener("webglcontextlost", this.#onLost);
    return this.#canvas;
  }

  async paint(wanted: Renderer): Promise<Painted> {
    while (wanted === "webgl" && this.#failures < MOST_FAILURES && "OffscreenCanvas" in globalThis) {
      const painted = await this.#withWebgl();
      if (painted) {
        this.#failures = 0;
        return painted;
      }
      this.#failures += 1;
      this.#ask({ forget: { is_lost: true } });
      this.#canvas?.removeEventListener("webglcontextlost", this.#onLost);
      this.#context()?.getExtension("WEBGL_lose_context")?.loseContext();
      this.#canvas = undefined;
    }
    return this.#withCpu();
  }

  #context(): WebGL2RenderingContext | null | undefined {
    return this.#canvas?.getContext("webgl2");
  }

  /** Gives nothing if it has failed. */
  async #withWebgl(): Promise<Painted | undefined> {
    if (this.#context()?.isContextLost()) return undefined;
    try {
      if (this.#ask({ paint: "webgl" }).value === null) return {};
    } catch (thrown) {
      if (typeof thrown === "string") return undefined;
      throw thrown;
    }
    const [canvas, context] = [this.#canvas, this.#context()];
    if (!canvas || !context) return undefined;
    await finished(context);
    if (context.isContextLost()) return undefined;
    return { picture: { bitmap: canvas.transferToImageBitmap(), renderer: "webgl" } };
  }

  async #withCpu(): Promise<Painted> {
    try {
      const { value, written } = this.#ask({ paint: "cpu" });
      if (!written[0]) return {};
      const pixels = new ImageData(new Uint8ClampedArray(written[0].buffer), ...(value as Size));
      return { picture: { bitmap: await createImageBitmap(pixels), renderer: "cpu" } };
    } catch (thrown) {
      if (typeof thrown === "string") return { unpainted: JSON.parse(thrown) as Failure };
      throw thrown;
    }
  }
}

/** Without this wait, frames would queue up on a slow GPU, and the picture trail the pointer. */
async function finished(context: WebGL2RenderingContext): Promise<void> {
  const fence = context.fenceSync(context.SYNC_GPU_COMMANDS_COMPLETE, 0);
  context.flush();
  while (fence && context.clientWaitSync(fence, 0, 0) === context.TIMEOUT_EXPIRED) {
    await new Promise((resolve) => setTimeout(resolve));
  }
  context.deleteSync(fence);
}
