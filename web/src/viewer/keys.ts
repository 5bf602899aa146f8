// The window's keys, less those that are the browser's own, and the list of them.

import { fill, html, iconButton } from "./dom.js";
import type { Command, KeyGroups, Shortcut } from "./state.js";

/** A browser keeps the keys with Ctrl, but for these. */
const HELD = ["C", "F", "G"];
/** Whether these need Shift depends on the keyboard. */
const SIGNS = /^[-+=?0-9]$/;

const POINTER = [
  ["Select", "Click or tap"],
  ["Turn a 3D model", "Drag, or Shift+arrows"],
  ["Pan", "Right drag, two fingers, or arrows"],
  ["Zoom at the pointer", "Wheel or pinch"],
  ["Zoom to a box", "Shift+drag"],
  ["Look along an axis", "Click its end"],
  ["Zoom to something", "Double click"],
] as const;

function usable(groups: KeyGroups): KeyGroups {
  const isFree = ({ key, held }: Shortcut): boolean => (held ? HELD.includes(key) : key !== "F1");
  return groups
    .filter(([heading]) => heading !== "Files")
    .map(([heading, bindings]) => [
      heading,
      bindings.map(([it, name, keys]) => [it, name, keys.filter(isFree)]),
    ]);
}

export function commandFor(event: KeyboardEvent, groups: KeyGroups): Command | undefined {
  const pressed = event.key.length === 1 ? event.key.toUpperCase() : event.key;
  const isIt = ({ key, shift, held }: Shortcut): boolean =>
    key === pressed &&
    Boolean(held) === (event.ctrlKey || event.metaKey) &&
    (shift === event.shiftKey || SIGNS.test(key));
  const bindings = usable(groups).flatMap(([, own]) => own);
  return event.altKey ? undefined : bindings.find(([, , keys]) => keys.some(isIt))?.[0];
}

export class KeyList {
  readonly element = html("dialog", { class: "key-list", "aria-label": "Keys and pointer" });

  show(groups: KeyGroups): void {
    const control = /Mac|iP/.test(navigator.userAgent) ? "Cmd+" : "Ctrl+";
    const spelt = ({ key, shift, held }: Shortcut): string =>
      `${held ? control : ""}${shift ? "Shift+" : ""}${key}`;
    const keyed = usable(groups).map(([heading, bindings]) =>
      group(
        heading,
        bindings.flatMap(([, name, [key]]) => (name && key ? [[name, spelt(key)] as const] : [])),
      ),
    );
    const close = iconButton("close", "Close", () => this.element.close());
    const heading = html("header", {}, html("h2", {}, "Keys and pointer"), close);
    fill(this.element, heading, html("div", {}, group("Pointer", POINTER), ...keyed));
    this.element.showModal();
  }
}

function group(heading: string, rows: readonly (readonly [string, string])[]): HTMLElement {
  const terms = rows.flatMap(([name, how]) => [html("dt", {}, name), html("dd", {}, how)]);
  return html("section", {}, html("h3", {}, heading), html("dl", {}, ...terms));
}
