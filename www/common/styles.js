// A style sheet that only one view needs.

import { h } from "./dom.js";

/**
 * Resolves once the sheet applies, or has failed: a view without its styles still works.
 * @param {string} href
 */
export function loadStyles(href) {
  return new Promise((settle) =>
    document.head.append(h("link", { rel: "stylesheet", href, onload: settle, onerror: settle })),
  );
}
