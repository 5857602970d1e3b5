// The time and memory of `rssi-locate track` on simulated logs, beside `locate` and FilterPy.
// It runs alone as `node benches/track.js`. SIZE=0.02 makes the logs that much smaller, for a quick trial.

import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { CHECKOUT, peakBytes, run, seededNoise } from "./common.js";
import { TENFOLD_TIME, atLeast, atMost, duration, markdown, rounded } from "./table.js";

const PROGRAM = process.env.RSSI_LOCATE ?? `${CHECKOUT}target/release/rssi-locate`;
const WINDOWS = 10_000 * Number(process.env.SIZE ?? 1);
const ANCHORS = Array.from({ length: 12 }, (_, index) => [50 * (index % 4), 50 * Math.floor(index / 4)]);
const RADIO = { p0: -40, eta: 2.5, shadowing: 2.5, fading: 3 };
const ONE_THREAD = { RAYON_NUM_THREADS: "1" };

/**
 * Tags that loop about the site at about 1 m/s, heard each second through shadowing that belongs to places.
 * @param {{ windows: number, tagOf?: (window: number) => string, heardBy?: number, seed?: number }} log
 */
function simulate({ windows, tagOf = () => "tag", heardBy = ANCHORS.length, seed = 1 }) {
  const [site, { normal }] = [seededNoise(1), seededNoise(seed)];
  const waves = ANCHORS.map(() =>
    Array.from({ length: 8 }, () => [site.normal() / 8, site.normal() / 8, 7 * site.uniform()]),
  );
  const [readings, truth] = [["tag,time,anchor,rssi"], ["tag,time,x,y"]];
  for (let second = 0; second < windows; second++) {
    const [x, y] = [75 + 65 * Math.sin(second / 71 + seed), 50 + 42 * Math.sin(second / 43)];
    const start = `${tagOf(second)},${new Date(1.7e12 + 1e3 * second).toISOString()}`;
    truth.push(`${start},${x.toFixed(2)},${y.toFixed(2)}`);
    for (let turn = 0; turn < heardBy; turn++) {
      const anchor = (5 * turn) % ANCHORS.length;
      const shadow = waves[anchor].reduce(
        (sum, [a, b, phase]) => sum + Math.cos(a * x + b * y + phase) / 2,
        0,
      );
      const loss = 10 * RADIO.eta * Math.log10(Math.hypot(x - ANCHORS[anchor][0], y - ANCHORS[anchor][1]));
      const rssi = RADIO.p0 - loss + RADIO.shadowing * shadow + RADIO.fading * normal();
      readings.push(`${start},a${anchor},${rssi.toFixed(1)}`);
    }
  }
  return { readings: readings.join("\n"), truth: truth.join("\n") };
}

/**
 * One whole command on a log. Its peak memory is known only where there is a /proc.
 * @param {string} folder
 * @param {string} words
 * @param {Record<string, string>} environment
 */
async function measure(folder, words, environment = ONE_THREAD) {
  const started = performance.now();
  const child = spawn(PROGRAM, `${words} --anchors anchors --readings readings`.split(" "), {
    cwd: folder,
    env: { ...process.env, ...environment },
    stdio: ["ignore", "ignore", "pipe"],
  });
  const [messages, bytes] = await Promise.all([text(child.stderr), peakBytes(child)]);
  if (child.exitCode !== 0) throw new Error(`rssi-locate ${words} failed: ${messages}`);
  return {
    ms: performance.now() - started,
    megabytes: bytes / 1e6,
    rmse: Number(/([\d.]+) +[\d.]+ %\n$/.exec(messages)?.[1]),
  };
}

/** @param {string} folder */
async function rowsIn(folder) {
  const save = (/** @type {Record<string, string>} */ files) =>
    Object.entries(files).forEach(([name, content]) => writeFileSync(join(folder, name), content));
  const perFix = (/** @type {import("./table.js").Timing} */ { ms, rmse }) =>
    `${duration(ms / WINDOWS)}, RMSE ${rmse.toFixed(2)} m`;
  const counted = (/** @type {number} */ count) => count.toLocaleString("en");

  save({ anchors: ["anchor,x,y", ...ANCHORS.map((at, anchor) => `a${anchor},${at}`)].join("\n") });
  save(simulate({ windows: 600, seed: 2 }));
  const tables = ["anchors", "readings", "truth"].flatMap((name) => [`--${name}`, join(folder, name)]);
  save({ model: run([PROGRAM, "calibrate", ...tables]) });

  const log = simulate({ windows: WINDOWS });
  save(log);
  const scored = "--model model --truth truth";
  const located = await measure(folder, `locate ${scored} --estimator posterior`);
  const smoothed = await measure(folder, `track ${scored}`);
  const causal = await measure(folder, `track ${scored} --causal`);
  // FilterPy knows no map, so here we go without one too.
  const sigma = Math.hypot(RADIO.shadowing, RADIO.fading);
  const typed = await measure(
    folder,
    `track --truth truth --causal --p0 ${RADIO.p0} --eta ${RADIO.eta} --sigma-p ${sigma}`,
  );
  const python = process.env.PYTHON ?? `${process.env.TOOLS}/python/bin/python`;
  const input = JSON.stringify({ ...log, ...RADIO, sigma, anchors: ANCHORS });
  const peer = JSON.parse(
    run([python, "benches/track_peer.py"], { input, env: { OPENBLAS_NUM_THREADS: "1" } }),
  );

  save(simulate({ windows: 10 * WINDOWS }));
  const long = await measure(folder, `track ${scored}`);
  save(simulate({ windows: 4 * WINDOWS, tagOf: (second) => `tag${Math.floor((4 * second) / WINDOWS)}` }));
  const [serial, parallel] = [
    await measure(folder, "track --model model"),
    await measure(folder, "track --model model", {}),
  ];
  const streams = [];
  for (const lines of [25 * WINDOWS, 100 * WINDOWS]) {
    save(simulate({ windows: lines / 3, heardBy: 3, tagOf: (second) => `phone${second}` }));
    const { megabytes } = await measure(folder, "track --model model --follow --window 1");
    streams.push({ megabytes, text: `${counted(lines)} lines: ${rounded(megabytes)} MB` });
  }

  return [
    ...Object.entries({ smoothed, causal }).map(([name, ours]) => ({
      work: `A tracked fix, ${name}, 12 anchors`,
      ours: perFix(ours),
      beside: `A located one: ${perFix(located)}`,
      ...atMost(ours.ms / located.ms, 5),
    })),
    {
      work: "A tracked fix, causal, with a typed model",
      ours: perFix(typed),
      beside: `FilterPy ${peer.version}, unscented: ${perFix(peer)}`,
      ...atLeast(peer.ms / typed.ms, null),
    },
    {
      work: "Tracking, ten times the log",
      ours: `${counted(10 * WINDOWS)} windows: ${duration(long.ms)}`,
      beside: `${counted(WINDOWS)} windows: ${duration(smoothed.ms)}`,
      ...atMost(long.ms / smoothed.ms, TENFOLD_TIME),
    },
    {
      work: "Tracking 16 tags",
      ours: `${availableParallelism()} threads: ${duration(parallel.ms)}`,
      beside: `One thread: ${duration(serial.ms)}`,
      ...atLeast(serial.ms / parallel.ms, availableParallelism() > 1 ? 1.3 : null),
    },
    {
      work: `Peak memory, smoothing ${counted(10 * WINDOWS)} windows of one tag`,
      ours: `${rounded(long.megabytes)} MB`,
      beside: "500 MB",
      ...atMost(long.megabytes / 500, 1),
    },
    {
      work: "Peak memory of a stream with a new tag every three lines",
      ours: streams[1].text,
      beside: streams[0].text,
      ...atMost(streams[1].megabytes / streams[0].megabytes, 1.1),
    },
  ];
}

/** @returns {Promise<import("./table.js").Row[]>} */
export async function trackRows() {
  if (!process.env.RSSI_LOCATE) run(["cargo", "build", "--release", "--quiet"]);
  const folder = mkdtempSync(join(tmpdir(), "track-"));
  return rowsIn(folder).finally(() => rmSync(folder, { recursive: true }));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(markdown(await trackRows()));
