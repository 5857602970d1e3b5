// Under the map: the target, the share of the area that meets it, and the colour scale.

import { pageMetres } from "../../pkg/rssi_locate.js";
import { labelled } from "../common/controls.js";
import { h, setText } from "../common/dom.js";
import { numberField } from "../common/number-field.js";
import { AXES, spanOf } from "../explore/nodes.js";

/** @import { Plan } from "../explore/types.js" */

/**
 * Rounded down, so that it never claims a share that is not reached.
 * @param {number} share
 */
export function shareText(share) {
  return `${Math.floor(100 * share + 1e-9)} %`;
}

/** Its middle mark is the target, where the colour begins. */
function colourScale() {
  const element = h("ol", { class: "scale", "aria-label": "Colour scale of the CRLB" });
  let shown = "";
  /** @param {Plan["scale"]} marks */
  const show = (marks) => {
    if (shown === (shown = marks.join())) return;
    const stops = marks.flatMap(([, opacity], index) => {
      const at = (100 * (index + 0.5)) / marks.length;
      return opacity ? `color-mix(in srgb, var(--miss) ${100 * opacity}%, var(--surface)) ${at}%` : [];
    });
    element.style.backgroundImage = `linear-gradient(90deg, var(--surface) 50%, ${stops})`;
    element.replaceChildren(...marks.map(([metres]) => h("li", {}, pageMetres(metres))));
  };
  return { element, show };
}

/** @param {import("../state/store.js").Store} store */
export function targetRow(store) {
  const target = numberField("Target accuracy (m)", (value) => store.setShow({ target: value }), {
    step: 0.5,
  });
  const share = h("output", { "aria-label": "Share of the area that meets the target", "aria-live": "off" });
  const [area, scale] = [h("span"), colourScale()];
  return {
    element: h(
      "div",
      { class: "row target" },
      labelled("A CRLB of", target.input, "m"),
      h("span", {}, "is met in ", h("b", {}, share), area),
      scale.element,
    ),
    /** @param {Plan} plan */
    show(plan) {
      const sides = AXES.map((axis) => pageMetres(spanOf(store.scene.scenario.area[axis]).size));
      target.show(plan.target);
      setText(share, shareText(plan.share));
      setText(area, ` of the ${sides.join(" × ")} area`);
      scale.show(plan.scale);
    },
  };
}
