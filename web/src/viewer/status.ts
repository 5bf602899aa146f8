// The bar along the bottom: whether all is shown, what is under the pointer, and where that is.

import { button, changes, fill, html, icon, write } from "./dom.js";
import type { Requests, Shown } from "./state.js";

export class StatusBar {
  readonly #notices = html("span", { class: "notices", role: "status" });
  readonly #hint = html("span", { class: "hint" });
  readonly #position = html("span", { class: "wide" });
  readonly #zoom = html("span", { class: "wide" });
  readonly element = html(
    "div",
    { class: "status", part: "status" },
    this.#notices,
    this.#hint,
    this.#position,
    this.#zoom,
  );
  readonly #requests: Requests;
  readonly #hasChanged = changes();

  constructor(requests: Requests) {
    this.#requests = requests;
  }

  /** `selected` names the selection where no panel does. */
  show({ notices, hint, position, zoom }: Shown, selected: string | undefined): void {
    write(this.#hint, hint ?? selected);
    write(this.#position, position);
    write(this.#zoom, zoom);
    if (!this.#hasChanged(notices)) return;
    const chips = notices.map(({ icon: sign, text, tone, command }) =>
      button(() => this.#requests.run(command), { class: tone }, icon(sign), text),
    );
    fill(this.#notices, ...chips);
  }
}
