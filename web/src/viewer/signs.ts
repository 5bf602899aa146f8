// Few fonts have the signs of tolerances, so the panels draw them from the engine's own lettering.
// The character stays in the text, unseen, to be selected, copied and read out.

import type { Channel } from "../engine/channel.js";

/** A font's size in the units of the paths, whose capitals are 140 high. */
const EM = 200;
const SVG = "http://www.w3.org/2000/svg";

const shapes = new Map<string, { width: number; path: string }>();

/** Asks for them once, for every viewer of the page. */
export async function learnSigns(channel: Channel): Promise<void> {
  if (shapes.size > 0) return;
  const { value } = await channel.ask<[string, number, string][]>("signs");
  for (const [sign, width, path] of value) shapes.set(sign, { width, path });
}

export function withSigns(text: string): (Node | string)[] {
  if (shapes.size === 0) return [text];
  const pieces = text.split(new RegExp(`([${[...shapes.keys()].join("")}])`));
  return pieces.filter(Boolean).map((piece) => {
    const shape = shapes.get(piece);
    return shape ? drawn(piece, shape.width, shape.path) : piece;
  });
}

function drawn(sign: string, width: number, path: string): Node {
  const picture = document.createElementNS(SVG, "svg");
  picture.setAttribute("viewBox", `0 ${-EM} ${width} ${EM}`);
  picture.setAttribute("aria-hidden", "true");
  picture.style.width = `${width / EM}em`;
  picture.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", path);
  const [whole, character] = [document.createElement("span"), document.createElement("span")];
  whole.className = "lettered";
  character.textContent = sign;
  whole.append(picture, character);
  return whole;
}
