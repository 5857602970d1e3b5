// A sweep in words and as a table.

import { pageMetres } from "../../pkg/rssi_locate.js";
import { h, withSubscripts } from "../common/dom.js";
import { count, ESTIMATOR_NAMES, percent } from "../common/format.js";

/** @import { Estimator, Figures, PageSweep } from "../../pkg/rssi_locate.js" */

/**
 * @param {ReturnType<PageSweep["findings"]>} findings
 * @param {boolean} isComplete
 * @param {import("../state/types.js").PaperSettings} settings
 */
export function findingsOf(findings, isComplete, { step, posterior }) {
  const rows = findings.map(({ reported, measured, agrees }) =>
    h(
      "tr",
      {},
      h("td", {}, ...withSubscripts(reported)),
      isComplete
        ? h("td", { class: agrees ? "agrees" : "differs" }, measured)
        : h("td", { class: "muted" }, "Not yet known."),
    ),
  );
  const heading = h(
    "tr",
    {},
    h("th", { scope: "col" }, "The paper reports"),
    h("th", { scope: "col" }, "This run measured"),
  );
  const notes = [
    rows.length > 0
      ? "The paper gives no coordinates, so this layout is a reconstruction, and the size of the gain belongs to it."
      : "This is the scene from Explore, with one noise level at a time given to every anchor.",
    "Gain is the fall in RMSE from Circular to Anchor-aware. Error bars reach two standard errors.",
    step === "safe"
      ? "The paper uses one fixed step of unstated size: switch to it to see how much of the gain comes from the step rule."
      : "A shared fixed step can stop Anchor-aware early and make Circular diverge. Both change the gain: compare with the safe step.",
    posterior ? "The posterior uses the area as knowledge that the other two lack." : "",
  ];
  const note = h("p", { class: "muted" }, notes.join(" "));
  return rows.length > 0 ? [h("table", {}, h("thead", {}, heading), h("tbody", {}, ...rows)), note] : [note];
}

/** @param {Figures | undefined} figures */
function rmseText(figures) {
  if (!figures || figures.rmse === null) return "all diverged";
  const diverged = figures.diverged ? ` (${count(figures.diverged)} diverged)` : "";
  return `${pageMetres(figures.rmse)} ± ${pageMetres(figures.rmse_se ?? 0)}${diverged}`;
}

/** @param {ReturnType<PageSweep["table"]>} rows */
export function tableOf(rows) {
  const estimators = /** @type {Estimator[]} */ (Object.keys(rows[0]?.[2].estimators ?? {}));
  const names = ["σ_a", "σ_p", ...estimators.map((name) => `${ESTIMATOR_NAMES[name]} RMSE`), "Gain", "CRLB"];
  const body = rows.map(([sigmaA, sigmaP, { estimators: figures, gain, crlb_rmse }]) => {
    const cells = [
      sigmaA === null ? "each its own" : `${sigmaA} m`,
      sigmaP === null ? "each its own" : `${sigmaP} dB`,
      ...estimators.map((name) => rmseText(figures[name])),
      gain === null ? "–" : percent(gain),
      crlb_rmse === null ? "unbounded" : pageMetres(crlb_rmse),
    ];
    return h("tr", {}, ...cells.map((text) => h("td", {}, text)));
  });
  const heading = h("tr", {}, ...names.map((name) => h("th", { scope: "col" }, ...withSubscripts(name))));
  return h("table", {}, h("thead", {}, heading), h("tbody", {}, ...body));
}
