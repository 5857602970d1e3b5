// Names and numbers as the page prints them. Lengths come from the engine's `pageMetres`.

/** @type {Record<string, string>} */
export const ESTIMATOR_NAMES = {
  circular: "Circular",
  "anchor-aware": "Anchor-aware",
  posterior: "Posterior",
};

/** The two estimators of the paper. */
export const DESCENTS = /** @type {const} */ (["circular", "anchor-aware"]);

const GROUPED = new Intl.NumberFormat("en");

/** @param {number} value */
export function count(value) {
  return GROUPED.format(value);
}

/** @param {number} share */
export function percent(share) {
  if (share > 0 && share < 0.005) return "<1 %";
  return `${count(Math.round(100 * share) + 0).replace("-", "−")} %`;
}
