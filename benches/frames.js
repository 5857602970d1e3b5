// Timing a page's frames. Nothing is asked of the page while it works, since the asking would count as its work.

import { FRAME_MS, atMost, duration } from "./table.js";

/**
 * @import { Browser, Page } from "@playwright/test"
 * @import { Row } from "./table.js"
 */

/**
 * An event of Chromium's trace, in microseconds. `tts` and `tdur` are on its thread's own CPU clock.
 * @typedef {{ name: string, pid: number, tid: number, tts: number, tdur?: number }} TraceEvent
 */

/**
 * The main thread's CPU time in each frame while `act` runs, in ms: events, script, layout, painting and all.
 * @param {Browser} browser
 * @param {Page} page
 * @param {() => Promise<unknown>} act
 * @param {{ scriptOnly?: boolean }} [options] That needs a fuller trace, which slows the rest.
 */
export async function frameTimes(browser, page, act, { scriptOnly = false } = {}) {
  const categories = ["blink.user_timing", ...(scriptOnly ? ["devtools.timeline"] : [])];
  await browser.startTracing(page, { categories });
  await page.evaluate(() => {
    const mark = () => {
      performance.mark("frame");
      Object.assign(window, { marking: requestAnimationFrame(mark) });
    };
    mark();
  });
  await act();
  // The last frame ends at the next mark.
  await page.evaluate("new Promise(requestAnimationFrame).then(() => cancelAnimationFrame(marking))");
  /** @type {TraceEvent[]} */
  const events = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const marks = events.filter(({ name }) => name === "frame").sort((a, b) => a.tts - b.tts);
  const calls = events.filter(
    ({ name, pid, tid }) => name === "FunctionCall" && pid === marks[0].pid && tid === marks[0].tid,
  );
  return marks.slice(1).map(({ tts: end }, frame) => {
    const start = marks[frame].tts;
    const within = calls.filter(({ tts }) => tts >= start && tts < end);
    return (scriptOnly ? within.reduce((sum, { tdur = 0 }) => sum + tdur, 0) : end - start) / 1e3;
  });
}

/**
 * Puts the pointer on an element's centre.
 * @param {import("@playwright/test").Locator} element
 * @returns {Promise<(moves: number, radius: number) => Promise<void>>} Drags it in circles, one move to a frame.
 */
export async function pointAt(element) {
  const [page, box] = [element.page(), await element.boundingBox()];
  if (!box) throw new Error(`${element} is not on screen`);
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  const session = await page.context().newCDPSession(page);
  await page.mouse.move(x, y);
  return async (moves, radius) => {
    await page.mouse.down();
    // Not page.mouse.move, which runs scripts of its own in the page. A move is answered in the frame that handles it.
    for (let move = 1; move <= moves; move++)
      await session.send("Input.dispatchMouseEvent", {
        type: "mouseMoved",
        button: "left",
        buttons: 1,
        x: x + radius * Math.sin(move / 7),
        y: y + radius * (1 - Math.cos(move / 7)),
      });
    await page.mouse.up();
  };
}

/**
 * A frame in which nothing had moved does nothing, so only the `busy` longest are counted.
 * @type {(work: string, times: number[], limits: { busy: number, mostFrames: number }) => Row}
 */
export function frameRow(work, times, { busy, mostFrames }) {
  const longest = times.sort((a, b) => a - b).slice(-busy);
  if (longest.length < busy || !longest.every((ms) => ms > 0))
    throw new Error(`${work}: its frames were not timed`);
  const [median, slow] = [0.5, 0.95].map((share) => longest[Math.ceil(share * busy) - 1]);
  const ours = `95th percentile ${duration(slow)}, median ${duration(median)}`;
  return { work, ours, beside: "a 60 Hz frame", ...atMost(slow / FRAME_MS, mostFrames) };
}
