// The section tool's card, over the top of the picture.

import { button, focused, html, set, write } from "./dom.js";
import type { Requests, SectionPlane } from "./state.js";

export class SectionCard {
  readonly element: HTMLElement;
  readonly #axes: HTMLButtonElement[];
  readonly #slider = html("input", { type: "range", step: "any", "aria-label": "Move the plane" });
  readonly #field = html("input", {
    type: "number",
    step: "any",
    "aria-label": "Place of the plane",
  });
  readonly #unit = html("span");
  #step = 1;

  constructor(requests: Requests) {
    this.#axes = ["X", "Y", "Z"].map((name, across) =>
      button(() => requests.act({ cut: { across } }), {}, name),
    );
    const move = ({ valueAsNumber }: HTMLInputElement): void => {
      if (Number.isFinite(valueAsNumber))
        requests.act({ cut: { "move-to": valueAsNumber * this.#step } });
    };
    this.#slider.addEventListener("input", () => move(this.#slider));
    this.#field.addEventListener("change", () => move(this.#field));
    this.element = html(
      "div",
      { class: "card cutting", part: "card", role: "group", "aria-label": "Section", hidden: true },
      ...this.#axes,
      this.#slider,
      this.#field,
      this.#unit,
      button(() => requests.act({ cut: "flip" }), {}, "Flip"),
      button(() => requests.act({ cut: "remove" }), {}, "Remove"),
    );
  }

  /** `isCurrent` is false while the user has done more than the plane shows. */
  show(plane: SectionPlane | null, isCurrent: boolean): void {
    this.element.hidden = !plane;
    if (!plane) return;
    this.#step = plane.step;
    this.#axes.forEach((it, axis) => set(it, { "aria-pressed": String(axis === plane.axis) }));
    set(this.#slider, {
      min: plane.range[0],
      max: plane.range[1],
      "aria-valuetext": `${plane.at} ${plane.unit}`,
    });
    if (isCurrent) this.#slider.value = plane.at;
    const isTyping = focused(this.#field) && this.#field.dataset["at"] === plane.at;
    if (!isTyping) this.#field.value = this.#field.dataset["at"] = plane.at;
    write(this.#unit, plane.unit);
  }
}
