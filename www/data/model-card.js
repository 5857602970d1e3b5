// The model: calibrated, typed in or opened, and the choices that go with it.

import { button, select } from "../common/controls.js";
import { h, withSubscripts } from "../common/dom.js";
import { ESTIMATORS, chooseFiles, fill, notice, optionalNumber, refill, setting } from "./parts.js";

/** @import { ModelView, Note, Project } from "./types.js" */
/** @import { Actions } from "./view.js" */

/** @type {[string, string][]} */
const MODES = [
  ["calibrate", "Calibrate from the truth"],
  ["typed", "Type it in"],
  ["file", "Open a saved one"],
];

/** @type {Record<string, string>} */
const STILL_NEEDED = {
  calibrate:
    "No fix has a true position to calibrate on. Add a table of truth, type the model in, or open a saved one.",
  typed: "Give all three numbers. p₀ is what is received at 1 m, not the transmit power.",
  file: "Choose a model that this page or the command line saved.",
};

/** @param {Actions} actions */
export function modelCard({ change, remedy, take, save }) {
  /**
   * @param {"p0" | "eta" | "sigmaP" | "sigmaA" | "nodeZ" | "padding"} key
   * @param {[label: string, unit: string, placeholder: string]} words
   */
  const field = (key, ...words) => ({
    key,
    ...optionalNumber(...words, (value) => change(({ model }) => (model[key] = value))),
  });
  const typed = [
    field("p0", "RSSI at 1 m, p₀", "dBm", ""),
    field("eta", "Path-loss exponent, η", "", ""),
    field("sigmaP", "Spread of readings, σ_p", "dB", ""),
  ];
  const sigmaA = field("sigmaA", "Anchor error, σ_a, if not in the table", "m", "0");
  const nodeZ = field("nodeZ", "Node height, if not in a table", "m", "auto");
  const padding = field("padding", "Posterior's box past the anchors", "m", "auto");
  const mode = select(MODES, (value) => change(({ model }) => (model.mode = value)), {
    "aria-label": "Where the model comes from",
    class: "push",
  });
  const estimator = select([["", "Recommended"], ...Object.entries(ESTIMATORS)], (value) =>
    change((project) => (project.estimator = value)),
  );
  const fileName = h("span", { class: "muted" });
  const typedPanel = h("div", {}, ...typed.map(({ element }) => element));
  const filePanel = h(
    "div",
    { class: "row" },
    button("Choose a model", () => chooseFiles(".json", take)),
    fileName,
  );
  const outcome = h("div", { class: "stack" });
  const element = h(
    "section",
    { class: "card stack" },
    h("div", { class: "row" }, h("h2", {}, "Model"), mode),
    typedPanel,
    filePanel,
    outcome,
    h("div", {}, setting("Estimator", estimator), sigmaA.element, nodeZ.element, padding.element),
  );

  /** @param {ModelView} view */
  function figures({ figures: [p0, eta, sigmaP] }) {
    const entries = [
      ["p₀ at 1 m", `${p0.toFixed(1).replace("-", "−")} dBm`],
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
      h("button", { class: "push", onclick: () => save("model") }, "Save model"),
    );
  }

  return {
    element,
    controls: { sigmaA: sigmaA.input, nodeZ: nodeZ.input, padding: padding.input },

    /** @param {Project} project */
    showChoices({ model, estimator: chosen }) {
      [mode.value, estimator.value] = [model.mode, chosen];
      [typedPanel.hidden, filePanel.hidden] = [model.mode !== "typed", model.mode !== "file"];
      fileName.textContent = model.file?.name ?? "";
      for (const { key, input } of [...typed, sigmaA, nodeZ, padding]) fill(input, model[key]);
    },

    /** @param {{ view?: ModelView, refusal?: Note }} [result] None while the tables cannot be read. */
    show(result) {
      const { view, refusal } = result ?? {};
      estimator.options[0].text = view ? `${ESTIMATORS[view.estimator]} (recommended)` : "Recommended";
      sigmaA.input.placeholder = String(view?.figures[3] ?? 0);
      refill(
        outcome,
        view && figures(view),
        refusal && notice(refusal, remedy, true),
        result && !view && !refusal && h("p", { class: "notice" }, STILL_NEEDED[mode.value]),
        ...(view?.notes ?? []).map((note) => notice(note, remedy)),
      );
    },
  };
}
