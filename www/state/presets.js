// The scenes that Explore offers, each with a line on what to notice until it is edited.

import { pageExperiments } from "../../pkg/rssi_locate.js";
import { checked } from "./scene.js";

/** @import { Scenario } from "./types.js" */
/** @typedef {{ group: string, title: string, note: string, json: string }} Preset */

const RANDOM_NOTE =
  "Each trial places the nodes anywhere in their boxes. Drag a node to move its box, or a corner.";

/** The paper's four fixed layouts. @type {Record<string, string>} */
const PAPER_NOTES = {
  "semi-circle":
    "All anchors are equally unsure, so the two estimators nearly agree. Select one and raise its σ_a, and they part.",
  "semi-linear":
    "The anchors are all on one side, and unsure by 5 m. Both ellipses point towards them: the distance is less sure than the direction.",
  "mixed-6-3":
    "Drag anything. A thick line is a heavy weight: Circular trusts the nearest anchors, which here are the worst located.",
  "mixed-4-2":
    "Lower σ_p for all anchors in the table: once the readings are good, the anchors' own error is all that is left.",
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
    note: "Circular overshoots. Under Settings, lower α or take the safe step.",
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
  for (const [name, { title, note, scenario }] of Object.entries(QUESTIONS)) {
    const json = checked(JSON.stringify({ version: 1, area: { x: [0, 35], y: [0, 35] }, ...scenario }));
    all[name] = { group: "Questions", title, note, json };
  }
  for (const [index, [name, title, json]] of pageExperiments().entries()) {
    all[name] = {
      group: "The paper's layouts",
      title: `Fig. ${index + 1}: ${title}`,
      note: PAPER_NOTES[name] ?? RANDOM_NOTE,
      json,
    };
  }
  return all;
}
