// The view "Explore": puts its parts together, and redraws them once in a frame when something has changed.

import { chartFigure } from "../common/chart.js";
import { h, messageOf, oncePerFrame } from "../common/dom.js";
import { downloadPng } from "../common/download.js";
import { say } from "../common/message.js";
import { panAndZoom } from "../common/pan-zoom.js";
import { writeLink } from "../state/link.js";
import { field } from "./field.js";
import { handles } from "./handles.js";
import { headline } from "./headline.js";
import { descentIntro } from "./intro.js";
import { legend, notices } from "./legend.js";
import { settings } from "./settings.js";
import { Solver } from "./solver.js";
import { nodeTable } from "./table.js";
import { toolbar } from "./toolbar.js";
import { transport } from "./transport.js";

/** @import { Part, Readout } from "./types.js" */

const KEY_HEIGHT = 48;

/**
 * @param {HTMLElement} root
 * @param {import("../state/store.js").Store} store
 */
export function mountExplore(root, store) {
  const { scene } = store;
  const redraw = oncePerFrame(() => draw());
  const [solver, intro] = [new Solver(redraw), descentIntro(redraw)];
  /** Loaded when Plan is first switched on. @type {import("../plan/view.js").Planner | undefined} */
  let planner;
  /** @returns {import("../../pkg/rssi_locate.js").PageExplore} */
  const solved = () =>
    solver.solve(scene.json, {
      ...store.show,
      iteration: intro.iteration() ?? store.show.iteration,
      suggestions: planner?.suggestions() ?? [],
    });

  const ground = field("The field, in metres. The table has its coordinates.", () => draw());
  const { canvas, viewport, backdrop } = ground;
  const exportField = () => {
    const { width, height } = canvas.getBoundingClientRect();
    downloadPng("field.png", { width, height: height + KEY_HEIGHT }, (sheet) =>
      solved().drawWithKey(sheet, viewport, backdrop, KEY_HEIGHT),
    );
  };
  const playOnce = () => store.show.iteration === null && !store.isPlanning && intro.start();
  const table = nodeTable(store, solved, redraw);
  const nodes = handles(scene, ground, { moved: redraw, choseAnchor: table.turnTo });
  const parts = {
    toolbar: toolbar(store, { exportField, chosePreset: playOnce }),
    nodes,
    notices: notices(store),
    legend: legend(store),
    transport: transport(store, intro),
    headline: headline(scene, solver, redraw),
    table,
    settings: settings(store, redraw),
  };
  const convergence = chartFigure("rmse-by-iteration", { legend: false });
  const errors = chartFigure("error-histograms", { legend: false });
  const charts = h("div", { class: "card charts" }, convergence.element, errors.element);
  const fullPage = h("a", { target: "_blank" }, "Open in rssi-locate");
  const reset = h("button", { class: "push", onclick: () => location.reload() }, "Reset");

  const stage = h("div", { class: "stage" }, canvas, nodes.element);
  /** @type {(x: number, y: number) => void} */
  const tap = (x, y) => planner?.tap(x, y);
  stage.append(panAndZoom(canvas, viewport, { moved: redraw, fit: () => ground.fit(solved()), tap }));
  const side = h("div", { class: "side" }, charts, table.element, parts.settings.element);
  root.append(
    invitation(),
    parts.headline.element,
    h(
      "div",
      { class: "card field-card" },
      parts.toolbar.element,
      stage,
      parts.legend.element,
      parts.transport.element,
      h("div", { class: "row embed-bar" }, "Drag any node.", reset, fullPage),
    ),
    side,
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

  /** @type {Promise<unknown> | undefined} */
  let loadingPlanner;
  async function loadPlanner() {
    const { mountPlanner } = await import("../plan/view.js");
    planner = await mountPlanner(store, { ground, solved, redraw });
    parts.legend.element.after(planner.target);
    side.prepend(planner.element);
    redraw();
  }

  /** The scene that the view was last fitted to. @type {{ lineage: object, area: string } | undefined} */
  let fitted;
  /** @type {import("../common/picture.js").Picture | undefined} */
  let picture;
  let isFirstChartsTurn = false;
  function draw() {
    if (store.view !== "explore") return solver.rest();
    if (store.isPlanning)
      loadingPlanner ??= loadPlanner().catch((error) =>
        say(`Plan did not load (${messageOf(error)}). Reload to try again.`),
      );
    const engine = solved();
    if (picture !== (picture = scene.picture)) {
      backdrop.setPicture(picture?.canvas, new Float64Array(picture?.placement ?? []));
      fitted = undefined;
    }
    const area = JSON.stringify(scene.scenario.area);
    if (fitted?.lineage !== scene.lineage || fitted.area !== area) ground.fit(engine);
    fitted = { lineage: scene.lineage, area };
    if (!scene.isInGesture) engine.keepInView(viewport, backdrop);
    // Canvases first: setting a font after the elements have changed would force a pass over their styles.
    ground.paint(engine);
    if (store.isEmbedded) writeLink(store.snapshot(), false).then((hash) => (fullPage.href = hash));
    else if (!store.isPlanning) {
      // During a drag the two charts take turns, each at half the frame rate.
      isFirstChartsTurn = !isFirstChartsTurn;
      if (!scene.isInGesture || isFirstChartsTurn) convergence.show(engine.convergenceChart());
      if (!scene.isInGesture || !isFirstChartsTurn) errors.show(engine.errorChart());
    }
    const readout = /** @type {Readout} */ (engine.readout());
    root.classList.toggle("planning", store.isPlanning);
    stage.classList.toggle("tappable", store.isPlanning);
    intro.runTo(readout.horizon);
    for (const part of [...Object.values(parts), planner]) part?.update(readout);
  }
  store.onChange(() => {
    intro.stop();
    redraw();
  });
  playOnce();
  draw();
}

function invitation() {
  return h(
    "p",
    { class: "card invitation" },
    h("span", {}, h("b", {}, "New here?"), " See why the method works, in two minutes."),
    h("a", { href: "#tour", class: "button primary" }, "Take the tour"),
  );
}
