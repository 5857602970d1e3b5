import { PNG } from "pngjs";
import { centroid, COLOURS, distance, Explore, layout, pixelsOf, simulate } from "./explore-page.js";
import { expect, test } from "./fixtures.js";

const bound = (scenario) => `${simulate(scenario, "--trials", "1").crlb_rmse.toFixed(2)} m`;
const verdict = (page) => page.locator(".proposal [role=status]");

async function openPlan(page) {
  const explore = await Explore.open(page);
  await explore.button("Plan").click();
  await expect(explore.input("Target accuracy (m)")).not.toHaveValue("");
  return explore;
}

test("the accuracy map and its share follow a drag, and the table shows each anchor's worth", async ({
  page,
}) => {
  const explore = await openPlan(page);
  await explore.input("Aim").selectOption("node");
  const [without, surveyed] = [layout("mixed-6-3"), layout("mixed-6-3")];
  without.anchors.splice(3, 1);
  surveyed.anchors[3].sigma_a = 0;
  const row = page.getByRole("row").filter({ has: explore.input("Use anchor 4") });
  await expect(row.locator(".effect")).toHaveText([`${bound(without)}, +19 %`, `${bound(surveyed)}, −15 %`]);

  const share = async () =>
    parseFloat(await explore.figure("Share of the area that meets the target").textContent());
  const [before, line] = [await share(), centroid(pixelsOf(await explore.picture(), COLOURS.miss))];
  await explore.grabAndMove("Anchor 5", -100, 380);
  expect(await share()).not.toBe(before);
  expect(centroid(pixelsOf(await explore.picture(), COLOURS.miss)).y).toBeLessThan(line.y - 5);
  await page.mouse.up();
  await explore.type("Target accuracy (m)", 100);
  expect(await share()).toBe(100);
  await expect(page.getByLabel("Colour scale of the CRLB")).toContainText("200 m");
});

test("Plan is for the whole area, colours what misses the target, and puts the charts away", async ({
  page,
}) => {
  const explore = await openPlan(page);
  await expect(explore.input("Aim")).toHaveValue("area");
  await expect(page.getByText("CRLB over the area")).toBeVisible();
  await expect(page.getByRole("img", { name: "RMSE against iteration" })).toBeHidden();
  const [scenario, frame] = [layout("mixed-6-3"), await explore.field.boundingBox()];
  const { data, width } = PNG.sync.read(await explore.picture());
  const target = Number(await explore.input("Target accuracy (m)").inputValue());
  const misses = [];
  for (const blind of [
    { x: 2, y: 2 },
    { x: 22, y: 22 },
  ]) {
    const { x, y } = await explore.pixelAt(blind, scenario);
    const at = 4 * (Math.round(y - frame.y) * width + Math.round(x - frame.x));
    await page.mouse.move(x, y);
    const [, shown, across, up] = (await explore.figure("CRLB under the pointer").textContent()).match(
      /(.+) at \((.+), (.+)\)/,
    );
    expect(distance({ x: Number(across), y: Number(up) }, blind)).toBeLessThan(0.25);
    expect(shown).toBe(bound({ ...scenario, blind: { x: Number(across), y: Number(up) } }));
    misses.push([parseFloat(shown) > target, data[at] - data[at + 1] > 30]);
  }
  expect(misses).toEqual([
    [true, true],
    [false, false],
  ]);
});

test("a suggested anchor gives the bound that it promised, also from a link", async ({ page }) => {
  const explore = await openPlan(page);
  await explore.type("σ_a of the new anchor", 1);
  await explore.button("Suggest").click();
  await expect(verdict(page)).toContainText("lowers the CRLB over the area");

  await explore.input("Aim").selectOption("node");
  await expect(explore.button("Add it")).toBeHidden();
  await explore.button("Suggest").click();
  await expect(verdict(page)).toContainText("at the node from 3.59 m");
  const promised = (await verdict(page).textContent()).match(/ to (\S+ m), by/)[1];
  await expect(page).toHaveURL(await explore.shared("Link"));
  await page.reload();
  await explore.button("Add it").click();
  await expect(explore.figure("CRLB")).toHaveText(promised);
  expect((await explore.save()).anchors[6].sigma_a).toBe(1);
});

test("several anchors are suggested together, or as few as meet the target", async ({ page }) => {
  const explore = await openPlan(page);
  const share = explore.figure("Share of the area that meets the target");
  const addSuggested = async () => {
    await explore.button("Suggest").click();
    await expect(explore.button("Add them")).toBeVisible();
    const [, count, promised] = (await verdict(page).textContent()).match(
      /(\d+) more anchors.* met in (\d+ %)/,
    );
    await explore.button("Add them").click();
    await expect(share).toHaveText(promised);
    expect((await explore.save()).anchors).toHaveLength(6 + Number(count));
    await explore.button("Undo").click();
    return { count: Number(count), promised: parseFloat(promised) };
  };
  await explore.type("Target accuracy (m)", 3.3);
  await explore.type("Number of new anchors", 3);
  expect((await addSuggested()).count).toBe(3);

  await explore.input("Aim").selectOption("target");
  await explore.type("Share of the area to cover (%)", 85);
  expect((await addSuggested()).promised).toBeGreaterThanOrEqual(85);

  await explore.type("Target accuracy (m)", 0.01);
  await explore.button("Suggest").click();
  await explore.button("Cancel").click();
  await expect(verdict(page)).toBeEmpty();
  await expect
    .poll(() => page.workers().filter((worker) => worker.url().includes("site-worker")))
    .toEqual([]);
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
