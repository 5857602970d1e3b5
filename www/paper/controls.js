// A sweep's settings, its progress, and the button that cancels it.

import { pageFreshSeed } from "../../pkg/rssi_locate.js";
import { button, labelled } from "../common/controls.js";
import { h, setText } from "../common/dom.js";
import { numberField } from "../common/number-field.js";
import { stepRuleFields } from "../common/step-rule.js";

/** @typedef {"running" | "done" | "cancelled"} Phase */

/** @type {Record<Phase, string>} */
const STATUS = { running: "Running…", done: "Done", cancelled: "Cancelled: the figures are incomplete" };

/**
 * @param {import("../state/store.js").Store} store
 * @param {{ cancel: () => void, restart: () => void }} on
 */
export function runControls(store, { cancel, restart }) {
  /** @type {Phase} */
  let phase = "done";
  const trials = numberField("Trials at each point", (value) => store.setPaper({ trials: value }), {
    step: 1000,
  });
  const seed = numberField("Seed of the sweep", (value) => store.setPaper({ seed: value }));
  const step = stepRuleFields((value) => store.setPaper({ step: value }));
  const posterior = h("input", {
    type: "checkbox",
  });
  posterior.addEventListener("change", () => store.setPaper({ posterior: posterior.checked }));
  const progress = h("progress", { "aria-label": "Progress of the sweep" });
  const status = h("span", { class: "muted", role: "status" });
  const toggle = button("Cancel", () => (phase === "running" ? cancel() : restart()));

  const element = h(
    "div",
    { class: "row run" },
    labelled("Trials", trials.input),
    labelled("Seed", seed.input),
    button("New noise", () => store.setPaper({ seed: pageFreshSeed() })),
    ...step.elements,
    labelled(posterior, "Posterior too"),
    h("span", { class: "row push" }, status, progress, toggle),
  );
  return {
    element,
    isRunning: () => phase === "running",
    /** @type {(phase: Phase, share?: number) => void} */
    report(next, share) {
      phase = next;
      if (share !== undefined) progress.value = share;
      setText(status, STATUS[phase]);
      setText(toggle, phase === "running" ? "Cancel" : "Run again");
    },
    update() {
      trials.show(store.paper.trials);
      seed.show(store.paper.seed);
      step.show(store.paper.step);
      posterior.checked = store.paper.posterior;
    },
  };
}
