// Time and peak memory of calibrating and locating a survey, at a million readings over a tenth of that.
// It needs `make build`, and runs alone as `node benches/survey-scaling.js`.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CHECKOUT, run } from "./common.js";

const SIZES = [100_000, 1_000_000];
const ANCHORS = 10;
const KINDS = ["anchors", "readings", "truth"];

/** A simulated survey in which every fix is heard by every anchor once, and has truth. */
function simulate(readingCount) {
  let state = 1;
  const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const place = () => [200 * uniform(), 200 * uniform()];
  const anchors = Array.from({ length: ANCHORS }, place);
  const [readings, truth] = [["fix,anchor,rssi"], ["fix,x,y"]];
  for (let fix = 0; fix < readingCount / ANCHORS; fix++) {
    const [x, y] = place();
    truth.push(`f${fix},${x.toFixed(2)},${y.toFixed(2)}`);
    anchors.forEach(([across, up], anchor) => {
      const rssi = -40 - 25 * Math.log10(Math.hypot(x - across, y - up)) + 4 * normal();
      readings.push(`f${fix},a${anchor},${rssi.toFixed(1)}`);
    });
  }
  const listed = ["anchor,x,y", ...anchors.map((at, anchor) => `a${anchor},${at}`)];
  return [listed, readings, truth].map((lines) => Buffer.from(lines.join("\n")));
}

/** Runs a command into a file. Its peak memory is known only where there is a /proc. */
async function peakBytesOf(words, output) {
  const file = openSync(output, "w");
  const child = spawn(join(CHECKOUT, "target/release/rssi-locate"), words, {
    stdio: ["ignore", file, "ignore"],
  });
  let peak = NaN;
  const watch = setInterval(() => {
    try {
      peak = 1024 * /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1];
    } catch {
      // It has ended, or this is not Linux.
    }
  }, 5);
  const [code] = await once(child, "exit");
  clearInterval(watch);
  closeSync(file);
  if (code !== 0) throw new Error(`rssi-locate ${words[0]} failed`);
  return peak;
}

async function commandLine(tables) {
  const folder = mkdtempSync(join(tmpdir(), "survey-scaling-"));
  try {
    KINDS.forEach((kind, index) => writeFileSync(join(folder, kind), tables[index]));
    const [flags, model] = [
      KINDS.flatMap((kind) => [`--${kind}`, join(folder, kind)]),
      join(folder, "model"),
    ];
    const started = performance.now();
    const calibrating = await peakBytesOf(["calibrate", ...flags], model);
    const locating = await peakBytesOf(
      ["locate", ...flags, "--model", model, "--estimator", "anchor-aware"],
      join(folder, "fixes"),
    );
    return { seconds: (performance.now() - started) / 1e3, bytes: Math.max(calibrating, locating) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The calls that the page's worker makes, on a fresh instance. A wasm memory never shrinks. */
async function pageEngine(tables, size) {
  const engine = await import(`../pkg/rssi_locate.js?survey=${size}`);
  const { memory } = engine.initSync({ module: readFileSync(join(CHECKOUT, "pkg/rssi_locate_bg.wasm")) });
  const [started, survey, ignore] = [performance.now(), new engine.PageSurvey(), () => {}];
  KINDS.forEach((kind, index) => survey.addTable(kind, tables[index], kind, ""));
  survey.read("", undefined, "", false, ignore);
  survey.calibrate(ignore);
  survey.locate("anchor-aware", ignore);
  survey.export("csv");
  return { seconds: (performance.now() - started) / 1e3, bytes: memory.buffer.byteLength };
}

/** Prints and returns how many times the time and the memory grow when the input grows tenfold. */
export async function surveyScaling() {
  run(["cargo", "build", "--release", "--quiet"]);
  const [surveys, ratios] = [SIZES.map(simulate), []];
  for (const [name, measure] of Object.entries({ "command line": commandLine, "page (wasm)": pageEngine })) {
    const [small, large] = [await measure(surveys[0], SIZES[0]), await measure(surveys[1], SIZES[1])];
    const [input, time, memory] = [
      SIZES[1] / SIZES[0],
      large.seconds / small.seconds,
      large.bytes / small.bytes,
    ];
    ratios.push({ name, input, time, memory });
    console.log(
      `${name}: ${input}× the readings take ${time.toFixed(1)}× the time and ${memory.toFixed(1)}× the memory ` +
        `(a million: ${large.seconds.toFixed(1)} s, ${(large.bytes / 1e6).toFixed(0)} MB)`,
    );
  }
  return ratios;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await surveyScaling();
