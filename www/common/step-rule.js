// The choice between the safe step and a fixed one, for Explore and Paper.

import { labelled, select } from "./controls.js";
import { numberField } from "./number-field.js";

/** @param {(step: "safe" | number) => void} commit Throws if the step is refused. */
export function stepRuleFields(commit) {
  /** Kept while the safe step is on, so that switching back and forth compares the same two. */
  let lastFixed = 0.1;
  const rules = /** @type {[string, string][]} */ ([
    ["safe", "safe"],
    ["fixed", "fixed"],
  ]);
  const rule = select(rules, (value) => commit(value === "safe" ? "safe" : lastFixed), {
    "aria-label": "Step rule",
  });
  const size = numberField("Step size α", commit, { step: 0.01, placeholder: "auto" });
  return {
    elements: [labelled("Step", rule), labelled("α", size.input)],
    /** @param {"safe" | number} step */
    show(step) {
      if (step !== "safe") lastFixed = step;
      rule.value = step === "safe" ? "safe" : "fixed";
      size.show(step === "safe" ? null : step);
    },
  };
}
