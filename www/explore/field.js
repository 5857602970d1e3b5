// The field's canvas, with its window on the plane and what lies behind it.

import { PageBackdrop, PageViewport } from "../../pkg/rssi_locate.js";
import { sharpCanvas } from "../common/canvas.js";

/** @import { PageExplore } from "../../pkg/rssi_locate.js" */

/**
 * @param {string} label
 * @param {() => void} resized Called when the canvas must be painted at once.
 */
export function field(label, resized) {
  const [viewport, backdrop] = [new PageViewport(), new PageBackdrop()];
  /** In CSS pixels. Asking the canvas would force a layout. */
  const size = [1, 1];
  const canvas = sharpCanvas(label, (width, height) => {
    size.splice(0, 2, width, height);
    viewport.resize(width, height);
    resized();
  });
  return {
    canvas,
    viewport,
    backdrop,
    size,
    /** @param {PageExplore} engine */
    fit: (engine) => engine.fit(viewport, backdrop),
    /** @param {PageExplore} engine */
    paint: (engine, target = canvas) => engine.draw(target, viewport, backdrop),
  };
}

/** @typedef {ReturnType<typeof field>} Field */
