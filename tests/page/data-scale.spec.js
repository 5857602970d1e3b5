// A large survey in "Your data". benches/data-page.js times its frames.

import { MODEL, button, choose, field, fixRow, mapOf, openView, settled } from "./data-fixtures.js";
import { expect, test } from "./fixtures.js";

const RING = Array.from({ length: 10 }, (_, n) => [
  `a${n}`,
  50 + 70 * Math.cos(0.63 * n),
  50 + 70 * Math.sin(0.63 * n),
]);

function millionReadings() {
  const rows = Array.from({ length: 100_000 }, (_, fix) => {
    const [x, y] = [fix % 100, Math.floor(fix / 1000)];
    const heard = RING.map(([, across, up]) =>
      (-40 - 25 * Math.log10(Math.hypot(x - across, y - up))).toFixed(4),
    );
    return heard.map((rssi, anchor) => `f${fix},a${anchor},${rssi}`).join("\n");
  });
  return `fix,anchor,rssi\n${rows.join("\n")}`;
}

test("a million readings go through with progress, can be cancelled, and are all drawn", async ({ page }) => {
  test.setTimeout(400_000);
  await openView(page);
  await page.evaluate(() => {
    window.seen = new Set();
    const look = () => {
      const box = document.querySelector(".working");
      const { value } = box.querySelector("progress");
      if (!box.hidden && value) window.seen.add(box.textContent + value);
      requestAnimationFrame(look);
    };
    look();
  });
  await choose(page, {
    "a.csv": ["anchor,x,y", ...RING].join("\n"),
    "r.csv": millionReadings(),
    "model.json": MODEL,
  });
  await button(page, "Cancel").click();
  await expect(page.getByText("Cancelled. The files are kept.")).toBeVisible();
  await expect.poll(() => page.workers().filter((worker) => worker.url().includes("data/")).length).toBe(0);

  await button(page, "Work it out again").click();
  await settled(page, 360_000);
  await expect(page.getByText("1–8 of 100,000")).toBeVisible();
  // Each was seen in a frame drawn while the worker was busy.
  const seen = await page.evaluate(() => [...window.seen]);
  for (const stage of ["Reading", "Locating"])
    expect(seen.filter((step) => step.startsWith(stage)).length).toBeGreaterThan(1);

  // The fixes are drawn from south to north over many frames, and the last of them must get there.
  const inkInTheNorth = () =>
    mapOf(page).evaluate((canvas) => {
      const { data } = canvas
        .getContext("2d")
        .getImageData(canvas.width / 2 - 20, 0.2 * canvas.height, 40, 20);
      return data.filter((red, at) => at % 4 === 0 && red < 60).length;
    });
  await expect.poll(inkInTheNorth).toBeGreaterThan(100);
  await field(page, "Find a tag or fix").fill("f99999");
  await expect(fixRow(page, "f99999")).toContainText("99.00, 99.00");
});
