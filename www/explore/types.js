// What the engine tells Explore. src/web/explore/readout.rs writes it.

/** @import { Figures, Point } from "../../pkg/rssi_locate.js" */

/**
 * @typedef {object} Readout
 * @property {boolean} solvable
 * @property {{ estimator: string, trials: number, figures: Figures | null }[]} columns
 * @property {number | null} gain
 * @property {number | null} crlb
 * @property {number | null} crlb_trials The trials behind the bound, where placement is random.
 * @property {number} horizon The iteration after which nothing visibly moves.
 * @property {Point} blind
 * @property {Point} start
 * @property {AnchorRow[]} anchors
 * @property {number[]} misses How far each descent is from the node in the trial shown.
 * @property {string[]} notices
 * @property {string | null} remark
 * @property {boolean} outgrew_area
 * @property {string} caption What the map under the field shows, if there is one.
 * @property {Plan | null} plan
 */

/** @typedef {{ target: number, share: number, at_node: number | null, scale: [metres: number, opacity: number][] }} Plan */

/**
 * @typedef {object} AnchorRow
 * @property {Point} at
 * @property {number[]} weights Its share under each descent. Empty if it is switched off.
 * @property {[number | null, number | null] | null} effects The bound without it, and with it surveyed exactly.
 */

/** @typedef {{ at: Point, before: number | null, after: number, gain: number | null, stand_off: number }} Proposal */

/**
 * A part of the view. `update` runs in every frame that is drawn.
 * @typedef {{ element: HTMLElement, update: (readout: Readout) => void }} Part
 */

export {};
