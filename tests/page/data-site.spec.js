// What "Your data" works out about a site and a log: a radio map, a blocked anchor, and the window.

import {
  ANCHORS,
  MODEL,
  button,
  degrees,
  field,
  fixRow,
  movingTags,
  openFiles,
  positions,
  unfold,
} from "./data-fixtures.js";
import { inked, pixelFinder, recordTexts } from "./data-pixels.js";
import { expect, test } from "./fixtures.js";

const RING = Object.fromEntries(
  Array.from({ length: 8 }, (_, n) => [
    `R${n}`,
    [20 + 24 * Math.cos((n * Math.PI) / 4), 15 + 19 * Math.sin((n * Math.PI) / 4)],
  ]),
);
const inDegrees = (places) =>
  Object.fromEntries(Object.entries(places).map(([name, at]) => [name, degrees(at)]));

/** `extra` gives the dB that an anchor, by its number, hears from a node beyond what distance explains. */
function readings(nodes, extra) {
  const rows = Object.entries(nodes).flatMap(([fix, [x, y]]) =>
    Object.entries(RING).map(([anchor, [across, up]], n) => [
      fix,
      anchor,
      extra(n, x, y) - 40 - 25 * Math.log10(Math.hypot(x - across, y - up)),
    ]),
  );
  return ["fix,anchor,rssi", ...rows].join("\n");
}

test("one anchor's radio map shows where it hears more, and where less", async ({ page }) => {
  await page.addInitScript(recordTexts);
  const nodes = Object.fromEntries(
    Array.from({ length: 80 }, (_, n) => [
      `f${(n * 37) % 80}`,
      [2 + 4 * ((n * 37) % 10), 1 + 4 * Math.floor(((n * 37) % 80) / 10)],
    ]),
  );
  const shadow = (n, x, y) =>
    6 * Math.sin(x / 6 + 2 * n) * Math.cos((y - 15) / 7 + n) + 0.5 * Math.sin(997 * (x + 41 * y + n));
  await openFiles(page, {
    "a.csv": positions("anchor,lat,lon", inDegrees(RING)),
    "r.csv": readings(nodes, shadow),
    "t.csv": positions("fix,lat,lon", inDegrees(nodes)),
  });
  await unfold(page, /^Layers/);
  await field(page, "Radio map").selectOption("R0");
  await expect(page.getByText("dB from what distance explains")).toBeVisible();
  const pixel = await pixelFinder(page);
  const [louder, fainter] = [
    [215, 135, 90],
    [95, 155, 215],
  ];
  // R0's shadow has its crest at (9.4, 15) and its trough at (28.3, 15).
  expect(await inked(page, louder, pixel([9.4, 15]), 15)).toBeGreaterThan(450);
  expect(await inked(page, fainter, pixel([28.3, 15]), 15)).toBeGreaterThan(450);
});

test("a fix's detail names the anchor that was blocked", async ({ page }) => {
  const nodes = Object.fromEntries(Array.from({ length: 6 }, (_, n) => [`f${n}`, [8 + 5 * n, 9 + 2 * n]]));
  const blocked = (n, x) => (n === 2 && x === 18 ? -25 : 0);
  await openFiles(page, { "a.csv": positions("anchor,x,y", RING), "r.csv": readings(nodes, blocked) });
  await button(page, "f2").click();
  const detail = page.getByRole("region", { name: "Selected fix" });
  await expect(detail).toContainText("R2 reads far too weakly for this position, and is taken as blocked.");
  await button(page, "f3").click();
  await expect(detail.getByRole("heading")).toHaveText("f3");
  await expect(detail).not.toContainText("blocked");
});

test("a log in which each anchor reports at its own moment gets a window with no choice made", async ({
  page,
}) => {
  const stay = Array.from({ length: 20 }, (_, step) => [10 * step, 25, 20]);
  const files = {
    ...movingTags({ owl: stay }),
    "anchors.csv": positions("anchor,x,y", ANCHORS),
    "model.json": MODEL,
  };
  let row = 0;
  files["log.csv"] = files["log.csv"].replace(/0\.000Z/g, () => `${row++ % 4}.000Z`);
  await openFiles(page, files);
  await expect(page.locator("summary").getByText(/\d+ s windows/)).toBeVisible();
  await field(page, "Take the readings as").selectOption("Separate fixes");
  await expect(fixRow(page, "owl@").first()).toContainText("25.00, 20.00");
});
