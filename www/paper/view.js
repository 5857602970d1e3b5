// The view "Paper": all of the paper's figures at a glance, one of them in full, or the user's own scene in the same charts.

import { pageExperiments, PageSweep } from "../../pkg/rssi_locate.js";
import { chartFigure } from "../common/chart.js";
import { button } from "../common/controls.js";
import { h, messageOf, withSubscripts } from "../common/dom.js";
import { download } from "../common/download.js";
import { count } from "../common/format.js";
import { runOnWorkers } from "../common/pool.js";
import { loadStyles } from "../common/styles.js";
import { SWEEPS } from "../state/settings.js";
import { runControls, sweepSettings } from "./controls.js";
import { citation, overview } from "./overview.js";
import { findingsOf, tableOf } from "./report.js";
import { topology } from "./topology.js";

/**
 * Runs every setting of `sweep`, and tells whether it got to the end.
 * @type {(sweep: PageSweep, signal: AbortSignal, progress: (share: number, hasNews: boolean) => void) => Promise<boolean>}
 */
async function complete(sweep, signal, progress) {
  const job = sweep.job();
  try {
    return await runOnWorkers(job, signal, (share) => progress(share, sweep.adopt(job)));
  } finally {
    job.free();
  }
}

/**
 * @param {HTMLElement} root
 * @param {import("../state/store.js").Store} store
 */
export async function mountPaper(root, store) {
  await loadStyles("www/paper/paper.css");
  const experiments = pageExperiments();
  /** @type {Record<string, string>} */
  const titles = {
    overview: "Overview of all eight figures",
    ...Object.fromEntries(experiments.map(([name, title], index) => [name, `Fig. ${index + 1}: ${title}`])),
    ...SWEEPS,
  };
  const scenarioJson = (step = sweepSettings(store).step, figure = store.paper.figure) => {
    const { trials, seed } = sweepSettings(store);
    const scenario = JSON.parse(experiments.find(([name]) => name === figure)?.[2] ?? store.scene.json);
    return JSON.stringify({ ...scenario, trials, seed, solver: { ...scenario.solver, step } });
  };
  /** What an exported file must say of itself. */
  const provenance = () => {
    const { figure, trials, seed, step } = sweepSettings(store);
    const [source, rule] = [
      figure in SWEEPS ? "Your scene" : titles[figure].split(":")[0],
      step === "safe" ? "safe step" : `step ${step}`,
    ];
    return {
      name: `${figure}_step-${step}_seed-${seed}`,
      note: `${source}, ${rule}, ${count(trials)} trials, seed ${seed}`,
    };
  };

  /** The overview's eight sweeps, or the one shown and, under a fixed step, the same with the safe step. @type {PageSweep[]} */
  let sweeps = [];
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
  const charts = [1, 2, 3].map((panel) => chartFigure(`panel-${panel}`, { provenance }));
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
    store.paper.figure in SWEEPS
      ? store.setView("explore")
      : store.open(scenarioJson(), { preset: store.paper.figure }),
  );
  const saveTable = button("Save all figures (CSV)", () =>
    download(`${provenance().name}.csv`, sweeps[0].csv(), "text/csv"),
  );
  const summary = overview(
    experiments.map(([name]) => [name, titles[name]]),
    (figure) => choices.find(({ value }) => value === figure)?.click(),
  );
  const oneFigure = h(
    "div",
    { class: "figure" },
    findings,
    panels,
    h("div", { class: "card" }, h("div", { class: "row" }, h("h3", {}, "The figures"), saveTable), table),
  );
  const failure = h("p", { class: "notice", hidden: true });
  root.append(
    h("nav", { "aria-label": "Figures" }, ...choices),
    h(
      "div",
      { class: "figure" },
      h(
        "div",
        { class: "card" },
        citation(),
        h("div", { class: "row" }, heading, openInExplore),
        controls.element,
      ),
      failure,
      summary.element,
      oneFigure,
    ),
  );
  const isOverview = () => store.paper.figure === "overview";

  /** @param {number} finished How many of the sweeps are complete. */
  const present = (finished) => {
    if (isOverview()) return summary.show(sweeps.slice(0, finished), store.paper.step);
    const drawn = sweeps[0].charts();
    charts.forEach(({ element, show }, index) => {
      /** @type {HTMLElement} */ (element.parentElement).hidden = index >= drawn.length;
      if (drawn[index]) show(drawn[index]);
    });
    findings.replaceChildren(
      ...findingsOf(
        sweeps.map((sweep) => sweep.findings()),
        finished === sweeps.length,
        sweepSettings(store),
      ),
    );
    table.replaceChildren(tableOf(sweeps[0].table(), sweeps[1]?.table()));
  };

  async function run() {
    running.abort();
    const { signal } = (running = new AbortController());
    const { figure, posterior, step } = sweepSettings(store);
    for (const sweep of sweeps) sweep.free();
    const ours = (sweeps = isOverview()
      ? experiments.map(([name]) => new PageSweep(scenarioJson(step, name), name, false))
      : [new PageSweep(scenarioJson(), figure, posterior)]);
    if (!isOverview() && step !== "safe") ours.push(new PageSweep(scenarioJson("safe"), figure, false));
    if (!isOverview()) layout.show(scenarioJson());
    failure.hidden = true;
    present(0);
    controls.report("running", 0);
    try {
      for (const [index, sweep] of ours.entries()) {
        if (signal.aborted) break;
        await complete(sweep, signal, (share, hasNews) => {
          if (hasNews) present(index + Math.floor(share));
          controls.report("running", (index + share) / ours.length);
        });
      }
      if (sweeps === ours) controls.report(signal.aborted ? "cancelled" : "done");
    } catch (error) {
      controls.report("cancelled");
      [failure.textContent, failure.hidden] = [`This could not be run: ${messageOf(error)}.`, false];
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
    summary.element.hidden = !isOverview();
    oneFigure.hidden = openInExplore.hidden = isOverview();
    const chosen = choices.find(({ value }) => value === figure);
    if (chosen?.parentElement) chosen.parentElement.scrollLeft = chosen.offsetLeft - 110;
    if (
      subject !==
      (subject = JSON.stringify([
        figure,
        posterior,
        scenarioJson(undefined, isOverview() ? experiments[0][0] : figure),
      ]))
    )
      run();
  };
  store.onChange(update);
  update();
}
