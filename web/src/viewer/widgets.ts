// Everything in the element's shadow root. Widgets only read frames; what they want done they ask for.

import { Cards } from "./cards.js";
import { focused, html, set, write } from "./dom.js";
import { Gestures } from "./gestures.js";
import { commandFor, KeyList } from "./keys.js";
import type { Entry } from "./menu.js";
import type { Saving } from "./saving.js";
import { SectionCard } from "./section.js";
import type { Session } from "./session.js";
import { Sidebar } from "./sidebar.js";
import { Stage } from "./stage.js";
import type { Action, Command, Frame, Input, Requests } from "./state.js";
import { StatusBar } from "./status.js";
import { STYLES } from "./styles/index.js";
import { Toolbar } from "./toolbar.js";

/** What the widgets need of the element. */
export interface Owner {
  /** The session whose drawing is on the stage. */
  session(): Session | undefined;
  resized(): void;
  /** Says whether there was anything to cancel. */
  cancel(): boolean;
  addFonts(files: File[]): void;
  savings: Saving[];
  save(saving: Saving): void;
}

let sheet: CSSStyleSheet | undefined;

export class Widgets implements Requests {
  readonly stage: Stage;
  readonly cards: Cards;
  readonly gestures: Gestures;
  readonly #owner: Owner;
  readonly #toolbar = new Toolbar(this);
  readonly #sidebar = new Sidebar(this, (page) => this.#send({ page }));
  readonly #status = new StatusBar(this);
  readonly #section = new SectionCard(this);
  readonly #keys = new KeyList();
  /** Tells a screen reader of the selection. */
  readonly #said = html("div", { class: "said", role: "status" });
  readonly #layout: HTMLElement;

  constructor(root: ShadowRoot, owner: Owner) {
    this.#owner = owner;
    this.stage = new Stage(() => owner.resized());
    this.gestures = new Gestures(this.stage.element, this, () => owner.session()?.shown);
    this.cards = new Cards(
      this.#section.element,
      () => owner.cancel(),
      (files) => owner.addFonts(files),
    );
    this.#toolbar.saving.offer(saveEntries(owner));
    const { rail, element: panel } = this.#sidebar;
    const middle = html(
      "div",
      { class: "middle" },
      this.stage.element,
      html("slot", { name: "empty" }),
      this.cards.element,
    );
    const parts = [this.#toolbar.element, rail, panel, middle, this.#status.element];
    this.#layout = html("div", { class: "layout" }, ...parts, this.#said, this.#keys.element);
    this.#layout.addEventListener("keydown", (event) => this.#press(event));
    if (!sheet) (sheet = new CSSStyleSheet()).replaceSync(STYLES);
    root.adoptedStyleSheets = [sheet];
    root.append(this.#layout);
    this.clear();
  }

  /** Whether the panels lie under the picture, as on a phone. */
  get isNarrow(): boolean {
    return getComputedStyle(this.#sidebar.rail).flexDirection === "row";
  }

  run(command: Command): void {
    if (command === "keys") return this.#keys.show(this.#owner.session()?.keys ?? []);
    if (command === "escape" && this.cards.hasError) return this.cards.fail(undefined);
    if (command === "find") this.#sidebar.focusSearch();
    this.#send({ command });
  }

  act(drawing: Action): void {
    this.#send({ command: { drawing } });
  }

  show(session: Session, frame: Frame, picture: ImageBitmap | undefined): void {
    const { shown, panels, pending } = session;
    if (!shown) return;
    const { opening, display } = shown.showing;
    set(this.#layout, { "data-state": "shown", "data-paper": display.paper });
    const isCurrent = pending.length === 0;
    if (panels) this.#sidebar.show(panels, opening.choices.balloons, isCurrent);
    this.#toolbar.show(shown);
    this.#status.show(shown, panels?.has_sidebar ? undefined : panels?.selection?.title);
    this.#section.show(shown.section, isCurrent);
    this.cards.show(shown);
    write(this.#said, panels?.selection && `Selected: ${panels.selection.title}`);
    this.stage.show(shown, session.name, picture);
    this.stage.anticipate(pending);
    if (frame.clipboard !== null) this.#copy(frame.clipboard, frame.done);
  }

  clear(): void {
    set(this.#layout, { "data-state": "empty", "data-paper": null });
    this.#section.show(null, true);
    this.cards.show(undefined);
    this.stage.clear();
  }

  /** Where nothing is shown yet, the host's content for an empty viewer goes. */
  beginLoading(): void {
    if (this.#layout.dataset["state"] === "empty") set(this.#layout, { "data-state": "loading" });
  }

  #send(input: Input): void {
    const session = this.#owner.session();
    session?.send(input);
    this.stage.anticipate(session?.pending ?? []);
  }

  #copy(text: string, done: string | null): void {
    // A page that is not served securely has no clipboard.
    Promise.resolve()
      .then(() => navigator.clipboard.writeText(text))
      .then(() => this.cards.tell(done ?? "Copied"))
      .catch(() =>
        this.cards.fail("The browser does not let this page copy. Select the text instead."),
      );
  }

  #press(event: KeyboardEvent): void {
    if (event.defaultPrevented || this.#keys.element.open) return;
    if (event.key === "Escape" && this.#owner.cancel()) return event.preventDefault();
    const command = commandFor(event, this.#owner.session()?.keys ?? []);
    const isOnStage = Boolean(focused(this.stage.element));
    const isHeld = event.ctrlKey || event.metaKey;
    // Off the picture, these keys and typing belong to the control that has the focus.
    const isControls =
      event.target instanceof HTMLInputElement
        ? !(isHeld || event.key === "F3")
        : /^(Enter|Arrow|Home|Page)/.test(event.key);
    if (!command || (!isOnStage && (isControls || command === "copy-text"))) return;
    event.preventDefault();
    this.run(command);
  }
}

function saveEntries(owner: Owner): Entry[] {
  return owner.savings.flatMap((saving, place, all) => [
    ...(all[place - 1]?.heading === saving.heading ? [] : [saving.heading]),
    { name: saving.name, choose: () => owner.save(saving) },
  ]);
}
