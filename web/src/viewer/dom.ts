// Builds elements. Text only ever becomes text nodes: nothing here parses markup.

import { ICONS, type Icon } from "./icons.js";
import { withSigns } from "./signs.js";

type Attributes = Readonly<Record<string, string | number | boolean | null | undefined>>;
type Child = Node | string | false | null | undefined;

/** `true` gives an empty attribute, and `false` or nothing removes it. */
export function set(target: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    const text = value === true ? "" : (value ?? false) === false ? null : String(value);
    if (text === null) target.removeAttribute(name);
    else if (target.getAttribute(name) !== text) target.setAttribute(name, text);
  }
}

export function fill(target: Element, ...children: Child[]): void {
  const nodes = children.flatMap((it) => (typeof it === "string" ? withSigns(it) : it || []));
  target.replaceChildren(...nodes.filter(Boolean));
}

/** Leaves the same words alone, so that they stay selected and are not read out again. */
export function write(target: Element, text: string | null | undefined): void {
  if (target.textContent !== (text ?? "")) fill(target, text);
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  set(element, attributes);
  fill(element, ...children);
  return element;
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  set(element, attributes);
  fill(element, ...children);
  return element;
}

export function icon(name: Icon): SVGElement {
  const attributes = { class: `icon ${name}`, viewBox: "-.5 -.5 21 21", "aria-hidden": "true" };
  return svg("svg", attributes, svg("path", { d: ICONS[name] }));
}

export function button(
  onClick: () => void,
  attributes: Attributes,
  ...children: Child[]
): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", onClick);
  return element;
}

export function iconButton(name: Icon, label: string, onClick: () => void): HTMLButtonElement {
  return button(onClick, { "aria-label": label, title: label }, icon(name));
}

/** Gives a test that passes whenever its value differs from the last that it was given. */
export function changes(): (value: unknown) => boolean {
  let last: string | undefined;
  return (value) => {
    const [before, now] = [last, JSON.stringify(value)];
    last = now;
    return now !== before;
  };
}

/** The element of its own tree that has the keyboard. */
export function focused(within: Element): Element | null {
  const { activeElement } = within.getRootNode() as Partial<DocumentOrShadowRoot>;
  return activeElement && within.contains(activeElement) ? activeElement : null;
}
