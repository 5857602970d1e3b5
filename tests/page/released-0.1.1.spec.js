// Runs the parts of tests/released/v0_1_1 that need the built engine or a browser.
// data-released.spec.js compiles its types.

import { readFileSync } from "node:fs";
import { assertReleasedExports } from "../released/v0_1_1/package.js";
import { FLOOR_PLAN, PROJECT_FILE, SURVEY, storeFloorPlan, storeSurvey } from "../released/v0_1_1/storage.js";
import { button, enter, field, fixRow, inProject, openFiles, settled, unfold } from "./data-fixtures.js";
import { Explore, pixelsOf } from "./explore-page.js";
import { expect, test } from "./fixtures.js";

/** @param {import("@playwright/test").Page} page */
async function expectWholeSurvey(page) {
  await settled(page);
  for (const [fix, [x, y]] of Object.entries(SURVEY.positions)) {
    const [, east, north] = /([\d.]+), ([\d.]+)/.exec(await fixRow(page, fix).innerText());
    expect(Math.hypot(east - x, north - y), fix).toBeLessThan(1);
  }
  const control = (label) => field(page, new RegExp(`^${label}`));
  for (const [label, value] of Object.entries(SURVEY.values)) await expect(control(label)).toHaveValue(value);
  for (const [label, checked] of Object.entries(SURVEY.checked))
    await expect(control(label)).toBeChecked({ checked });
  await button(page, SURVEY.tagPower.tag).click();
  await expect(control("Fix its power shift")).toHaveValue(SURVEY.tagPower.shiftDb);
}

test("the engine has the exports of 0.1.1", async () => {
  const engine = await import(new URL("../../pkg/rssi_locate.js", import.meta.url).href);
  engine.initSync({ module: readFileSync(inProject("pkg/rssi_locate_bg.wasm")) });
  assertReleasedExports(engine);
});

test("a survey that 0.1.1 stored opens whole, and again once it is stored anew", async ({ page }) => {
  await page.goto("/");
  await storeSurvey(page);
  await page.getByRole("link", { name: "Your data" }).click();
  await expectWholeSurvey(page);
  await unfold(page, /^Model/);
  await enter(page, "Node height", 1);
  await settled(page);
  await page.reload();
  await expect(field(page, "Node height")).toHaveValue("1");
  await settled(page);
  await unfold(page, /^Model/);
  await enter(page, "Node height", 0);
  await expectWholeSurvey(page);
});

test("a project file of 0.1.1 opens whole", async ({ page }) => {
  await openFiles(page, { "survey.rssi-project": PROJECT_FILE });
  await expectWholeSurvey(page);
});

test("a floor plan that 0.1.1 stored is where it was left", async ({ page }) => {
  const explore = await Explore.open(page, `./${await storeFloorPlan(page)}`);
  for (const [label, value] of Object.entries(FLOOR_PLAN.values))
    await expect(explore.input(label)).toHaveValue(value);
  await explore.type("Target accuracy (m)", 1000);
  const faded = FLOOR_PLAN.colour.map((channel) => 0.55 * channel + 0.45 * 255);
  expect(pixelsOf(await explore.picture(), faded).length).toBeGreaterThan(5000);
});
