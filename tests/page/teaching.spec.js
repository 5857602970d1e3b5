// What Explore shows a newcomer: the first screen, the weights, the opening descent, sliders and captions.

import { PNG } from "pngjs";
import { distance, Explore, layout, linkTo, printed, simulate } from "./explore-page.js";
import { expect, test } from "./fixtures.js";

const note = (page) => page.locator(".note");

test("the first screen says what each figure is, and keeps the table and settings folded", async ({
  page,
}) => {
  const explore = await Explore.firstScreen(page);
  await expect(page.getByRole("group", { name: "Results" })).toContainText(
    /Circular.*signal noise alone.*Anchor-aware.*misplaced.*CRLB.*Cramér-Rao/,
  );
  const controls = page.locator(":is(a, button, input, select, summary):visible");
  expect(await controls.count()).toBeLessThanOrEqual(40);
  await page.getByText("Table of anchors").click();
  await expect(explore.input("x of anchor 4 (m)")).toHaveValue("30");
});

test("each estimator's line to an anchor is as thick as its weight", async ({ page }) => {
  // With next to no noise, both lines to anchor 1 run along the x axis.
  const anchors = [
    [0, 0, 0.02],
    [20, 14, 0],
    [20, -14, 0],
    [40, 0, 0],
  ];
  const scenario = {
    version: 1,
    anchors: anchors.map(([x, y, sigma_a]) => ({ x, y, sigma_a, sigma_p: 0.02 })),
    blind: { x: 9, y: 0 },
    start: { x: 12, y: 1 },
  };
  const explore = await Explore.open(page, linkTo({ scenario, show: { layers: ["weights"] } }));
  const { x, y } = await explore.onCanvas("Anchor 1");
  const { data, width } = PNG.sync.read(await explore.picture());
  const across = Array.from(
    { length: 61 },
    (_, row) => 4 * ((Math.round(y) - 30 + row) * width + Math.round(x) + 40),
  );
  const redness = across.map((at) => data[at] - data[at + 2]);
  const drawn = [redness.filter((red) => red > 40).length, redness.filter((red) => red < -40).length];
  const shares = await Promise.all(
    ["circular", "anchor-aware"].map(async (look) =>
      parseFloat(await page.locator(`td.weight.${look}`).first().textContent()),
    ),
  );
  expect(shares[0]).toBeGreaterThan(1.5 * shares[1]);
  shares.forEach((share, index) => expect(Math.abs(drawn[index] - 0.26 * share)).toBeLessThan(1.5));
});

test.describe("the descent plays once", () => {
  /** Records every text that the playback's position has. */
  const watch = (page) =>
    page.addInitScript(() => {
      window.positions = [];
      new MutationObserver(() => {
        const text = document.querySelector(".position")?.textContent;
        if (text && text !== window.positions.at(-1)) window.positions.push(text);
      }).observe(document, { subtree: true, childList: true, characterData: true });
    });
  const taken = (page) => page.evaluate(() => window.positions.splice(0));
  const ended = (page) =>
    expect.poll(() => page.evaluate(() => window.positions.at(-1))).toBe("last iteration");

  test("on opening and on choosing a preset, with the final figures all along", async ({ page }) => {
    await page.emulateMedia({ reducedMotion: "no-preference" });
    await watch(page);
    const explore = await Explore.firstScreen(page);
    expect(await explore.headline()).toEqual(printed(simulate(layout("mixed-6-3"))));
    await ended(page);
    const played = await taken(page);
    expect(played[0]).toBe("iteration 0");
    expect(played.length).toBeGreaterThan(5);
    expect(page.url()).not.toContain("#");

    await explore.input("Preset").selectOption("bad-anchor");
    await expect.poll(() => page.evaluate(() => window.positions)).toContain("iteration 0");
    await explore.drag("Anchor 2", 10, 10);
    await expect(page.locator(".position")).toHaveText("last iteration");
  });

  test("but not where motion is reduced, or a link names an iteration", async ({ page }) => {
    await watch(page);
    const explore = await Explore.firstScreen(page);
    await explore.input("Preset").selectOption("bad-anchor");
    await explore.frame();
    expect(await taken(page)).toEqual(["last iteration"]);

    await page.goto("about:blank");
    await page.emulateMedia({ reducedMotion: "no-preference" });
    await Explore.firstScreen(page, linkTo({ scenario: layout("mixed-6-3"), show: { iteration: 4 } }));
    await explore.frame();
    expect(await taken(page)).toEqual(["iteration 4"]);
  });
});

test("a selected anchor has sliders beside it, and one slide is one undo", async ({ page }) => {
  const explore = await Explore.firstScreen(page);
  const [before, sliders] = [
    await explore.headline(),
    page.getByRole("group", { name: "Errors of anchor 4" }),
  ];
  await explore.button("Anchor 4").click();
  const [box, anchor] = [await sliders.boundingBox(), await explore.centre("Anchor 4")];
  expect(distance({ x: box.x + box.width / 2, y: box.y + box.height / 2 }, anchor)).toBeLessThan(170);

  const track = await explore.input("Position σ_a").boundingBox();
  await page.mouse.move(track.x + track.width / 2, track.y + track.height / 2);
  await page.mouse.down();
  await page.mouse.move(track.x + track.width + 20, track.y, { steps: 4 });
  await page.mouse.up();
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  const scenario = layout("mixed-6-3");
  Object.assign(scenario.anchors[3], { sigma_a: 10, sigma_p: 2.1 });
  expect(await explore.headline()).toEqual(printed(simulate(scenario)));

  await page.keyboard.press("Escape");
  await expect(sliders).toBeHidden();
  await expect(explore.button("Anchor 4")).toBeFocused();
  for (let undo = 0; undo < 2; undo++) await page.keyboard.press("Control+Z");
  expect(await explore.headline()).toEqual(before);
});

test("a preset's caption gives way to a measured one when the scene is edited", async ({ page }) => {
  const explore = await Explore.open(page);
  await expect(note(page)).toContainText("the worst located");
  const field = await explore.field.boundingBox();
  await explore.type("x of blind node (m)", 29);
  await explore.type("y of blind node (m)", 23);
  expect(parseFloat(await page.locator("td.weight.circular").nth(3).textContent())).toBeGreaterThan(50);
  await expect(note(page)).toContainText("Circular leans most on anchor 4 (σa = 3.00 m)");
  expect(await explore.field.boundingBox()).toEqual(field);
});

test("Fig. 2's caption agrees with its ellipses", async ({ page }) => {
  const explore = await Explore.firstScreen(page);
  await explore.input("Preset").selectOption("semi-linear");
  await expect(note(page)).toContainText("Both ellipses point towards them");
  // Its anchors run along x.
  for (const { covariance } of Object.values(simulate(layout("semi-linear")).estimators))
    expect(covariance.yy).toBeGreaterThan(covariance.xx);
});

test("an RMSE that rises with the iterations is explained, and only then", async ({ page }) => {
  const explore = await Explore.firstScreen(page);
  for (const [preset, rises] of [
    ["semi-linear", true],
    ["mixed-6-3", false],
  ]) {
    const rmses = [1, 2, 3, 5, 8, 300].map(
      (iterations) => simulate({ ...layout(preset), solver: { iterations } }).estimators.circular.rmse,
    );
    expect(rmses.at(-1) > 1.1 * Math.min(...rmses)).toBe(rises);
    await explore.input("Preset").selectOption(preset);
    await expect(explore.notices.getByText("An RMSE rises as its descent goes on")).toHaveCount(
      Number(rises),
    );
  }
});

test("the list of presets has no hidden entry, and choosing the edited one changes nothing", async ({
  page,
}) => {
  const explore = await Explore.firstScreen(page);
  const [list, edited] = [explore.input("Preset"), page.locator('.toolbar option[value=""]')];
  await expect(edited).toHaveCount(0);
  await explore.drag("Anchor 4", 20, 20);
  await expect(edited).toHaveText(/^Edited · Fig. 3/);
  const figures = await explore.headline();
  await list.selectOption("");
  expect(await explore.headline()).toEqual(figures);
  await expect(page.locator("option[hidden]")).toHaveCount(0);
});
