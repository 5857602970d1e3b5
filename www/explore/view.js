// The view "Explore": puts its parts together, and redraws them once in a frame when something has changed.

import { PageViewport } from "../../pkg/rssi_locate.js";
import { sharpCanvas } from "../common/canvas.js";
import { chartFigure } from "../common/chart.js";
import { h, oncePerFrame } from "../common/dom.js";
import { downloadPng } from "../common/download.js";
import { panAndZoom } from "../common/pan-zoom.js";
import { writeLink } from "../state/link.js";
import { handles } from "./handles.js";
import { headline } from "./headline.js";
import { legend, notices } from "./legend.js";
import { planning } from "./planning.js";
import { settings } from "./settings.js";
import { Solver } from "./solver.js";
import { nodeTable } from "./table.js";
import { toolbar } from "./toolbar.js";
import { transport } from "./transport.js";

const KEY_HEIGHT = 48;

/**
 * @param {HTMLElement} root
 * @param {import("../state/store.js").Store} store
 */
export function mountExplore(root, store) {
  const { scene } = store;
  const redraw = oncePerFrame(() => draw());
  const solver = new Solver(redraw);
  const viewport = new PageViewport();
  /** @returns {import("../../pkg/rssi_locate.js").PageExplore} */
  const solved = () => solver.solve(scene.json, { ...store.show, suggestion: plan.suggestion() });
  /** The scene that the view was last fitted to. @type {object | undefined} */
  let fitted;

  const canvas = sharpCanvas("The field, in metres. The table has its coordinates.", (width, height) => {
    viewport.resize(width, height);
    draw();
  });
  const exportField = () => {
    const { width, height } = canvas.getBoundingClientRect();
    downloadPng("field.png", { width, height: height + KEY_HEIGHT }, (sheet) =>
      solved().drawWithKey(sheet, viewport, KEY_HEIGHT),
    );
  };
  const plan = planning(store, solved, redraw);
  const table = nodeTable(scene, redraw);
  const parts = {
    toolbar: toolbar(store, exportField),
    handles: handles(scene, viewport, redraw, table.turnTo),
    notices: notices(store),
    legend: legend(store),
    plan,
    transport: transport(store),
    headline: headline(scene, solver, redraw),
    table,
    settings: settings(store),
  };
  const convergence = chartFigure("rmse-by-iteration", { legend: false });
  const errors = chartFigure("error-histograms", { legend: false });
  const fullPage = h("a", { target: "_blank" }, "Open in rssi-locate");
  const reset = h("button", { class: "push", onclick: () => location.reload() }, "Reset");

  const stage = h("div", { class: "stage" }, canvas, parts.handles.element);
  stage.append(panAndZoom(canvas, viewport, { moved: redraw, fit: () => solved().fit(viewport) }));
  root.append(
    h(
      "div",
      { class: "card field-card" },
      parts.toolbar.element,
      stage,
      parts.legend.element,
      plan.element,
      parts.transport.element,
      h("div", { class: "row embed-bar" }, "Drag any node.", reset, fullPage),
    ),
    parts.headline.element,
    h(
      "div",
      { class: "side" },
      h("div", { class: "card charts" }, convergence.element, errors.element),
      parts.table.element,
      parts.settings.element,
    ),
  );

  // On a narrow screen the side is far below, so notices go right under the field.
  const narrow = matchMedia("(max-width: 899px)");
  const arrange = () => {
    const { element } = parts.headline;
    (narrow.matches && !store.isEmbedded ? stage : element).after(parts.notices.element);
    element.classList.toggle("above-field", narrow.matches || store.isEmbedded);
  };
  narrow.addEventListener("change", arrange);
  arrange();

  function draw() {
    if (store.view !== "explore") return solver.rest();
    const engine = solved();
    if (fitted !== (fitted = scene.origin)) engine.fit(viewport);
    if (!scene.isInGesture) engine.keepInView(viewport);
    // Canvases first: setting a font after the elements have changed would force a pass over their styles.
    engine.draw(canvas, viewport);
    if (store.isEmbedded) writeLink(store.snapshot(), false).then((hash) => (fullPage.href = hash));
    else {
      convergence.show(engine.convergenceChart());
      errors.show(engine.errorChart());
    }
    const readout = /** @type {import("./types.js").Readout} */ (engine.readout());
    for (const part of Object.values(parts)) part.update(readout);
  }
  store.onChange(redraw);
  draw();
}
