// The shapes of what the page keeps. docs/formats.md describes the stored ones.

/** @typedef {number | [number, number]} Coordinate One place, or a range to draw from in each trial. */
/** @typedef {{ x: Coordinate, y: Coordinate }} Place */
/** @typedef {Place & { name?: string, sigma_a: number, sigma_p: number, enabled: boolean }} Anchor */

/**
 * A scenario as the engine gives it back, with every field present.
 * @typedef {object} Scenario
 * @property {1} version
 * @property {{ p0_dbm: number, d0_m: number, eta: number }} path_loss
 * @property {{ x: [number, number], y: [number, number] }} area
 * @property {{ lat: number, lon: number }} [origin] Where (0, 0) is, for a site that came in degrees.
 * @property {Anchor[]} anchors
 * @property {Place} blind
 * @property {Place} start
 * @property {{ step: "safe" | number, iterations: number, tolerance: number }} solver
 * @property {number} trials
 * @property {number} seed
 */

/** @typedef {"tour" | "explore" | "paper" | "data"} View */

/**
 * What Explore looks at. None of it changes a result.
 * @typedef {object} Show
 * @property {string[]} layers
 * @property {string} surface
 * @property {number} trial Counted from 1.
 * @property {number | null} iteration `null` is the end.
 * @property {number} probability Of the ellipses.
 * @property {number | null} target The accuracy wanted, in metres. `null` leaves it to the scene.
 * @property {string} aim What suggested anchors are for: "area", "node", or the fewest that meet the "target".
 * @property {number} new_count How many to suggest, for the area or the node.
 * @property {number} coverage The share of the area in which the fewest must meet the target.
 * @property {{ sigma_a?: number, sigma_p?: number }} new_anchor Their noise, where not that of the last anchor.
 * @property {boolean} suggested Whether a suggestion is shown.
 */

/**
 * @typedef {object} PaperSettings
 * @property {string} figure "overview", an experiment's name, or "sigma_p" or "sigma_a" to sweep Explore's scene.
 * @property {number} trials
 * @property {number} seed
 * @property {"safe" | number} step
 * @property {boolean} posterior
 */

/**
 * All that a link holds.
 * @typedef {{ view: View, scenario: Scenario, preset: string, show: Show, paper: PaperSettings }} Snapshot
 */

export {};
