// Scores `find` beside two simple rules, on real walks and on harder parts of them. docs/finding.md gives the results.
//
//     node scripts/stress-find.js FOLDER [ANCHORS]
//
// The folder has readings.csv and truth.csv, as plain CSV, for walks past transmitters. With a table of anchors they are
// a log of moving tags instead, and the roles are swapped: each anchor is found from each tag's path.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { seededNoise } from "../benches/common.js";
import { call, groupBy, holds, inMetres, median, parse, shuffled } from "./tables.js";

/** @import { Row } from "./tables.js" */
/** One transmitter's readings, in metres from it. @typedef {Row[]} Walk */

const ORIGIN = { x: 0, y: 0 };
const [folder, anchorsFile, ...more] = process.argv.slice(2);
if (!folder || more.length) {
  console.error("usage: node scripts/stress-find.js FOLDER [ANCHORS]");
  process.exit(2);
}
const { uniform } = seededNoise();
const read = (/** @type {string} */ path) => parse(readFileSync(path, "utf8"));
const [readings, truth] = ["readings", "truth"].map((name) => read(join(folder, `${name}.csv`)));

/** @type {(reading: Row, place: Row, transmitter?: Row) => Row} */
function seenFrom({ time, rssi }, place, transmitter = {}) {
  const [x, y] = inMetres(place, transmitter);
  return { time, x, y, rssi };
}

/** @type {(anchors: Row[]) => Walk[]} */
function swapped(anchors) {
  return groupBy(readings, ({ tag, anchor }) => `${tag} ${anchor}`).map((rows) => {
    const path = truth.filter(({ tag }) => tag === rows[0].tag);
    const transmitter = anchors.find(({ anchor }) => anchor === rows[0].anchor);
    return rows.map((row) => {
      const apart = (/** @type {Row} */ place) => Math.abs(+place.time - +row.time);
      const nearest = path.reduce((best, place) => (apart(place) < apart(best) ? place : best));
      return seenFrom(row, nearest, transmitter);
    });
  });
}

/** @returns {Walk[]} */
function asTheyAre() {
  return groupBy(readings, ({ tag }) => tag).map((rows) => {
    const transmitter = truth.find(({ tag }) => tag === rows[0].tag);
    return rows.map((row) => seenFrom(row, row, transmitter));
  });
}

/** @type {(walk: Walk) => Walk} Those 6 dB over the level that a tenth of the walk is under. */
function aboveFloor(walk) {
  const floor = walk.map(({ rssi }) => +rssi).sort((a, b) => a - b)[Math.floor(walk.length / 10)];
  return walk.filter(({ rssi }) => +rssi > floor + 6);
}

/** @type {(walk: Walk, count: number) => Walk} */
function picked(walk, count) {
  const kept = new Set(shuffled(walk, uniform).slice(0, count));
  return walk.filter((row) => kept.has(row));
}

/** Each makes some walks of one. @type {Record<string, (walk: Walk) => Walk[]>} */
const PARTS = {
  "5 to 19 at random, above the floor": (walk) =>
    [5, 8, 12, 19].map((count) => picked(aboveFloor(walk), count)),
  "Without those within 150 or 300 m": (walk) =>
    [150, 300].map((radius) => walk.filter(({ x, y }) => Math.hypot(+x, +y) > radius)),
  "300 in a row, less those near the floor": (walk) => {
    const strong = new Set(aboveFloor(walk));
    const part = (/** @type {number} */ index) => walk.slice(300 * index, 300 * (index + 1));
    return Array.from({ length: walk.length / 300 }, (_, index) =>
      part(index).filter((row) => strong.has(row)),
    ).filter((rows) => rows.length >= 30);
  },
  "Only beyond a line 100 m away": (walk) =>
    [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ]
      .map(([east, north]) => walk.filter(({ x, y }) => east * +x + north * +y > 100))
      .filter((rows) => rows.length >= 300),
};

/** @type {(walk: Walk, weightOf: (rssi: number) => number) => number} The error of a weighted mean of the positions. */
function missOf(walk, weightOf) {
  const sum = (/** @type {(row: Row) => number} */ value) =>
    walk.reduce((total, row) => total + weightOf(+row.rssi) * value(row), 0);
  return (
    Math.hypot(
      sum(({ x }) => +x),
      sum(({ y }) => +y),
    ) / sum(() => 1)
  );
}

/** @type {(walk: Walk) => number} */
function strongestMiss(walk) {
  const { x, y } = walk.reduce((best, row) => (+row.rssi > +best.rssi ? row : best));
  return Math.hypot(+x, +y);
}

/** @type {(name: string, walks: Walk[]) => void} */
function report(name, walks) {
  const readings = walks.flatMap((walk, tag) => walk.map((row) => ({ tag, ...row })));
  if (readings.length === 0) return;
  const found = parse(call(["find"], { readings })).filter(({ x }) => x !== "");
  const rounded = (/** @type {number} */ metres) => metres.toFixed(metres < 10 ? 1 : 0);
  const errors = (/** @type {(row: Row) => number} */ errorOf) => {
    const all = found.map(errorOf);
    return [median(all), all.reduce((sum, error) => sum + error) / all.length].map(rounded).join(" / ");
  };
  const axes = ["major", "minor"].map((axis) => median(found.map((row) => +row[`${axis}_95_m`])));
  const cells = [
    name,
    `${found.length} of ${walks.filter((walk) => walk.length).length}`,
    errors(({ x, y }) => Math.hypot(+x, +y)),
    errors(({ tag }) => strongestMiss(walks[+tag])),
    errors(({ tag }) => missOf(walks[+tag], (rssi) => 10 ** (rssi / 10))),
    `${Math.round((100 * found.filter((row) => holds(row, ORIGIN)).length) / found.length)} %`,
    axes.map(rounded).join(" × "),
  ];
  console.log(`| ${cells.join(" | ")} |`);
}

const walks = anchorsFile ? swapped(read(anchorsFile)) : asTheyAre();
console.log("| Readings | Placed | `find` | Strongest | Centroid | Inside | Ellipse |");
report("All", walks);
if (!anchorsFile) for (const [name, parts] of Object.entries(PARTS)) report(name, walks.flatMap(parts));
