// The settings that a link holds beside its scenario: their defaults, and the one check for links and forms.

import { pageExperiments } from "../../pkg/rssi_locate.js";
import { checked } from "./scene.js";

/** @import { PaperSettings, Show } from "./types.js" */

export const LAYERS = {
  halos: "σ_a halos",
  reported: "Reported anchors",
  ranges: "Range circles",
  weights: "Weights",
  paths: "Descent paths",
  pulls: "Each anchor's pull",
  clouds: "Clouds of estimates",
  ellipses: "Ellipses",
};

export const SURFACES = {
  none: "No map",
  circular: "Circular cost",
  "anchor-aware": "Anchor-aware cost",
  posterior: "Posterior",
  accuracy: "Accuracy map (CRLB)",
};

export const PROBABILITIES = [0.39, 0.5, 0.9, 0.95, 0.99];
export const MAX_SUGGESTED = 32;
export const MAX_SWEEP_TRIALS = 1e6;
export const SWEEPS = { sigma_p: "Your scene over σ_p", sigma_a: "Your scene over σ_a" };

/** @type {Show} */
export const DEFAULT_SHOW = {
  layers: ["halos", "reported", "weights", "paths", "clouds", "ellipses"],
  surface: "none",
  trial: 1,
  iteration: null,
  probability: 0.95,
  target: null,
  aim: "area",
  new_count: 1,
  coverage: 0.9,
  new_anchor: {},
  suggested: false,
};

/** @type {PaperSettings} */
export const DEFAULT_PAPER = { figure: "overview", trials: 1000, seed: 1, step: "safe", posterior: false };

/** @type {(name: string, holds: boolean, expected: string) => void} */
function require(name, holds, expected) {
  if (!holds) throw new Error(`${name} must be ${expected}`);
}

/** @type {(name: string, value: unknown, allowed: unknown[]) => void} */
export function requireOneOf(name, value, allowed) {
  require(name, allowed.includes(value), `one of ${allowed.join(", ")}`);
}

/** @type {(name: string, value: number, min: number, max: number) => void} */
export function requireWhole(name, value, min, max) {
  require(name, Number.isInteger(value) &&
    value >= min &&
    value <= max, `a whole number from ${min} to ${max}`);
}

/**
 * Has the engine check these fields of a scenario.
 * @type {(fields: object) => import("./types.js").Scenario}
 */
function checkedWith(fields) {
  return JSON.parse(checked(JSON.stringify({ ...JSON.parse(pageExperiments()[0][2]), ...fields })));
}

/**
 * @param {Partial<Show> | undefined} given
 * @returns {Show}
 */
export function checkedShow(given) {
  const show = { ...DEFAULT_SHOW, ...given };
  const { layers, surface, trial, iteration, probability, target, aim, new_count, coverage, suggested } =
    show;
  require("layers", Array.isArray(layers), "a list");
  for (const layer of layers) requireOneOf("layers", layer, Object.keys(LAYERS));
  requireOneOf("surface", surface, Object.keys(SURFACES));
  requireWhole("trial", trial, 1, 1e8);
  if (iteration !== null) requireWhole("iteration", iteration, 0, 1e4);
  requireOneOf("probability", probability, PROBABILITIES);
  if (target !== null)
    require("target", Number.isFinite(target) && target >= 0.001 && target <= 1e6, "from 0.001 to 1000000 m");
  requireOneOf("aim", aim, ["node", "area", "target"]);
  requireWhole("new_count", new_count, 1, MAX_SUGGESTED);
  require("coverage", Number.isFinite(coverage) && coverage >= 0.01 && coverage <= 1, "from 1 to 100 %");
  requireOneOf("suggested", suggested, [true, false]);
  const new_anchor = { ...show.new_anchor };
  for (const key of Object.keys(new_anchor)) {
    requireOneOf("new_anchor's fields", key, ["sigma_a", "sigma_p"]);
    checkedWith({ anchors: Array(3).fill({ x: 0, y: 0, sigma_a: 0, sigma_p: 0, ...new_anchor }) });
  }
  return {
    layers: [...new Set(layers)],
    surface,
    trial,
    iteration,
    probability,
    target,
    aim,
    new_count,
    coverage,
    new_anchor,
    suggested,
  };
}

/**
 * @param {Partial<PaperSettings> | undefined} given
 * @returns {PaperSettings}
 */
export function checkedPaper(given) {
  const { figure, trials, seed, step, posterior } = { ...DEFAULT_PAPER, ...given };
  requireOneOf("figure", figure, [
    "overview",
    ...pageExperiments().map(([name]) => name),
    ...Object.keys(SWEEPS),
  ]);
  requireWhole("trials", trials, 1, MAX_SWEEP_TRIALS);
  requireOneOf("posterior", posterior, [true, false]);
  const scenario = checkedWith({ seed, solver: { step } });
  return { figure, trials, seed: scenario.seed, step: scenario.solver.step, posterior };
}
