// The model: calibrated, estimated, typed in or opened, and the choices that go with it.

import { button, select } from "../common/controls.js";
import { h, withSubscripts } from "../common/dom.js";
import { ESTIMATOR_NAMES } from "../common/format.js";
import { chooseFiles } from "./intake.js";
import {
  checkbox,
  decimal,
  fill,
  fold,
  isChoice,
  optionalNumber,
  refill,
  sentence,
  setting,
  signed,
} from "./parts.js";

/** @import { Actions, ModelView, Outcome, Project } from "./types.js" */

/** @type {[string, string][]} */
const MODES = [
  ["calibrate", "From the data"],
  ["typed", "Type it in"],
  ["file", "Open a saved one"],
];

const SOURCES = {
  calibrated: { gist: "Calibrated", words: "Calibrated on the fixes that have a true position." },
  given: { gist: "As given", words: "" },
  rough: {
    gist: "Rough",
    words:
      "What was not given is estimated from the readings, starting from typical values, so the positions are rough. A table of truth would calibrate it.",
  },
};
const WALK =
  "Each transmitter's power and η are fitted to its own readings. Give either only if you know it.";

/**
 * @param {Actions} actions
 * @param {() => void} saveModel
 */
export function modelCard({ change, take }, saveModel) {
  /**
   * @param {"p0" | "eta" | "sigmaP" | "sigmaA" | "nodeZ" | "padding"} key
   * @param {[label: string, unit: string, placeholder: string]} words
   */
  const field = (key, ...words) => ({
    key,
    ...optionalNumber(...words, (value) => change(({ model }) => (model[key] = value))),
  });
  const p0 = field("p0", "RSSI at 1 m, p₀ (not the transmit power)", "dBm", "auto");
  const eta = field("eta", "Path-loss exponent, η", "", "auto");
  const sigmaP = field("sigmaP", "Spread of readings, σ_p", "dB", "auto");
  const sigmaA = field("sigmaA", "Anchor error, σ_a, if not in the table", "m", "0");
  const nodeZ = field("nodeZ", "Node height, if not in a table", "m", "auto");
  const padding = field("padding", "Posterior's box past the anchors", "m", "auto");
  const mode = select(MODES, (value) => change(({ model }) => (model.mode = value)));
  const estimator = select([["", "Recommended"], ...Object.entries(ESTIMATOR_NAMES)], (value) =>
    change(({ locating }) => (locating.estimator = value || undefined)),
  );
  const speed = optionalNumber("The tags' usual speed", "m/s", "auto", (value) =>
    change(({ locating }) => (locating.speed = value)),
  );
  const causal = checkbox("Use past readings only, as a live track would", (isOn) =>
    change(({ locating }) => (locating.isCausal = isOn)),
  );
  const power = checkbox("Estimate each tag's power", (isOn) =>
    change(({ locating }) => (locating.powerShiftDb = isOn ? undefined : 0)),
  );
  const shift = optionalNumber("Every tag is stronger than the model's by", "dB", "", (value) =>
    change(({ locating }) => (locating.powerShiftDb = value ?? 0)),
  );
  const drift = checkbox("Correct for anchors whose gain has changed", (isOn) =>
    change(({ locating }) => (locating.ignoreDrift = !isOn)),
  );
  const fileName = h("span", { class: "muted" });
  const filePanel = h(
    "div",
    { class: "row" },
    button("Choose a model", () => chooseFiles(take, { accept: ".json" })),
    fileName,
  );
  const [modeRow, estimatorRow] = [
    setting("Where the model comes from", mode),
    setting("Estimator", estimator),
  ];
  const corrections = h("div", { class: "stack" }, power.element, shift.element, drift.element);
  const outcome = h("div", { class: "stack" });
  const { element, gist } = fold(
    "Model",
    h("div", {}, modeRow, p0.element, eta.element, sigmaP.element),
    filePanel,
    outcome,
    h("div", {}, estimatorRow, speed.element, sigmaA.element, nodeZ.element, padding.element),
    causal.element,
    corrections,
  );

  let task = "";
  function showWhatApplies() {
    const [isWalk, isTyped] = [task === "walk", mode.value === "typed"];
    for (const part of [modeRow, padding.element, corrections]) part.hidden = isWalk;
    p0.element.hidden = eta.element.hidden = !isWalk && !isTyped;
    sigmaP.element.hidden = isWalk || !isTyped;
    filePanel.hidden = isWalk || mode.value !== "file";
    estimatorRow.hidden = isWalk || task === "tracks";
    speed.element.hidden = causal.element.hidden = task !== "tracks";
  }

  /** @param {ModelView} model */
  function figures({ p0, eta, sigmaP }) {
    const entries = [
      ["p₀ at 1 m", `${decimal(p0, 1)} dBm`],
      ["η", eta.toFixed(2)],
      ["σ_p", `${sigmaP.toFixed(1)} dB`],
    ];
    const list = entries.map(([name, value]) =>
      h("div", {}, h("dt", {}, ...withSubscripts(name)), h("dd", {}, value)),
    );
    return h(
      "div",
      { class: "row" },
      h("dl", { class: "figures" }, ...list),
      h("button", { class: "push", onclick: saveModel }, "Save model"),
    );
  }

  return {
    element,
    controls: {
      sigmaA: sigmaA.input,
      nodeZ: nodeZ.input,
      padding: padding.input,
      tagPower: power.input,
      drift: drift.input,
      speed: speed.input,
    },

    /** @param {Project} project */
    showChoices({ model, locating }) {
      [mode.value, estimator.value, fileName.textContent] = [
        model.mode,
        locating.estimator ?? "",
        model.file?.name ?? "",
      ];
      for (const { key, input } of [p0, eta, sigmaP, sigmaA, nodeZ, padding]) fill(input, model[key]);
      fill(speed.input, locating.speed);
      fill(shift.input, locating.powerShiftDb);
      power.input.checked = shift.element.hidden = locating.powerShiftDb === undefined;
      [causal.input.checked, drift.input.checked] = [locating.isCausal, !locating.ignoreDrift];
      showWhatApplies();
      // Its model is the last run's until this one ends.
      outcome.querySelector("button")?.setAttribute("disabled", "");
    },

    /** @param {Outcome} shown */
    show({ model, overview, reading, task: shownTask }) {
      task = shownTask;
      showWhatApplies();
      estimator.options[0].text = model ? `${ESTIMATOR_NAMES[model.estimator]} (recommended)` : "Recommended";
      sigmaA.input.placeholder = task === "walk" ? "auto" : String(model?.sigmaA ?? 0);
      const [source, shiftDb] = [model && SOURCES[model.source], overview?.untaggedShiftDb];
      const words = task === "walk" ? WALK : source?.words;
      if (model)
        gist.textContent = `${source?.gist} · p₀ ${decimal(model.p0, 1)} dBm · η ${model.eta.toFixed(2)}`;
      else gist.textContent = task === "walk" ? "Fitted to each transmitter" : "None yet";
      refill(
        outcome,
        model && figures(model),
        words && h("p", { class: "muted" }, words),
        ...(overview?.notes.filter(isChoice) ?? []).map(({ text }) =>
          h("p", { class: "muted" }, sentence(text)),
        ),
        !!shiftDb &&
          h("p", { class: "muted" }, `The node's power is taken as ${signed(shiftDb)} dB from the model's.`),
      );
      if (reading.survey && task !== "walk" && (!model || reading.survey.ranged)) element.open = true;
    },
  };
}
