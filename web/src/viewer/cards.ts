// Cards over the picture: progress, errors, and why something cannot be seen.

import { button, html, icon, iconButton, set, write } from "./dom.js";
import type { Shown } from "./state.js";

/** How many milliseconds a message of success stays. */
const LINGER = 5000;

const card = (attributes: Record<string, string>, ...children: Node[]): HTMLElement =>
  html("div", { class: "card", part: "card", hidden: true, ...attributes }, ...children);

export class Cards {
  readonly element: HTMLElement;
  readonly #doing = html("span", { class: "words" });
  readonly #bar = html("progress", { "aria-label": "Progress" });
  readonly #progress: HTMLElement;
  readonly #why = html("span", { class: "words" });
  readonly #blank = card({ role: "status" }, icon("note"), this.#why);
  readonly #glyphs: HTMLElement;
  readonly #cause = html("span", { class: "words" });
  readonly #error: HTMLElement;
  readonly #sentence = html("span", { class: "words" });
  readonly #done = card({ role: "status" }, icon("done"), this.#sentence);
  #fading: ReturnType<typeof setTimeout> | undefined;
  #areGlyphsDismissed = false;

  constructor(section: HTMLElement, onCancel: () => void, onFonts: (files: File[]) => void) {
    this.#progress = card(
      { role: "status" },
      this.#doing,
      this.#bar,
      button(onCancel, { class: "link" }, "Cancel"),
    );
    const chooser = html("input", {
      type: "file",
      accept: ".ttf,.otf,.ttc,.otc",
      multiple: true,
      hidden: true,
    });
    chooser.addEventListener("change", () => {
      onFonts([...(chooser.files ?? [])]);
      chooser.value = "";
    });
    this.#glyphs = card(
      { role: "status" },
      icon("warning"),
      html(
        "span",
        { class: "words" },
        "Some characters are drawn as boxes, since no font here has them.",
      ),
      button(() => chooser.click(), { class: "link" }, "Give a font…"),
      chooser,
      iconButton("close", "Dismiss", () => (this.#areGlyphsDismissed = this.#glyphs.hidden = true)),
    );
    const dismiss = iconButton("close", "Dismiss", () => this.fail(undefined));
    this.#error = card(
      { role: "alert", class: "card error" },
      icon("warning"),
      this.#cause,
      dismiss,
    );
    const top = [section, this.#progress, this.#blank, this.#glyphs];
    this.element = html(
      "div",
      { class: "cards" },
      ...top,
      html("div", { class: "gap" }),
      this.#done,
      this.#error,
    );
  }

  get hasError(): boolean {
    return !this.#error.hidden;
  }

  /** For another file. */
  reset(): void {
    this.#areGlyphsDismissed = false;
    this.#error.hidden = this.#done.hidden = true;
  }

  show(shown: Shown | undefined): void {
    this.#blank.hidden = !shown?.why_blank;
    write(this.#why, shown?.why_blank);
    this.#glyphs.hidden = !shown?.lacks_glyphs || this.#areGlyphsDismissed;
  }

  /** Without a fraction, the bar only shows that something is going on. */
  work(doing: string | undefined, fraction: number | null = null): void {
    this.#progress.hidden = !doing;
    write(this.#doing, doing);
    set(this.#bar, { value: fraction });
  }

  fail(message: string | undefined): void {
    this.#error.hidden = !message;
    write(this.#cause, message);
  }

  /** It goes by itself, unless it `stays`. */
  tell(sentence: string | undefined, stays = false): void {
    this.#done.hidden = !sentence;
    write(this.#sentence, sentence);
    clearTimeout(this.#fading);
    if (!stays) this.#fading = setTimeout(() => (this.#done.hidden = true), LINGER);
  }
}
