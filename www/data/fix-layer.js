// The fixes as a picture of their own. It is drawn a few milliseconds at a time, so that a frame never
// waits for 100,000 of them, and the last whole picture is moved with the map until the next is ready.

import { PageSheet } from "../../pkg/rssi_locate.js";
import { h } from "../common/dom.js";

/** @import { PageMap, PageViewport } from "../../pkg/rssi_locate.js" */

const BUDGET_MS = 8;

class Picture {
  canvas = h("canvas");
  context = /** @type {CanvasRenderingContext2D} */ (
    this.canvas.getContext("2d", { willReadFrequently: true })
  );
  /** The metres at its top left and bottom right corners. @type {number[]} */
  corners = [];
}

export class FixLayer {
  #draft = new Picture();
  #whole = new Picture();
  /** The draft's sheet and its next part, until it is finished. @type {{ sheet: PageSheet, part: number } | undefined} */
  #work;

  /** What the picture shows has changed. */
  invalidate() {
    this.#work?.sheet.free();
    [this.#work, this.#draft.corners, this.#whole.corners] = [undefined, [], []];
  }

  /**
   * Paints the layer, as far as it has got, on a canvas that is set up in CSS pixels.
   * @param {CanvasRenderingContext2D} context
   * @param {PageMap} map
   * @param {PageViewport} viewport
   * @param {{ width: number, height: number }} size
   * @param {number} [budgetMs]
   * @returns {boolean} Whether it is finished.
   */
  paint(context, map, viewport, { width, height }, budgetMs = BUDGET_MS) {
    const corners = [...viewport.toMetres(0, 0), ...viewport.toMetres(width, height)];
    /** @param {Picture} picture */
    const fits = (picture) => String(picture.corners) === String(corners);
    const isFinished = fits(this.#whole) || this.#advance(context.canvas, map, viewport, corners, budgetMs);
    const picture = this.#whole.corners.length ? this.#whole : this.#draft;
    const [x, y, right, bottom] = [0, 2].flatMap((at) => [
      ...viewport.toPixel(picture.corners[at], picture.corners[at + 1]),
    ]);
    if (fits(picture)) context.drawImage(picture.canvas, 0, 0, width, height);
    else context.drawImage(picture.canvas, x, y, right - x, bottom - y);
    return isFinished;
  }

  /**
   * @param {HTMLCanvasElement} target
   * @param {PageMap} map
   * @param {PageViewport} viewport
   * @param {number[]} corners
   * @param {number} budgetMs
   */
  #advance({ width, height }, map, viewport, corners, budgetMs) {
    const [draft, deadline] = [this.#draft, performance.now() + budgetMs];
    if (!this.#work || String(draft.corners) !== String(corners)) {
      this.#work?.sheet.free();
      if (draft.canvas.width !== width || draft.canvas.height !== height)
        Object.assign(draft.canvas, { width, height });
      [this.#work, draft.corners] = [
        { sheet: new PageSheet(draft.canvas, viewport, false), part: 0 },
        corners,
      ];
    }
    while (map.drawFixes(this.#work.sheet, this.#work.part++)) {
      // A canvas puts drawing off until its pixels are needed, and the clock would miss it.
      draft.context.getImageData(0, 0, 1, 1);
      if (performance.now() > deadline) return false;
    }
    this.#work.sheet.free();
    [this.#work, this.#whole, this.#draft] = [undefined, draft, this.#whole];
    return true;
  }
}
