// Focusable handles over the canvas, which draws what they look like.

import { h } from "../common/dom.js";
import { ARROWS } from "../common/pan-zoom.js";
import { isRegion } from "../state/scene.js";
import { anchorInspector } from "./inspector.js";
import { AXES, between, editOrSay, endsOf, nameOf, nodeOf, removeAnchor, resizeList } from "./nodes.js";

/** @import { Scene } from "../state/scene.js" */
/** @import { Field } from "./field.js" */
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
 * @param {Field} field
 * @param {object} options
 * @param {() => void} options.moved Asks for a redraw.
 * @param {(index: number) => void} [options.choseAnchor]
 * @param {NodeId[]} [options.only] The nodes that can be moved, and nothing else done to. Without it, all can be edited.
 * @returns {Part}
 */
export function handles(scene, { viewport, size }, { moved, choseAnchor, only }) {
  /** The node last touched. Its region lies on top, and an anchor has sliders. @type {NodeId | undefined} */
  let selected;
  let isDragging = false;
  let lineage = scene.lineage;

  /**
   * Lets the pointer and the arrow keys reshape a node through `element`.
   * @type {(element: HTMLElement, id: NodeId, reshape: Reshape) => HTMLElement}
   */
  const draggable = (element, id, reshape) => {
    /** @type {{ pointer: number, frame: DOMRect, from: Float64Array, place: import("../state/types.js").Place } | undefined} */
    let grab;
    let isKeyHeld = false;
    /** @type {(from: import("../state/types.js").Place, shifts: number[]) => void} */
    const shiftBy = (from, shifts) =>
      editOrSay(scene, (draft) =>
        AXES.forEach(
          (axis, index) => (nodeOf(draft, id)[axis] = between(...reshape(endsOf(from[axis]), shifts[index]))),
        ),
      );
    /** @type {(event: PointerEvent, frame: DOMRect) => Float64Array} */
    const metresAt = ({ clientX, clientY }, { left, top }) =>
      viewport.toMetres(clientX - left, clientY - top);

    element.addEventListener("pointerdown", (event) => {
      if (event.button !== 0 || isDragging) return;
      element.setPointerCapture(event.pointerId);
      const frame = layer.getBoundingClientRect();
      grab = {
        pointer: event.pointerId,
        frame,
        from: metresAt(event, frame),
        place: nodeOf(scene.scenario, id),
      };
      isDragging = true;
      scene.beginGesture();
      select(id);
    });
    element.addEventListener("pointermove", (event) => {
      if (event.pointerId !== grab?.pointer) return;
      // Round shifts, so that dragged coordinates stay short.
      const [{ frame, from, place }, grain] = [grab, viewport.roundLength(0.8)];
      shiftBy(
        place,
        [...metresAt(event, frame)].map((at, index) => Math.round((at - from[index]) / grain) * grain),
      );
    });
    // This follows a release and a cancel alike.
    element.addEventListener("lostpointercapture", (event) => {
      if (event.pointerId !== grab?.pointer) return;
      [grab, isDragging] = [undefined, false];
      scene.endGesture();
      moved();
    });
    element.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      const step = viewport.roundLength(KEY_STEP_PX) * (event.shiftKey ? 10 : 1);
      isKeyHeld = true;
      scene.beginGesture();
      shiftBy(
        nodeOf(scene.scenario, id),
        arrow.map((direction) => direction * step),
      );
      requestAnimationFrame(() => reveal(element));
    });
    for (const type of ["keyup", "blur"])
      element.addEventListener(type, () => {
        if (isKeyHeld && !grab) scene.endGesture();
        isKeyHeld = false;
      });
    element.addEventListener("focus", () => {
      select(id);
      if (!grab) reveal(element);
    });
    return element;
  };

  /** @param {NodeId} id */
  const select = (id) => {
    selected = id;
    if (typeof id === "number") choseAnchor?.(id);
    moved();
  };
  const deselect = () => {
    selected = undefined;
    moved();
  };
  const inspector = anchorInspector(scene, () => {
    if (typeof selected === "number") anchors[selected].handle.focus();
    deselect();
  });

  /** Pans until a handle that the keyboard reached is in view. @param {HTMLElement} element */
  const reveal = (element) => {
    const [box, frame] = [element.getBoundingClientRect(), layer.getBoundingClientRect()];
    const right = Math.max(0, frame.left - box.left) + Math.min(0, frame.right - box.right);
    const down = Math.max(0, frame.top - box.top) + Math.min(0, frame.bottom - box.bottom);
    if (!right && !down) return;
    viewport.pan(right, down);
    moved();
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
      if (key === "Escape") deselect();
      if (typeof id !== "number" || only || key !== "Delete" || !removeAnchor(scene, id)) return;
      if (id === scene.scenario.anchors.length) anchors[id - 1].handle.focus();
    });
    handle.addEventListener("click", () => select(id));
    /** Made when first needed, since most nodes are points. @type {HTMLElement[]} */
    let regionParts = [];
    const element = h(
      "div",
      { class: typeof id === "number" ? "" : id, hidden: only && !only.includes(id) },
      handle,
    );

    const pixel = [0, 0];

    /** @param {Readout} readout */
    const update = (readout) => {
      const [node, place] = [nodeOf(readout, id), nodeOf(scene.scenario, id)];
      const { x, y } = "at" in node ? node.at : node;
      pixel.splice(0, 2, ...viewport.toPixel(x, y));
      position(handle, pixel);
      const title = (typeof id === "number" && scene.scenario.anchors[id].name) || name;
      if (handle.title !== title) handle.title = title;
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
    return { id, element, handle, pixel, update };
  };

  /** @type {ReturnType<typeof nodeHandle>[]} */
  const anchors = [];
  const others = [nodeHandle("blind"), nodeHandle("start")];
  const layer = h("div", { class: "handles" }, ...others.map(({ element }) => element));

  if (!only)
    addEventListener("pointerdown", ({ target }) => {
      if (selected !== undefined && !layer.contains(/** @type {Node} */ (target))) deselect();
    });

  /** The sliders follow their anchor's handle in the page, so that Tab goes on to them. */
  function showInspector() {
    if (typeof selected !== "number" || !anchors[selected] || isDragging || only)
      return inspector.element.remove();
    const { handle, pixel: at } = anchors[selected];
    if (handle.nextSibling !== inspector.element) handle.after(inspector.element);
    const pixels = [...others, ...anchors].map(({ pixel }) => pixel);
    position(inspector.element, inspector.show(selected, { at, handles: pixels, field: size }));
  }

  return {
    element: layer,
    update(readout) {
      if (lineage !== (lineage = scene.lineage)) selected = undefined;
      resizeList(anchors, readout.anchors.length, nodeHandle, (element) => layer.append(element));
      layer.classList.toggle("crowded", anchors.length > 24);
      layer.classList.toggle("dragging", isDragging);
      for (const node of [...anchors, ...others])
        if (!isDragging || node.id === selected) node.update(readout);
      showInspector();
    },
  };
}

/** @type {(element: HTMLElement, pixel: ArrayLike<number>) => void} */
function position(element, pixel) {
  const translate = `${pixel[0].toFixed(1)}px ${pixel[1].toFixed(1)}px`;
  if (element.dataset.at !== translate) element.style.translate = element.dataset.at = translate;
}
