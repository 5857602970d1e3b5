// The map of "Your data": its layout, tags, time slider, layers and base map.

import { PNG } from "pngjs";
import {
  ANCHORS,
  ROUTES,
  button,
  choose,
  degrees,
  enter,
  field,
  fixRow,
  mapOf,
  movingTags,
  openFiles,
  openSample,
  settled,
  unfold,
} from "./data-fixtures.js";
import { download, expect, expectAccessible, expectNoSidewaysScroll, test } from "./fixtures.js";

const [GULL, OTHER] = Object.keys(ROUTES);
const COLOURS = { [GULL]: [0x2f, 0x7e, 0xd8], [OTHER]: [0xe8, 0x71, 0x0a] };

/** Keeps the box of each text in the map's last frame, in `window.texts`. */
function recordTexts() {
  const { fillText, setTransform } = CanvasRenderingContext2D.prototype;
  const isMap = ({ canvas }) => canvas.ariaLabel?.startsWith("Map of");
  CanvasRenderingContext2D.prototype.setTransform = function (...matrix) {
    if (isMap(this)) window.texts = [];
    setTransform.apply(this, matrix);
  };
  CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
    const { actualBoundingBoxLeft: left, actualBoundingBoxRight: right } = this.measureText(text);
    if (isMap(this)) window.texts.push({ text, x, y, left: x - left, right: x + right });
    fillText.call(this, text, x, y);
  };
}

async function texts(page) {
  await page.evaluate(
    () => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))),
  );
  return page.evaluate(() => window.texts);
}

/** From the axes' labels: the pixel of a place, given in metres on the test's site. */
async function pixelFinder(page) {
  const ticks = (await texts(page)).filter(({ text }) => text.endsWith("°"));
  const along = (isAxis, key) => {
    const [first, last] = [0, -1].map((end) => ticks.filter(({ text }) => isAxis(parseFloat(text))).at(end));
    const slope = (last[key] - first[key]) / (parseFloat(last.text) - parseFloat(first.text));
    return (value) => first[key] + slope * (value - parseFloat(first.text));
  };
  const [across, down] = [along((value) => value < 10, "x"), along((value) => value > 10, "y")];
  return (place) => [across(degrees(place)[1]), down(degrees(place)[0])];
}

/** The number of the map's pixels that have a colour, within `reach` of a pixel or else anywhere. */
function inked(page, colour, [x, y] = [0, 0], reach = 2000) {
  return mapOf(page).evaluate(
    (canvas, [colour, x, y, reach]) => {
      const [left, top] = [Math.max(0, x - reach), Math.max(0, y - reach)];
      const { data } = canvas
        .getContext("2d")
        .getImageData(left, top, Math.min(2 * reach, canvas.width), Math.min(2 * reach, canvas.height));
      let count = 0;
      for (let at = 0; at < data.length; at += 4)
        count += colour.every((part, channel) => Math.abs(data[at + channel] - part) < 45);
      return count;
    },
    [colour, x, y, reach],
  );
}

test.beforeEach(({ page }) => page.addInitScript(recordTexts));

test("the map stays in sight while the lists scroll, under folded tables and one line of warnings", async ({
  page,
}) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  const files = movingTags();
  files["log.csv"] += `\n${GULL},2024-05-01T06:00:00Z,Z,-70\n${GULL},2024-05-01T06:00:00Z,A,loud`;
  await openFiles(page, files);
  await expect(page.getByRole("group", { name: "First rows of log.csv" })).toBeHidden();
  const warnings = page.locator(".warnings");
  const notes = warnings.locator(".notice");
  expect(await notes.count()).toBeGreaterThan(1);
  await expect(warnings.locator("summary")).toHaveText(`${await notes.count()} warnings`);
  expect((await warnings.boundingBox()).height).toBeLessThan(40);

  for (const title of [/warnings/, /^Tables/, /^Model/]) await unfold(page, title);
  await expect(notes.first()).toBeVisible();
  await button(page, "Later fixes").click();
  await expect(page.getByRole("region", { name: "Summary" })).not.toBeInViewport();
  await expect(page.getByRole("region", { name: "Map" })).toBeInViewport({ ratio: 1 });
  expect((await mapOf(page).boundingBox()).height).toBeGreaterThan(500);
});

test("axes are in the user's degrees, and no label covers another", async ({ page }) => {
  const files = movingTags();
  for (let n = 0; n < 7; n++) files["anchors.csv"] += `\na long name ${n},${degrees([20 + n / 3, 15])},0.1`;
  await openFiles(page, files);
  const all = await texts(page);
  expect(all.filter(({ text }) => text.startsWith("a long name")).length).toBeGreaterThan(1);
  const covers = (a, b) => a !== b && a.left < b.right && b.left < a.right && Math.abs(a.y - b.y) < 11;
  expect(all.filter((a) => all.some((b) => covers(a, b)))).toEqual([]);
  const pixel = await pixelFinder(page);
  for (const place of Object.values(ANCHORS))
    expect(await inked(page, [0x46, 0x52, 0x6b], pixel(place), 3)).toBeGreaterThan(25);
});

test("tags are listed with colours and counts, and tracks are lines that break at a gap", async ({
  page,
}) => {
  await openFiles(page, movingTags());
  await expect(field(page, "Take the readings as")).toHaveValue("tracks");
  await expect(page.getByRole("list", { name: "Tags" }).getByRole("listitem")).toHaveText([
    `${GULL}10`,
    `${OTHER}11`,
  ]);
  const pixel = await pixelFinder(page);
  const isLineAt = async (tag, place) => (await inked(page, COLOURS[tag], pixel(place), 8)) > 0;
  expect([
    await isLineAt(OTHER, [18.5, 8]),
    await isLineAt(GULL, [10, 22]),
    await isLineAt(GULL, [20, 22]),
  ]).toEqual([true, true, false]);

  await field(page, `Show ${GULL}`).uncheck();
  await expect(page.getByText("11 of 21 selected")).toBeVisible();
  await expect.poll(() => inked(page, COLOURS[GULL])).toBe(0);

  await field(page, "Take the readings as").selectOption("Separate fixes");
  await settled(page);
  await expect.poll(() => isLineAt(OTHER, [17, 8])).toBe(true);
  expect(await isLineAt(OTHER, [18.5, 8])).toBe(false);
});

test("the slider shows one moment with its trail and ellipse, plays, and picks a range", async ({ page }) => {
  await openFiles(page, movingTags());
  const [pixel, shown] = [await pixelFinder(page), field(page, "Time shown")];
  await page.getByRole("slider", { name: "Time" }).fill("5");
  await expect(shown).toHaveText("2024-05-01 06:00:50 UTC");
  await expect.poll(() => inked(page, COLOURS[OTHER], pixel([30, 8]), 20)).toBe(0);
  expect(await inked(page, COLOURS[OTHER], pixel([20, 8]), 10)).toBeGreaterThan(50);
  // The trail is behind it, so what is ahead is its ellipse.
  expect(await inked(page, COLOURS[OTHER], pixel([23.5, 8]), 40)).toBeGreaterThan(20);

  await button(page, "Play").click();
  await expect(shown).toHaveText("2024-05-01 07:01:30 UTC");
  await expect(button(page, "Play")).toBeVisible();
  await expect.poll(() => inked(page, COLOURS[OTHER])).toBe(0);
  await button(page, "Show all").click();

  await page.getByRole("slider", { name: "From" }).fill("2");
  await page.getByRole("slider", { name: "To", exact: true }).fill("4");
  await expect(field(page, "Range of time")).toHaveText("2024-05-01 06:00:20 to 06:00:40 UTC");
  await expect(page.getByText("6 of 21 selected")).toBeVisible();
  await expect.poll(() => inked(page, COLOURS[OTHER], pixel([14, 8]), 10)).toBeGreaterThan(0);
  expect(await inked(page, COLOURS[OTHER], pixel([28, 8]), 20)).toBe(0);
});

test("the home range weighs places by the time spent there, and gives its areas", async ({ page }) => {
  // As many fixes in each place, but five times as long between them in the east.
  const stay = (start, wait, x) => Array.from({ length: 32 }, (_, step) => [start + wait * step, x, 15]);
  await openFiles(page, movingTags({ [GULL]: [...stay(0, 10, 10), ...stay(320, 50, 30)] }));
  await field(page, "Take the readings as").selectOption("Separate fixes");
  await unfold(page, /^Tables/);
  await enter(page, "Group a log", 0);
  await settled(page);
  await button(page, GULL).click();
  await field(page, "Show where it spent its time").check();

  const chosen = page.getByRole("region", { name: "Chosen tag" });
  await expect(chosen).toContainText("A kernel density of 64 fixes");
  const bandwidth = Number((await chosen.textContent()).match(/bandwidth of ([\d.]+) m/)[1]);
  const [core, whole] = (await chosen.getByRole("definition").allTextContents()).map(parseFloat);
  // Two Gaussians that are well apart, with 0.17 and 0.83 of the time. An outline at the density `level`
  // leaves out that much of each one that reaches it.
  const area = (level) =>
    [0.17, 0.83].reduce(
      (sum, share) => sum + 2 * Math.PI * bandwidth ** 2 * Math.max(0, Math.log(share / level)),
      0,
    );
  expect(core / area(0.33)).toBeCloseTo(1, 1);
  expect(whole / area(0.025)).toBeCloseTo(1, 1);
  const pixel = await pixelFinder(page);
  const radius = Math.sqrt(core / Math.PI);
  expect(await inked(page, [0x18, 0x21, 0x30], pixel([30, 15 + radius]), 5)).toBeGreaterThan(10);
});

test("a weak tag's power is shown, and can be fixed or switched off", async ({ page }) => {
  const circuit = Array.from({ length: 30 }, (_, step) => [
    10 * step,
    20 + 14 * Math.cos(step / 5),
    15 + 10 * Math.sin(step / 5),
  ]);
  await openFiles(page, movingTags({ strong: circuit, weak: circuit }, { weak: -10 }));
  const weak = page.getByRole("list", { name: "Tags" }).getByRole("listitem").nth(1);
  await expect(weak).toContainText(/−(9\.[5-9]|10\.[0-5]) dB/);
  await button(page, "weak").click();
  await enter(page, "Fix its power shift at", -7);
  await expect(weak).toContainText("−7.0 dB");
  await enter(page, "Fix its power shift at", "");
  await unfold(page, /^Model/);
  await field(page, "Estimate each tag's power").uncheck();
  await expect(weak).toHaveText("weak30");
});

test("a walk is recognised, and choosing a transmitter shows its route by RSSI", async ({ page }) => {
  await openSample(page, "A walk");
  await expect(field(page, "Take the readings as")).toHaveValue("walk");
  await expect(page.getByRole("heading", { name: "5 transmitters" })).toBeVisible();
  const strong = [0xc2, 0x1a, 0x2e];
  expect(await inked(page, strong)).toBe(0);
  await fixRow(page, /ok$/).first().click();
  await expect(page.getByRole("region", { name: "Selected fix" })).toContainText("They fit p₀ =");
  await expect(page.getByText("The outline is its 95 % region")).toBeVisible();
  await expect.poll(() => inked(page, strong)).toBeGreaterThan(20);
});

for (const [colorScheme, width] of [
  ["dark", 1280],
  ["light", 360],
]) {
  test(`the moving tags are accessible, ${colorScheme} at ${width} px`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 720 });
    await openSample(page, "Moving tags");
    await expect(field(page, "Take the readings as")).toHaveValue("tracks");
    await page.getByRole("list", { name: "Tags" }).getByRole("button").first().click();
    await field(page, "Show where it spent its time").check();
    for (const title of [/^Tables/, /^Model/]) await unfold(page, title);
    await expectAccessible(page);
    await expectNoSidewaysScroll(page);
  });
}

test.describe("the base map", () => {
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
      256 *
      (2 ** zoom * (0.5 - Math.log(Math.tan(Math.PI / 4 + (lat * Math.PI) / 360)) / (2 * Math.PI)) - row);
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
    expect(
      PNG.sync.read(await download(page, () => button(page, "Map as PNG").click())).width,
    ).toBeGreaterThan(1000);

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
      await choose(
        page,
        { "anchors.csv": movingTags()["anchors.csv"].replaceAll(",52", ",53") },
        "Add files",
      );
      await expect(page.getByRole("link", { name: "© OpenStreetMap contributors" })).toBeHidden();
    },
  );
});
