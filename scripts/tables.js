// Plain CSV tables, and running the command line on them. RSSI_LOCATE names the program, which is otherwise built.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CHECKOUT, run } from "../benches/common.js";

/** @typedef {Record<string, string | number>} Row */

const scratch = mkdtempSync(join(tmpdir(), "tables-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));
let program = process.env.RSSI_LOCATE;

/** @type {(text: string) => Row[]} */
export function parse(text) {
  const [header, ...lines] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return lines.map((cells) => Object.fromEntries(cells.map((cell, at) => [header[at], cell])));
}

/** @type {(name: string, text: string) => string} The path of a passing file with this text. */
export function saved(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

/** @type {(words: string[], tables: Record<string, Row[]>) => string} Each table goes with the flag of its name. */
export function call(words, tables) {
  if (!program) run(["cargo", "build", "--release", "--quiet"]);
  program ??= join(CHECKOUT, "target/release/rssi-locate");
  const flags = Object.entries(tables).flatMap(([name, rows]) => {
    const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join(","));
    return [`--${name}`, saved(name, lines.join("\n"))];
  });
  return execFileSync(program, [...words, ...flags], { stdio: "pipe", maxBuffer: 1e9 }).toString();
}

/** @type {(rows: Row[], keyOf: (row: Row) => string | number) => Row[][]} */
export function groupBy(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) (groups.get(keyOf(row)) ?? groups.set(keyOf(row), []).get(keyOf(row))).push(row);
  return [...groups.values()];
}

/** @type {(place: Row, origin: Row) => number[]} East and north of a nearby origin. */
export function inMetres({ x, y, lat, lon }, origin) {
  if (lat === undefined) return [+x - +origin.x, +y - +origin.y];
  const eastward = 111_320 * Math.cos((+origin.lat * Math.PI) / 180);
  return [(+lon - +origin.lon) * eastward, (+lat - +origin.lat) * 111_130];
}

/** @param {number[]} values */
export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** @type {(located: Row, truth: Row) => boolean} Whether a row of the output has the truth inside its ellipse. */
export function holds(located, truth) {
  const { major_95_m, minor_95_m, bearing_deg } = located;
  const [x, y] = inMetres(truth, located);
  const [east, north] = [Math.sin, Math.cos].map((part) => part((+bearing_deg * Math.PI) / 180));
  return Math.hypot((east * x + north * y) / +major_95_m, (north * x - east * y) / +minor_95_m) <= 1;
}

/** @type {(rows: Row[], uniform: () => number) => Row[]} */
export function shuffled(rows, uniform) {
  const keyed = rows.map((row) => ({ row, key: uniform() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ row }) => row);
}

/** @type {(name: string, errors: number[]) => void} */
export function report(name, errors) {
  const rmse = Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / errors.length);
  console.log(`${name.padEnd(62)} ${median(errors).toPrecision(3)} / ${rmse.toPrecision(3)} m`);
}
