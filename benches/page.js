// The rows that measure the page itself, as `make dist` leaves it. It opens on the benchmark's scenario.

import { deflateSync } from "node:zlib";
import { MAX_FIRST_LOAD_BYTES, firstLoad } from "../scripts/first-load.js";
import { serve } from "../scripts/serve.js";
import { CHECKOUT, SCENARIO } from "./common.js";
import { frameRow, frameTimes, pointAt } from "./frames.js";
import { atLeast, atMost, duration, kilobytes } from "./table.js";

/**
 * @import { Browser, Page } from "@playwright/test"
 * @import { Row } from "./table.js"
 */

/** With motion reduced, the opening descent is not played over the first frames of a drag. */
const WINDOW = { viewport: { width: 1280, height: 720 }, reducedMotion: /** @type {const} */ ("reduce") };
const DRAG_FRAMES = 300;
const DRAG_RADIUS_PX = 40;
/** At each of a sweep's six settings. */
const LONG_RUN_TRIALS = 250_000;

/** @type {(page: Page, name: string) => import("@playwright/test").Locator} */
const figure = (page, name) => page.locator(`output[aria-label="${name}"]`);

/** @type {(page: Page, url: string) => Promise<void>} */
async function open(page, url) {
  await page.goto(url, { waitUntil: "networkidle" });
  await figure(page, "CRLB").filter({ hasText: /\d/ }).waitFor();
}

/** @type {(page: Page, url: string) => Promise<Row>} */
async function firstLoadRow(page, url) {
  const { bytes, addresses } = await firstLoad(page, url);
  return {
    work: "First load, gzipped",
    ours: `${kilobytes(bytes)} in ${addresses.length} files`,
    beside: kilobytes(MAX_FIRST_LOAD_BYTES),
    ...atMost(bytes / MAX_FIRST_LOAD_BYTES, 1),
  };
}

/** Runs in the browser. Notes in each frame whether the figures moved, and whether all trials are in them. */
function watchFigures() {
  const outputs = [...document.querySelectorAll(".headline output, .target output")];
  const read = () => outputs.map((output) => output.textContent).join();
  const seen = { changes: 0, isWhole: true };
  let before = read();
  const look = () => {
    if (before !== (before = read())) seen.changes++;
    seen.isWhole &&= outputs.every(({ ariaBusy }) => ariaBusy !== "true");
    requestAnimationFrame(look);
  };
  look();
  return seen;
}

/** @type {(scenario: object, show?: object) => string} */
const linkTo = (scenario, show) =>
  `#v=1&s=${deflateSync(JSON.stringify({ scenario, show })).toString("base64url")}`;

/** The scenes that are dragged. Only those with `allTrials` must run every trial in every frame. */
const DRAGS = [
  { work: "A drag frame, all work on the main thread", hash: "", handle: "Blind node", allTrials: true },
  { work: "Of that, script", hash: "", handle: "Blind node", allTrials: true, scriptOnly: true },
  {
    work: "The same with 64 anchors",
    hash: linkTo({
      ...SCENARIO,
      anchors: Array.from({ length: 64 }, (_, index) => ({
        ...SCENARIO.anchors[index % SCENARIO.anchors.length],
        x: 5 * (index % 8),
        y: 5 * Math.floor(index / 8),
      })),
    }),
    handle: "Blind node",
    allTrials: false,
  },
  {
    work: "The same in Plan, dragging an anchor",
    hash: linkTo(SCENARIO, { surface: "accuracy", layers: ["halos"] }),
    handle: "Anchor 4",
    // An anchor moves the figures less than the node does, and at times by less than is printed.
    mostStill: 0.2,
    allTrials: true,
  },
];

/** @type {(browser: Browser, url: string) => Promise<Row[]>} */
async function dragRows(browser, url) {
  const rows = [];
  for (const { work, hash, handle, allTrials, mostStill = 0.05, scriptOnly } of DRAGS) {
    const page = await browser.newPage(WINDOW);
    await open(page, url + hash);
    const drag = await pointAt(page.getByRole("button", { name: handle, exact: true }));
    const seen = await page.evaluateHandle(watchFigures);
    const times = await frameTimes(browser, page, () => drag(DRAG_FRAMES, DRAG_RADIUS_PX), { scriptOnly });
    const { changes, isWhole } = await seen.jsonValue();
    await page.close();
    if (allTrials && !isWhole) throw new Error(`${work}: a frame ran only some of the trials`);
    if (changes < (1 - mostStill) * DRAG_FRAMES)
      throw new Error(`${work}: the figures moved in only ${changes} of ${DRAG_FRAMES} frames`);
    rows.push(frameRow(work, times, { busy: DRAG_FRAMES, mostFrames: scriptOnly ? 0.5 : 1 }));
  }
  return rows;
}

/**
 * Runs in the browser: a sweep on the page's own pool, as the Paper view runs it.
 * @param {string} scenario
 */
async function timeSweep(scenario) {
  const load = (/** @type {string} */ path) => import(new URL(path, location.href).href);
  const [{ PageSweep }, { runOnWorkers }] = [
    await load("pkg/rssi_locate.js"),
    await load("www/common/pool.js"),
  ];
  const sweep = new PageSweep(scenario, "mixed-6-3", false);
  const [job, start] = [sweep.job(), performance.now()];
  await runOnWorkers(job, new AbortController().signal, () => {});
  const ms = performance.now() - start;
  sweep.adopt(job);
  return { ms, csv: sweep.csv() };
}

/** @type {(browser: Browser, url: string) => Promise<Row>} */
async function workers(browser, url) {
  const pages = [await browser.newPage(), await browser.newPage()];
  for (const [index, page] of pages.entries()) {
    await page.addInitScript(
      (value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }),
      index + 1,
    );
    await open(page, url);
  }
  const [best, results] = [[Infinity, Infinity], new Set()];
  for (let round = 0; round < 4; round++) {
    for (const [index, page] of pages.entries()) {
      const { ms, csv } = await page.evaluate(
        timeSweep,
        JSON.stringify({ ...SCENARIO, trials: LONG_RUN_TRIALS }),
      );
      best[index] = Math.min(best[index], ms);
      results.add(csv);
    }
  }
  if (pages.some((page, index) => page.workers().length !== index + 1))
    throw new Error("a pool has the wrong size");
  if (results.size > 1) throw new Error("the number of workers changed a result");
  await Promise.all(pages.map((page) => page.close()));
  return {
    work: `${(6 * LONG_RUN_TRIALS).toLocaleString("en")} trials on two workers`,
    ours: duration(best[1]),
    beside: `one worker: ${duration(best[0])}`,
    ...atLeast(best[0] / best[1], 1.7),
  };
}

/** @type {(browser: Browser) => Promise<Row[]>} */
export async function pageRows(browser) {
  // The site is bundled, so only the checkout lets the pool be imported on its own.
  const [site, checkout] = [await serve({ root: `${CHECKOUT}dist` }), await serve()];
  try {
    const page = await browser.newPage(WINDOW);
    const load = await firstLoadRow(page, site.url);
    await page.close();
    return [load, ...(await dragRows(browser, site.url)), await workers(browser, checkout.url)];
  } finally {
    site.close();
    checkout.close();
  }
}
