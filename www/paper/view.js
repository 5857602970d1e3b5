// The view "Paper": one of the paper's figures at a time, or the user's own scene in the same charts.

import { PageExplore, pageExperiments, PageSweep, PageViewport } from "../../pkg/rssi_locate.js";
import { sharpCanvas } from "../common/canvas.js";
import { chartFigure } from "../common/chart.js";
import { button, iconButton } from "../common/controls.js";
import { h, messageOf, withSubscripts } from "../common/dom.js";
import { download, downloadPng } from "../common/download.js";
import { runOnWorkers } from "../common/pool.js";
import { isRegion } from "../state/scene.js";
import { DEFAULT_SHOW, SWEEPS } from "../state/settings.js";
import { runControls } from "./controls.js";
import { findingsOf, tableOf } from "./report.js";

/** @import { Store } from "../state/store.js" */

/** The layout alone: nodes, regions and σ_a halos. */
function topology() {
  const viewport = new PageViewport();
  /** @type {PageExplore | undefined} */
  let engine;
  const draw = (target = canvas) => {
    engine?.fit(viewport);
    engine?.draw(target, viewport);
  };
  const canvas = sharpCanvas(
    "Topology: the anchors, the blind node and the initial guess",
    (width, height) => {
      viewport.resize(width, height);
      draw();
    },
  );
  const save = iconButton(
    "download",
    "Export the topology (PNG)",
    () => downloadPng("topology.png", canvas.getBoundingClientRect(), draw),
    "quiet",
  );
  const key = h(
    "ul",
    { class: "legend" },
    h("li", { class: "mark anchor" }, "anchor"),
    h("li", { class: "mark halo" }, ...withSubscripts("σ_a")),
  );
  const regions = h("li", {}, "Each trial places a node anywhere in its box.");
  key.append(regions);
  return {
    element: h(
      "figure",
      { class: "chart" },
      h("figcaption", {}, "Topology", save),
      h("div", { class: "stage" }, canvas),
      key,
    ),
    /** @param {string} json */
    show(json) {
      engine?.free();
      engine = new PageExplore(json, 0);
      engine.show({ ...DEFAULT_SHOW, layers: ["halos"] }, 0);
      const { anchors, blind, start } = JSON.parse(json);
      regions.hidden = ![...anchors, blind, start].some(isRegion);
      draw();
    },
  };
}

/**
 * @param {HTMLElement} root
 * @param {Store} store
 */
export function mountPaper(root, store) {
  const experiments = pageExperiments();
  /** @type {Record<string, string>} */
  const titles = {
    ...Object.fromEntries(experiments.map(([name, title], index) => [name, `Fig. ${index + 1}: ${title}`])),
    ...SWEEPS,
  };
  const isOwn = () => store.paper.figure in SWEEPS;
  const scenarioJson = () => {
    const { figure, trials, seed, step } = store.paper;
    const scenario = JSON.parse(experiments.find(([name]) => name === figure)?.[2] ?? store.scene.json);
    return JSON.stringify({ ...scenario, trials, seed, solver: { ...scenario.solver, step } });
  };

  /** @type {PageSweep | undefined} */
  let sweep;
  let running = new AbortController();
  /** What the panels show in full, or are being filled with. */
  let subject = "";

  const choices = Object.entries(titles).map(([figure, title]) =>
    h(
      "button",
      { value: figure, onclick: () => store.setPaper({ figure }) },
      h("span", {}, ...withSubscripts(title)),
    ),
  );
  const heading = h("h2");
  const controls = runControls(store, { cancel: () => running.abort(), restart: () => run() });
  const layout = topology();
  /** @type {ReturnType<typeof chartFigure>[]} */
  const charts = ["rmse", "panel-2", "panel-3"].map((name) => chartFigure(`sweep-${name}`));
  const findings = h("div", { class: "card findings" });
  const table = h("div", {
    class: "table-scroll",
    tabindex: 0,
    role: "group",
    "aria-label": "All the figures",
  });
  const panels = h(
    "div",
    { class: "panels" },
    ...[layout, ...charts].map(({ element }) => h("div", { class: "card" }, element)),
  );
  const openInExplore = button("Open in Explore", () =>
    store.open(scenarioJson(), isOwn() ? store.scene.preset : store.paper.figure),
  );
  const saveTable = button(
    "Save all figures (CSV)",
    () => sweep && download(`${store.paper.figure}.csv`, sweep.csv(), "text/csv"),
  );
  root.append(
    h("nav", { "aria-label": "Figures" }, ...choices),
    h(
      "div",
      { class: "figure" },
      h("div", { class: "card" }, h("div", { class: "row" }, heading, openInExplore), controls.element),
      findings,
      panels,
      h("div", { class: "card" }, h("div", { class: "row" }, h("h3", {}, "The figures"), saveTable), table),
    ),
  );

  /** @type {(sweep: PageSweep, isComplete: boolean) => void} */
  const present = (sweep, isComplete) => {
    const drawn = sweep.charts();
    charts.forEach(({ element, show }, index) => {
      /** @type {HTMLElement} */ (element.parentElement).hidden = index >= drawn.length;
      if (drawn[index]) show(drawn[index]);
    });
    findings.replaceChildren(...findingsOf(sweep.findings(), isComplete, store.paper));
    table.replaceChildren(tableOf(sweep.table()));
  };

  async function run() {
    running.abort();
    const { signal } = (running = new AbortController());
    const json = scenarioJson();
    sweep?.free();
    const current = (sweep = new PageSweep(json, store.paper.figure, store.paper.posterior));
    layout.show(json);
    present(current, false);
    controls.report("running", 0);
    let job;
    try {
      const runs = (job = current.job());
      const isComplete = await runOnWorkers(runs, signal, (share) => {
        if (current.adopt(runs)) present(current, share === 1);
        controls.report("running", share);
      });
      if (sweep === current) controls.report(isComplete ? "done" : "cancelled");
    } catch (error) {
      controls.report("cancelled");
      findings.replaceChildren(h("p", { class: "notice" }, `This could not be run: ${messageOf(error)}.`));
    } finally {
      job?.free();
    }
  }

  const update = () => {
    if (store.view !== "paper") {
      // Explore needs the workers. A run that was cut short starts again on return.
      if (controls.isRunning()) subject = "";
      return running.abort();
    }
    const { figure, posterior } = store.paper;
    for (const choice of choices) choice.ariaCurrent = choice.value === figure ? "true" : null;
    heading.replaceChildren(...withSubscripts(titles[figure]));
    controls.update();
    if (subject !== (subject = JSON.stringify([figure, posterior, scenarioJson()]))) run();
  };
  store.onChange(update);
  update();
}
