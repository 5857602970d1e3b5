// What the field's marks mean, and any sentence about a hard case.

import { pageMetres } from "../../pkg/rssi_locate.js";
import { button } from "../common/controls.js";
import { h, setText, withSubscripts } from "../common/dom.js";
import { percent } from "../common/format.js";

/** @import { Store } from "../state/store.js" */
/** @import { Part } from "./types.js" */

/**
 * @param {Store} store
 * @returns {Part}
 */
export function legend(store) {
  const ellipses = h("li");
  const misses = ["circular", "anchor-aware"].map((look) => h("span", { class: `key miss ${look}` }));
  /** @type {Record<string, HTMLElement>} */
  const ofLayers = {
    reported: h("li", { class: "mark reported" }, "reported"),
    halos: h("li", { class: "mark halo" }, ...withSubscripts("σ_a")),
    ranges: h("li", { class: "mark range" }, "range"),
    clouds: h("li", {}, "A dot is one trial."),
    ellipses,
    paths: h("li", {}, "This trial is off by ", ...misses),
    pulls: h("li", {}, "Arrows add up to the next step."),
  };
  const caption = h("li");
  const items = [h("li", { class: "mark anchor" }, "anchor"), ...Object.values(ofLayers), caption];
  return {
    element: h("ul", { class: "legend", "aria-label": "Legend" }, ...items),
    update(readout) {
      for (const [layer, item] of Object.entries(ofLayers)) item.hidden = !store.show.layers.includes(layer);
      setText(ellipses, `Ellipses hold ${percent(store.show.probability)}.`);
      misses.forEach((miss, index) =>
        setText(miss, readout.solvable ? pageMetres(readout.misses[index]) : "–"),
      );
      setText(caption, readout.caption);
      caption.hidden = !readout.caption;
    },
  };
}

/**
 * @param {Store} store
 * @returns {Part}
 */
export function notices(store) {
  const sentences = h("div", { role: "status", "aria-label": "Notices" });
  const fitArea = button("Fit the area to the nodes", () => {
    // The engine gives a scenario without an area one that holds every node.
    store.scene.edit((draft) => Object.assign(draft, { area: undefined }));
    store.setShow({ target: null });
  });
  let shown = "";
  return {
    element: h("div", { class: "notices" }, sentences, fitArea),
    update({ notices, remark, outgrew_area }) {
      fitArea.hidden = !outgrew_area;
      if (shown === (shown = notices.join() + remark)) return;
      sentences.replaceChildren(...notices.map((sentence) => h("p", { class: "notice" }, sentence)));
      if (remark) sentences.append(h("p", { class: "muted" }, remark));
    },
  };
}
