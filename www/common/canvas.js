// A canvas that stays sharp and in the page's colours.

import { pageSetPalette } from "../../pkg/rssi_locate.js";
import { h } from "./dom.js";

/** Redraws of the canvases that are showing. @type {Set<() => void>} */
const showing = new Set();

/** Hands the style sheet's colours to the engine, now and whenever the scheme or the pixel ratio changes. */
export function followDisplay() {
  const refresh = () => {
    const style = getComputedStyle(document.documentElement);
    pageSetPalette((name) => style.getPropertyValue(name));
    for (const redraw of showing) redraw();
  };
  const followRatio = () => {
    refresh();
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", followRatio, {
      once: true,
    });
  };
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", refresh);
  followRatio();
}

/**
 * A canvas that fills a `.stage`.
 * @param {string} label
 * @param {(width: number, height: number) => void} draw Called with the size in CSS pixels, whenever the
 *   canvas appears or its size, colours or pixel ratio change.
 */
export function sharpCanvas(label, draw) {
  const canvas = h("canvas", { role: "img", "aria-label": label });
  let size = new DOMRect();
  const redraw = () => {
    canvas.width = Math.round(size.width * devicePixelRatio);
    canvas.height = Math.round(size.height * devicePixelRatio);
    draw(size.width, size.height);
  };
  new ResizeObserver(([entry]) => {
    size = entry.contentRect;
    if (size.width < 1 || size.height < 1) return void showing.delete(redraw);
    showing.add(redraw);
    redraw();
  }).observe(canvas);
  return canvas;
}
