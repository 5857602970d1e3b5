import { centroid, COLOURS, Explore, layout, pixelsOf, simulate } from "./explore-page.js";
import { expect, test } from "./fixtures.js";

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
