// The paper at a glance: its claims in all eight figures, beside what this page measures.

import { h, setText, withSubscripts } from "../common/dom.js";

/** @import { PageSweep } from "../../pkg/rssi_locate.js" */

const TITLE = "WLS-Based Self-Localization Using Perturbed Anchor Positions and RSSI Measurements";
const STEP_RULE =
  "The step rule. With all anchors equally unsure, the two weightings end close together. One fixed step, as in the paper, stops Anchor-aware early and gives a larger gain.";
const NARROW_CLAIM = "Sampling error, against a narrow claim. Try 20,000 trials.";

/** Why each figure may differ under the safe step. docs/paper.md has the evidence. @type {Record<string, string>} */
const REASONS = {
  "semi-circle": STEP_RULE,
  "semi-linear": STEP_RULE,
  "mixed-6-3":
    "The layout. Ours puts the badly located anchors nearest the node, which favours Anchor-aware when the signal is clean.",
  "mixed-4-2":
    "The layout. The gain depends on how near the badly located anchors are, which the paper does not say.",
  "region-corner": NARROW_CLAIM,
  "region-semi-circle": STEP_RULE,
  "region-corner-mixed": NARROW_CLAIM,
  "region-semi-circle-mixed":
    "The layout, or the step rule. Our gain falls as the signal gets noisier, and a fixed step raises it.",
};
const UNDER_A_FIXED_STEP = "The fixed step's size, which the paper does not give, or the layout.";

export function citation() {
  return h(
    "p",
    { class: "citation" },
    h("a", { href: "https://arxiv.org/abs/1706.04347", rel: "noreferrer" }, TITLE),
    h("span", { class: "muted" }, " Kumar, Arablouei, Kusy, Jurdak and Bergmann, arXiv:1706.04347"),
  );
}

/**
 * @param {[name: string, title: string][]} figures
 * @param {(name: string) => void} open
 */
export function overview(figures, open) {
  const tally = h("b");
  const rows = figures.map(([name, title], index) => {
    const [claims, reason] = [h("td"), h("td", { class: "reason" })];
    const opener = h(
      "button",
      { "aria-label": `Open figure ${index + 1}`, onclick: () => open(name) },
      "Open",
    );
    const element = h("tr", {}, h("th", { scope: "row" }, title, " ", opener), claims, reason);
    return { name, element, claims, reason };
  });
  const columns = [
    "Figure",
    "What the paper reports, and what this run measured",
    "Likely reason for a difference",
  ];
  const element = h(
    "div",
    { class: "card overview" },
    h(
      "p",
      {},
      tally,
      " The paper compares its Anchor-aware method with the older Circular, and gain is the fall in RMSE between them. ",
      "It gives neither coordinates nor a step size, so our layouts are reconstructions from its captions: a difference does not show that the paper is wrong.",
    ),
    h(
      "table",
      { "aria-label": "All eight figures" },
      h("thead", {}, h("tr", {}, ...columns.map((name) => h("th", { scope: "col" }, name)))),
      h("tbody", {}, ...rows.map(({ element }) => element)),
    ),
  );

  return {
    element,
    /**
     * @param {PageSweep[]} finished The figures whose runs are complete, which come first.
     * @param {"safe" | number} step
     */
    show(finished, step) {
      const findings = finished.map((sweep) => sweep.findings());
      rows.forEach(({ name, claims, reason }, index) => {
        const found = findings[index];
        const items = found?.map(({ reported, measured, agrees }) =>
          h(
            "p",
            { class: agrees ? "agrees" : "differs" },
            h(
              "span",
              {},
              ...withSubscripts(`Paper: ${reported}`),
              h("span", { class: "measured" }, ...withSubscripts(`Here: ${measured}`)),
            ),
          ),
        );
        claims.replaceChildren(...(items ?? [h("p", { class: "muted" }, "Not yet known.")]));
        const differs = found?.some(({ agrees }) => !agrees);
        setText(reason, !differs ? "" : step === "safe" ? REASONS[name] : UNDER_A_FIXED_STEP);
      });
      setText(tally, finished.length === rows.length ? conclusion(finished) : "");
    },
  };
}

/** @param {PageSweep[]} sweeps */
function conclusion(sweeps) {
  const gains = sweeps.flatMap((sweep) => sweep.table()).flatMap(([, , { gain }]) => gain ?? []);
  const claims = sweeps.flatMap((sweep) => sweep.findings());
  const [wins, agreeing] = [gains.filter((gain) => gain > 0), claims.filter(({ agrees }) => agrees)];
  return `Anchor-aware has the lower RMSE at ${wins.length} of ${gains.length} settings, and ${agreeing.length} of the paper's ${claims.length} claims about how much lower agree with this run.`;
}
