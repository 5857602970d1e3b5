// The base map of "Your data". Every tile is the test's own, and no request reaches a real server.

import { PNG } from "pngjs";
import { button, choose, degrees, field, movingTags, openFiles, settled, unfold } from "./data-fixtures.js";
import { COLOURS, GULL, inked, pixelFinder, recordTexts } from "./data-pixels.js";
import { download, expect, test } from "./fixtures.js";

// In place of the usual page, which fails a test that makes any request to another origin.
const tileTest = test.extend({
  tiles: async ({ context, baseURL }, use) => {
    const tiles = { requests: [], answer: (route) => route.abort(), page: await context.newPage() };
    await context.route(
      (url) => !url.href.startsWith(baseURL),
      (route) => (tiles.requests.push(route.request()), tiles.answer(route)),
    );
    await tiles.page.addInitScript(recordTexts);
    await use(tiles);
  },
});

/** A green tile, with a red spot wherever the place (30, 15) is on it. */
function tileOf(url) {
  const [zoom, column, row] = url
    .match(/^https:\/\/tile\.openstreetmap\.org\/(\d+)\/(\d+)\/(\d+)\.png$/)
    .slice(1)
    .map(Number);
  const [lat, lon] = degrees([30, 15]);
  const x = 256 * ((2 ** zoom * (lon + 180)) / 360 - column);
  const y =
    256 * (2 ** zoom * (0.5 - Math.log(Math.tan(Math.PI / 4 + (lat * Math.PI) / 360)) / (2 * Math.PI)) - row);
  const tile = new PNG({ width: 256, height: 256 });
  for (let at = 0; at < 256 * 256; at++)
    tile.data.set(
      Math.hypot((at % 256) + 0.5 - x, (at >> 8) + 0.5 - y) < 3 ? [255, 0, 0, 255] : [0, 255, 0, 255],
      4 * at,
    );
  return PNG.sync.write(tile);
}

async function switchOn(page) {
  await unfold(page, /^Layers/);
  await field(page, "Base map (OpenStreetMap)").click();
  await expect(page.getByRole("dialog")).toContainText("learns which area you look at");
}

tileTest("asks first, requests nothing while off, and lies where it should", async ({ tiles, baseURL }) => {
  const { page, requests } = tiles;
  tiles.answer = (route) =>
    route.fulfill({ body: tileOf(route.request().url()), headers: { "access-control-allow-origin": "*" } });
  const lookAround = async () => {
    await button(page, "Zoom out").click();
    await page.waitForTimeout(600);
    await button(page, "Fit to view").click();
  };
  await openFiles(page, movingTags());
  await switchOn(page);
  await button(page, "Leave it off").click();
  await lookAround();
  expect(requests).toEqual([]);

  await switchOn(page);
  await button(page, "Show the base map").click();
  await expect(page.getByRole("link", { name: "© OpenStreetMap contributors" })).toBeVisible();
  const pixel = await pixelFinder(page);
  await expect.poll(() => inked(page, [255, 89, 89], pixel([30, 15]), 3)).toBe(36);
  expect(requests.length).toBeLessThan(10);
  expect(await requests[0].allHeaders()).toMatchObject({ referer: `${new URL(baseURL).origin}/` });
  await unfold(page, /^Export$/);
  expect(PNG.sync.read(await download(page, () => button(page, "Map as PNG").click())).width).toBeGreaterThan(
    1000,
  );

  await unfold(page, /^Layers/);
  await field(page, "Base map (OpenStreetMap)").uncheck();
  requests.length = 0;
  await lookAround();
  await page.reload();
  await settled(page);
  await lookAround();
  expect(requests).toEqual([]);
});

tileTest(
  "says so if its tiles do not come, and is asked for again at another site",
  async ({ tiles: { page } }) => {
    await openFiles(page, movingTags());
    await switchOn(page);
    await button(page, "Show the base map").click();
    await expect(page.getByText("Everything else works without it")).toBeVisible();
    expect(await inked(page, COLOURS[GULL])).toBeGreaterThan(0);
    await choose(page, { "anchors.csv": movingTags()["anchors.csv"].replaceAll(",52", ",53") }, "Add files");
    await expect(page.getByRole("link", { name: "© OpenStreetMap contributors" })).toBeHidden();
  },
);
