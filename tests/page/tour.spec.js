import { COLOURS, Explore, pixelsOf, printed, simulate } from "./explore-page.js";
import { expect, expectAccessible, expectNoSidewaysScroll, test } from "./fixtures.js";

const STEPS = 8;
const prose = (page) => page.locator(".prose");
const figures = async (page) =>
  (await prose(page).locator("b").allTextContents()).map((text) => parseFloat(text.replace("−", "-")));

async function openTour(page, hash = "#tour") {
  await page.goto(`./${hash}`);
  await expect(prose(page)).not.toBeEmpty();
  return new Explore(page);
}

test("Explore offers the tour, whose first step has at most 20 controls and the formulas", async ({
  page,
}) => {
  const tour = await Explore.firstScreen(page);
  const offer = page.getByRole("link", { name: "Take the tour" });
  await expect(offer).toBeInViewport();
  await offer.click();
  await expect(page.getByRole("heading", { name: "A reading gives a ring" })).toBeVisible();
  expect(
    await page.locator(":is(a, button, input, select, summary, [tabindex]):visible").count(),
  ).toBeLessThanOrEqual(20);
  await tour.button("Formulas").click();
  await expect(page.locator("dialog math").first()).toBeVisible();
  await page.keyboard.press("Escape");
  await page.goBack();
  await expect(tour.field).toBeVisible();
});

test("by keyboard alone, each step has one thing to move, and the last ends in Explore on its scene", async ({
  page,
}) => {
  const tour = await openTour(page);
  const canvas = page.locator(".tour canvas");
  for (let step = 1; step <= STEPS; step++) {
    await expect(page).toHaveURL(step === 1 ? /#tour$/ : new RegExp(`#tour=${step}$`));
    const control = page.locator(".tour :is(.handle, [type=range]):visible");
    await expect(control).toHaveCount(1);
    expect((await prose(page).textContent()).match(/\.(\s|$)/g).length).toBeLessThanOrEqual(3);
    const before = await tour.picture(canvas);
    await page.getByRole("link", { name: `Step ${STEPS}:` }).focus();
    await page.keyboard.press("Tab");
    await expect(control).toBeFocused();
    for (let press = 0; press < 5; press++) await page.keyboard.press("ArrowLeft");
    expect((await tour.picture(canvas)).equals(before)).toBe(false);
    if (step < STEPS) await tour.button("Next").press("Enter");
  }
  const [bound, aware, circular] = await prose(page).locator("b").allTextContents();
  await tour.button("Next").press("Enter");
  expect(await tour.headline()).toEqual([circular, aware, bound]);
  await expect(page.getByRole("link", { name: "Explore" })).toBeFocused();
  const scenario = await tour.save();
  expect(scenario.anchors[0].sigma_a).toBe(5.5);
  expect(printed(simulate(scenario))).toEqual([circular, aware, bound]);
});

test("the reading, the ring and its blur follow the model, in the colour of their words", async ({
  page,
}) => {
  const tour = await openTour(page);
  await tour.drag("Blind node", 60, 40);
  const [rssi, range] = await figures(page);
  expect(range).toBeGreaterThan(10);
  expect(Math.abs(rssi - (-33.44 - 35.67 * Math.log10(range)))).toBeLessThan(0.15);
  await expect(prose(page).locator(".ring")).toHaveCSS("color", `rgb(${COLOURS.range.join(", ")})`);
  expect(
    pixelsOf(await tour.picture(page.locator(".tour canvas")), COLOURS.range, 90).length,
  ).toBeGreaterThan(500);

  await tour.button("Next").click();
  await tour.drag("Blind node", 100, 0);
  const [, distance, width] = await figures(page);
  const spread = (1.96 * 2 * Math.LN10) / 35.67;
  expect(width / distance).toBeCloseTo(2 * Math.sinh(spread), 2);
});

test("the two weightings part as the slider moves, as the step's answer says", async ({ page }) => {
  const tour = await openTour(page, "#tour=6");
  const at = async (sigma) => {
    await tour.input("σ_a of anchor 1").fill(String(sigma));
    await tour.frame();
    const [aware, circular, awareMiss, circularMiss] = await figures(page);
    return { aware, circular, awareMiss, circularMiss };
  };
  const [exact, halved, unsure] = [await at(0), await at(1.5), await at(6)];
  expect([exact.aware, exact.awareMiss]).toEqual([exact.circular, exact.circularMiss]);
  expect(halved.aware / exact.aware).toBeCloseTo(0.5, 1);
  expect(unsure.circular).toBe(exact.circular);
  expect(unsure.aware).toBeLessThan(unsure.circular / 5);
  expect(unsure.awareMiss).toBeLessThan(0.6 * unsure.circularMiss);
});

test("a step has its own link, and one past the end opens the last", async ({ page }) => {
  const tour = await openTour(page, "#tour=4");
  await expect(page.getByRole("heading", { name: "Sharp rings count for more" })).toBeVisible();
  await tour.button("Back").click();
  expect(await tour.shared("Link")).toMatch(/#tour=3$/);
  await page.goto("./#tour=99");
  await expect(page).toHaveURL(/#tour=8$/);
});

test.describe("on a phone, in the dark", () => {
  test.use({ colorScheme: "dark", viewport: { width: 360, height: 740 } });

  test("every step fits, with its field, its control and Next in view", async ({ page }) => {
    const tour = await openTour(page);
    for (let step = 1; step <= STEPS; step++) {
      for (const part of [page.locator(".tour canvas"), page.locator(".try"), tour.button("Next")])
        await expect(part).toBeInViewport({ ratio: 0.99 });
      await expectNoSidewaysScroll(page);
      if ([2, 5, 8].includes(step)) await expectAccessible(page);
      await tour.button("Next").click();
    }
  });
});
