// The map of "Your data": its layout, tags, time slider and layers.

import {
  ANCHORS,
  button,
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
import { COLOURS, GULL, OTHER, inked, pixelFinder, recordTexts, texts } from "./data-pixels.js";
import { expect, expectAccessible, expectNoSidewaysScroll, test } from "./fixtures.js";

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
  const isLineAt = async (tag, place) =>
    (await inked(page, COLOURS[tag], (await pixelFinder(page))(place), 8)) > 0;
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
  const files = movingTags({ strong: circuit, weak: circuit }, { weak: -10 });
  // A model of version 1 gives the positions that it always gave, and only warns of the shift.
  await openFiles(page, {
    ...files,
    "model.json": files["model.json"].replace('"version":1', '"version":2'),
  });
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
  const strong = [0xf5, 0x64, 0x2a];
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
    expect((await mapOf(page).boundingBox()).width).toBeGreaterThan(0.6 * width);
  });
}
