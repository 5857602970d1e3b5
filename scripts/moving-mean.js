// Scores the simple way to smooth: the mean of each located fix and the four on either side of it.
//
//     rssi-locate locate … | node scripts/moving-mean.js TRUTH
//
// TRUTH is tag,time,x,y or tag,time,lat,lon, with times in seconds. Fixes are windows of at most a second.

import { readFileSync } from "node:fs";
import { groupBy, inMetres, parse, report } from "./tables.js";

/** @import { Row } from "./tables.js" */

const REACH = 4;
if (process.argv.length !== 3) {
  console.error("usage: rssi-locate locate … | node scripts/moving-mean.js TRUTH");
  process.exit(2);
}
const [located, truth] = [0, process.argv[2]].map((file) => parse(readFileSync(file, "utf8")));
const fixOf = (/** @type {Row} */ { tag, time }) => `${tag}@${Math.floor(+time)}`;
const truths = new Map(groupBy(truth, fixOf).map((rows) => [fixOf(rows[0]), rows]));

/** @type {(rows: Row[], axis: number) => number} */
const mean = (rows, axis) => rows.reduce((sum, row) => sum + inMetres(row, truth[0])[axis], 0) / rows.length;

const placed = located.filter((row) => row.major_95_m);
const errors = groupBy(placed, ({ tag }) => tag).flatMap((fixes) =>
  fixes.flatMap((fix, index) => {
    const [near, places] = [
      fixes.slice(Math.max(0, index - REACH), index + REACH + 1),
      truths.get(fixOf(fix)),
    ];
    return places ? [Math.hypot(...[0, 1].map((axis) => mean(near, axis) - mean(places, axis)))] : [];
  }),
);
report(`The mean of nine, on ${errors.length} fixes`, errors);
