// Path loss, solver and trial settings.

import { fold, labelled, select } from "../common/controls.js";
import { h } from "../common/dom.js";
import { percent } from "../common/format.js";
import { numberField } from "../common/number-field.js";
import { stepRuleFields } from "../common/step-rule.js";
import { PROBABILITIES } from "../state/settings.js";
import { AXES, spanOf } from "./nodes.js";

/** @import { Scenario } from "../state/types.js" */

/**
 * @param {import("../state/store.js").Store} store
 * @param {() => void} redraw
 * @returns {import("./types.js").Part}
 */
export function settings(store, redraw) {
  const { scene } = store;
  /** @type {(() => void)[]} */
  const updates = [];
  /**
   * A field for `holder(scenario)[key]`.
   * @template {string} Key
   * @param {string} label
   * @param {(scenario: Scenario) => Record<Key, number>} holder
   * @param {Key} key
   * @param {number} step
   */
  const field = (label, holder, key, step) => {
    const { input, show } = numberField(
      label,
      (value) => scene.edit((draft) => (holder(draft)[key] = value)),
      { step },
    );
    input.title = label;
    input.name = key;
    updates.push(() => show(holder(scene.scenario)[key]));
    return input;
  };
  /** @param {Scenario} scenario */
  const pathLoss = (scenario) => scenario.path_loss;
  const step = stepRuleFields((value) => scene.edit(({ solver }) => (solver.step = value)));
  const probability = select(
    PROBABILITIES.map((share) => [share, percent(share)]),
    (value) => store.setShow({ probability: Number(value) }),
  );
  const areaFields = AXES.map((axis) => {
    const [from, to] = [0, 1].map((end) => {
      const { input, show } = numberField(`Area ${axis} ${end ? "to" : "from"} (m)`, (value) =>
        scene.edit(({ area }) => {
          const [ends, { size }] = [area[axis], spanOf(area[axis])];
          ends[end] = value;
          // An end typed past the other takes it along, so that the two can be typed in either order.
          if (ends[0] >= ends[1]) ends[1 - end] = value + (end ? -size : size);
        }),
      );
      updates.push(() => show(scene.scenario.area[axis][end]));
      return input;
    });
    return h("span", { class: "row" }, labelled(`Area ${axis}`, from), labelled("to", to, "m"));
  });

  const element = fold(
    "Settings: radio, solver, trials and area",
    "settings",
    redraw,
    h(
      "div",
      { class: "row" },
      labelled("p₀", field("p₀, the power at d₀ (dBm)", pathLoss, "p0_dbm", 1), "dBm"),
      labelled("d₀", field("d₀, the reference distance (m)", pathLoss, "d0_m", 0.5), "m"),
      labelled("η", field("η, the path-loss exponent", pathLoss, "eta", 0.1)),
      ...step.elements,
    ),
    h(
      "div",
      { class: "row" },
      labelled(
        "Iterations",
        field("Iterations", ({ solver }) => solver, "iterations", 10),
      ),
      labelled(
        "Trials",
        field("Trials", (scenario) => scenario, "trials", 1000),
      ),
      labelled(
        "Seed",
        field("Seed", (scenario) => scenario, "seed", 1),
      ),
    ),
    h(
      "div",
      { class: "row" },
      labelled("Ellipses hold", probability),
      labelled(
        "Stop at a step under",
        field("Tolerance (m)", ({ solver }) => solver, "tolerance", 1e-5),
        "m",
      ),
      ...areaFields,
    ),
  );
  return {
    element,
    update() {
      if (!element.open) return;
      for (const update of updates) update();
      step.show(scene.scenario.solver.step);
      probability.value = String(store.show.probability);
    },
  };
}
