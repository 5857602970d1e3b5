// What is behind one fix, or one transmitter of a walk.

import { pageMetres } from "../../pkg/rssi_locate.js";
import { iconButton } from "../common/controls.js";
import { h } from "../common/dom.js";
import { counted, decimal, row, signed, table } from "./parts.js";

/**
 * @import { Child } from "../common/dom.js"
 * @import { Detail, ReadingView } from "./types.js"
 */

/** @type {Record<string, string | undefined>} */
const TROUBLES = {
  "too-few-anchors": "It was heard in fewer than three places, which cannot fix a position.",
  "mirror-ambiguity": "A second position fits about as well, as when it was heard only along a line.",
  "ranges-disagree": "No position fits these ranges within their noise, so the ellipse is widened.",
  "ranges-too-long": "The ranges dwarf the layout. Is p₀ the RSSI at 1 m, and not the transmit power?",
  "mixed-transmitters":
    "Its readings come from several transmitters. A warning names the column that tells them apart.",
  "no-signal": "Its readings do not fall away from any place, so they say little of where it is.",
  "outside-area": "The readings point outside the posterior's box. Widen it, or use another estimator.",
};

/** @param {ReadingView} reading */
function readingRow({ anchor, rssi, packets, rangeM, distanceM, residualDb, isBlocked }) {
  return row(h("span", { title: anchor }, isBlocked && h("span", { class: "badge" }, "blocked"), anchor), [
    decimal(rssi, 1),
    String(packets),
    pageMetres(rangeM),
    distanceM === null ? "" : pageMetres(distanceM),
    residualDb === null ? "" : signed(residualDb),
  ]);
}

/**
 * @param {Detail} detail
 * @param {() => void} close
 * @returns {Child[]}
 */
export function fixDetail(detail, close) {
  const { row: fix, readings, readingCount, blockedAnchor, powerShiftDb, p0, eta } = detail;
  const axes = `${pageMetres(fix.majorM ?? 0)} × ${pageMetres(fix.minorM ?? 0)}`;
  const sentences = [
    fix.position && `At ${fix.position}, within ${axes} (95\u00a0% semi-axes).`,
    fix.errorM !== null && `The truth is ${pageMetres(fix.errorM)} away.`,
    powerShiftDb !== 0 && `Its power is taken as ${signed(powerShiftDb)} dB from the model's.`,
    !readings.length && `It has ${counted(readingCount, "reading")}.`,
    p0 !== null && eta !== null && `They fit p₀ = ${decimal(p0, 1)} dBm at 1 m and η = ${eta.toFixed(2)}.`,
  ];
  const more = readings.length && readingCount - readings.length;
  return [
    h(
      "div",
      { class: "source" },
      h("h3", { title: fix.id }, fix.id),
      iconButton("close", "Deselect the fix", close, "quiet"),
    ),
    h("p", {}, sentences.filter(Boolean).join(" ")),
    TROUBLES[fix.status] && h("p", { class: "notice" }, TROUBLES[fix.status]),
    blockedAnchor !== null &&
      h(
        "p",
        { class: "notice" },
        `${blockedAnchor} reads far too weakly for this position, and is taken as blocked.`,
      ),
    readings.length > 0 &&
      table(
        "Readings of the selected fix",
        ["Anchor", "RSSI (dBm)", "Packets", "Range", "Distance", "Residual (dB)"],
        readings.map(readingRow),
      ),
    more > 0 && h("p", { class: "muted" }, `${counted(more, "weaker reading")} used, but not shown.`),
  ];
}
