// The rows on large sites: corrections among many anchors, and fixes in a building.

import { run, seededNoise } from "./common.js";
import { command } from "./site.js";
import { atMost, duration } from "./table.js";

/** @import { Row } from "./table.js" */

const ROUNDS = 3;

/**
 * The least time of each, from reading the files to the last position. They take turns.
 * @param {[string[], Record<string, string>][]} commands
 */
async function best(commands) {
  const times = commands.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++)
    for (const [index, [words, files]] of commands.entries()) {
      const { saidAt } = await command(words, files);
      times[index] = Math.min(times[index], saidAt.Located - saidAt.Read);
    }
  return times;
}

/**
 * Anchors 19 m apart, of which each fix hears about 16.
 * @param {number} across
 * @returns {(fixes: number, change?: (anchor: number) => number) => Record<string, string>}
 */
function campus(across) {
  const { uniform, normal } = seededNoise();
  const places = Array.from({ length: across ** 2 }, (_, at) =>
    [at % across, Math.floor(at / across)].map((it) => 19 * it),
  );
  const anchors = ["anchor,x,y", ...places.map((at, anchor) => `a${anchor},${at}`)].join("\n");
  return (fixes, change = () => 0) => {
    const [readings, truth] = [["fix,anchor,rssi"], ["fix,x,y"]];
    for (let fix = 0; fix < fixes; fix++) {
      const [x, y] = [uniform(), uniform()].map((share) => 19 * (across - 1) * share);
      truth.push(`f${fix},${x},${y}`);
      places.forEach((at, anchor) => {
        const rssi =
          -40 - 26 * Math.log10(Math.hypot(x - at[0], y - at[1], 1)) + 4 * normal() + change(anchor);
        if (rssi > -82) readings.push(`f${fix},a${anchor},${rssi.toFixed(1)}`);
      });
    }
    return { anchors, readings: readings.join("\n"), truth: truth.join("\n") };
  };
}

/** @returns {Promise<Row[]>} */
async function correctionRows() {
  const [large, small] = [campus(20), campus(10)];
  const [model, smallModel] = [
    (await command(["calibrate"], large(400))).output,
    (await command(["calibrate"], small(100))).output,
  ];
  const { normal } = seededNoise();
  const changed = (/** @type {number} */ anchor) => -5 + 4 * Math.sin(anchor * anchor) + 3 * normal();
  const [clean, drifted] = [
    { ...large(300), model },
    { ...large(300, changed), model },
  ];
  const off = ["locate", "--no-drift", "--tag-power", "off"];
  const [cleanOn, cleanOff, driftedOn, driftedOff, many, few] = await best([
    [["locate"], clean],
    [off, clean],
    [["locate"], drifted],
    [off, drifted],
    [["locate"], { ...large(20_000), model }],
    [["locate"], { ...small(20_000), model: smallModel }],
  ]);
  /** @type {(work: string, ours: number, beside: string, theirs: number, most: number) => Row} */
  const row = (work, ours, beside, theirs, most) => ({
    work,
    ours: duration(ours),
    beside: `${beside}: ${duration(theirs)}`,
    ...atMost(ours / theirs, most),
  });
  return [
    row("300 fixes among 400 anchors, with corrections sought", cleanOn, "Without", cleanOff, 3),
    row("The same with a weak tag, drift and noise to correct", driftedOn, "Without", driftedOff, 3),
    row("20,000 fixes among 400 anchors", many, "Among 100, as far apart", few, 3),
  ];
}

/**
 * Three floors of 60 × 24 m, with 12 anchors each, and 102 rooms in all.
 * @param {number} piecesPerRoom Its walls are cut into so many.
 */
function offices(piecesPerRoom) {
  /** @type {object[]} */
  const features = [];
  /** @type {(properties: object, type: string, coordinates: unknown) => void} */
  const add = (properties, type, coordinates) =>
    void features.push({ type: "Feature", properties, geometry: { type, coordinates } });
  const width = 60 / 17;
  for (let floor = 1; floor <= 3; floor++)
    for (let room = 0; room < 34; room++) {
      const [x, y] = [width * (room % 17), room < 17 ? 0 : 13];
      const corners = [
        [x, y],
        [x + width, y],
        [x + width, y + 11],
        [x, y + 11],
        [x, y],
      ];
      add({ kind: "room", name: `${floor}.${room}`, floor }, "Polygon", [corners]);
      // Along the corridor, with a door, and between the rooms.
      const [front, pieces] = [room < 17 ? 11 : 13, piecesPerRoom - 1];
      add({ kind: "wall", floor }, "LineString", [
        [x, front],
        [x + width - 1, front],
      ]);
      for (let piece = 0; piece < pieces; piece++) {
        const ends = [piece, piece + 0.98].map((at) => [x, y + (11 * at) / pieces]);
        add({ kind: "wall", floor }, "LineString", ends);
      }
    }
  return JSON.stringify({ type: "FeatureCollection", units: "metres", features });
}

/** @returns {Promise<Row[]>} */
async function planRows() {
  const { uniform, normal } = seededNoise();
  const places = Array.from({ length: 36 }, (_, at) => [
    5 + 10 * (at % 6),
    at % 12 < 6 ? 4 : 20,
    1 + Math.floor(at / 12),
  ]);
  const anchors = ["anchor,x,y,floor", ...places.map((at, anchor) => `a${anchor},${at}`)].join("\n");
  const log = (/** @type {number} */ fixes, /** @type {number} */ wallDb) => {
    const readings = ["fix,anchor,rssi"];
    for (let fix = 0; fix < fixes; fix++) {
      const [x, y, floor] = [60 * uniform(), 24 * uniform(), 1 + (fix % 3)];
      places.forEach(([ax, ay, own], anchor) => {
        const slabs = Math.abs(own - floor);
        const walls =
          Math.abs(Math.floor((17 * x) / 60) - Math.floor((17 * ax) / 60)) + 2 * +(y < 12 !== ay < 12);
        const loss = 22 * Math.log10(Math.hypot(x - ax, y - ay, 3 * slabs, 1)) + 12 * slabs + wallDb * walls;
        readings.push(`f${fix},a${anchor},${(-40 - loss + 4 * normal()).toFixed(1)}`);
      });
    }
    return readings.join("\n");
  };
  const words = "locate --p0 -40 --eta 2.2 --sigma-p 4.5 --wall-loss 2 --floor-loss 12 --tag-power off".split(
    " ",
  );
  const [fixes, site, few] = [20_000, offices(5), log(200, 2)];
  const [withPlan, without, manyWalls, fewWalls] = await best([
    [words, { anchors, site, readings: log(fixes, 2) }],
    [words, { anchors, readings: log(fixes, 0) }],
    [words, { anchors, site: offices(50), readings: few }],
    [words, { anchors, site, readings: few }],
  ]);
  return [
    {
      work: "A fix on 3 floors, with 102 rooms and 510 walls",
      ours: duration(withPlan / fixes),
      beside: `With no plan: ${duration(without / fixes)}`,
      ...atMost(withPlan / without, 3),
    },
    {
      work: "Setting that up, as the first 200 fixes",
      ours: `5,100 walls: ${duration(manyWalls)}`,
      beside: `510 walls: ${duration(fewWalls)}`,
      ...atMost(manyWalls / fewWalls, 10),
    },
  ];
}

/** @returns {Promise<Row[]>} */
export async function buildingRows() {
  run(["cargo", "build", "--release", "--quiet"]);
  return [...(await correctionRows()), ...(await planRows())];
}
