// What a mouse, a touchpad, a pen and fingers do on the picture.

import { html } from "./dom.js";
import type { Point, Requests, Shown } from "./state.js";

/** The zoom for one notch of a wheel, and the pixels that a browser scrolls for it. */
const NOTCH = 1.25;
const NOTCH_PIXELS = 100;
const LINE_PIXELS = 33;
/** A press that moves fewer pixels is a click. Fingers are less steady. */
const STEADY = { mouse: 4, touch: 10 };
/** Scrolls that are fewer milliseconds apart come from one device. */
const ONE_SCROLL = 300;

type DragKind = "pan" | "turn" | "box" | "section" | "pinch";

interface Drag {
  kind: DragKind;
  from: Point;
  hasMoved: boolean;
  isPrimary: boolean;
}

const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
const distance = (a: Point, b: Point): number => Math.hypot(...minus(a, b));

export class Gestures {
  readonly #stage: HTMLElement;
  readonly #requests: Requests;
  readonly #shown: () => Shown | undefined;
  readonly #box = html("div", { class: "zoom-box-outline", hidden: true });
  /** Where each pointer that is down was last acted on. */
  readonly #down = new Map<number, Point>();
  #drag: Drag | undefined;
  #touchpadUntil = 0;

  constructor(stage: HTMLElement, requests: Requests, shown: () => Shown | undefined) {
    [this.#stage, this.#requests, this.#shown] = [stage, requests, shown];
    stage.append(this.#box);
    stage.addEventListener("pointerdown", (event) => this.#press(event));
    stage.addEventListener("pointermove", (event) => this.#move(event));
    stage.addEventListener("pointerup", (event) => this.#release(event));
    stage.addEventListener("pointercancel", (event) => this.#release(event));
    stage.addEventListener("pointerleave", () => requests.act({ point: null }));
    stage.addEventListener("wheel", (event) => this.#scroll(event), { passive: false });
    stage.addEventListener("contextmenu", (event) => event.preventDefault());
    stage.addEventListener("dblclick", () => {
      if (shown()?.tool === "select") requests.act("zoom-to-selection");
    });
  }

  get isDragging(): boolean {
    return this.#drag?.hasMoved ?? false;
  }

  #place({ clientX, clientY }: MouseEvent): Point {
    // The host may have scaled the element.
    const { left, top, width } = this.#stage.getBoundingClientRect();
    const scale =
      Math.abs(width - this.#stage.clientWidth) > 1 ? this.#stage.clientWidth / width : 1;
    return [(clientX - left) * scale, (clientY - top) * scale];
  }

  #press(event: PointerEvent): void {
    const [shown, from] = [this.#shown(), this.#place(event)];
    if (!shown) return;
    // The middle button would start the browser's own scrolling.
    if (event.button === 1) event.preventDefault();
    this.#stage.setPointerCapture(event.pointerId);
    this.#down.set(event.pointerId, from);
    const kind = this.#down.size > 1 ? "pinch" : kindOf(event, shown);
    this.#drag = { kind, from, hasMoved: kind === "pinch", isPrimary: event.button === 0 };
    this.#box.hidden = true;
  }

  #move(event: PointerEvent): void {
    const [drag, last, to] = [this.#drag, this.#down.get(event.pointerId), this.#place(event)];
    if (!drag || !last) return this.#requests.act({ point: to });
    const steady = STEADY[event.pointerType === "mouse" ? "mouse" : "touch"];
    drag.hasMoved ||= distance(to, drag.from) > steady;
    if (!drag.hasMoved) return;
    this.#down.set(event.pointerId, to);
    this.#stage.classList.toggle("dragging", drag.kind !== "box");
    const by = minus(to, last);
    switch (drag.kind) {
      case "pan":
        return this.#requests.act({ pan: by });
      case "turn":
        return this.#requests.act({ turn: { from: drag.from, by } });
      case "section":
        return this.#requests.act({ cut: { drag: by } });
      case "box":
        return this.#outline(drag.from, to);
      case "pinch":
        return this.#pinch(event.pointerId, last, to);
    }
  }

  /** What is under each of two fingers stays there. One that is left only pans. */
  #pinch(id: number, last: Point, to: Point): void {
    const [other] = [...this.#down].flatMap(([own, place]) => (own === id ? [] : [place]));
    const [x, y] = minus(to, last);
    if (!other) return this.#requests.act({ pan: [x, y] });
    const factor = Math.max(distance(to, other), 1) / Math.max(distance(last, other), 1);
    this.#requests.act({ pan: [x / 2, y / 2] });
    this.#requests.act({
      zoom: { factor, about: [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2] },
    });
  }

  #outline([x0, y0]: Point, [x1, y1]: Point): void {
    this.#box.hidden = false;
    Object.assign(this.#box.style, {
      left: `${Math.min(x0, x1)}px`,
      top: `${Math.min(y0, y1)}px`,
      width: `${Math.abs(x1 - x0)}px`,
      height: `${Math.abs(y1 - y0)}px`,
    });
  }

  #release(event: PointerEvent): void {
    const drag = this.#drag;
    if (!this.#down.delete(event.pointerId) || this.#down.size > 0 || !drag) return;
    [this.#drag, this.#box.hidden] = [undefined, true];
    this.#stage.classList.remove("dragging");
    if (event.type === "pointercancel") return;
    const to = this.#place(event);
    if (!drag.hasMoved && drag.isPrimary) this.#requests.act({ click: drag.from });
    if (drag.hasMoved && drag.kind === "box")
      this.#requests.act({ "zoom-to-box": [drag.from, to] });
    if (event.pointerType !== "touch") this.#requests.act({ point: to });
  }

  /** A wheel zooms. Two fingers on a touchpad pan, and a pinch there comes as a scroll with Ctrl. */
  #scroll(event: WheelEvent): void {
    if (!this.#shown()) return;
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_PIXELS;
    const [x, y] = [-event.deltaX * unit, -event.deltaY * unit];
    const isTouchpad =
      unit === 1 && (event.timeStamp < this.#touchpadUntil || seemsTouchpad(event));
    if (isTouchpad) this.#touchpadUntil = event.timeStamp + ONE_SCROLL;
    const isHeld = event.ctrlKey || event.metaKey;
    if (!isHeld && (isTouchpad || Math.abs(x) > Math.abs(y)))
      return this.#requests.act({ pan: [x, y] });
    // A browser gives a pinch as 100 times the logarithm of its scale, in small steps.
    const isPinch = isHeld && unit === 1 && Math.abs(y) < NOTCH_PIXELS / 2;
    const factor = isPinch ? Math.exp(y / 100) : NOTCH ** (y / NOTCH_PIXELS);
    this.#requests.act({ zoom: { factor, about: this.#place(event) } });
  }
}

function kindOf(event: PointerEvent, { tool, is_solid }: Shown): DragKind {
  if (event.button !== 0 || event.ctrlKey || event.metaKey) return "pan";
  if (event.shiftKey || tool === "zoom-box") return "box";
  if (tool === "section") return "section";
  return is_solid ? "turn" : "pan";
}

/** Browsers do not name the device. A wheel turns by whole notches, of 120 each, and never aslant. */
function seemsTouchpad(event: WheelEvent): boolean {
  const { wheelDeltaY = 0 } = event as { wheelDeltaY?: number };
  return (
    event.deltaX !== 0 || (wheelDeltaY % 120 !== 0 && Math.abs(wheelDeltaY + 3 * event.deltaY) < 3)
  );
}
