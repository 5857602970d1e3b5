// The line above the field. A preset's own is true of that preset alone, so an edit brings one that is measured.

import { pageMetres } from "../../pkg/rssi_locate.js";
import { h, setRichText, withSubscripts } from "../common/dom.js";
import { presets } from "../state/presets.js";
import { heaviestAnchor } from "./nodes.js";

/** @import { Store } from "../state/store.js" */
/** @import { Descent, Part, Readout } from "./types.js" */

const PLAN =
  "The map is the CRLB for a node at each place in the outlined area. Red parts miss the target. Drag an anchor, or point at the map.";
const UNSOLVED = "Drag anything. Triangles are anchors, and the star is the blind node.";

/** @type {(store: Store, readout: Readout) => string} */
function captionOf({ scene, isPlanning }, readout) {
  const preset = presets()[scene.preset];
  if (isPlanning) return PLAN;
  if (preset?.json === scene.json) return preset.note;
  if (!readout.solvable) return UNSOLVED;
  /** @param {Descent} descent */
  const favourite = (descent) => {
    const { index } = heaviestAnchor(readout, descent);
    const { name = index + 1, sigma_a } = scene.scenario.anchors[index];
    return `anchor ${name} (σ_a = ${pageMetres(sigma_a).replace(" ", "\u00a0")})`;
  };
  return `In this trial Circular leans most on ${favourite("circular")}, and Anchor-aware on ${favourite("anchor-aware")}.`;
}

/**
 * @param {Store} store
 * @returns {Part}
 */
export function caption(store) {
  const element = h("p", { class: "note muted" });
  let shown = "";
  return {
    element,
    update(readout) {
      if (shown !== (shown = captionOf(store, readout))) setRichText(element, withSubscripts(shown));
    },
  };
}
