// Plan, in Explore: the user's own site, the accuracy map's target, and suggestions for more anchors.

import { h } from "../common/dom.js";
import { loadStyles } from "../common/styles.js";
import { probe } from "./probe.js";
import { siteCard } from "./site-card.js";
import { suggester } from "./suggest.js";
import { targetRow } from "./target.js";

/** @typedef {Awaited<ReturnType<typeof mountPlanner>>} Planner */

/**
 * @param {import("../state/store.js").Store} store
 * @param {object} explore
 * @param {import("../explore/field.js").Field} explore.ground
 * @param {() => import("../../pkg/rssi_locate.js").PageExplore} explore.solved
 * @param {() => void} explore.redraw
 */
export async function mountPlanner(store, { ground, solved, redraw }) {
  await loadStyles("www/plan/plan.css");
  const [target, site, suggest] = [targetRow(store), siteCard(store, ground), suggester(store, redraw)];
  const pointer = probe(store, ground, solved);
  return {
    /** Goes beside the field. */
    element: h(
      "div",
      { class: "planner", role: "group", "aria-label": "Planning" },
      site.element,
      suggest.element,
    ),
    /** Goes under the field. */
    target: target.element,
    suggestions: suggest.proposed,

    /** @type {(x: number, y: number) => void} */
    tap(x, y) {
      if (store.isPlanning && !site.click(ground.viewport.toMetres(x, y))) pointer.moveTo([x, y]);
    },

    /** @param {import("../explore/types.js").Readout} readout */
    update({ plan }) {
      // The target then stays where it is, so that a drag shows against it.
      if (plan && store.show.target === null) store.setShow({ target: plan.target });
      if (plan) target.show(plan);
      for (const part of [site, suggest, pointer]) part.update();
    },
  };
}
