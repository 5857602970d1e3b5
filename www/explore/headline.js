// The headline figures.

import { pageMetres } from "../../pkg/rssi_locate.js";
import { button } from "../common/controls.js";
import { h, setAttribute, setHidden, setText } from "../common/dom.js";
import { count, ESTIMATOR_NAMES, percent } from "../common/format.js";

/** @import { Part } from "./types.js" */

/** What each figure is, in a few words, by its CSS class. @type {Record<string, string>} */
const MEANINGS = {
  circular: "Allows for signal noise alone",
  "anchor-aware": "Also allows for misplaced anchors",
  posterior: "Weighs every place in the area",
  gain: "Anchor-aware over Circular",
  bound: "Cramér-Rao bound on any unbiased method",
};

/** @type {(name: string, look: string) => { element: HTMLElement, show: (value: string, detail: string, isProvisional: boolean) => void }} */
function figure(name, look) {
  // Read out on request: a drag would otherwise talk without end.
  const output = h("output", { "aria-label": name, "aria-live": "off" });
  const detail = h("span", { class: "detail muted" });
  const element = h(
    "div",
    { class: look },
    h("b", { class: look !== "gain" && "key" }, name.replace(" RMSE", "")),
    output,
    detail,
    h("span", { class: "meaning" }, MEANINGS[look]),
  );
  return {
    element,
    show(value, text, isProvisional) {
      setText(output, value);
      setText(detail, isProvisional ? "provisional" : text);
      setAttribute(output, "aria-busy", isProvisional);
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
  const estimators = /** @type {const} */ (["circular", "anchor-aware", "posterior"]).map((name) => ({
    name,
    ...figure(`${ESTIMATOR_NAMES[name]} RMSE`, name),
  }));
  const [gain, bound] = [figure("Gain", "gain"), figure("CRLB", "bound")];
  const [circular, aware, posterior] = estimators.map(({ element }) => element);
  const subject = h("p", { class: "subject muted" });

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
      subject,
      figures,
      refinement,
    ),
    update({ solvable, columns, gain: share, crlb, crlb_trials }) {
      const wanted = solvable ? scene.scenario.trials : 0;
      setText(subject, `Root-mean-square error (RMSE) in ${count(wanted)} simulated trials`);
      const shown = Object.values(columns).filter((column) => column !== null);
      for (const { name, element, show } of estimators) {
        setHidden(element, !columns[name]);
        const { trials, figures } = columns[name] ?? { trials: wanted };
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
        show(value, detail, trials < wanted);
      }
      gain.show(
        share === null ? "–" : percent(share),
        (share ?? 0) <= -0.005 ? "higher RMSE" : "lower RMSE",
        columns.circular.trials < wanted,
      );
      const absent = crlb_trials === 0 ? "…" : "unbounded";
      const least = crlb === null ? absent : pageMetres(crlb);
      bound.show(solvable ? least : "–", "least RMSE", (crlb_trials ?? wanted) < wanted);

      const behind = shown.find(({ trials }) => trials < wanted);
      setHidden(refinement, !behind);
      if (!behind) return;
      setAttribute(progress, "value", String(behind.trials / wanted));
      setText(done, `${count(behind.trials)} of ${count(wanted)} trials`);
      setText(toggle, solver.isRefining ? "Stop" : "Run all");
    },
  };
}
