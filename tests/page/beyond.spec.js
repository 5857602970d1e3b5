// The posterior and planning in Explore.

import { centroid, COLOURS, Explore, layout, pixelsOf, simulate } from "./explore-page.js";
import { expect, test } from "./fixtures.js";

const bound = (scenario) => `${simulate(scenario, "--trials", "1").crlb_rmse.toFixed(2)} m`;

test("the posterior is a further column and a contour that follows the drag", async ({ page }) => {
  const explore = await Explore.open(page);
  const column = explore.figure("Posterior RMSE");
  await expect(column).toBeHidden();
  await explore.type("Trials", 200);
  await explore.setLayers({ Posterior: true });
  await explore.headline();
  const { rmse } = simulate(layout("mixed-6-3"), "--trials", "200", "--estimators", "posterior").estimators
    .posterior;
  await expect(column).toHaveText(`${rmse.toFixed(2)} m`);
  await expect(page.getByLabel("Legend")).toContainText("which the other two do not");

  const contour = async () => centroid(pixelsOf(await explore.picture(), COLOURS.posterior));
  const before = await contour();
  await explore.grabAndMove("Blind node", 120, 0);
  expect((await contour()).x - before.x).toBeGreaterThan(60);
});

test("anchors on a line give a region on each side", async ({ page }) => {
  const explore = await Explore.open(page);
  await explore.input("Preset").selectOption("mirror");
  await explore.type("σ_a of all anchors", 0);
  await explore.setLayers({
    Posterior: true,
    "Clouds of estimates": false,
    Ellipses: false,
    "Descent paths": false,
  });
  const [contour, { y }] = [
    pixelsOf(await explore.picture(), COLOURS.posterior),
    await explore.onCanvas("Anchor 1"),
  ];
  for (const side of [-1, 1])
    expect(contour.filter((pixel) => side * (pixel.y - y) > 60).length).toBeGreaterThan(30);
});

test("the accuracy map and its share follow a drag, and the table shows each anchor's worth", async ({
  page,
}) => {
  const explore = await Explore.open(page);
  await explore.button("Plan").click();
  const [without, surveyed] = [layout("mixed-6-3"), layout("mixed-6-3")];
  without.anchors.splice(3, 1);
  surveyed.anchors[3].sigma_a = 0;
  const row = page.getByRole("row").filter({ has: explore.input("Use anchor 4") });
  await expect(row.locator(".planning")).toHaveText([
    `${bound(without)}, +19 %`,
    `${bound(surveyed)}, −15 %`,
  ]);

  const share = async () =>
    parseFloat(await explore.figure("Share of the area that meets the target").textContent());
  const [before, line] = [await share(), centroid(pixelsOf(await explore.picture(), COLOURS.accuracy))];
  await explore.grabAndMove("Anchor 5", -100, 380);
  expect(await share()).not.toBe(before);
  expect(centroid(pixelsOf(await explore.picture(), COLOURS.accuracy)).y).toBeGreaterThan(line.y);
  await page.mouse.up();
  await explore.type("Target accuracy (m)", 100);
  expect(await share()).toBe(100);
  await expect(page.getByLabel("Colour scale of the CRLB")).toContainText("200 m");
});

test("a suggested anchor gives the bound that it promised", async ({ page }) => {
  const explore = await Explore.open(page);
  await explore.button("Plan").click();
  await explore.type("σ_a of the new anchor", 1);
  const planning = page.getByRole("group", { name: "Planning" });
  await planning.getByRole("combobox").selectOption("area");
  await explore.button("Suggest an anchor").click();
  await expect(planning).toContainText("lowers the CRLB over the area");

  await planning.getByRole("combobox").selectOption("node");
  await expect(explore.button("Add it")).toBeHidden();
  await explore.button("Suggest an anchor").click();
  await expect(planning).toContainText("at the node from 3.59 m");
  const promised = (await planning.textContent()).match(/ to (\S+ m), by/)[1];
  await expect(page).toHaveURL(await explore.shared("Link"));
  await page.reload();
  await explore.button("Add it").click();
  await expect(explore.figure("CRLB")).toHaveText(promised);
  await expect(explore.input("σ_a of anchor 7")).toHaveValue("1");
});

test("a site larger than the area gets a warning, a way out, and a target of its own size", async ({
  page,
}) => {
  const explore = await Explore.open(page);
  const scenario = layout("mixed-6-3");
  for (const node of [...scenario.anchors, scenario.blind])
    Object.assign(node, { x: 20 * node.x, y: 20 * node.y });
  await explore.load(scenario);
  await explore.button("Plan").click();
  await expect(explore.notices).toContainText("some nodes are outside it");
  await explore.button("Fit the area to the nodes").click();
  await expect(explore.notices).not.toContainText("outside");
  await explore.frame();
  const share = parseFloat(await explore.figure("Share of the area that meets the target").textContent());
  expect(Math.abs(share - 50)).toBeLessThan(30);
});
