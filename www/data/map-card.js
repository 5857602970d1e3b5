// The field, with its layers and the exports.

import { PageMap, PageViewport } from "../../pkg/rssi_locate.js";
import { sharpCanvas } from "../common/canvas.js";
import { button, labelled, menu } from "../common/controls.js";
import { h, oncePerFrame } from "../common/dom.js";
import { downloadPng } from "../common/download.js";
import { panAndZoom } from "../common/pan-zoom.js";
import { ESTIMATORS, chooseFiles, notice, refill } from "./parts.js";
import { decodePicture, picturePanel } from "./picture-panel.js";

/** @import { Project, Scene } from "./types.js" */
/** @import { Actions } from "./view.js" */

/** @type {Record<string, string>} */
const MARKS = { circular: "■", "anchor-aware": "●", posterior: "◆" };
/** @type {Record<string, string>} */
const HOLLOW_MARKS = { circular: "□", "anchor-aware": "○", posterior: "◇" };

const HINT = "Select a fix to see its ranges";

/** @param {Actions} actions */
export function mapCard({ select, remedy, take, save, explore, keepPicture, say }) {
  const viewport = new PageViewport();
  /** @type {PageMap | undefined} */
  let map;
  /** @type {string[]} */
  let names = [];
  /** @type {{ blob: Blob, canvas: HTMLCanvasElement, placement: number[] } | undefined} */
  let picture;

  /** @param {HTMLCanvasElement} target */
  const paint = (target) => map?.draw(target, viewport, ellipses.checked, truth.checked);
  const redraw = oncePerFrame(() => paint(canvas));
  const [ellipses, truth] = [true, true].map((checked) =>
    h("input", { type: "checkbox", checked, onchange: redraw }),
  );
  const canvas = sharpCanvas(
    "Map of the anchors and the located fixes, which the list of fixes also gives",
    (width, height) => {
      viewport.resize(width, height);
      paint(canvas);
    },
  );
  const stage = h("div", { class: "stage tappable" }, canvas);
  /** @type {(x: number, y: number) => unknown} */
  const tap = (x, y) => panel.click(viewport.toMetres(x, y)) || select(map?.fixAt(viewport, x, y));
  stage.append(panAndZoom(canvas, viewport, { moved: redraw, fit: () => map?.fit(viewport), tap }));

  const panel = picturePanel({
    place: (placement) => setPicture(picture && { ...picture, placement }),
    remove: () => setPicture(undefined),
    match(points, [first, second]) {
      const placement = map?.matchAnchors(new Float64Array(points), first, second);
      if (picture && placement) setPicture({ ...picture, placement: [...placement] });
      else say("The two anchors, and the two clicks, must be in different places.");
    },
  });
  const savePng = () =>
    downloadPng("map.png", { width: canvas.clientWidth, height: canvas.clientHeight }, paint);
  const results = h(
    "div",
    { class: "row push" },
    button("Open in Explore", explore),
    menu("Export", [
      button("Fixes as CSV", () => save("csv")),
      button("Fixes as GeoJSON", () => save("geojson")),
      button("Map as PNG", savePng),
    ]),
  );
  const hint = h("li", { class: "push hint" });
  const [legend, notes] = [h("ul", { class: "legend" }), h("div", { class: "stack" })];
  const element = h(
    "section",
    { class: "card stack map", "aria-label": "Map", hidden: true },
    h(
      "div",
      { class: "row" },
      labelled(ellipses, "95 % ellipses"),
      labelled(truth, "Truth"),
      button("Add a floor plan", () => chooseFiles("image/*", take)),
      results,
    ),
    notes,
    panel.element,
    stage,
    legend,
  );

  function showPicture() {
    map?.setPicture(picture?.canvas, new Float64Array(picture?.placement ?? []));
    panel.show(picture?.placement, names);
    redraw();
  }

  /** @param {typeof picture} next */
  function setPicture(next) {
    picture = next;
    keepPicture(next && { blob: next.blob, placement: next.placement });
    showPicture();
  }

  return {
    element,

    /**
     * @param {Scene} [scene]
     * @param {boolean} [hasFixes]
     */
    show(scene, hasFixes = false) {
      const isNewSite = String(scene?.names) !== String(names);
      map?.free();
      [map, names] = [scene && new PageMap(scene.names, scene.scene, scene.estimator), scene?.names ?? []];
      [element.hidden, results.hidden] = [!scene, !hasFixes];
      if (!scene) return;
      // Hundreds of ellipses hide the fixes, and selecting one still shows its own.
      if (isNewSite) ellipses.checked = (map?.fixCount ?? 0) <= 100;
      map?.fit(viewport);
      showPicture();
      hint.textContent = HINT;
      const { estimator } = scene;
      /** @type {(mark: string, words: string, look?: string) => HTMLElement} */
      const key = (mark, words, look = "") =>
        h("li", { class: look }, h("span", { class: "mark", "aria-hidden": "true" }, mark), words);
      refill(
        legend,
        key("▲", "Anchor"),
        key("★", "Truth"),
        hasFixes && key(MARKS[estimator], `${ESTIMATORS[estimator]} estimate`, estimator),
        hasFixes && key(HOLLOW_MARKS[estimator], "Status not ok", estimator),
        hasFixes && estimator === "posterior" && h("li", { class: "key posterior" }, "The posterior's box"),
        hasFixes && hint,
      );
      refill(
        notes,
        !hasFixes &&
          h(
            "p",
            { class: "notice" },
            "Nothing is located yet. The notes under Tables and Model say what is needed.",
          ),
        ...scene.notes.map((note) => notice(note, remedy)),
      );
    },

    /**
     * @param {number | undefined} fix
     * @param {{ cells: string[], circles: number[] }} [about]
     */
    showSelected(fix, about) {
      map?.select(fix, new Float64Array(about?.circles ?? []));
      hint.textContent = about ? `${about.cells[0]}: the dashed circles are its ranges` : HINT;
      redraw();
    },

    /** @param {Uint32Array | undefined} fixes */
    showOnly(fixes) {
      map?.showOnly(fixes);
      redraw();
    },

    /** @param {Blob} blob */
    async addPicture(blob) {
      if (!map) throw new Error("a picture is placed against the anchors, so add the tables first");
      const canvas = await decodePicture(blob);
      const copy = new Blob([await blob.arrayBuffer()], { type: blob.type });
      setPicture({ blob: copy, canvas, placement: [...map.coverAnchors(canvas.height / canvas.width)] });
      panel.element.open = true;
    },

    /** @param {Project["picture"]} stored */
    async restorePicture(stored) {
      if (stored?.blob === picture?.blob) return;
      picture = stored && { ...stored, canvas: await decodePicture(stored.blob) };
      showPicture();
    },
  };
}
