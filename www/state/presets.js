// The scenes that Explore offers, each with a line on what to notice.

import { pageExperiments } from "../../pkg/rssi_locate.js";
import { checked } from "./scene.js";

/** @import { Scenario } from "./types.js" */
/** @typedef {{ group: string, title: string, note: string, json: string, area: string }} Preset */

const RANDOM_NOTE =
  "Each trial places the nodes anywhere in their boxes. Drag a node to move its box, or a corner.";

/** The paper's four fixed layouts. @type {Record<string, string>} */
const PAPER_NOTES = {
  "semi-circle":
    "All anchors are equally unsure, so the two estimators nearly agree. Raise one anchor's σ_a and they part.",
  "semi-linear": "The anchors are all on one side, so the error is far larger along them than towards them.",
  "mixed-6-3": "Drag anything. Circular trusts the nearest anchors, which here are the worst located.",
  "mixed-4-2":
    "Lower σ_p for all anchors: once the readings are good, the anchors' own error is all that is left.",
};

/** @type {(rows: number[][]) => object[]} */
const anchors = (rows) => rows.map(([x, y, sigma_a, sigma_p]) => ({ x, y, sigma_a, sigma_p }));

/** @type {Record<string, { title: string, note: string, scenario: { anchors: object[], solver?: object } & Pick<Scenario, "blind" | "start"> }>} */
const QUESTIONS = {
  "bad-anchor": {
    title: "What does one badly located anchor cost?",
    note: "Anchor 1 is nearest, and unsure of its place by 8 m. Circular leans on it, and Anchor-aware all but ignores it.",
    scenario: {
      anchors: anchors([
        [13, 20, 8, 2],
        [4, 6, 0.5, 2],
        [30, 7, 0.5, 2],
        [31, 28, 0.5, 2],
        [8, 32, 0.5, 2],
      ]),
      blind: { x: 18, y: 16 },
      start: { x: 20, y: 2 },
    },
  },
  mirror: {
    title: "Which side of the line is the node on?",
    note: "Both descents settle on the mirror image. Drag the initial guess across the anchors.",
    scenario: {
      anchors: anchors([
        [4, 17.5, 0.5, 1],
        [13, 17.5, 0.5, 1],
        [22, 17.5, 0.5, 1],
        [31, 17.5, 0.5, 1],
      ]),
      blind: { x: 16, y: 27 },
      start: { x: 29, y: 4 },
    },
  },
  outside: {
    title: "What if the node is outside the anchors?",
    note: "From outside, all anchors lie in one direction, so the cloud bends into an arc. Drag the node in among them.",
    scenario: {
      anchors: anchors([
        [4, 4, 1, 2],
        [15, 3, 1, 2],
        [14, 13, 1, 2],
        [3, 15, 1, 2],
      ]),
      blind: { x: 24, y: 23 },
      start: { x: 32, y: 10 },
    },
  },
  "large-step": {
    title: "What if the step is too large?",
    note: "Press play to see Circular overshoot. Then lower α, or take the safe step.",
    scenario: {
      anchors: anchors([
        [7, 9, 2, 1],
        [27, 8, 2, 1],
        [29, 26, 2, 1],
        [9, 28, 2, 1],
        [16, 11, 2, 1],
      ]),
      blind: { x: 18, y: 19 },
      start: { x: 24, y: 31 },
      solver: { step: 0.2, iterations: 100 },
    },
  },
};

/** @type {Record<string, Preset> | undefined} */
let all;

/** By name, which links hold. */
export function presets() {
  if (all) return all;
  all = {};
  /** @type {(group: string, title: string, note: string, json: string) => Preset} */
  const preset = (group, title, note, json) => ({
    group,
    title,
    note,
    json,
    area: String(Object.values(JSON.parse(json).area)),
  });
  for (const [name, { title, note, scenario }] of Object.entries(QUESTIONS)) {
    const json = checked(JSON.stringify({ version: 1, area: { x: [0, 35], y: [0, 35] }, ...scenario }));
    all[name] = preset("Questions", title, note, json);
  }
  for (const [index, [name, title, json]] of pageExperiments().entries()) {
    all[name] = preset(
      "The paper's layouts",
      `Fig. ${index + 1}: ${title}`,
      PAPER_NOTES[name] ?? RANDOM_NOTE,
      json,
    );
  }
  return all;
}
