// What the field's marks mean, and any sentence about a hard case.

import { pageMetres } from "../../pkg/rssi_locate.js";
import { button } from "../common/controls.js";
import { h, setHidden, setText, withSubscripts } from "../common/dom.js";
import { DESCENTS, percent } from "../common/format.js";

/** @import { Store } from "../state/store.js" */
/** @import { Part } from "./types.js" */

/**
 * @param {Store} store
 * @returns {Part}
 */
export function legend(store) {
  const ellipses = h("li");
  const misses = DESCENTS.map((name) => ({ name, element: h("span", { class: `key miss ${name}` }) }));
  /** @type {Record<string, HTMLElement>} */
  const ofLayers = {
    reported: h("li", { class: "mark reported" }, "where it says it is"),
    halos: h("li", { class: "mark halo" }, ...withSubscripts("its error, σ_a")),
    ranges: h("li", { class: "mark range" }, "range"),
    weights: h("li", { class: "mark weight" }, "weight"),
    clouds: h("li", {}, "A dot is one trial."),
    ellipses,
    paths: h("li", {}, "This trial is off by ", ...misses.map(({ element }) => element)),
    pulls: h("li", {}, "Arrows add up to the next step."),
  };
  const caption = h("li");
  const items = [h("li", { class: "mark anchor" }, "anchor"), ...Object.values(ofLayers), caption];
  return {
    element: h("ul", { class: "legend", "aria-label": "Legend" }, ...items),
    update(readout) {
      for (const [layer, item] of Object.entries(ofLayers))
        setHidden(item, !store.show.layers.includes(layer));
      setText(ellipses, `Ellipses hold ${percent(store.show.probability)}.`);
      for (const { name, element } of misses)
        setText(element, readout.misses ? pageMetres(readout.misses[name]) : "–");
      setText(caption, readout.caption);
      setHidden(caption, !readout.caption);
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
      setHidden(fitArea, !outgrew_area);
      if (shown === (shown = notices.join() + remark)) return;
      sentences.replaceChildren(...notices.map((sentence) => h("p", { class: "notice" }, sentence)));
      if (remark) sentences.append(h("p", { class: "muted" }, remark));
    },
  };
}
