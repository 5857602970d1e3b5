// A figure's layout alone: nodes, regions and σ_a halos.

import { PageExplore } from "../../pkg/rssi_locate.js";
import { iconButton } from "../common/controls.js";
import { h, withSubscripts } from "../common/dom.js";
import { downloadPng } from "../common/download.js";
import { field } from "../explore/field.js";
import { isRegion } from "../state/scene.js";
import { DEFAULT_SHOW } from "../state/settings.js";

export function topology() {
  /** @type {PageExplore | undefined} */
  let engine;
  const draw = (target = canvas) => {
    if (!engine) return;
    fit(engine);
    paint(engine, target);
  };
  const { canvas, fit, paint } = field("Topology: the anchors, the blind node and the initial guess", () =>
    draw(),
  );
  const save = iconButton(
    "download",
    "Export the topology (PNG)",
    () => downloadPng("topology.png", canvas.getBoundingClientRect(), draw),
    "quiet",
  );
  const key = h(
    "ul",
    { class: "legend" },
    h("li", { class: "mark anchor" }, "anchor"),
    h("li", { class: "mark halo" }, ...withSubscripts("σ_a")),
  );
  const regions = h("li", {}, "Each trial places a node anywhere in its box.");
  key.append(regions);
  return {
    element: h(
      "figure",
      { class: "chart" },
      h("figcaption", {}, "Topology", save),
      h("div", { class: "stage" }, canvas),
      key,
    ),
    /** @param {string} json */
    show(json) {
      engine?.free();
      engine = new PageExplore(json, 0);
      engine.show({ ...DEFAULT_SHOW, layers: ["halos"] }, 0);
      const { anchors, blind, start } = JSON.parse(json);
      regions.hidden = ![...anchors, blind, start].some(isRegion);
      draw();
    },
  };
}
