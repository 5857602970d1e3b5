// The rows of the benchmark's table, and how they are judged and printed.

export const FRAME_MS = 1000 / 60;
/** How many times as long ten times the input may take. */
export const TENFOLD_TIME = 11;
export const SAME_STEPS = [0.999, 1.001];
/** Another algorithm ends in another local minimum in a few trials. */
export const SAME_COST = [0.99, 1.01];

/**
 * @typedef {object} Row
 * @property {string} work
 * @property {string} ours
 * @property {string} beside
 * @property {string} ratio
 * @property {string} target
 * @property {boolean | null} isMet Null where there is no target.
 *
 * @typedef {{ ms: number, rmse: number }} Timing
 */

/** @param {number} value */
export const rounded = (value) => Number(value.toPrecision(3)).toLocaleString("en");

/** @param {number} ms */
export const duration = (ms) =>
  ms < 0.1 ? `${rounded(ms * 1e3)} µs` : ms < 1e3 ? `${rounded(ms)} ms` : `${rounded(ms / 1e3)} s`;

/** @param {number} bytes */
export const kilobytes = (bytes) => `${rounded(bytes / 1e3)} kB`;

/** @type {(ratio: number, least: number | null) => Pick<Row, "ratio" | "target" | "isMet">} */
export const atLeast = (ratio, least) => ({
  ratio: `${rounded(ratio)}× as fast`,
  target: least === null ? "" : `≥ ${least}`,
  isMet: least === null ? null : ratio >= least,
});

/** @type {(ratio: number, most: number | null) => Pick<Row, "ratio" | "target" | "isMet">} */
export const atMost = (ratio, most) => ({
  ratio: `${rounded(ratio)}× as much`,
  target: most === null ? "" : `≤ ${most}`,
  isMet: most === null ? null : ratio <= most,
});

/**
 * Two solvers on the same trials. It is an error if our RMSE over theirs is outside `rmseBand`.
 * @param {{ work: string, ours: Timing, peer: string, theirs: Timing, target: number | null, rmseBand: number[], per?: number }} race
 *   `per` is the number that the times are divided by.
 * @returns {Row}
 */
export function raceRow({ work, ours, peer, theirs, target, rmseBand: [low, high], per = 1 }) {
  if (!(ours.rmse >= low * theirs.rmse && ours.rmse <= high * theirs.rmse)) {
    throw new Error(`${work}: our RMSE is ${ours.rmse} m, but that of ${peer} is ${theirs.rmse} m`);
  }
  const describe = (/** @type {Timing} */ { ms, rmse }) => `${duration(ms / per)}, RMSE ${rmse.toFixed(3)} m`;
  return {
    work,
    ours: describe(ours),
    beside: `${peer}: ${describe(theirs)}`,
    ...atLeast(theirs.ms / ours.ms, target),
  };
}

/** @param {Row[]} rows */
export function markdown(rows) {
  const verdict = (/** @type {Row} */ { isMet }) => (isMet === null ? "" : isMet ? "yes" : "**no**");
  const lines = [
    ["Work", "Ours", "Beside", "Ratio", "Target", "Met"],
    Array(6).fill("---"),
    ...rows.map((row) => [row.work, row.ours, row.beside, row.ratio, row.target, verdict(row)]),
  ];
  return lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
