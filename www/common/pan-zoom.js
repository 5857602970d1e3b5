// Panning and zooming a field by pointer, wheel, pinch, keys and buttons.

import { iconButton } from "./controls.js";
import { h } from "./dom.js";

/** @import { PageViewport } from "../../pkg/rssi_locate.js" */

/** Which way each arrow key points, with y up. @type {Record<string, [number, number] | undefined>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const ZOOM_STEP = 1.4;
const PAN_STEP_PX = 40;
const TAP_SLOP_PX = 4;
/** A finger must go this far sideways to pan, since until then it may be scrolling the page. */
const TOUCH_SLOP_PX = 12;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {PageViewport} viewport
 * @param {{ moved: () => void, fit: () => void, tap?: (x: number, y: number) => void }} on
 *   `tap` gets a click that was not a drag, in pixels of the canvas. Enter taps its centre.
 * @returns {HTMLElement} The zoom buttons, to go in the canvas's stage.
 */
export function panAndZoom(canvas, viewport, { moved, fit, tap }) {
  /** @type {Map<number, { x: number, y: number }>} */
  const pointers = new Map();
  let travel = 0;

  /** @param {MouseEvent} event */
  const within = ({ clientX, clientY }) => {
    const { left, top } = canvas.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };
  /** @param {number} factor */
  const zoom = (factor, { x, y } = { x: canvas.clientWidth / 2, y: canvas.clientHeight / 2 }) => {
    viewport.zoom(factor, x, y);
    moved();
  };
  const fitAll = () => {
    fit();
    moved();
  };

  canvas.classList.add("movable");
  canvas.tabIndex = 0;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    travel = pointers.size ? Infinity : 0;
    pointers.set(event.pointerId, within(event));
  });
  canvas.addEventListener("pointermove", (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    const now = within(event);
    const isUndecided = event.pointerType === "touch" && travel === 0;
    if (isUndecided && Math.abs(now.x - before.x) < TOUCH_SLOP_PX) return;
    const other = [...pointers.values()].find((pointer) => pointer !== before);
    pointers.set(event.pointerId, now);
    travel += Math.hypot(now.x - before.x, now.y - before.y);
    viewport.pan((now.x - before.x) / pointers.size, (now.y - before.y) / pointers.size);
    if (!other) return moved();
    const [was, is] = [before, now].map(({ x, y }) => Math.max(1, Math.hypot(x - other.x, y - other.y)));
    zoom(is / was, { x: (now.x + other.x) / 2, y: (now.y + other.y) / 2 });
  });
  canvas.addEventListener("pointerup", (event) => {
    const { x, y } = within(event);
    if (pointers.has(event.pointerId) && travel < TAP_SLOP_PX) tap?.(x, y);
  });
  canvas.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));

  canvas.parentElement?.addEventListener(
    "wheel",
    (event) => {
      // Where there is a page to scroll, the wheel scrolls it. A trackpad's pinch comes with Ctrl.
      const pageScrolls = window !== top || document.documentElement.scrollHeight > innerHeight + 1;
      if (pageScrolls && !event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      zoom(Math.exp(-Math.max(-40, Math.min(40, pixels)) / 180), within(event));
    },
    { passive: false },
  );
  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    if (arrow) {
      viewport.pan(-arrow[0] * PAN_STEP_PX, arrow[1] * PAN_STEP_PX);
      moved();
    } else if (event.key === "+" || event.key === "=") zoom(ZOOM_STEP);
    else if (event.key === "-") zoom(1 / ZOOM_STEP);
    else if (event.key === "0") fitAll();
    else if (event.key === "Enter" && tap) tap(canvas.clientWidth / 2, canvas.clientHeight / 2);
    else return;
    event.preventDefault();
  });

  return h(
    "div",
    { class: "zoom" },
    iconButton("plus", "Zoom in", () => zoom(ZOOM_STEP)),
    iconButton("minus", "Zoom out", () => zoom(1 / ZOOM_STEP)),
    iconButton("fit", "Fit to view", fitAll),
  );
}
