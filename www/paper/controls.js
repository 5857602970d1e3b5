// A sweep's settings, its progress, and the button that cancels it.

import { pageFreshSeed } from "../../pkg/rssi_locate.js";
import { button, labelled } from "../common/controls.js";
import { h, setText } from "../common/dom.js";
import { numberField } from "../common/number-field.js";
import { stepRuleFields } from "../common/step-rule.js";
import { checkedPaper, MAX_SWEEP_TRIALS, SWEEPS } from "../state/settings.js";

/** @import { Store } from "../state/store.js" */
/** @import { PaperSettings } from "../state/types.js" */
/** @typedef {"running" | "done" | "cancelled"} Phase */

/** @type {Record<Phase, string>} */
const STATUS = { running: "Running…", done: "Done", cancelled: "Cancelled: the figures are incomplete" };

/**
 * The paper's figures share one set of settings. The user's scene is swept with its own.
 * @type {(store: Store) => PaperSettings}
 */
export function sweepSettings({ paper, scene }) {
  if (!(paper.figure in SWEEPS)) return paper;
  const { trials, seed, solver } = scene.scenario;
  return { ...paper, trials: Math.min(trials, MAX_SWEEP_TRIALS), seed, step: solver.step };
}

/** @type {(store: Store, settings: Partial<PaperSettings>) => void} */
function change(store, settings) {
  if (!(store.paper.figure in SWEEPS)) return store.setPaper(settings);
  const { trials, seed, step } = checkedPaper({ ...sweepSettings(store), ...settings });
  store.scene.edit((draft) => {
    if (settings.trials) draft.trials = trials;
    [draft.seed, draft.solver.step] = [seed, step];
  });
}

/**
 * @param {Store} store
 * @param {{ cancel: () => void, restart: () => void }} on
 */
export function runControls(store, { cancel, restart }) {
  /** @type {Phase} */
  let phase = "done";
  const trials = numberField("Trials at each point", (value) => change(store, { trials: value }), {
    step: 1000,
  });
  const seed = numberField("Seed of the sweep", (value) => change(store, { seed: value }));
  const step = stepRuleFields((value) => change(store, { step: value }));
  const posterior = h("input", {
    type: "checkbox",
  });
  posterior.addEventListener("change", () => store.setPaper({ posterior: posterior.checked }));
  const posteriorField = labelled(posterior, "Posterior too");
  const progress = h("progress", { "aria-label": "Progress of the sweep" });
  const status = h("span", { class: "muted", role: "status" });
  const toggle = button("Cancel", () => (phase === "running" ? cancel() : restart()));

  const element = h(
    "div",
    { class: "row run" },
    labelled("Trials", trials.input),
    labelled("Seed", seed.input),
    button("New noise", () => change(store, { seed: pageFreshSeed() })),
    ...step.elements,
    posteriorField,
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
      const settings = sweepSettings(store);
      trials.show(settings.trials);
      seed.show(settings.seed);
      step.show(settings.step);
      posteriorField.hidden = store.paper.figure === "overview";
      posterior.checked = store.paper.posterior;
    },
  };
}
