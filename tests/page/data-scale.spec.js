// A large survey in "Your data". benches/data-page.js times its frames, on ten times as many readings.

import { MODEL, button, choose, field, fixRow, mapOf, openView, settled } from "./data-fixtures.js";
import { expect, test } from "./fixtures.js";

const RING = Array.from({ length: 10 }, (_, n) => [
  `a${n}`,
  50 + 70 * Math.cos(0.63 * n),
  50 + 70 * Math.sin(0.63 * n),
]);

function manyReadings() {
  const rows = Array.from({ length: 10_000 }, (_, fix) => {
    const [x, y] = [fix % 100, Math.floor(fix / 100)];
    const heard = RING.map(([, across, up]) =>
      (-40 - 25 * Math.log10(Math.hypot(x - across, y - up))).toFixed(4),
    );
    return heard.map((rssi, anchor) => `f${fix},a${anchor},${rssi}`).join("\n");
  });
  return `fix,anchor,rssi\n${rows.join("\n")}`;
}

test("100,000 readings go through with progress, can be cancelled, and are all drawn", async ({ page }) => {
  await openView(page);
  await page.evaluate(() => {
    const box = document.querySelector(".working");
    window.stagesWithProgress = new Set();
    // Cancelled from here at the first sign of progress, since a click from outside could come too late.
    new MutationObserver(() => {
      if (box.hidden || !box.querySelector("progress").hasAttribute("value")) return;
      if (!window.stagesWithProgress.size) box.querySelector("button").click();
      window.stagesWithProgress.add(box.firstChild.textContent);
    }).observe(box, { subtree: true, attributeFilter: ["value"] });
  });
  await choose(page, {
    "a.csv": ["anchor,x,y", ...RING].join("\n"),
    "r.csv": manyReadings(),
    "model.json": MODEL,
  });
  await expect(page.getByText("Cancelled. The files are kept.")).toBeVisible();
  await expect.poll(() => page.workers().filter((worker) => worker.url().includes("data/")).length).toBe(0);

  await button(page, "Work it out again").click();
  await settled(page);
  await expect(page.getByText("1–8 of 10,000")).toBeVisible();
  expect(await page.evaluate(() => [...window.stagesWithProgress])).toEqual([
    "Reading the tables",
    "Locating",
  ]);

  // The fixes are drawn from south to north over many frames, and the last of them must get there.
  const inkInTheNorth = () =>
    mapOf(page).evaluate((canvas) => {
      const { data } = canvas
        .getContext("2d")
        .getImageData(canvas.width / 2 - 20, 0.2 * canvas.height, 40, 20);
      return data.filter((red, at) => at % 4 === 0 && red < 60).length;
    });
  await expect.poll(inkInTheNorth).toBeGreaterThan(100);
  await field(page, "Find a tag or fix").fill("f9999");
  await expect(fixRow(page, "f9999")).toContainText("99.00, 99.00");
});
