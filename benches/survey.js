// The survey rows: the posterior beside NumPy, calibration, and how time and memory grow with a survey.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT, run } from "./common.js";
import { KINDS, command, simulatedSite } from "./site.js";
import { TENFOLD_TIME, atMost, duration, raceRow, rounded } from "./table.js";

/** @import { Tables } from "./site.js" */
/** @import { Row } from "./table.js" */

const FIXES = 50_000;
const ROUNDS = 5;

/** @returns {Promise<Row[]>} */
async function posteriorRows() {
  const site = simulatedSite(20);
  const [mapped, tables] = [(await command(["calibrate"], site(500))).output, site(FIXES)];
  if (!JSON.parse(mapped).map) throw new Error("the simulated site got no radio map");
  const plain = JSON.stringify({ ...JSON.parse(mapped), map: null });
  const time = async (/** @type {string} */ model) => {
    const { output, saidAt } = await command(["locate"], { ...tables, model });
    const [header, ...rows] = output
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    const squares = rows.reduce((sum, row) => sum + Number(row[header.indexOf("error_m")]) ** 2, 0);
    // Without reading and writing, which the peer is not timed on either.
    return { ms: saidAt.Located - saidAt.Read, rmse: Math.sqrt(squares / rows.length) };
  };
  const python = [`${process.env.TOOLS}/python/bin/python`, "benches/grid_posterior.py"];
  const env = {
    OMP_NUM_THREADS: "1",
    OPENBLAS_NUM_THREADS: "1",
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
  };
  const input = JSON.stringify({ ...tables, model: JSON.parse(plain) });
  // They take turns, since a shared machine's speed wanders.
  /** @type {{ ms: number, rmse: number }[][]} */
  const rounds = [];
  while (rounds.length < ROUNDS)
    rounds.push([JSON.parse(run(python, { input, env })), await time(plain), await time(mapped)]);
  const [theirs, withoutMap, withMap] = [0, 1, 2].map(
    (side) => rounds.map((round) => round[side]).sort((a, b) => a.ms - b.ms)[0],
  );
  const race = {
    peer: "NumPy on a 100 × 100 grid, no map",
    theirs,
    target: 1,
    rmseBand: [0, 1.02],
    per: FIXES,
  };
  return [
    raceRow({ work: "A calibrated posterior with 20 anchors, native", ours: withoutMap, ...race }),
    raceRow({ work: "The same with its radio map", ours: withMap, ...race }),
  ];
}

/** @returns {Promise<Row>} */
async function calibrationRow() {
  const site = simulatedSite(30);
  const [few, many] = [await command(["calibrate"], site(200)), await command(["calibrate"], site(2000))];
  return {
    work: "Calibrating with a map and 30 anchors, native",
    ours: `2,000 fixes: ${duration(many.ms)}`,
    beside: `200 fixes: ${duration(few.ms)}`,
    ...atMost(many.ms / few.ms, TENFOLD_TIME),
  };
}

/** @param {Tables} tables */
async function commandLine(tables) {
  const calibrating = await command(["calibrate"], tables);
  const locating = await command(["locate"], { ...tables, model: calibrating.output });
  return { ms: calibrating.ms + locating.ms, bytes: Math.max(calibrating.bytes, locating.bytes) };
}

/**
 * The calls that the page's worker makes, on a fresh instance, since a wasm memory never shrinks.
 * @param {Tables} tables
 */
async function pageEngine(tables) {
  const engine = await import(`../pkg/rssi_locate.js?survey=${tables.readings.length}`);
  const { memory } = engine.initSync({ module: readFileSync(join(CHECKOUT, "pkg/rssi_locate_bg.wasm")) });
  const [started, survey, ignore] = [performance.now(), new engine.PageSurvey(), () => {}];
  KINDS.forEach((kind) => survey.addTable(kind, Buffer.from(tables[kind]), kind, ""));
  survey.read({}, ignore);
  survey.calibrate({}, ignore);
  survey.locate("fixes", {}, ignore);
  survey.select({ text: "", hiddenTags: [] });
  survey.export("csv");
  return { ms: performance.now() - started, bytes: memory.buffer.byteLength };
}

/** @returns {Promise<Row[]>} */
async function scalingRows() {
  const [surveys, rows] = [[10_000, 100_000].map(simulatedSite(10)), []];
  for (const [name, measure] of Object.entries({ "command line": commandLine, "page (wasm)": pageEngine })) {
    const [small, large] = [await measure(surveys[0]), await measure(surveys[1])];
    const sizes = (/** @type {(run: typeof small) => string} */ spell) => ({
      ours: `1,000,000 readings: ${spell(large)}`,
      beside: `100,000 readings: ${spell(small)}`,
    });
    rows.push(
      {
        work: `A survey's time, ${name}`,
        ...sizes(({ ms }) => duration(ms)),
        ...atMost(large.ms / small.ms, TENFOLD_TIME),
      },
      {
        work: `A survey's peak memory, ${name}`,
        ...sizes(({ bytes }) => `${rounded(bytes / 1e6)} MB`),
        ...atMost(large.bytes / small.bytes, 10),
      },
    );
  }
  return rows;
}

/** @returns {Promise<Row[]>} */
export async function surveyRows() {
  run(["cargo", "build", "--release", "--quiet"]);
  return [...(await posteriorRows()), await calibrationRow(), ...(await scalingRows())];
}
