// The rows that measure "Your data", as `make dist` leaves it, on a million readings of 32 moving tags.

import { serve } from "../scripts/serve.js";
import { CHECKOUT } from "./common.js";
import { frameRow, frameTimes, pointAt } from "./frames.js";
import { duration } from "./table.js";

/**
 * @import { Browser, Page } from "@playwright/test"
 * @import { Row } from "./table.js"
 */

const [TAGS, STEPS, ANCHORS] = [32, 3125, 10];
const FRAMES = 240;
const PAN_RADIUS_PX = 80;
const MODEL = { version: 1, path_loss: { p0_dbm: -40, eta: 2.5 }, sigma_p: 3 };

/** Tags that wander over a site of 400 m, each heard by every anchor every ten seconds. */
function simulatedFiles() {
  let state = 1;
  const random = () => (state = (48_271 * state) % 2_147_483_647) / 2_147_483_647;
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  const anchors = Array.from({ length: ANCHORS }, (_, n) => {
    const [radius, angle] = [n < 8 ? 250 : 80, n < 8 ? (n * Math.PI) / 4 : n * Math.PI];
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  const rows = ["tag,time,anchor,rssi"];
  for (let tag = 0; tag < TAGS; tag++) {
    let place = [0, 0];
    for (let step = 0; step < STEPS; step++) {
      const [x, y] = (place = place.map((metres) => 0.998 * metres + 5 * normal()));
      for (const [anchor, [across, up]] of anchors.entries()) {
        const rssi =
          MODEL.path_loss.p0_dbm - 10 * MODEL.path_loss.eta * Math.log10(Math.hypot(x - across, y - up));
        rows.push(`tag-${tag},${10 * step},a${anchor},${(rssi + MODEL.sigma_p * normal()).toFixed(1)}`);
      }
    }
  }
  const texts = {
    "anchors.csv": ["anchor,x,y", ...anchors.map((place, n) => `a${n},${place}`)].join("\n"),
    "log.csv": rows.join("\n"),
    "model.json": JSON.stringify(MODEL),
  };
  return Object.entries(texts).map(([name, text]) => ({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from(text),
  }));
}

/** @type {(page: Page) => Promise<Row>} */
async function load(page) {
  const [files, chooser] = [simulatedFiles(), page.waitForEvent("filechooser")];
  await page.getByRole("button", { name: "Choose files" }).click();
  await (await chooser).setFiles(files);
  const start = performance.now();
  await page.locator('.workspace[aria-busy="false"]').waitFor({ timeout: 900_000 });
  const ours = duration(performance.now() - start);
  const headline = await page.getByRole("region", { name: "Summary" }).getByRole("heading").textContent();
  if (headline !== "32 tags, 100,000 fixes") throw new Error(`the page shows ${headline}`);
  return {
    work: "Your data: 1,000,000 readings to 100,000 tracked fixes",
    ours,
    beside: "",
    ratio: "",
    target: "",
    isMet: null,
  };
}

/** @param {Page} page */
async function play(page) {
  await page.getByRole("button", { name: "Play", exact: true }).click();
  await page.evaluate(async (frames) => {
    for (let frame = 0; frame < frames; frame++) await new Promise(requestAnimationFrame);
  }, FRAMES);
  await page.getByRole("button", { name: "Pause", exact: true }).click();
  const reached = Number(await page.getByRole("slider", { name: "Time" }).inputValue());
  if (reached < FRAMES / 2) throw new Error(`playing reached only step ${reached}`);
}

/** @type {(browser: Browser) => Promise<Row[]>} */
export async function dataPageRows(browser) {
  const site = await serve({ root: process.env.SITE ?? `${CHECKOUT}dist` });
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  try {
    await page.goto(`${site.url}#data`);
    const [loading, limits] = [await load(page), { busy: FRAMES, mostFrames: 2 }];
    const drag = await pointAt(page.getByRole("img", { name: /^Map of/ }));
    const panning = await frameTimes(browser, page, () => drag(FRAMES, PAN_RADIUS_PX));
    return [
      loading,
      frameRow("Panning them: a frame's work on the main thread", panning, limits),
      frameRow("Playing them: the same", await frameTimes(browser, page, () => play(page)), limits),
    ];
  } finally {
    await page.close();
    site.close();
  }
}
