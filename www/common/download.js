// Handing files to the user.

import { h } from "./dom.js";
import { say } from "./message.js";

/**
 * @param {string} name
 * @param {BlobPart} content
 * @param {string} type
 */
export function download(name, content, type) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  h("a", { href, download: name }).click();
  // Some browsers read the blob only once the user has chosen where it goes.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Saves what `draw` paints on a canvas of this size in CSS pixels, sharp enough for print.
 * @param {string} name
 * @param {{ width: number, height: number }} size
 * @param {(canvas: HTMLCanvasElement, pixelRatio: number) => void} draw
 */
export function downloadPng(name, { width, height }, draw) {
  const PIXEL_RATIO = 2;
  const canvas = h("canvas", {
    width: Math.round(width * PIXEL_RATIO),
    height: Math.round(height * PIXEL_RATIO),
  });
  draw(canvas, PIXEL_RATIO);
  canvas.toBlob((blob) =>
    blob ? download(name, blob, "image/png") : say("The browser could not make the picture."),
  );
}
