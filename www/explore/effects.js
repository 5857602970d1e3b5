// What each anchor is worth in Plan: the bound without it, and with it surveyed exactly.

import { pageMetres } from "../../pkg/rssi_locate.js";

/** @import { Effects } from "./types.js" */
/** @typedef {{ now: number | null } & Partial<Effects["anchors"][number]>} Effect */

/** @type {(bound: number | null | undefined, now: number | null) => string} */
export function effectText(bound, now) {
  if (typeof bound !== "number") return bound === null ? "unbounded" : "–";
  const change = now ? Math.round(100 * (bound / now - 1)) : null;
  return (
    pageMetres(bound).replace(" ", "\u00a0") +
    (change === null ? "" : `, ${change < 0 ? "−" : "+"}${Math.abs(change)}\u00a0%`)
  );
}

/**
 * @param {import("../state/store.js").Store} store
 * @param {() => import("../../pkg/rssi_locate.js").PageExplore} solved
 * @returns {(isShown: boolean) => (anchor: number) => Effect} Call it once in a frame, and its result for each anchor.
 */
export function anchorEffects(store, solved) {
  /** @type {{ question: string, effects: Effects } | undefined} */
  let known;
  return (isShown) => {
    const { scene, show } = store;
    const isOverArea = show.aim !== "node";
    const question = `${isOverArea} ${scene.json}`;
    // Over the area it takes several frames, so it waits for the end of a drag.
    if (isShown && known?.question !== question && !(isOverArea && scene.isInGesture))
      known = { question, effects: /** @type {Effects} */ (solved().effects(isOverArea)) };
    const effects = known?.question === question ? known.effects : undefined;
    const enabled = scene.scenario.anchors.flatMap(({ enabled }, index) => (enabled ? [index] : []));
    return (anchor) => ({ now: effects?.now ?? null, ...effects?.anchors[enabled.indexOf(anchor)] });
  };
}
