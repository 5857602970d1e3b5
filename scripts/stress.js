// Scores a survey as it is and with faults put into it. docs/survey-accuracy.md gives the results.
//
//     node scripts/stress.js ANCHORS FOLDER [LATER_FOLDER] [-- flags of `calibrate`]
//
// Each folder has readings.csv and truth.csv, as plain CSV. With one folder, the odd rows of the truth
// calibrate for the even ones and the other way round. With two, the first calibrates for the second.
// RSSI_LOCATE names the program, which is otherwise built.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CHECKOUT, run, seededNoise } from "../benches/common.js";

/** @typedef {Record<string, string | number>} Row */
/** @typedef {{ readings: Row[], truth: Row[] }} Part */

const DRAWS_OF_ANCHORS = 20;
const words = process.argv.slice(2);
const [[anchorsFile, ...folders], flags] = words.includes("--")
  ? [words.slice(0, words.indexOf("--")), words.slice(words.indexOf("--") + 1)]
  : [words, []];
if (folders.length < 1 || folders.length > 2) {
  console.error("usage: node scripts/stress.js ANCHORS FOLDER [LATER_FOLDER] [-- flags of calibrate]");
  process.exit(2);
}
if (!process.env.RSSI_LOCATE) run(["cargo", "build", "--release", "--quiet"]);
const program = process.env.RSSI_LOCATE ?? join(CHECKOUT, "target/release/rssi-locate");
const scratch = mkdtempSync(join(tmpdir(), "stress-"));
const { uniform, normal } = seededNoise();

/** @type {(text: string) => Row[]} */
function parse(text) {
  const [header, ...lines] = text.trim().split(/\r?\n/);
  return lines.map((line) =>
    Object.fromEntries(line.split(",").map((cell, at) => [header.split(",")[at], cell])),
  );
}

/** @type {(name: string, rows: Row[]) => string[]} The flag for these rows, once they are in a file. */
function flagFor(name, rows) {
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join(","));
  writeFileSync(join(scratch, name), lines.join("\n"));
  return [`--${name}`, join(scratch, name)];
}

/** @type {(command: string[], anchors: Row[], part: Part) => string} */
function call(command, anchors, { readings, truth }) {
  const tables = Object.entries({ anchors, readings, truth }).flatMap(([name, rows]) => flagFor(name, rows));
  return execFileSync(program, [...command, ...tables], { stdio: "pipe", maxBuffer: 1e9 }).toString();
}

const fixOf = (/** @type {Row} */ row) => row.fix ?? `${row.tag}@${row.time}`;
/** @type {(rows: Row[]) => Row[][]} */
function byFix(rows) {
  const groups = new Map();
  for (const row of rows) groups.set(fixOf(row), [...(groups.get(fixOf(row)) ?? []), row]);
  return [...groups.values()];
}

/** @type {(folder: string, half?: number) => Part} */
function part(folder, half) {
  const [readings, all] = ["readings", "truth"].map((name) =>
    parse(readFileSync(join(folder, `${name}.csv`), "utf8")),
  );
  const truth = all.filter((_, row) => half === undefined || row % 2 === half);
  const fixes = new Set(truth.map(fixOf));
  return { readings: readings.filter((row) => fixes.has(fixOf(row))), truth };
}

/** @type {(name: string, errors: number[]) => void} */
function report(name, errors) {
  const rmse = Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / errors.length);
  errors.sort((a, b) => a - b);
  const median = (errors[(errors.length - 1) >> 1] + errors[errors.length >> 1]) / 2;
  console.log(`${name.padEnd(62)} ${median.toPrecision(3)} / ${rmse.toPrecision(3)} m`);
}

/** @type {(anchors: Row[], train: Part, tests: Part[], estimators?: string[]) => number[][][]} By test and estimator. */
function errorsOf(anchors, train, tests, estimators = ["posterior"]) {
  writeFileSync(join(scratch, "model"), call(["calibrate", ...flags], anchors, train));
  const locate = (/** @type {Part} */ test, /** @type {string} */ estimator) =>
    parse(call(["locate", "--model", join(scratch, "model"), "--estimator", estimator], anchors, test));
  const errors = (/** @type {Row[]} */ rows) => rows.filter((row) => row.error_m).map((row) => +row.error_m);
  return tests.map((test) => estimators.map((estimator) => errors(locate(test, estimator))));
}

/** @type {(train: Part, test: Part, count: number) => number[]} The errors of fingerprinting, as a peer. */
function nearestNeighbours(train, test, count) {
  const unheard =
    [...train.readings, ...test.readings].reduce((least, { rssi }) => Math.min(least, +rssi), 0) - 3;
  const eastward = 111_320 * Math.cos((+train.truth[0].lat * Math.PI) / 180);
  const [known, sought] = [train, test].map(({ readings, truth }) => {
    const places = new Map(truth.map((row) => [fixOf(row), row]));
    return byFix(readings).map((fix) => {
      const { x, y, lat, lon } = places.get(fixOf(fix[0])) ?? {};
      const levels = anchors.map(
        ({ anchor }) => +(fix.find((row) => row.anchor === anchor)?.rssi ?? unheard),
      );
      return { levels, at: lat ? [+lon * eastward, +lat * 111_130] : [+x, +y] };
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

try {
  const halves =
    folders.length === 1 ? [0, 1].map((half) => part(folders[0], half)) : folders.map((it) => part(it));
  const rounds = folders.length === 1 ? [halves, halves.toReversed()] : [halves];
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
  const moved = Array.from({ length: "x" in anchors[0] ? DRAWS_OF_ANCHORS : 0 }, (_, draw) =>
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
} finally {
  rmSync(scratch, { recursive: true });
}
