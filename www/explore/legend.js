// What the field's marks mean, and any sentence about a hard case.

import { h, setText, withSubscripts } from "../common/dom.js";
import { percent } from "../common/format.js";

/** @import { Part } from "./types.js" */

/**
 * @param {import("../state/store.js").Store} store
 * @returns {Part}
 */
export function legend(store) {
  const ellipses = h("li");
  /** @type {Record<string, HTMLElement>} */
  const ofLayers = {
    reported: h("li", { class: "mark reported" }, "reported"),
    halos: h("li", { class: "mark halo" }, ...withSubscripts("σ_a")),
    ranges: h("li", { class: "mark range" }, "range"),
    clouds: h("li", {}, "A dot is one trial."),
    ellipses,
    pulls: h("li", {}, "Arrows add up to the next step."),
  };
  const caption = h("li");
  const element = h(
    "ul",
    { class: "legend", "aria-label": "Legend" },
    h("li", { class: "mark anchor" }, "anchor"),
    ...Object.values(ofLayers),
    caption,
  );
  return {
    element,
    update(readout) {
      for (const [layer, item] of Object.entries(ofLayers)) item.hidden = !store.show.layers.includes(layer);
      setText(ellipses, `Ellipses hold ${percent(store.show.probability)}.`);
      setText(caption, readout.caption);
    },
  };
}

/** @returns {Part} */
export function notices() {
  const element = h("div", { class: "notices", role: "status", "aria-label": "Notices" });
  let shown = "";
  return {
    element,
    update({ notices: sentences }) {
      if (shown === (shown = sentences.join())) return;
      element.replaceChildren(...sentences.map((sentence) => h("p", { class: "notice" }, sentence)));
    },
  };
}
