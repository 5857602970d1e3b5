// The headline figures.

import { pageMetres } from "../../pkg/rssi_locate.js";
import { button } from "../common/controls.js";
import { h, setText } from "../common/dom.js";
import { count, ESTIMATOR_NAMES, percent } from "../common/format.js";

/** @import { Part } from "./types.js" */

/** @type {(name: string, look: string, title: string) => { element: HTMLElement, show: (value: string, detail: string, isProvisional: boolean) => void }} */
function figure(name, look, title) {
  // Read out on request: a drag would otherwise talk without end.
  const output = h("output", { "aria-label": name, "aria-live": "off" });
  const detail = h("span", { class: "muted" });
  const element = h(
    "div",
    { class: look, title },
    h("span", { class: look && "key" }, name.replace(" RMSE", "")),
    output,
    detail,
  );
  return {
    element,
    show(value, text, isProvisional) {
      setText(output, value);
      setText(detail, isProvisional ? "provisional" : text);
      output.ariaBusy = String(isProvisional);
    },
  };
}

/**
 * @param {import("../state/scene.js").Scene} scene
 * @param {import("./solver.js").Solver} solver
 * @param {() => void} redraw
 * @returns {Part}
 */
export function headline(scene, solver, redraw) {
  const explanation = "Root-mean-square error over all trials, ± its standard error";
  const estimators = Object.entries(ESTIMATOR_NAMES).map(([look, name]) =>
    figure(`${name} RMSE`, look, explanation),
  );
  const gain = figure("Gain", "", "How much lower Anchor-aware's RMSE is than Circular's");
  const bound = figure(
    "CRLB",
    "bound",
    "Cramér-Rao lower bound: the least RMSE that an unbiased estimator can have",
  );
  const [circular, aware, posterior] = estimators.map(({ element }) => element);

  const progress = h("progress", { "aria-label": "Trials run" });
  const done = h("span", { class: "muted" });
  const toggle = button("Stop", () => {
    if (solver.isRefining) solver.stop();
    else solver.rest();
    redraw();
  });
  const refinement = h("div", { class: "refinement" }, progress, done, toggle);
  const figures = h("div", { class: "figures" }, circular, aware, gain.element, bound.element, posterior);

  return {
    element: h(
      "div",
      { class: "card headline", role: "group", "aria-label": "Results" },
      figures,
      refinement,
    ),
    update({ solvable, columns, gain: share, crlb, crlb_trials }) {
      const wanted = solvable ? scene.scenario.trials : 0;
      posterior.hidden = columns.length < estimators.length;
      columns.forEach(({ trials, figures }, index) => {
        const { rmse, rmse_se, diverged, coverage_95 } = figures ?? {};
        let [value, detail] = [solvable ? "…" : "–", "RMSE"];
        if (typeof rmse === "number")
          [value, detail] = [
            pageMetres(rmse),
            trials > 1 ? `RMSE ± ${pageMetres(rmse_se ?? 0)}` : "one trial",
          ];
        else if (diverged) value = "diverged";
        if (diverged) detail = `${count(diverged)} diverged`;
        if (typeof coverage_95 === "number") detail = `${percent(coverage_95)} in region`;
        estimators[index].show(value, detail, trials < wanted);
      });
      gain.show(
        share === null ? "–" : percent(share),
        (share ?? 0) <= -0.005 ? "higher RMSE" : "lower RMSE",
        columns[0].trials < wanted,
      );
      const absent = crlb_trials === 0 ? "…" : "unbounded";
      const least = crlb === null ? absent : pageMetres(crlb);
      bound.show(solvable ? least : "–", "best unbiased", (crlb_trials ?? wanted) < wanted);

      const behind = columns.find(({ trials }) => trials < wanted);
      refinement.hidden = !behind;
      if (!behind) return;
      progress.value = behind.trials / wanted;
      setText(done, `${count(behind.trials)} of ${count(wanted)} trials`);
      setText(toggle, solver.isRefining ? "Stop" : "Run all");
    },
  };
}
