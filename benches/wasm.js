// The rows that time the engine's wasm in Chromium, and its peers on the same trials.

import { writeFileSync } from "node:fs";
import { serve } from "../scripts/serve.js";
import { CHECKOUT, SCENARIO, TRIALS, run } from "./common.js";
import { FRAME_MS, SAME_COST, SAME_STEPS, TENFOLD_TIME, atMost, duration, raceRow } from "./table.js";

/** @import { Row, Timing } from "./table.js" */

const SITE = `${CHECKOUT}target/bench-site`;
const POSTERIORS = 50;

/** The page's build, with the hooks added. */
function buildSite() {
  const flags = ["--target", "web", "--mode", "no-install", "--out-dir", `${SITE}/pkg`];
  run(["wasm-pack", "--quiet", "build", ...flags, "--", "--features", "bench-hooks"]);
  writeFileSync(`${SITE}/index.html`, "<!doctype html>");
}

/**
 * Runs in the browser. The jobs take turns, so that a busy spell slows them alike.
 * @param {{ scenario: Record<string, any>, posteriors: number }} given
 */
async function measure({ scenario, posteriors }) {
  const engine = await import(new URL("pkg/rssi_locate.js", location.href).href);
  await engine.default();
  const draw = (/** @type {object} */ changes) =>
    new engine.BenchProblems(JSON.stringify({ ...scenario, ...changes }));
  // Without a tolerance every trial takes 300 steps, however many anchors there are.
  const solver = { tolerance: 0 };
  const [usual, unstopped, few] = [draw({}), draw({ solver }), draw({ trials: posteriors })];
  const moreTrials = draw({ trials: 10 * scenario.trials });
  const moreAnchors = draw({ solver, anchors: Array(10).fill(scenario.anchors).flat() });
  /** @type {{ blind: number[], anchors: number[][] }[]} */
  const trials = JSON.parse(usual.json());

  function withTrilat() {
    let sum = 0;
    for (const { blind, anchors } of trials) {
      const [x, y] = /** @type {any} */ (window).trilat(anchors);
      sum += (x - blind[0]) ** 2 + (y - blind[1]) ** 2;
    }
    return Math.sqrt(sum / trials.length);
  }

  const jobs = {
    lanes: () => unstopped.inLanes(true),
    scalar: () => unstopped.oneByOne(true),
    fix: () => usual.inLanes(false),
    awareFix: () => usual.inLanes(true),
    loneFix: () => usual.oneByOne(false),
    trilat: withTrilat,
    posterior: () => few.posteriors(),
    usual: () => usual.tally(),
    moreTrials: () => moreTrials.tally(),
    unstopped: () => unstopped.tally(),
    moreAnchors: () => moreAnchors.tally(),
  };
  /** @type {Record<string, Timing>} */
  const best = {};
  for (let round = 0; round < 15; round++) {
    for (const [name, job] of Object.entries(jobs)) {
      // Every job is timed over as long a spell, and long beside the clock's 0.1 ms steps.
      const start = performance.now();
      let [calls, rmse] = [0, 0];
      for (; performance.now() - start < 50; calls++) rmse = job();
      best[name] = { ms: Math.min((performance.now() - start) / calls, best[name]?.ms ?? Infinity), rmse };
    }
  }
  return { best, trials };
}

/** @param {object[]} trials */
function measurePython(trials) {
  const input = JSON.stringify({ scenario: SCENARIO, trials });
  // This variable would keep OpenBLAS from choosing the kernels that suit the CPU.
  const env = { OPENBLAS_CORETYPE: undefined };
  return JSON.parse(run([`${process.env.TOOLS}/python/bin/python`, "benches/peers.py"], { input, env }));
}

/**
 * @param {import("@playwright/test").Browser} browser
 * @returns {Promise<Row[]>}
 */
export async function wasmRows(browser) {
  buildSite();
  const [server, page] = await Promise.all([serve({ root: SITE }), browser.newPage()]);
  await page.goto(server.url);
  await page.addScriptTag({ path: `${CHECKOUT}node_modules/trilat/dist.js` });
  const measuring = page.evaluate(measure, { scenario: SCENARIO, posteriors: POSTERIORS });
  const { best, trials } = await measuring.finally(server.close);
  await page.close();
  const { numpy, scipy } = measurePython(trials);

  const steps = { ours: best.lanes, rmseBand: SAME_STEPS };
  const withScipy = {
    peer: `SciPy ${scipy.version} \`least_squares\`, tolerance ${scipy.tolerance}`,
    theirs: scipy,
    rmseBand: SAME_COST,
    per: TRIALS,
  };
  /** @type {(work: string, ours: Timing, beside: Timing) => Row} */
  const tenfold = (work, ours, beside) => ({
    work,
    ours: duration(ours.ms),
    beside: `the usual size: ${duration(beside.ms)}`,
    ...atMost(ours.ms / beside.ms, TENFOLD_TIME),
  });
  const posteriorMs = best.posterior.ms / POSTERIORS;
  return [
    raceRow({
      work: "1,000 trials of 300 `anchor-aware` steps, wasm",
      ...steps,
      peer: `NumPy ${numpy.version}`,
      theirs: numpy,
      target: 40,
    }),
    raceRow({ work: "The same", ...steps, peer: "our scalar f64 path", theirs: best.scalar, target: 2.5 }),
    raceRow({
      work: "A converged `anchor-aware` fix, wasm, in lanes",
      ours: best.awareFix,
      peer: "npm `trilat`, unweighted",
      theirs: best.trilat,
      target: 300,
      // It takes neither weights nor a start, so it cannot solve the same problem. Ours must be no worse.
      rmseBand: [0, 1],
      per: TRIALS,
    }),
    raceRow({
      work: "A converged `circular` fix, wasm, in lanes",
      ours: best.fix,
      target: 300,
      ...withScipy,
    }),
    raceRow({ work: "The same, one fix at a time", ours: best.loneFix, target: null, ...withScipy }),
    tenfold("Both descents on 10,000 trials, wasm", best.moreTrials, best.usual),
    tenfold("300 steps of both on 60 anchors, wasm", best.moreAnchors, best.unstopped),
    {
      work: "One posterior with its modes and 95 % region, wasm",
      ours: duration(posteriorMs),
      beside: "a 60 Hz frame",
      ...atMost(posteriorMs / FRAME_MS, 0.1),
    },
  ];
}
