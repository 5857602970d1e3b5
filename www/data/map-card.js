// The map, with its layers, its time slider and the exports.

import { PageMap, PageSheet, PageViewport, pagePictureCovering } from "../../pkg/rssi_locate.js";
import { sharpCanvas } from "../common/canvas.js";
import { button, labelled, menu, select } from "../common/controls.js";
import { h, oncePerFrame } from "../common/dom.js";
import { downloadPng } from "../common/download.js";
import { count } from "../common/format.js";
import { panAndZoom } from "../common/pan-zoom.js";
import { picturePanel } from "../common/picture-panel.js";
import { decodePicture } from "../common/picture.js";
import { CREDIT, baseMap } from "./base-map.js";
import { FORMATS } from "./exports.js";
import { FixLayer } from "./fix-layer.js";
import { chooseFiles } from "./intake.js";
import { legendKeys } from "./legend.js";
import { checkbox, refill } from "./parts.js";
import { timeline } from "./timeline.js";

/**
 * @import { Client } from "./client.js"
 * @import { Exports } from "./exports.js"
 * @import { Keeper } from "./keeper.js"
 * @import { Selection } from "./selection.js"
 * @import { Actions, Outcome } from "./types.js"
 */

/** With more fixes than this, their ellipses and their truth start hidden. A picked fix still shows its own. */
const FEW_FIXES = 100;
/** With more, their names start hidden among tracks, and leave the room to the tags' names. */
const FEW_ANCHORS = 12;
/** How strongly the fixes show behind one moment, one fix or a layer. */
const BEHIND_MOMENT = 0.16;
const BEHIND_OTHERS = 0.35;

/**
 * @param {Client} client
 * @param {Selection} selection
 * @param {Keeper} keeper
 * @param {Exports} exports
 * @param {Actions} actions
 */
export function mapCard(client, selection, keeper, exports, { take, say, fail }) {
  const [viewport, fixLayer] = [new PageViewport(), new FixLayer()];
  /** @type {PageMap | undefined} */
  let map;
  /** @type {Outcome} */
  let outcome = { reading: { previews: [] }, task: "" };
  /** @type {{ id: string, canvas: HTMLCanvasElement } | undefined} */
  let decoded;
  /** @type {number | undefined} */
  let radioReachDb;
  /** Tell one site from another, and one set of results. The view and the layers last while they do. */
  let [site, content] = ["", ""];
  let size = { width: 1, height: 1 };

  const redraw = oncePerFrame(() => {
    canvas.ariaBusy = String(!paint(canvas, fixLayer));
    if (canvas.ariaBusy === "true") redraw();
    panel.placePins();
  });
  const canvas = sharpCanvas(
    "Map of the anchors and the located fixes, which the list of fixes also gives",
    (width, height) => {
      size = { width, height };
      viewport.resize(width, height);
      fixLayer.invalidate();
      if (!paint(canvas, fixLayer)) redraw();
      panel.placePins();
    },
  );
  const [tiles, time] = [baseMap({ redraw, say }), timeline(selection, redraw)];
  const stage = h("div", { class: "stage tappable" }, canvas, tiles.credit);
  /** @type {(x: number, y: number) => unknown} */
  const tap = (x, y) => panel.click(viewport.toMetres(x, y)) || selection.pick(map?.fixAt(viewport, x, y));
  stage.append(panAndZoom(canvas, viewport, { moved: redraw, fit: () => map?.fit(viewport), tap }));

  const panel = picturePanel(canvas, viewport, {
    place: placePicture,
    remove: () => placePicture(undefined),
  });
  const [ellipses, truth] = [checkbox("95 % ellipses", showLayers), checkbox("Truth", showLayers)];
  const names = checkbox("Names of anchors", showLayers);
  const radioAnchor = select([], showRadioMap);
  const radioRow = labelled("Radio map", radioAnchor);
  const exported = h("p", { class: "muted" });
  const formats = /** @type {(keyof typeof FORMATS)[]} */ (Object.keys(FORMATS));
  const savePng = () =>
    downloadPng(exports.labelled("map.png"), size, (sheet) => paint(sheet, new FixLayer(), true));
  const exportMenu = menu("Export", [
    exported,
    ...formats.map((format) => button(FORMATS[format].label, () => exports.saveFixes(format))),
    button("Map as PNG", savePng),
  ]);
  const explore = button("Open in Explore", exports.openInExplore);
  const addPlan = button("Add a floor plan", () => chooseFiles(take, { accept: "image/*" }));
  const layers = menu("Layers", [
    ellipses.element,
    truth.element,
    names.element,
    radioRow,
    tiles.toggle,
    addPlan,
  ]);
  const legend = h("ul", { class: "legend" });
  const element = h(
    "section",
    { class: "card map", "aria-label": "Map" },
    h("div", { class: "row" }, layers, h("div", { class: "row push" }, explore, exportMenu)),
    panel.element,
    stage,
    time.element,
    legend,
    tiles.dialog,
  );

  /**
   * @param {HTMLCanvasElement} target
   * @param {FixLayer} layer
   * @param {boolean} [isExport] Then it is drawn whole, and holds its own credit.
   * @returns {boolean} Whether it is finished.
   */
  function paint(target, layer, isExport = false) {
    const [sheet, context, seconds] = [
      new PageSheet(target, viewport, true),
      target.getContext("2d"),
      time.seconds(),
    ];
    let isFinished = true;
    if (map && context) {
      if (tiles.isOn()) tiles.draw(context, map.tiles(viewport));
      map.drawGround(sheet, !tiles.isOn());
      const isBehind = (selection.picked && outcome.task !== "walk") || selection.homeRange || radioReachDb;
      context.globalAlpha = seconds !== undefined ? BEHIND_MOMENT : isBehind ? BEHIND_OTHERS : 1;
      isFinished = layer.paint(context, map, viewport, size, isExport ? Infinity : undefined);
      context.globalAlpha = 1;
      map.drawMarks(sheet, seconds, isExport && tiles.isOn() ? CREDIT : undefined);
    }
    sheet.free();
    return isFinished;
  }

  function showLegend() {
    const { task, model } = outcome;
    const estimator =
      (task === "fixes" && (keeper.project.locating.estimator ?? model?.estimator)) || "posterior";
    const layers = { estimator, showsTruth: truth.input.checked, radioReachDb };
    refill(legend, ...(map ? legendKeys(outcome, selection, layers) : []));
    redraw();
  }

  function showLayers() {
    if (map) {
      map.showsEllipses = ellipses.input.checked;
      map.showsTruth = truth.input.checked;
      map.showsAnchorNames = names.input.checked;
    }
    fixLayer.invalidate();
    showLegend();
  }

  async function showRadioMap() {
    const anchor = radioAnchor.value;
    const shown = anchor ? await client.ask("radioMap", Number(anchor)).catch(fail) : undefined;
    if (anchor && !shown) say("The model has no radio map for that anchor.");
    map?.setRadioMap(shown?.layer);
    radioReachDb = shown?.reachDb;
    showLegend();
  }

  /** @param {number[] | undefined} placement */
  function placePicture(placement) {
    const { project } = keeper;
    project.picture = placement && project.picture && { ...project.picture, placement };
    keeper.keep();
    showPicture();
  }

  async function showPicture() {
    const { picture } = keeper.project;
    if (picture && picture.id !== decoded?.id) {
      const canvas = await decodePicture(picture.blob).catch(fail);
      decoded = canvas && { id: picture.id, canvas };
      if (canvas) showPicture();
      return;
    }
    const anchors = outcome.overview?.anchors ?? [];
    if (picture && decoded && map && !picture.placement.length) {
      const covered = anchors.length ? new Float64Array(anchors.flatMap(({ x, y }) => [x, y])) : map.bounds();
      panel.element.open = true;
      return placePicture([...pagePictureCovering(decoded.canvas, covered)]);
    }
    map?.setPicture(picture && decoded?.canvas, new Float64Array(picture?.placement ?? []));
    panel.show(map && picture?.placement, anchors);
    redraw();
  }

  selection.addEventListener("select", () => {
    const [selected, all] = [selection.fixes.length, outcome.overview?.fixes ?? 0];
    exported.textContent =
      selected < all
        ? `Files hold the ${count(selected)} selected, of ${count(all)}`
        : `Files hold all ${count(all)}`;
    map?.select(selection.fixes);
    map?.setHomeRange(selection.homeRange?.layer);
    showLayers();
  });
  selection.addEventListener("pick", () => {
    map?.setFocus(selection.picked?.focus);
    map?.reveal(viewport);
    if (outcome.task === "walk") fixLayer.invalidate();
    showLegend();
  });

  return {
    element,
    showPicture,

    /** @param {Outcome} shown */
    show(shown) {
      const { scene, overview, model, task, reading } = (outcome = shown);
      map?.free();
      [map, radioReachDb] = [scene && new PageMap(scene), undefined];
      exportMenu.hidden = !overview?.hasPositions;
      explore.hidden = !overview?.hasPositions || task === "walk";
      truth.element.hidden = !reading.survey?.known;
      names.element.hidden = task === "walk";
      tiles.toggle.hidden = !overview?.inDegrees;
      radioRow.hidden = !model?.hasRadioMap;
      const anchors = (model?.hasRadioMap && overview?.anchors) || [];
      refill(
        radioAnchor,
        new Option("None", ""),
        ...anchors.map(({ name, index }) => new Option(name, String(index))),
      );

      const files = keeper.project.sources.map(({ id }) => id).join();
      if (site !== files || !overview?.inDegrees) tiles.reset();
      const nextContent = String([files, task, overview?.fixes, overview?.hasPositions, overview?.inDegrees]);
      if (content !== nextContent) {
        const areFew = (overview?.fixes ?? 0) <= FEW_FIXES;
        ellipses.input.checked = areFew && task === "fixes";
        truth.input.checked = areFew || !overview?.hasPositions;
        names.input.checked = areFew || !overview?.tags.length || overview.anchors.length <= FEW_ANCHORS;
        map?.fit(viewport);
      }
      [site, content] = [files, nextContent];
      time.show(overview);
      showPicture();
      showLayers();
    },
  };
}
