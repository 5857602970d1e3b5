import { Explore, layout, printed, simulate } from "./explore-page.js";
import { download, expect, test } from "./fixtures.js";

test("one worker and three give the same figures, to the last digit", async ({ page }) => {
  const curves = [];
  for (const workers of [1, 3]) {
    await page.addInitScript(
      (value) => Object.defineProperty(navigator, "hardwareConcurrency", { value, configurable: true }),
      workers,
    );
    const explore = await Explore.open(page);
    await explore.type("Trials", 60_000);
    await explore.headline();
    await explore.input("Export: RMSE against iteration").click();
    curves.push(String(await download(page, () => explore.button("Figures as CSV").click())));
    expect(page.workers()).toHaveLength(workers);
    await page.goto("about:blank");
  }
  expect(curves[1]).toBe(curves[0]);
  const { rmse } = simulate(layout("mixed-6-3"), "--trials", "60000").estimators.circular;
  expect(Number(curves[0].match(/\ncircular,300,(.+)/)[1])).toBeCloseTo(rmse, 9);
});

test("a heavy scene drags with provisional figures, stops, and drops replies for an older scene", async ({
  page,
}) => {
  const explore = await Explore.open(page);
  const anchors = Array.from({ length: 256 }, (_, index) => ({
    x: 2.2 * (index % 16),
    y: 2.3 * (index >> 4),
    sigma_a: 2,
    sigma_p: 4,
  }));
  await explore.load({ ...layout("mixed-6-3"), anchors, trials: 100_000 });
  const rmse = explore.figure("Anchor-aware RMSE");
  await explore.grabAndMove("Blind node", 40, 40);
  await expect(explore.input("x of blind node (m)")).not.toHaveValue("17");
  await expect(rmse).toHaveAttribute("aria-busy", "true");
  await expect(page.getByText("provisional").first()).toBeVisible();
  await page.mouse.up();

  await explore.button("Anchor 200").focus();
  await expect(explore.input("x of anchor 200 (m)")).toHaveValue("15.4");
  await explore.button("Earlier anchors").click();
  await expect(page.getByText("Anchors 177 to 192 of 256")).toBeVisible();

  const done = () => page.getByRole("progressbar").evaluate(({ value }) => value);
  await expect.poll(done).toBeGreaterThan(0.005);
  await explore.button("Stop").click();
  await explore.frame();
  const reached = await done();
  await page.waitForTimeout(500);
  expect(await done()).toBe(reached);

  await explore.button("Run all").click();
  await page.waitForTimeout(300);
  const lighter = { ...layout("mixed-4-2"), trials: 30_000 };
  await explore.load(lighter);
  await expect(explore.button("Anchor 7")).toHaveCount(0);
  expect(await explore.headline()).toEqual(printed(simulate(lighter)));
});
