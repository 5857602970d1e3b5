// The key under the map. It names only what the map shows.

import { pageRssiColours } from "../../pkg/rssi_locate.js";
import { h } from "../common/dom.js";
import { ESTIMATOR_NAMES } from "../common/format.js";
import { decimal } from "./parts.js";

/**
 * @import { Child } from "../common/dom.js"
 * @import { Selection } from "./selection.js"
 * @import { Outcome } from "./types.js"
 */

/** Filled for a fix that is ok, and hollow. @type {Record<string, string>} */
const MARKS = { circular: "■□", "anchor-aware": "●○", posterior: "◆◇" };

/** @type {(mark: string, words: string, look?: string) => HTMLElement} */
const key = (mark, words, look = "") =>
  h("li", { class: look }, h("span", { class: "glyph", "aria-hidden": "true" }, mark), words);

/** @type {(low: string, colours: string[], high: string) => HTMLElement} */
function ramp(low, colours, high) {
  const bar = h("span", { class: "ramp" });
  bar.style.background = `linear-gradient(90deg, ${colours.join()})`;
  return h("li", {}, low, bar, high);
}

/**
 * @param {Outcome} outcome
 * @param {Selection} selection
 * @param {{ estimator: string, showsTruth: boolean, radioReachDb?: number }} layers
 * @returns {Child[]}
 */
export function legendKeys(
  { task, overview, reading },
  { picked, homeRange },
  { estimator, showsTruth, radioReachDb },
) {
  const [isWalk, hasTags, hasLines] = [task === "walk", !!overview?.tags.length, task === "tracks"];
  const truth = showsTruth && !!reading.survey?.known && key(hasLines ? "╌" : "★", "Truth");
  if (!overview?.hasPositions) return [key("▲", "Anchor"), truth];

  const [[filled, hollow], look] = hasTags ? ["●○", ""] : [MARKS[estimator], estimator];
  const plainName = isWalk ? "Transmitter" : hasLines ? "Track" : `${ESTIMATOR_NAMES[estimator]} estimate`;
  const levels = isWalk && picked?.detail;
  const hint = isWalk ? "Choose a transmitter to see where it was heard" : "Select a fix to see its ranges";
  return [
    isWalk ? key("⋯", "Route") : key("▲", "Anchor"),
    key(filled, hasTags ? "Fix, in its tag's colour" : plainName, look),
    key(hollow, "Status not ok", look),
    truth,
    overview.hasBox && h("li", { class: "key posterior" }, "The posterior's box"),
    homeRange && key("━", "50 % of the time"),
    homeRange && key("─", "95 %"),
    levels &&
      ramp(decimal(levels.weakestDbm, 0), pageRssiColours(), `${decimal(levels.strongestDbm, 0)} dBm`),
    radioReachDb !== undefined &&
      ramp(
        `Radio map: −${radioReachDb}`,
        ["var(--anchor-aware)", "var(--surface)", "var(--circular)"],
        `+${radioReachDb} dB from what distance explains`,
      ),
    h(
      "li",
      { class: "push" },
      !picked ? hint : isWalk ? "The outline is its 95 % region" : "Dashed circles are its ranges",
    ),
  ];
}
