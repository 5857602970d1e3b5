// Focusable handles over the canvas, which draws what they look like.

import { h } from "../common/dom.js";
import { ARROWS } from "../common/pan-zoom.js";
import { isRegion } from "../state/scene.js";
import { AXES, between, editOrSay, endsOf, nameOf, nodeOf, removeAnchor, resizeList } from "./nodes.js";

/** @import { PageViewport } from "../../pkg/rssi_locate.js" */
/** @import { Scene } from "../state/scene.js" */
/** @import { NodeId } from "./nodes.js" */
/** @import { Part, Readout } from "./types.js" */

/** @typedef {(ends: [number, number], shift: number) => [number, number]} Reshape What a shift does on one axis. */

/** @type {Reshape} */
const MOVE = ([low, high], shift) => [low + shift, high + shift];
/** @type {Record<string, Reshape>} */
const CORNERS = {
  "lower left": ([low, high], shift) => [Math.min(low + shift, high), high],
  "upper right": ([low, high], shift) => [low, Math.max(low, high + shift)],
};
const KEY_STEP_PX = 6;

/**
 * @param {Scene} scene
 * @param {PageViewport} viewport
 * @param {() => void} panned
 * @param {(index: number) => void} choseAnchor
 * @returns {Part}
 */
export function handles(scene, viewport, panned, choseAnchor) {
  /** The node last touched, whose region lies on top. @type {NodeId | undefined} */
  let selected;

  /**
   * Lets the pointer and the arrow keys reshape a node through `element`.
   * @type {(element: HTMLElement, id: NodeId, reshape: Reshape) => HTMLElement}
   */
  const draggable = (element, id, reshape) => {
    /** @type {{ pointer: number, from: Float64Array, place: import("../state/types.js").Place } | undefined} */
    let grab;
    /** @type {(from: import("../state/types.js").Place, shifts: number[]) => void} */
    const shiftBy = (from, shifts) =>
      editOrSay(scene, (draft) =>
        AXES.forEach(
          (axis, index) => (nodeOf(draft, id)[axis] = between(...reshape(endsOf(from[axis]), shifts[index]))),
        ),
      );
    /** @param {PointerEvent} event */
    const metresAt = ({ clientX, clientY }) => {
      const { left, top } = layer.getBoundingClientRect();
      return viewport.toMetres(clientX - left, clientY - top);
    };

    element.addEventListener("pointerdown", (event) => {
      if (event.button !== 0 || grab) return;
      element.setPointerCapture(event.pointerId);
      grab = { pointer: event.pointerId, from: metresAt(event), place: nodeOf(scene.scenario, id) };
      scene.beginGesture();
      select(id);
    });
    element.addEventListener("pointermove", (event) => {
      if (event.pointerId !== grab?.pointer) return;
      // Round shifts, so that dragged coordinates stay short.
      const [{ from, place }, grain] = [grab, viewport.roundLength(0.8)];
      shiftBy(
        place,
        [...metresAt(event)].map((at, index) => Math.round((at - from[index]) / grain) * grain),
      );
    });
    // This follows a release and a cancel alike.
    element.addEventListener("lostpointercapture", (event) => {
      if (event.pointerId !== grab?.pointer) return;
      grab = undefined;
      scene.endGesture();
    });
    element.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      const step = viewport.roundLength(KEY_STEP_PX) * (event.shiftKey ? 10 : 1);
      scene.beginGesture();
      shiftBy(
        nodeOf(scene.scenario, id),
        arrow.map((direction) => direction * step),
      );
      requestAnimationFrame(() => reveal(element));
    });
    for (const type of ["keyup", "blur"]) element.addEventListener(type, () => grab || scene.endGesture());
    element.addEventListener("focus", () => {
      select(id);
      if (!grab) reveal(element);
    });
    return element;
  };

  /** @param {NodeId} id */
  const select = (id) => {
    selected = id;
    if (typeof id === "number") choseAnchor(id);
    panned();
  };

  /** Pans until a handle that the keyboard reached is in view. @param {HTMLElement} element */
  const reveal = (element) => {
    const [box, frame] = [element.getBoundingClientRect(), layer.getBoundingClientRect()];
    const right = Math.max(0, frame.left - box.left) + Math.min(0, frame.right - box.right);
    const down = Math.max(0, frame.top - box.top) + Math.min(0, frame.bottom - box.bottom);
    if (!right && !down) return;
    viewport.pan(right, down);
    panned();
  };

  /** @param {NodeId} id */
  const nodeHandle = (id) => {
    const name = nameOf(id);
    const described = { "aria-describedby": "handle-help" };
    const handle = draggable(
      h("button", { class: "handle", "aria-label": name, title: name, ...described }),
      id,
      MOVE,
    );
    handle.addEventListener("keydown", ({ key }) => {
      if (typeof id !== "number" || key !== "Delete" || !removeAnchor(scene, id)) return;
      if (id === scene.scenario.anchors.length) anchors[id - 1].handle.focus();
    });
    /** Made when first needed, since most nodes are points. @type {HTMLElement[]} */
    let regionParts = [];
    const element = h("div", { class: typeof id === "number" ? "" : id }, handle);

    /** @param {Readout} readout */
    const update = (readout) => {
      const [node, place] = [nodeOf(readout, id), nodeOf(scene.scenario, id)];
      const { x, y } = "at" in node ? node.at : node;
      position(handle, viewport.toPixel(x, y));
      element.classList.toggle("selected", id === selected);
      // A corner that is being dragged must outlive the moment when its region is a point.
      if (!isRegion(place) && !scene.isInGesture) for (const part of regionParts.splice(0)) part.remove();
      if (isRegion(place) && regionParts.length === 0) {
        const corners = Object.entries(CORNERS).map(([corner, reshape]) =>
          draggable(
            h("button", {
              class: "corner",
              "aria-label": `Region's ${corner} corner: ${name.toLowerCase()}`,
              ...described,
            }),
            id,
            reshape,
          ),
        );
        regionParts = [draggable(h("div", { class: "region" }), id, MOVE), ...corners];
        element.append(...regionParts);
      }
      if (regionParts.length === 0) return;
      const [low, high] = [0, 1].map((end) => viewport.toPixel(endsOf(place.x)[end], endsOf(place.y)[end]));
      [[low[0], high[1]], low, high].forEach((pixel, index) => position(regionParts[index], pixel));
      Object.assign(regionParts[0].style, {
        width: `${high[0] - low[0]}px`,
        height: `${low[1] - high[1]}px`,
      });
    };
    return { element, handle, update };
  };

  /** @type {ReturnType<typeof nodeHandle>[]} */
  const anchors = [];
  const others = [nodeHandle("blind"), nodeHandle("start")];
  const help = h("p", { id: "handle-help", hidden: true }, "Drag it, or move it with the arrow keys.");
  const layer = h("div", { class: "handles" }, ...others.map(({ element }) => element), help);
  return {
    element: layer,
    update(readout) {
      resizeList(anchors, readout.anchors.length, nodeHandle, (element) => help.before(element));
      layer.classList.toggle("crowded", anchors.length > 24);
      for (const node of [...anchors, ...others]) node.update(readout);
    },
  };
}

/** @type {(element: HTMLElement, pixel: ArrayLike<number>) => void} */
function position(element, pixel) {
  const translate = `${pixel[0].toFixed(1)}px ${pixel[1].toFixed(1)}px`;
  if (element.dataset.at !== translate) element.style.translate = element.dataset.at = translate;
}
