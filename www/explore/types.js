// What the engine tells Explore. src/web/explore/readout.rs writes it.

/** @import { Figures, Point } from "../../pkg/rssi_locate.js" */

/** @typedef {"circular" | "anchor-aware"} Descent */
/** @typedef {{ trials: number, figures: Figures | null }} Column */

/**
 * @typedef {object} Readout
 * @property {boolean} solvable
 * @property {Record<Descent, Column> & { posterior: Column | null }} columns
 * @property {number | null} gain
 * @property {number | null} crlb
 * @property {number | null} crlb_trials The trials behind the bound, where placement is random.
 * @property {number} horizon The iteration after which nothing visibly moves.
 * @property {Point} blind
 * @property {Point} start
 * @property {AnchorRow[]} anchors
 * @property {Record<Descent, number> | null} misses How far each descent is from the node in the trial shown.
 * @property {string[]} notices
 * @property {string | null} remark
 * @property {boolean} outgrew_area
 * @property {string} caption What the map under the field shows, if there is one.
 * @property {Plan | null} plan
 */

/** @typedef {{ target: number, share: number, scale: [metres: number, opacity: number][] }} Plan */

/**
 * @typedef {object} AnchorRow
 * @property {Point} at
 * @property {Record<Descent, number> | null} weights Its share under each descent, unless it is switched off.
 */

/**
 * The first anchor's reading in the trial shown. Lengths are metres.
 * @typedef {object} Ranging
 * @property {number} rssi_dbm
 * @property {number} range
 * @property {number} distance The true one.
 * @property {[number, number]} band The ranges between which 95 % of readings fall.
 * @property {number} position_error From where the anchor is to where it says it is.
 */

/**
 * The bound as it is, and after a change to each anchor that is switched on. `null` is unbounded.
 * @typedef {{ now: number | null, anchors: { if_removed: number | null, if_surveyed: number | null }[] }} Effects
 */

/**
 * What Suggest asks. For the aim "target", `count` is the most anchors that may be used.
 * @typedef {{ aim: string, count: number, sigma_a: number, sigma_p: number, target: number, share: number }} Question
 */

/**
 * @typedef {object} Proposal
 * @property {Point[]} positions
 * @property {number | null} before The bound without the new anchors.
 * @property {number} after
 * @property {number | null} gain
 * @property {number} stand_off The least distance from the node that was allowed.
 * @property {number} share Of the area, where the target is then met.
 */

/**
 * A part of the view. `update` runs in every frame that is drawn.
 * @typedef {{ element: HTMLElement, update: (readout: Readout) => void }} Part
 */

export {};
