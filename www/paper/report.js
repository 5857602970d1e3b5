// A sweep in words and as a table.

import { pageMetres } from "../../pkg/rssi_locate.js";
import { h, withSubscripts } from "../common/dom.js";
import { count, ESTIMATOR_NAMES, percent } from "../common/format.js";

/** @import { Estimator, Figures, PageSweep } from "../../pkg/rssi_locate.js" */

/** @type {(names: string[], rows: HTMLElement[][]) => HTMLElement} */
function table(names, rows) {
  const heading = h("tr", {}, ...names.map((name) => h("th", { scope: "col" }, ...withSubscripts(name))));
  return h(
    "table",
    {},
    h("thead", {}, heading),
    h("tbody", {}, ...rows.map((cells) => h("tr", {}, ...cells))),
  );
}

/**
 * @param {ReturnType<PageSweep["findings"]>[]} runs The run shown, and under a fixed step the safe step's too.
 * @param {boolean} isComplete
 * @param {import("../state/types.js").PaperSettings} settings
 */
export function findingsOf(runs, isComplete, { step, posterior }) {
  const rows = runs[0].map(({ reported }, claim) => [
    h("td", {}, ...withSubscripts(reported)),
    ...runs.map((findings) => {
      const { measured, agrees } = findings[claim];
      if (!isComplete) return h("td", { class: "muted" }, "Not yet known.");
      return h("td", { class: agrees ? "agrees" : "differs" }, ...withSubscripts(measured));
    }),
  ]);
  const notes = [
    rows.length > 0
      ? "The paper gives no coordinates, so this layout is a reconstruction, and the size of the gain belongs to it."
      : "This is the scene from Explore, with one noise level at a time given to every anchor.",
    "Gain is the fall in RMSE from Circular to Anchor-aware. Error bars reach two standard errors.",
    step === "safe"
      ? "The paper uses one fixed step of unstated size: switch to it to see how much of the gain comes from the step rule."
      : "A fixed step can stop Anchor-aware early and make Circular diverge. A hollow point leaves diverged trials out, and there is no point where all diverged.",
    posterior ? "The posterior uses the area as knowledge that the other two lack." : "",
  ];
  const note = h("p", { class: "muted" }, notes.join(" "));
  const names = ["The paper reports", "This run measured", "With the safe step"].slice(0, 1 + runs.length);
  return rows.length > 0 ? [table(names, rows), note] : [note];
}

/** @type {(figures: Figures | undefined, trials: number) => string} */
function rmseText(figures, trials) {
  if (!figures || figures.rmse === null) return "all diverged";
  const error = trials - figures.diverged > 1 ? ` ± ${pageMetres(figures.rmse_se ?? 0)}` : "";
  return (
    pageMetres(figures.rmse) + error + (figures.diverged ? ` (${count(figures.diverged)} diverged)` : "")
  );
}

/** @typedef {ReturnType<PageSweep["table"]>} Rows */

/** @type {(rows: Rows, withSafeStep: Rows | undefined) => HTMLElement} */
export function tableOf(rows, withSafeStep) {
  const estimators = /** @type {Estimator[]} */ (Object.keys(rows[0]?.[2].estimators ?? {}));
  const gains = withSafeStep ? { Gain: rows, "Gain, safe step": withSafeStep } : { Gain: rows };
  const names = [
    "σ_a",
    "σ_p",
    ...estimators.map((name) => `${ESTIMATOR_NAMES[name]} RMSE ± 1 SE`),
    ...Object.keys(gains),
    "CRLB",
  ];
  const body = rows.map(([sigmaA, sigmaP, { estimators: figures, crlb_rmse, trials }], index) =>
    [
      sigmaA === null ? "each its own" : `${sigmaA} m`,
      sigmaP === null ? "each its own" : `${sigmaP} dB`,
      ...estimators.map((name) => rmseText(figures[name], trials)),
      ...Object.values(gains)
        .map((run) => run[index]?.[2].gain ?? null)
        .map((gain) => (gain === null ? "–" : percent(gain))),
      crlb_rmse === null ? "unbounded" : pageMetres(crlb_rmse),
    ].map((text) => h("td", {}, text)),
  );
  return table(names, body);
}
