// A rail of panels, the list that is chosen, and the inspector under it.

import { button, changes, fill, focused, html, icon, iconButton, set, write } from "./dom.js";
import type { Icon } from "./icons.js";
import { Inspector } from "./inspector.js";
import { List } from "./list.js";
import type { Grouping, Page, Panel, Panels, Requests } from "./state.js";

const PANELS: [Panel, string, Icon][] = [
  ["annotations", "Annotations", "logo"],
  ["views", "Views", "views"],
  ["layers", "Layers", "layers"],
  ["characteristics", "Inspection", "balloon"],
  ["products", "Products", "products"],
  ["problems", "Problems", "warning"],
];

const GROUPINGS: [Grouping, string][] = [
  ["kind", "By kind"],
  ["datum", "By datum"],
];

export class Sidebar {
  readonly rail: HTMLElement;
  readonly element: HTMLElement;
  readonly #tabs: Map<Panel, HTMLButtonElement>;
  readonly #search = html("input", {
    type: "search",
    placeholder: "Find text, a name or #id",
    "aria-label": "Find text, a name or #id",
    spellcheck: "false",
  });
  readonly #groupings: Map<Grouping, HTMLButtonElement>;
  readonly #balloons: HTMLButtonElement;
  readonly #inspection: HTMLElement;
  readonly #heading = html("h3", { role: "status" });
  readonly #links = html("span");
  readonly #hits: HTMLElement;
  readonly #empty = html("p", { class: "empty" });
  readonly #range = html("span", { class: "weak" });
  readonly #pages: HTMLElement;
  readonly #list: List;
  readonly #inspector: Inspector;
  readonly #requests: Requests;
  readonly #hasOtherLinks = changes();
  #page: Page | undefined;

  constructor(requests: Requests, turnTo: (first: number) => void) {
    this.#requests = requests;
    [this.#list, this.#inspector] = [new List(requests), new Inspector(requests)];
    this.#tabs = new Map(
      PANELS.map(([panel, name, sign]) => {
        const toggle = (): void => requests.run({ "toggle-panel": panel });
        return [panel, button(toggle, {}, icon(sign), html("span", {}, name))];
      }),
    );
    this.rail = html(
      "nav",
      { class: "rail", part: "rail", "aria-label": "Panels" },
      ...this.#tabs.values(),
    );

    this.#search.addEventListener("input", () => requests.act({ search: this.#search.value }));
    this.#search.addEventListener("keydown", (event) => {
      const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step || event.isComposing) return;
      event.preventDefault();
      requests.act({ "step-hit": step });
    });
    this.#hits = html(
      "span",
      {},
      iconButton("previous", "Previous hit", () => requests.act({ "step-hit": -1 })),
      iconButton("next", "Next hit", () => requests.act({ "step-hit": 1 })),
    );
    this.#groupings = new Map(
      GROUPINGS.map(([group, name]) => [group, button(() => requests.act({ group }), {}, name)]),
    );
    this.#balloons = button(() => requests.act("toggle-balloons"), {}, icon("balloon"), "Balloons");
    this.#inspection = html(
      "header",
      { class: "groupings" },
      ...this.#groupings.values(),
      this.#balloons,
    );
    const turn = (step: number) => (): void => {
      if (this.#page) turnTo(Math.max(0, this.#page.first + step * this.#page.size));
    };
    this.#pages = html(
      "footer",
      {},
      iconButton("previous", "Earlier lines", turn(-1)),
      this.#range,
      iconButton("next", "Later lines", turn(1)),
    );
    this.element = html(
      "aside",
      { class: "sidebar", part: "panel" },
      this.#search,
      this.#inspection,
      html("header", {}, this.#heading, this.#links, this.#hits),
      this.#empty,
      this.#list.element,
      this.#list.menu,
      this.#pages,
      this.#inspector.element,
    );
  }

  /** Shows the field at once, so that nothing that is typed next is lost. */
  focusSearch(): void {
    this.element.hidden = this.#search.hidden = false;
    this.#search.focus();
    this.#search.select();
  }

  /** `isCurrent` is false while the user has done more than these panels show. */
  show(panels: Panels, hasBalloons: boolean, isCurrent: boolean): void {
    const { panel, has_sidebar, list, query } = panels;
    const isTyping = Boolean(focused(this.#search)) && !isCurrent;
    for (const [own, tab] of this.#tabs) {
      set(tab, { "aria-expanded": String(has_sidebar && own === panel) });
      tab.classList.toggle("flagged", own === "problems" && panels.has_warnings);
    }
    const name = PANELS.find(([own]) => own === panel)?.[1];
    set(this.element, {
      hidden: !has_sidebar && !isTyping,
      "aria-label": name,
      "data-panel": panel,
    });
    this.#search.hidden = panel !== "annotations" && !isTyping;
    if (isCurrent && this.#search.value !== query) this.#search.value = query;
    this.#hits.hidden = panel !== "annotations" || !query.trim() || list.count === 0;
    this.#inspection.hidden = panel !== "characteristics";
    this.#groupings.forEach((it, own) =>
      set(it, { "aria-pressed": String(own === panels.grouping) }),
    );
    set(this.#balloons, { "aria-pressed": String(hasBalloons) });
    this.#inspector.show(panels.selection);
    this.#showPage(list);
    this.#list.show(list.lines, [panel, list.first, query, panels.grouping, has_sidebar]);
  }

  #showPage(page: Page): void {
    const { first, size, count, lines, links } = (this.#page = page);
    write(this.#heading, page.heading);
    write(this.#empty, page.why_empty);
    this.#pages.hidden = count <= size;
    write(this.#range, `${first + 1} to ${first + lines.length} of ${count}`);
    if (!this.#hasOtherLinks(links)) return;
    fill(
      this.#links,
      ...links.map(([name, it]) => button(() => this.#requests.act(it), { class: "link" }, name)),
    );
  }
}
