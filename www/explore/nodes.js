// Naming and editing the nodes of a scenario.

import { messageOf } from "../common/dom.js";
import { say } from "../common/message.js";
import { tidy } from "../common/number-field.js";
import { isRegion } from "../state/scene.js";

/** @import { Scene } from "../state/scene.js" */
/** @import { Coordinate, Scenario } from "../state/types.js" */
/** @typedef {number | "blind" | "start"} NodeId An anchor's index, or one of the other two. */

export const AXES = /** @type {const} */ (["x", "y"]);

/** @param {NodeId} id */
export function nameOf(id) {
  return typeof id === "number" ? `Anchor ${id + 1}` : { blind: "Blind node", start: "Initial guess" }[id];
}

/**
 * One node of anything that is laid out as a scenario is.
 * @template OneAnchor, Other
 * @param {{ anchors: OneAnchor[], blind: Other, start: Other }} nodes
 * @param {NodeId} id
 */
export function nodeOf(nodes, id) {
  return typeof id === "number" ? nodes.anchors[id] : nodes[id];
}

/**
 * The anchor to which a descent gives the largest share of the weight.
 * @param {import("./types.js").Readout} readout
 * @param {import("./types.js").Descent} descent
 */
export function heaviestAnchor({ anchors }, descent) {
  const shares = anchors.map(({ weights }) => weights?.[descent] ?? 0);
  const share = Math.max(...shares);
  return { index: Math.max(0, shares.indexOf(share)), share };
}

/** @type {(coordinate: Coordinate) => [number, number]} */
export function endsOf(coordinate) {
  return typeof coordinate === "number" ? [coordinate, coordinate] : coordinate;
}

/** @param {Coordinate} coordinate */
export function spanOf(coordinate) {
  const [low, high] = endsOf(coordinate);
  return { centre: (low + high) / 2, size: high - low };
}

/** @type {(low: number, high: number) => Coordinate} */
export function between(low, high) {
  return [Number(tidy(low)), Number(tidy(high))];
}

/** @type {(span: { centre: number, size: number }) => Coordinate} */
export function coordinateOf({ centre, size }) {
  if (size < 0) throw new Error("it cannot be negative");
  return between(centre - size / 2, centre + size / 2);
}

/**
 * Makes an edit, or says why the engine refused it.
 * @param {Scene} scene
 * @param {(draft: Scenario) => unknown} change
 */
export function editOrSay(scene, change) {
  try {
    scene.edit(change);
    return true;
  } catch (error) {
    say(`That change was not made: ${messageOf(error)}.`);
    return false;
  }
}

/** @type {(scene: Scene, id: NodeId) => void} */
export function toggleRegion(scene, id) {
  editOrSay(scene, (draft) => {
    const place = nodeOf(draft, id);
    const share = isRegion(place) ? 0 : 0.2;
    for (const axis of AXES) {
      const size = Number((share * spanOf(draft.area[axis]).size).toPrecision(1));
      place[axis] = coordinateOf({ centre: spanOf(place[axis]).centre, size });
    }
  });
}

/**
 * Adds an anchor as noisy as the last, at a fresh place round the area's edge.
 * @param {Scene} scene
 */
export function addAnchor(scene) {
  return editOrSay(scene, ({ anchors, area }) => {
    const GOLDEN_ANGLE = 2.39996;
    const angle = GOLDEN_ANGLE * anchors.length;
    const [x, y] = [Math.cos(angle), Math.sin(angle)].map((offset, index) => {
      const { centre, size } = spanOf(area[AXES[index]]);
      const round = 10 ** Math.floor(Math.log10(size / 20));
      return Number(tidy(Math.round((centre + 0.42 * size * offset) / round) * round));
    });
    anchors.push({ ...anchors[anchors.length - 1], name: undefined, x, y, enabled: true });
  });
}

/** @type {(scene: Scene, index: number) => boolean} */
export function removeAnchor(scene, index) {
  if (scene.scenario.anchors.length > 3) return editOrSay(scene, ({ anchors }) => anchors.splice(index, 1));
  say("A scene keeps at least three anchors. Untick one to switch it off.");
  return false;
}

/**
 * Grows or shrinks `items` to `count`, and the page with it.
 * @template {{ element: HTMLElement }} Item
 * @param {Item[]} items
 * @param {number} count
 * @param {(index: number) => Item} create
 * @param {(element: HTMLElement) => void} attach
 */
export function resizeList(items, count, create, attach) {
  for (const item of items.splice(count)) item.element.remove();
  while (items.length < count) {
    items.push(create(items.length));
    attach(items[items.length - 1].element);
  }
}
