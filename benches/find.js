// How the time of `rssi-locate find` grows with transmitters and with readings, on one thread.
// It runs alone as `node benches/find.js`.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { CHECKOUT, run, seededNoise } from "./common.js";
import { TENFOLD_TIME, atMost, duration, markdown } from "./table.js";

/**
 * A simulated log. Each transmitter is heard along one lap of a wavy loop of its own.
 * @param {number} transmitters
 * @param {number} readings For each transmitter.
 */
function simulate(transmitters, readings) {
  const { uniform, normal } = seededNoise();
  const lines = ["tag,time,x,y,rssi"];
  for (let tag = 0; tag < transmitters; tag++) {
    const [east, north] = [300 + 300 * uniform(), 600 * uniform() - 300];
    for (let time = 0; time < readings; time++) {
      const angle = (2 * Math.PI * time) / readings;
      const radius = 500 + 200 * Math.sin(5 * angle);
      const [x, y] = [radius * Math.cos(angle) + 3 * normal(), radius * Math.sin(angle) + 3 * normal()];
      const rssi = -20 - 28 * Math.log10(Math.hypot(x - east, y - north, 5)) + 4 * normal();
      lines.push(`t${tag},${time},${(x + 100 * tag).toFixed(1)},${y.toFixed(1)},${rssi.toFixed(0)}`);
    }
  }
  return lines.join("\n");
}

/**
 * The least of three times for the whole command, in ms.
 * @param {[number, number]} size Transmitters, and readings of each.
 */
function time([transmitters, readings]) {
  const input = simulate(transmitters, readings);
  const once = () => {
    const started = performance.now();
    const output = execFileSync(`${CHECKOUT}target/release/rssi-locate`, ["find", "--readings", "-"], {
      input,
      env: { ...process.env, RAYON_NUM_THREADS: "1" },
      stdio: "pipe",
    });
    const ms = performance.now() - started;
    const placed = output.toString().match(/,(ok|mirror-ambiguity),/g)?.length ?? 0;
    if (placed < 0.8 * transmitters) throw new Error(`find placed only ${placed} of ${transmitters}`);
    return ms;
  };
  return Math.min(once(), once(), once());
}

/** @type {(work: string, small: [number, number], large: [number, number], most: number) => import("./table.js").Row} */
function tenfold(work, small, large, most) {
  const [before, after] = [time(small), time(large)];
  const describe = (/** @type {number[]} */ size, /** @type {number} */ ms) =>
    `${size.map((count) => count.toLocaleString("en")).join(" × ")} readings: ${duration(ms)}`;
  return {
    work,
    ours: describe(large, after),
    beside: describe(small, before),
    ...atMost(after / before, most),
  };
}

/** @returns {Promise<import("./table.js").Row[]>} */
export async function findRows() {
  run(["cargo", "build", "--release", "--quiet"]);
  return [
    tenfold("Finding, ten times the transmitters", [100, 20], [1000, 20], TENFOLD_TIME),
    tenfold("Finding, ten times the readings of a short walk", [40, 20], [40, 200], 10),
    tenfold("Finding, ten times the readings of a long walk", [1, 50_000], [1, 500_000], 10),
  ];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(markdown(await findRows()));
