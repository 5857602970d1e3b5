// A floor plan or site picture, read from a user's file.

import { h } from "./dom.js";

/**
 * @typedef {object} Picture
 * @property {Blob} blob The file.
 * @property {HTMLCanvasElement} canvas Its pixels.
 * @property {number[]} placement The x and y of its bottom left corner, its width (m) and its turn (°).
 */

/** A larger picture is scaled down to this many pixels on its longer side. */
const MAX_SIDE = 4096;
/** A drawing has no pixels of its own, and gets this many. */
const DRAWING_SIDE = 3000;
const THUMBNAIL_SIDE = 64;

/**
 * Whether it is mostly white and has hardly any colour. The dark scheme shows such a picture as a negative.
 * @param {HTMLCanvasElement} picture
 */
function isLineDrawing(picture) {
  const side = THUMBNAIL_SIDE;
  const thumbnail = h("canvas", { width: side, height: side });
  const context = /** @type {CanvasRenderingContext2D} */ (thumbnail.getContext("2d"));
  context.drawImage(picture, 0, 0, side, side);
  const { data } = context.getImageData(0, 0, side, side);
  let [white, coloured] = [0, 0];
  for (let at = 0; at < data.length; at += 4) {
    const channels = data.subarray(at, at + 3);
    if (Math.max(...channels) - Math.min(...channels) > 40) coloured++;
    else if (channels[1] > 200) white++;
  }
  return white > 0.6 * side ** 2 && coloured < 0.02 * side ** 2;
}

/**
 * Reads PNG, JPEG, SVG and whatever else the browser can show. As an image, an SVG runs no script and
 * fetches nothing.
 * @param {Blob} blob
 */
export async function decodePicture(blob) {
  const isDrawing = /^\s*</.test(await blob.slice(0, 256).text());
  const image = h("img", {
    src: URL.createObjectURL(isDrawing ? new Blob([blob], { type: "image/svg+xml" }) : blob),
  });
  try {
    await image.decode();
    const side = Math.max(image.naturalWidth, image.naturalHeight);
    const scale = (isDrawing ? DRAWING_SIDE : Math.min(side, MAX_SIDE)) / side;
    const canvas = h("canvas", {
      width: Math.ceil(scale * image.naturalWidth),
      height: Math.ceil(scale * image.naturalHeight),
    });
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    // Black lines on a clear ground would vanish in the dark scheme.
    context.fillStyle = "white";
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.drawImage(image, 0, 0, canvas.width, canvas.height);
    // This throws for a picture that the browser would not let the field export.
    canvas.toggleAttribute("data-line-drawing", isLineDrawing(canvas));
    return canvas;
  } catch {
    throw new Error("this browser cannot show it as a picture. Save it as PNG or JPEG");
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
