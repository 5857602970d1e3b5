// A site's files, into Plan and out. A function that opens one throws, and changes nothing, or returns what to tell the user.

import { pagePictureBounds, pagePictureCovering } from "../../pkg/rssi_locate.js";
import { messageOf } from "../common/dom.js";
import { download } from "../common/download.js";
import { say } from "../common/message.js";
import { tidy } from "../common/number-field.js";
import { decodePicture } from "../common/picture.js";
import { checked, shortName } from "../state/scene.js";
import { inWorker } from "./tasks.js";

/** @import { Picture } from "../common/picture.js" */
/** @import { Store } from "../state/store.js" */
/** @import { Scenario } from "../state/types.js" */

/**
 * @typedef {object} Site A table of anchors, as the engine reads it.
 * @property {{ name: string, x: number, y: number, sigma_a: number | null, sigma_p: number | null }[]} anchors
 * @property {Scenario["origin"] | null} origin
 * @property {boolean} has_heights
 * @property {string[]} warnings
 */

const MAX_TABLE_BYTES = 20_000_000;
/** For a table that does not say: the anchors of a planned site are usually surveyed. */
const SIGMA_A_M = 0;

/** @type {(canvas: HTMLCanvasElement, area: Scenario["area"]) => number[]} */
function covering(canvas, { x, y }) {
  return [...pagePictureCovering(canvas, new Float64Array([x[0], y[0], x[1], y[1]]))];
}

const shapeOf = (/** @type {HTMLCanvasElement} */ { width, height }) => width / height;

/** @type {(store: Store, file: File) => Promise<string>} */
export async function openFloorPlan(store, file) {
  const canvas = await decodePicture(file);
  const { picture: before, scenario } = store.scene;
  // Most likely a newer drawing of the same floor.
  const hasSameShape = before && Math.abs(shapeOf(before.canvas) / shapeOf(canvas) - 1) < 0.002;
  const placement = hasSameShape ? before.placement : covering(canvas, scenario.area);
  store.scene.setPicture({ blob: file, canvas, placement });
  store.setPlanning(true);
  store.setView("explore");
  return `${file.name} is now the floor plan. Scale it from two points, under “Your site”.`;
}

/**
 * The floor plan for a new scene: where the user put it if that is under an anchor, or else covering the area.
 * @type {(picture: Picture, before: Scenario, after: Scenario) => Picture}
 */
function carriedOver(picture, before, { anchors, area }) {
  const wasPlaced = String(picture.placement) !== String(covering(picture.canvas, before.area));
  const [left, bottom, right, top] =
    pagePictureBounds(picture.canvas, new Float64Array(picture.placement)) ?? [];
  const isUnder = anchors.some(({ x, y }) => +x >= left && +x <= right && +y >= bottom && +y <= top);
  return wasPlaced && isUnder ? picture : { ...picture, placement: covering(picture.canvas, area) };
}

/**
 * The blind node a little off the anchors' middle, where one of them often is, and the guess near it.
 * @param {Site["anchors"]} anchors
 */
function nodesAmong(anchors) {
  const [xs, ys] = [anchors.map(({ x }) => x), anchors.map(({ y }) => y)];
  const side = Math.max(1, ...[xs, ys].map((all) => Math.max(...all) - Math.min(...all)));
  const grain = 10 ** Math.floor(Math.log10(side / 50));
  /** @type {(all: number[], offset: number) => number} */
  const near = (all, offset) =>
    Number(tidy(Math.round(((Math.min(...all) + Math.max(...all)) / 2 + offset * side) / grain) * grain));
  return {
    blind: { x: near(xs, -0.06), y: near(ys, 0.06) },
    start: { x: near(xs, 0.08), y: near(ys, -0.06) },
  };
}

/** @type {(store: Store, file: File) => Promise<string>} */
export async function openAnchors(store, file) {
  if (file.size > MAX_TABLE_BYTES) throw new Error("it is over 20 MB. Readings go in “Your data”");
  const bytes = new Uint8Array(await file.arrayBuffer());
  const site = /** @type {Site} */ (await inWorker("readAnchors", [file.name, bytes]));
  const { scenario: before, picture } = store.scene;
  const sigmaP = before.anchors[before.anchors.length - 1].sigma_p;
  const anchors = site.anchors.map(({ name, x, y, sigma_a, sigma_p }) => ({
    name: shortName(name),
    x,
    y,
    sigma_a: sigma_a ?? SIGMA_A_M,
    sigma_p: sigma_p ?? sigmaP,
  }));
  const { path_loss } = before;
  const json = checked(
    JSON.stringify({ version: 1, path_loss, origin: site.origin, anchors, ...nodesAmong(site.anchors) }),
  );
  // A further table is most likely another layout of the same site.
  const target = before.anchors.some(({ name }) => name) ? store.show.target : null;
  store.open(json, { picture: picture && carriedOver(picture, before, JSON.parse(json)) });
  store.setShow({ target });
  store.setPlanning(true);

  const assumed = [
    site.anchors.some(({ sigma_a }) => sigma_a === null) && `exact positions (σₐ = ${SIGMA_A_M} m)`,
    site.anchors.some(({ sigma_p }) => sigma_p === null) && `a signal noise of σₚ = ${sigmaP} dB`,
  ].filter(Boolean);
  return [
    `${file.name} gave ${anchors.length} anchors, in ${site.origin ? "degrees" : "metres"}.`,
    assumed.length > 0 && `Where it gives no errors, Plan assumes ${assumed.join(" and ")}.`,
    `The radio is as before (η = ${path_loss.eta}); change it under Settings.`,
    site.has_heights && "Heights are left out.",
    ...site.warnings.map((warning) => `Warning: ${warning}.`),
  ]
    .filter(Boolean)
    .join(" ");
}

/** @param {Store} store */
export async function exportAnchors({ scene }) {
  try {
    download("anchors.csv", await inWorker("anchorsCsv", [scene.json]), "text/csv");
  } catch (error) {
    say(`The anchors could not be exported: ${messageOf(error)}.`);
  }
}
