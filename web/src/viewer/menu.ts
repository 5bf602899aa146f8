import { button, changes, fill, focused, html, icon, set } from "./dom.js";
import type { Icon } from "./icons.js";

/** A heading, or something to choose. `isOn` is for a switch. */
export type Entry = string | { name: string; choose: () => void; isOn?: boolean };

/** A button that shows and hides some others. */
export class Menu {
  readonly element: HTMLElement;
  readonly #opener: HTMLButtonElement;
  readonly #entries = html("div", { class: "entries", part: "menu", hidden: true });
  readonly #hasChanged = changes();

  constructor(sign: Icon, name: string) {
    const attributes = { "aria-label": name, title: name, "aria-expanded": "false" };
    const toggle = (): void => this.#show(this.#entries.hidden);
    this.#opener = button(toggle, attributes, icon(sign), html("span", { class: "wide" }, name));
    this.element = html("div", { class: "menu" }, this.#opener, this.#entries);
    // Safari gives a button no focus when it is clicked.
    this.element.addEventListener("mousedown", (event) => event.preventDefault());
    this.element.addEventListener("focusout", ({ relatedTarget }) => {
      if (!this.element.contains(relatedTarget as Node | null)) this.#show(false);
    });
    this.element.addEventListener("keydown", (event) => this.#press(event));
  }

  offer(entries: Entry[]): void {
    if (!this.#hasChanged(entries)) return;
    if (focused(this.#entries)) this.#opener.focus();
    const made = entries.map((entry) => {
      if (typeof entry === "string") return html("h3", {}, entry);
      const choose = (): void => {
        this.#opener.focus();
        this.#show(false);
        entry.choose();
      };
      return button(choose, { "aria-pressed": entry.isOn?.toString() }, entry.name);
    });
    fill(this.#entries, ...made);
  }

  #show(isOpen: boolean): void {
    if (isOpen) this.#opener.focus();
    this.#entries.hidden = !isOpen;
    set(this.#opener, { "aria-expanded": String(isOpen) });
  }

  #press(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (this.#entries.hidden || !(step ?? event.key === "Escape")) return;
    event.preventDefault();
    const all = [...this.element.querySelectorAll("button")];
    const place = all.indexOf(event.target as HTMLButtonElement);
    (step ? all.at((place + step) % all.length) : this.#opener)?.focus();
    if (!step) this.#show(false);
  }
}
