// A message at the foot of the window, read out by screen readers.

import { iconButton } from "./controls.js";
import { byId, h } from "./dom.js";

let timer = 0;
let shown = "";

/**
 * Shows `text` for long enough to read it several times over.
 * @param {string} text
 */
export function say(text) {
  shown = text;
  const dismiss = iconButton("close", "Dismiss", () => withdraw(text));
  byId("message").replaceChildren(h("div", {}, h("p", {}, text), dismiss));
  clearTimeout(timer);
  timer = setTimeout(() => withdraw(text), 3000 + 130 * text.length);
}

/**
 * Takes `text` away, unless another message has replaced it.
 * @param {string} [text] Without it, whatever is shown.
 */
export function withdraw(text = shown) {
  if (text === shown) byId("message").replaceChildren();
}
