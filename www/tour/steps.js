// The tour's steps: each has a scene, a few sentences about it, and one thing to move.
//
// Every figure in a sentence comes from the engine, and the words round it hold for any value.

import { pageMetres as metres } from "../../pkg/rssi_locate.js";
import { count, percent } from "../common/format.js";
import { heaviestAnchor } from "../explore/nodes.js";

/** @import { Descent, Ranging, Readout } from "../explore/types.js" */
/** @import { Scenario } from "../state/types.js" */

/** @typedef {Readout & { ranging: Ranging, scenario: Scenario }} Facts */

/**
 * @typedef {object} Dial
 * @property {string} name
 * @property {Parameters<typeof import("../common/slider.js").slider>[1]} scale
 * @property {(scenario: Scenario) => number} read
 * @property {(scenario: Scenario, value: number) => unknown} write
 */

/**
 * @typedef {object} Step
 * @property {string} title
 * @property {{ heard: number, sigma_a?: number, sigma_p?: number }} scene How many anchors are heard, and the first one's errors.
 * @property {string[]} layers
 * @property {string[]} without What the field leaves out.
 * @property {string} [surface]
 * @property {boolean} [plays] Whether it begins by playing the descent.
 * @property {import("../explore/nodes.js").NodeId} [drag]
 * @property {Dial} [slide]
 * @property {(facts: Facts) => string} text `[look:words]` gets the colour of that mark, and `{figure}` is set in bold.
 * @property {string} task
 * @property {string} answer To the task's question.
 */

/** Its misses are near the two RMSEs, so that the one trial shown does not mislead. */
const SEED = 515;
const SIGMA_P_DB = 2;
const UNSURE_M = 6;
const PLACES = [
  [12, 20],
  [30, 27],
  [22, 3],
  [3, 6],
];

/** @param {Step["scene"]} scene */
export function scenarioOf({ heard, sigma_a = 0, sigma_p = SIGMA_P_DB }) {
  const anchors = PLACES.map(([x, y], index) => ({ x, y, sigma_a: 0, sigma_p, enabled: index < heard }));
  anchors[0].sigma_a = sigma_a;
  const area = { x: [0, 35], y: [0, 35] };
  return JSON.stringify({
    version: 1,
    area,
    anchors,
    blind: { x: 19, y: 16 },
    start: { x: 31, y: 9 },
    seed: SEED,
  });
}

/** @type {Dial} */
const POSITION_ERROR = {
  name: "σ_a of anchor 1",
  scale: { max: 8, step: 0.1, print: (value) => `${value.toFixed(1)} m` },
  read: ({ anchors }) => anchors[0].sigma_a,
  write: ({ anchors }, value) => (anchors[0].sigma_a = value),
};

/** @type {Dial} */
const TRIALS = {
  name: "Number of trials",
  scale: { min: 10, max: 1000, step: 10, print: count },
  read: ({ trials }) => trials,
  write: (scenario, value) => (scenario.trials = value),
};

const BEFORE_THE_DESCENT = ["spares", "guess"];
const CIRCULAR_ALONE = ["spares", "guess", "anchor-aware"];

/** @type {(facts: Facts, descent: Descent) => string} */
const weightOfFirst = ({ anchors }, descent) => percent(anchors[0].weights?.[descent] ?? 0);
/** @type {(facts: Facts, descent: Descent) => string} */
const miss = ({ misses }, descent) => metres(misses?.[descent] ?? 0);
/** @type {(facts: Facts, descent: Descent) => string} */
const rmse = ({ columns }, descent) => metres(columns[descent].figures?.rmse ?? 0);

/** @type {Step[]} */
export const STEPS = [
  {
    title: "A reading gives a ring",
    scene: { heard: 1, sigma_p: 0 },
    layers: ["rings"],
    without: BEFORE_THE_DESCENT,
    drag: "blind",
    text: ({ ranging }) =>
      `The [node:blind node] does not know where it is, but it hears an [anchor:anchor] that does.
      A signal fades with distance, so a strength of {${ranging.rssi_dbm.toFixed(1).replace("-", "−")} dBm}
      means a range of {${metres(ranging.range)}}.
      That leaves the node anywhere on a [ring:ring].`,
    task: "Drag the star. Where else does it get the same reading?",
    answer:
      "Anywhere on the ring. A reading says how far away the anchor is, and nothing about its direction.",
  },
  {
    title: "Noise blurs the ring",
    scene: { heard: 1 },
    layers: ["blur"],
    without: BEFORE_THE_DESCENT,
    drag: "blind",
    text: ({ ranging: { distance, band } }) =>
      `Walls and reflections put each reading off by about {σ_p = ${SIGMA_P_DB} dB}, so each gives a slightly different [ring:ring].
      From {${metres(distance)}} away, 95 % of them fall in a [band:band] that is {${metres(band[1] - band[0])}} wide.
      The blur grows in step with the distance.`,
    task: "Drag the star twice as far from the anchor. How much wider is the band?",
    answer:
      "Twice as wide. An error in decibels multiplies the range, so it is a fixed share of the distance.",
  },
  {
    title: "Three rings, and a walk downhill",
    scene: { heard: 3 },
    layers: ["rings", "paths"],
    without: ["spares", "anchor-aware"],
    surface: "circular",
    plays: true,
    drag: "start",
    text: (facts) =>
      `Three noisy [ring:rings] do not meet in one point, so we look for the place that fits them best, where the shading is deepest.
      From an [guess:initial guess], the method called [circular:Circular] takes steps that each improve the fit.
      It now stands {${miss(facts, "circular")}} from the [node:node].`,
    task: "Drag the initial guess. What changes, and what does not?",
    answer:
      "The path changes, and its end does not while the shading has one valley. With anchors in a line there are two valleys, and the guess decides.",
  },
  {
    title: "Sharp rings count for more",
    scene: { heard: 4 },
    layers: ["ranges", "weights", "shares"],
    without: CIRCULAR_ALONE,
    drag: "blind",
    text(facts) {
      const { index, share } = heaviestAnchor(facts, "circular");
      return `With a fourth anchor, there are four rings to weigh. A near anchor's is the least blurred, so [circular:Circular] gives it the most weight.
        The thicker an anchor's [circular line:line], the more it counts: here [anchor:anchor ${index + 1}] has {${percent(share)}} of the weight.`;
    },
    task: "Drag the star towards another anchor. What happens to that anchor's weight?",
    answer: "It grows with the inverse square of the range: half as far counts four times as much.",
  },
  {
    title: "An anchor is not where it says",
    scene: { heard: 4, sigma_a: UNSURE_M },
    layers: ["halos", "ranges", "reported", "weights", "shares"],
    without: CIRCULAR_ALONE,
    slide: POSITION_ERROR,
    text: (facts) =>
      `An anchor may know its own place only roughly, say by GPS, with an error of about [halo:σ_a] (the grey disc).
      [anchor:Anchor 1] sends out a [reported:position] that is {${metres(facts.ranging.position_error)}} off, and its ring moves with it.
      [circular:Circular] takes no notice: it still gives that anchor {${weightOfFirst(facts, "circular")}} of the weight,
      and misses by {${miss(facts, "circular")}}.`,
    task: "Slide σ_a down to 0 and back. Does Circular's trust in anchor 1 change?",
    answer: "No. Its weights come from the readings alone, so the estimate follows the false position.",
  },
  {
    title: "Doubt the anchor that is unsure",
    scene: { heard: 4, sigma_a: UNSURE_M },
    layers: ["halos", "reported", "weights", "shares"],
    without: BEFORE_THE_DESCENT,
    slide: POSITION_ERROR,
    text: (facts) =>
      `The paper's idea, [anchor-aware:Anchor-aware], counts an anchor's [halo:σ_a] as more blur in its ring.
      It gives {${weightOfFirst(facts, "anchor-aware")}} of the weight to [anchor:anchor 1],
      where [circular:Circular] gives {${weightOfFirst(facts, "circular")}}.
      [anchor-aware:Anchor-aware] misses by {${miss(facts, "anchor-aware")}}, and [circular:Circular] by {${miss(facts, "circular")}}.`,
    task: "Slide σ_a to 0, where the two agree. How large must it be to halve anchor 1's weight?",
    answer:
      "About 1.5 m. That is near the blur that the signal's noise already gives its ring: the two variances add.",
  },
  {
    title: "One trial could be luck",
    scene: { heard: 4, sigma_a: UNSURE_M },
    layers: ["halos", "clouds", "ellipses"],
    without: [...BEFORE_THE_DESCENT, "bound"],
    slide: TRIALS,
    text: (facts) =>
      `So we draw all the errors afresh {${count(facts.columns.circular.trials)}} times, and each trial leaves one dot for each method.
      An ellipse holds about 95 % of its dots.
      The root-mean-square error (RMSE) is {${rmse(facts, "circular")}} for [circular:Circular]
      and {${rmse(facts, "anchor-aware")}} for [anchor-aware:Anchor-aware].`,
    task: "Slide the trials down. How many does it take for the two figures to settle?",
    answer: "A few hundred. The sampling error falls with the square root of the number of trials.",
  },
  {
    title: "How good could any method be?",
    scene: { heard: 4, sigma_a: UNSURE_M },
    layers: ["halos", "clouds", "ellipses"],
    without: BEFORE_THE_DESCENT,
    slide: POSITION_ERROR,
    text: (facts) =>
      `No unbiased method, one that is right on average, can have a smaller RMSE than the [bound:Cramér-Rao lower bound] (CRLB), which here is {${metres(facts.crlb ?? 0)}}.
      [anchor-aware:Anchor-aware] has {${rmse(facts, "anchor-aware")}}, and [circular:Circular] {${rmse(facts, "circular")}}.
      The nearer an ellipse is to the [bound:dotted one], the less there is left to gain.`,
    task: "Slide σ_a. Why does the bound level off while Circular keeps getting worse?",
    answer:
      "At worst, anchor 1 is worth nothing and the other three remain. Anchor-aware falls back on them, and Circular keeps following anchor 1.",
  },
];
