// Scores a survey as it is and with faults put into it. docs/survey-accuracy.md gives the results.
//
//     node scripts/stress.js ANCHORS FOLDER [LATER_FOLDER] [-- flags of `calibrate`]
//
// Each folder has readings.csv and truth.csv, as plain CSV. With one folder, the odd rows of the truth
// calibrate for the even ones and the other way round. With two, the first calibrates for the second.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { seededNoise } from "../benches/common.js";
import { call, groupBy, holds, inMetres, parse, report, saved, shuffled } from "./tables.js";

/** @import { Row } from "./tables.js" */
/** @typedef {{ readings: Row[], truth: Row[] }} Part */

const DRAWS = 20;
const words = process.argv.slice(2);
const [[anchorsFile, ...folders], flags] = words.includes("--")
  ? [words.slice(0, words.indexOf("--")), words.slice(words.indexOf("--") + 1)]
  : [words, []];
if (folders.length < 1 || folders.length > 2) {
  console.error("usage: node scripts/stress.js ANCHORS FOLDER [LATER_FOLDER] [-- flags of calibrate]");
  process.exit(2);
}
const { uniform, normal } = seededNoise();

const fixOf = (/** @type {Row} */ row) => row.fix ?? `${row.tag}@${row.time}`;
const byFix = (/** @type {Row[]} */ rows) => groupBy(rows, fixOf);

/** @type {(folder: string) => Part} */
function partIn(folder) {
  const [readings, truth] = ["readings", "truth"].map((name) =>
    parse(readFileSync(join(folder, `${name}.csv`), "utf8")),
  );
  return { readings, truth };
}

/** @type {(part: Part, keeps?: (row: number) => boolean) => Part} These rows of the truth, and only their readings. */
function cut({ readings, truth: all }, keeps = () => true) {
  const truth = all.filter((_, row) => keeps(row));
  const fixes = new Set(truth.map(fixOf));
  return { readings: readings.filter((row) => fixes.has(fixOf(row))), truth };
}

/** @type {(whole: Part) => Part[][]} The odd rows to calibrate and the even ones to locate, and the other way round. */
function twoFolds(whole) {
  const halves = [0, 1].map((half) => cut(whole, (row) => row % 2 === half));
  return [halves, halves.toReversed()];
}

/** @type {(anchors: Row[], train: Part, tests: Part[], estimators?: string[]) => number[][][]} By test and estimator. */
function errorsOf(anchors, train, tests, estimators = ["posterior"]) {
  const model = saved("model", call(["calibrate", ...flags], { anchors, ...train }));
  const locate = (/** @type {Part} */ test, /** @type {string} */ estimator) =>
    parse(call(["locate", "--model", model, "--estimator", estimator], { anchors, ...test }));
  const errors = (/** @type {Row[]} */ rows) => rows.filter((row) => row.error_m).map((row) => +row.error_m);
  return tests.map((test) => estimators.map((estimator) => errors(locate(test, estimator))));
}

/** @type {(train: Part, test: Part, count: number) => number[]} The errors of fingerprinting, as a peer. */
function nearestNeighbours(train, test, count) {
  const unheard =
    [...train.readings, ...test.readings].reduce((least, { rssi }) => Math.min(least, +rssi), 0) - 3;
  const [known, sought] = [train, test].map(({ readings, truth }) => {
    const places = new Map(truth.map((row) => [fixOf(row), row]));
    return byFix(readings).map((fix) => {
      const levels = anchors.map(
        ({ anchor }) => +(fix.find((row) => row.anchor === anchor)?.rssi ?? unheard),
      );
      return { levels, at: inMetres(places.get(fixOf(fix[0])) ?? {}, train.truth[0]) };
    });
  });
  return sought.map(({ levels, at }) => {
    const apart = (/** @type {number[]} */ other) =>
      Math.hypot(...levels.map((level, index) => level - other[index]));
    const all = known.map((other) => ({ at: other.at, weight: 1 / Math.max(1e-6, apart(other.levels)) }));
    const nearest = all.sort((a, b) => b.weight - a.weight).slice(0, count);
    const total = nearest.reduce((sum, { weight }) => sum + weight, 0);
    const miss = (/** @type {number} */ axis) =>
      nearest.reduce((sum, it) => sum + it.weight * (it.at[axis] - at[axis]), 0);
    return Math.hypot(miss(0), miss(1)) / total;
  });
}

/** @type {(rows: Row[], change: (row: Row) => number) => Row[]} */
const shifted = (rows, change) => rows.map((row) => ({ ...row, rssi: (+row.rssi + change(row)).toFixed(2) }));

const anchors = parse(readFileSync(anchorsFile, "utf8"));
const gains = new Map(anchors.map(({ anchor }) => [anchor, 4 * normal()]));
/** @type {Record<string, (readings: Row[]) => Row[]>} */
const FAULTS = {
  "As measured": (rows) => rows,
  "Every reading 10 dB lower": (rows) => shifted(rows, () => -10),
  "One anchor of each fix 20 dB lower": (rows) =>
    byFix(rows).flatMap((fix) => {
      const blocked = fix[Math.floor(uniform() * fix.length)].anchor;
      return shifted(fix, ({ anchor }) => (anchor === blocked ? -20 : 0));
    }),
  "Each anchor's gain off by a normal 4 dB": (rows) => shifted(rows, ({ anchor }) => gains.get(anchor) ?? 0),
};

const parts = folders.map(partIn);
const rounds = parts.length === 1 ? twoFolds(parts[0]) : [parts.map((part) => cut(part))];
const tests = rounds.map(([, test]) =>
  Object.values(FAULTS).map((fault) => ({ ...test, readings: fault(test.readings) })),
);
const results = rounds.map(([train], round) =>
  errorsOf(anchors, train, tests[round], ["anchor-aware", "posterior"]),
);
Object.keys(FAULTS).forEach((fault, index) => {
  report(
    `${fault}, anchor-aware`,
    results.flatMap((round) => round[index][0]),
  );
  report(
    `${fault}, posterior`,
    results.flatMap((round) => round[index][1]),
  );
  report(
    `${fault}, five nearest neighbours`,
    rounds.flatMap(([train], round) => nearestNeighbours(train, tests[round][index], 5)),
  );
});

// The paper's claim: half of the anchors are off by a normal 3 m on each axis and the rest by 0.3 m, and say so.
const estimators = ["circular", "anchor-aware", "posterior"];
const moved = Array.from({ length: "x" in anchors[0] ? DRAWS : 0 }, (_, draw) =>
  anchors.map((anchor, index) => {
    const sigma = (index + draw) % 2 ? 3 : 0.3;
    return { ...anchor, x: +anchor.x + sigma * normal(), y: +anchor.y + sigma * normal(), sigma_a: sigma };
  }),
).flatMap((layout) => rounds.map(([train, test]) => errorsOf(layout, train, [test], estimators)[0]));
for (const [index, name] of moved.length ? estimators.entries() : [])
  report(
    `Anchors moved, ${name}`,
    moved.flatMap((round) => round[index]),
  );

/** @type {(whole: Part) => number} The percentage of truths inside the posterior's ellipses. */
function coverageOf(whole) {
  const places = new Map(whole.truth.map((row) => [fixOf(row), row]));
  const rows = twoFolds(whole).flatMap(([train, test]) => {
    const model = saved("model", call(["calibrate", ...flags], { anchors, ...train }));
    return parse(call(["locate", "--model", model, "--estimator", "posterior"], { anchors, ...test }));
  });
  const located = rows.filter((row) => row.error_m);
  return (100 * located.filter((row) => holds(row, places.get(fixOf(row)) ?? {})).length) / located.length;
}

// One split of a small survey says little about the ellipses.
if (parts.length === 1) {
  const draw = () => coverageOf({ ...parts[0], truth: shuffled(parts[0].truth, uniform) });
  const shares = Array.from({ length: DRAWS }, draw);
  const [mean, least, most] = [
    shares.reduce((a, b) => a + b) / DRAWS,
    Math.min(...shares),
    Math.max(...shares),
  ];
  console.log(
    `Inside the posterior's ellipses, over ${DRAWS} random halvings: ${mean.toFixed(1)} %, ` +
      `from ${least.toFixed(1)} to ${most.toFixed(1)} %`,
  );
}
