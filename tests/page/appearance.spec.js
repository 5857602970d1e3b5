import { PNG } from "pngjs";
import { Explore } from "./explore-page.js";
import { expect, expectAccessible, expectNoSidewaysScroll, test } from "./fixtures.js";

for (const [colorScheme, viewport] of [
  ["light", { width: 1280, height: 720 }],
  ["dark", { width: 360, height: 740 }],
]) {
  test.describe(`${colorScheme} at ${viewport.width} px`, () => {
    test.use({ colorScheme, viewport });

    test("has no serious axe finding and no sideways scroll", async ({ page }) => {
      const explore = await Explore.open(page);
      const check = async () => {
        await expectAccessible(page);
        await expectNoSidewaysScroll(page);
      };
      await explore.button("Anchor 1").click();
      await check();
      await explore.input("Preset").selectOption("mirror");
      await explore.button("Plan").click();
      await expect(explore.button("Suggest")).toBeVisible();
      expect(await page.locator(".nodes").evaluate((table) => table.scrollWidth - table.clientWidth)).toBe(0);
      await page.locator("summary", { hasText: "Layers" }).click();
      await check();
      await explore.button("Formulas").click();
      await expect(page.locator("dialog math").first()).toBeVisible();
      await check();
      await page.keyboard.press("Escape");
      await page.getByRole("link", { name: "Paper" }).click();
      await expect(page.getByText("Done", { exact: true })).toBeVisible();
      await check();
      await page.getByRole("button", { name: "Fig. 3:" }).click();
      await expect(page.locator(".findings .differs").first()).toBeVisible();
      await check();
    });
  });
}

test("the canvas follows the colour scheme as it changes", async ({ page }) => {
  const explore = await Explore.open(page);
  const corner = async () => PNG.sync.read(await explore.picture()).data[0];
  expect(await corner()).toBeGreaterThan(220);
  await page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(corner).toBeLessThan(50);
});

test.describe("on a dense screen", () => {
  test.use({ deviceScaleFactor: 2.5 });

  test("every canvas has a pixel for each of the screen's", async ({ page }) => {
    await Explore.open(page);
    const misfits = () =>
      page
        .locator("canvas:visible")
        .evaluateAll((all) =>
          all.map((canvas) => Math.abs(canvas.width - 2.5 * canvas.getBoundingClientRect().width) < 1),
        );
    await expect.poll(misfits).toEqual([true, true, true]);
  });
});

test("nothing runs or moves while the page is idle", async ({ page }) => {
  await page.addInitScript(() => {
    window.scheduled = 0;
    for (const name of ["requestAnimationFrame", "setTimeout", "setInterval"]) {
      const original = window[name];
      window[name] = (...parameters) => (window.scheduled++, original(...parameters));
    }
  });
  const explore = await Explore.open(page);
  await explore.drag("Anchor 1", 20, 20);
  const scheduledDuringAWait = async () => {
    const before = await page.evaluate(() => window.scheduled);
    await page.waitForTimeout(700);
    return (await page.evaluate(() => window.scheduled)) - before;
  };
  await expect.poll(scheduledDuringAWait).toBe(0);
  expect(await page.evaluate(() => document.getAnimations().length)).toBe(0);
});
