// The lines of a panel. Rows are changed in place, so that focus and selected text stay.

import { button, changes, fill, focused, html, icon, set, write } from "./dom.js";
import type { Line, Requests, Subject } from "./state.js";

class Row {
  readonly #sign = html("span", { class: "sign" });
  readonly #title = html("span", { class: "title", dir: "auto" });
  readonly #detail = html("span", { class: "detail" });
  readonly main = html("div", { part: "row" }, this.#sign, this.#title, this.#detail);
  readonly element = html("li", {}, this.main);
  readonly #requests: Requests;
  line: Line | undefined;

  constructor(requests: Requests) {
    this.#requests = requests;
    this.main.addEventListener("click", () => this.choose());
    this.main.addEventListener("dblclick", () => {
      if (this.#subject) requests.act({ "go-to": this.#subject });
    });
    this.main.addEventListener("pointerenter", ({ pointerType }) => {
      if (pointerType !== "touch") requests.act({ preview: this.#subject });
    });
  }

  get #subject(): Subject | null {
    const action = this.line?.action;
    return action && typeof action === "object" && "select" in action ? action.select : null;
  }

  choose(): void {
    if (this.line?.action) this.#requests.act(this.line.action);
  }

  show(line: Line): void {
    this.line = line;
    const isSwitch = line.icon === "ticked" || line.icon === "unticked";
    set(this.main, {
      class: `row ${line.is_indented ? "indented" : ""}`,
      role: line.action ? (isSwitch ? "checkbox" : "button") : "heading",
      "aria-level": !line.action && 3,
      "aria-checked": isSwitch && String(line.icon === "ticked"),
      "aria-current": line.is_selected && "true",
    });
    write(this.#title, line.title);
    write(this.#detail, line.detail);
    fill(this.#sign, line.icon && icon(line.icon));
    set(
      this.#sign,
      line.icon === "warning"
        ? { role: "img", "aria-label": "Warning" }
        : { role: null, "aria-label": null },
    );
  }
}

export class List {
  readonly element = html("ul", { class: "list", part: "list" });
  /** What else can be done with the row that Tab stops at. Within that row it would shift the others. */
  readonly menu = html("div", { class: "row-menu", role: "group" });
  readonly #hasOtherMenu = changes();
  readonly #rows: Row[] = [];
  readonly #requests: Requests;
  readonly #hasChanged = changes();
  readonly #isOther = changes();
  readonly #hasOtherSelection = changes();
  #stop: Row | undefined;

  constructor(requests: Requests) {
    this.#requests = requests;
    this.element.addEventListener("pointerleave", () => requests.act({ preview: null }));
    this.element.addEventListener("keydown", (event) => this.#press(event));
    this.element.addEventListener("focusin", ({ target }) => {
      this.#makeTabStop(this.#rows.find((row) => row.element.contains(target as Node)));
    });
  }

  /** `identity` tells one list from another, which starts at its top. */
  show(lines: Line[], identity: unknown): void {
    const isOther = this.#isOther(identity);
    if (!this.#hasChanged(lines) && !isOther) return;
    this.#rows.splice(lines.length).forEach((row) => row.element.remove());
    while (this.#rows.length < lines.length) {
      const row = new Row(this.#requests);
      this.#rows.push(row);
      this.element.append(row.element);
    }
    lines.forEach((line, place) => this.#rows[place]?.show(line));
    const active = focused(this.element);
    const selected = this.#rows.find((row) => row.line?.is_selected);
    const held = this.#rows.find((row) => row.element.contains(active));
    const hasOtherSelection = this.#hasOtherSelection(selected?.line?.action) || isOther;
    const last = hasOtherSelection
      ? undefined
      : this.#choosable().find((row) => row === this.#stop);
    this.#makeTabStop(held ?? last ?? selected ?? this.#choosable()[0]);
    if (isOther) this.element.scrollTop = 0;
    if (hasOtherSelection && selected) this.#reveal(selected);
  }

  /** `scrollIntoView` would scroll the host's page too. */
  #reveal({ element: { offsetTop, offsetHeight } }: Row): void {
    const { scrollTop, clientHeight } = this.element;
    if (offsetTop < scrollTop || offsetTop + offsetHeight > scrollTop + clientHeight) {
      this.element.scrollTop = offsetTop - (clientHeight - offsetHeight) / 2;
    }
  }

  #choosable(): Row[] {
    return this.#rows.filter((row) => row.line?.action);
  }

  /** Tab stops at one row, and the arrows lead to the others. */
  #makeTabStop(stop: Row | undefined): void {
    for (const row of this.#rows) {
      set(row.main, { tabindex: row.line?.action ? (row === stop ? 0 : -1) : null });
    }
    this.#stop = stop;
    const { title, menu = [] } = stop?.line ?? {};
    if (!this.#hasOtherMenu([title, menu])) return;
    const links = menu.map(([name, it]) =>
      button(() => this.#requests.act(it), { class: "link" }, name),
    );
    set(this.menu, { hidden: menu.length === 0, "aria-label": title });
    fill(this.menu, html("span", { class: "weak" }, title), ...links);
  }

  #press(event: KeyboardEvent): void {
    const rows = this.#choosable();
    const place = rows.findIndex((row) => row.main === event.target);
    const next = { ArrowDown: place + 1, ArrowUp: place - 1, Home: 0, End: rows.length - 1 }[
      event.key
    ];
    if (place < 0 || (next === undefined && event.key !== "Enter" && event.key !== " ")) return;
    event.preventDefault();
    if (next === undefined) rows[place]?.choose();
    else rows[next]?.main.focus();
  }
}
