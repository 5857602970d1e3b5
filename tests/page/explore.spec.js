import { centroid, COLOURS, distance, Explore, layout, pixelsOf, printed, simulate } from "./explore-page.js";
import { expect, test } from "./fixtures.js";

const CLOUDS_ONLY = {
  "σa halos": false,
  "Reported anchors": false,
  Weights: false,
  "Descent paths": false,
};

test("opens solved, with the command line's figures, and needs no scrolling", async ({ page }) => {
  const explore = await Explore.firstScreen(page);
  const summary = simulate(layout("mixed-6-3"));
  expect(await explore.headline()).toEqual(printed(summary));
  await expect(explore.figure("Gain")).toHaveText(`${Math.round(100 * summary.gain)} %`);
  const overflow = (element) => element.scrollHeight - element.clientHeight;
  for (const part of ["html", ".side", ".note"]) expect(await page.locator(part).evaluate(overflow)).toBe(0);
});

test("figures and pixels follow a drag before it ends, and one undo takes it back", async ({ page }) => {
  const explore = await Explore.open(page);
  const [before, from] = [await explore.headline(), await explore.onCanvas("Blind node")];
  await explore.grabAndMove("Blind node", 90, 60);

  const during = await explore.headline();
  during.forEach((figure, index) => expect(figure).not.toBe(before[index]));
  const to = await explore.onCanvas("Blind node");
  expect(distance(to, { x: from.x + 90, y: from.y + 60 })).toBeLessThan(2);
  const ink = pixelsOf(await explore.picture(), COLOURS.ink);
  expect(ink.filter((pixel) => distance(pixel, to) < 4).length).toBeGreaterThan(30);
  expect(ink.filter((pixel) => distance(pixel, from) < 4).length).toBeLessThan(15);

  await page.mouse.up();
  expect(during).toEqual(printed(simulate(await explore.save())));
  await explore.button("Undo").click();
  expect(await explore.headline()).toEqual(before);
  await page.keyboard.press("Control+Shift+Z");
  expect(await explore.headline()).toEqual(during);
});

test("a grab off centre does not jump, and the right button does not drag", async ({ page }) => {
  const explore = await Explore.open(page);
  const { x, y } = await explore.centre("Anchor 4");
  await page.mouse.move(x + 9, y + 9);
  await page.mouse.down();
  await page.mouse.move(x + 9, y - 31);
  await page.mouse.up();
  await page.mouse.down({ button: "right" });
  await page.mouse.move(x - 50, y);
  await page.mouse.up({ button: "right" });
  expect(distance(await explore.centre("Anchor 4"), { x, y: y - 40 })).toBeLessThan(1.5);
  await expect(explore.input("x of anchor 4 (m)")).toHaveValue("30");
});

test("touch and pen drag too, and a cancelled touch lets go", async ({ page }) => {
  const explore = await Explore.open(page);
  const devtools = await page.context().newCDPSession(page);
  const touch = (type, touchPoints) => devtools.send("Input.dispatchTouchEvent", { type, touchPoints });
  const { x, y } = await explore.centre("Anchor 5");
  await touch("touchStart", [{ x, y }]);
  await touch("touchMove", [{ x: x + 30, y: y + 50 }]);
  await explore.frame();
  await touch("touchCancel", []);
  expect(distance(await explore.centre("Anchor 5"), { x: x + 30, y: y + 50 })).toBeLessThan(2);

  const guess = await explore.centre("Initial guess");
  const pen = (type, left) =>
    devtools.send("Input.dispatchMouseEvent", {
      type,
      pointerType: "pen",
      button: "left",
      buttons: 1,
      clickCount: 1,
      x: guess.x - left,
      y: guess.y,
    });
  await pen("mousePressed", 0);
  await pen("mouseMoved", 70);
  await pen("mouseReleased", 70);
  expect(distance(await explore.centre("Initial guess"), { x: guess.x - 70, y: guess.y })).toBeLessThan(2);
  await explore.button("Undo").click();
  await explore.button("Undo").click();
  await expect(explore.input("x of anchor 5 (m)")).toHaveValue("26");
});

test("arrow keys and typed coordinates move a node", async ({ page }) => {
  const explore = await Explore.open(page);
  await explore.button("Anchor 1").focus();
  for (const key of ["ArrowRight", "ArrowRight", "Shift+ArrowDown"]) await page.keyboard.press(key);
  await explore.type("x of blind node (m)", 19.25);

  const scenario = layout("mixed-6-3");
  Object.assign(scenario.anchors[0], { x: 11, y: 9 });
  scenario.blind.x = 19.25;
  expect(await explore.headline()).toEqual(printed(simulate(scenario)));
  await expect(explore.input("y of anchor 1 (m)")).toHaveValue("9");
});

test("every setting reaches the engine", async ({ page }) => {
  const explore = await Explore.open(page);
  const typed = {
    "σ_a of all anchors": 2,
    "σ_p of all anchors": 3,
    "σ_a of anchor 2": 7,
    "σ_p of anchor 3": 0.5,
    "p₀, the power at d₀ (dBm)": -40,
    "d₀, the reference distance (m)": 2,
    "η, the path-loss exponent": 3,
    "Step size α": 0.02,
    Iterations: 120,
    Trials: 700,
    Seed: 42,
  };
  for (const [name, value] of Object.entries(typed)) await explore.type(name, value);
  await explore.input("Use anchor 6").uncheck();

  const scenario = { ...layout("mixed-6-3"), trials: 700, seed: 42, solver: { step: 0.02, iterations: 120 } };
  scenario.path_loss = { p0_dbm: -40, d0_m: 2, eta: 3 };
  scenario.anchors.forEach((anchor) => Object.assign(anchor, { sigma_a: 2, sigma_p: 3 }));
  [scenario.anchors[1].sigma_a, scenario.anchors[2].sigma_p, scenario.anchors[5].enabled] = [7, 0.5, false];
  expect(await explore.save()).toMatchObject(scenario);
  expect(await explore.headline()).toEqual(printed(simulate(scenario)));

  await explore.button("New noise").click();
  await expect(explore.input("Seed")).not.toHaveValue("42");
});

test("anchors are added and removed", async ({ page }) => {
  const explore = await Explore.open(page);
  await explore.button("Add anchor").click();
  await expect(explore.button("Anchor 7")).toBeVisible();
  expect(parseFloat((await explore.headline())[2])).toBeLessThan(3.59);
  await explore.button("Remove anchor 1").click();
  await explore.button("Anchor 1").press("Delete");
  await expect(explore.input("x of anchor 1 (m)")).toHaveValue("20");
  await expect(explore.button("Anchor 6")).toHaveCount(0);
});

test("the weights show the paper's idea, and agree without anchor error", async ({ page }) => {
  const explore = await Explore.open(page);
  const shares = async (look) => (await page.locator(`td.weight.${look}`).allTextContents()).map(parseFloat);
  await explore.input("Preset").selectOption("bad-anchor");
  await explore.frame();
  expect((await shares("circular"))[0]).toBeGreaterThan(50);
  expect((await shares("anchor-aware"))[0]).toBeLessThan(5);
  await explore.type("σ_a of all anchors", 0);
  expect(await shares("anchor-aware")).toEqual(await shares("circular"));
  expect(Math.abs((await shares("circular")).reduce((sum, share) => sum + share) - 100)).toBeLessThan(3);
});

test("scrubbing takes the clouds from the guess to the node, and back", async ({ page }) => {
  const explore = await Explore.open(page);
  await explore.setLayers({ ...CLOUDS_ONLY, Ellipses: false });
  const [node, guess] = [await explore.onCanvas("Blind node"), await explore.onCanvas("Initial guess")];
  const cloud = async () => centroid(pixelsOf(await explore.picture(), [166, 199, 234], 22));
  const atEnd = await explore.picture();
  expect(distance(await cloud(), node)).toBeLessThan(25);

  await explore.input("Iteration").fill("1");
  const early = await cloud();
  expect(distance(early, node)).toBeGreaterThan(80);
  expect(distance(early, guess)).toBeLessThan(distance(node, guess));
  await explore.input("Iteration").press("End");
  expect((await explore.picture()).equals(atEnd)).toBe(true);
});

test("plays, pauses, steps and changes speed", async ({ page }) => {
  const explore = await Explore.open(page);
  const position = page.locator(".position");
  await explore.input("Speed").selectOption("0.25");
  await explore.button("Play").click();
  await expect(position).toHaveText(/iteration [1-9]/);
  await explore.button("Pause").click();
  await explore.button("Go to the start").click();
  for (const name of ["Step forward", "Step forward", "Step back"]) await explore.button(name).click();
  await expect(position).toHaveText("iteration 1");
  await explore.input("Speed").selectOption("64");
  await explore.button("Play").click();
  await expect(position).toHaveText("last iteration");
  await expect(explore.button("Play")).toBeVisible();
});

test("the drawn ellipse has the size that the engine gives", async ({ page }) => {
  const explore = await Explore.open(page);
  await explore.setLayers({ ...CLOUDS_ONLY, "Clouds of estimates": false });
  const pixelsPerMetre = ((await explore.centre("Anchor 4")).x - (await explore.centre("Anchor 1")).x) / 20;
  const { covariance } = simulate(layout("mixed-6-3")).estimators["anchor-aware"];
  const outline = pixelsOf(await explore.picture(), COLOURS.aware, 70);
  for (const [axis, variance] of [
    ["x", covariance.xx],
    ["y", covariance.yy],
  ]) {
    const along = outline.map((pixel) => pixel[axis]);
    const drawn = (Math.max(...along) - Math.min(...along)) / 2;
    expect(Math.abs(drawn - 2.448 * Math.sqrt(variance) * pixelsPerMetre)).toBeLessThan(2);
  }
});

test("each layer changes the picture, and both charts show both estimators", async ({ page }) => {
  const explore = await Explore.open(page);
  const seen = new Set([(await explore.picture()).toString("base64")]);
  const changes = [
    ...Object.entries(CLOUDS_ONLY),
    ["Range circles", true],
    ["Each anchor's pull", true],
    ["Circular cost", true],
    ["Anchor-aware cost", true],
  ];
  for (const [name, isOn] of changes) {
    await explore.setLayers({ [name]: isOn });
    seen.add((await explore.picture()).toString("base64"));
  }
  expect(seen.size).toBe(changes.length + 1);
  for (const name of ["RMSE against iteration", "Histograms of error"]) {
    const chart = await explore.picture(page.getByRole("img", { name }));
    for (const colour of [COLOURS.circular, COLOURS.aware])
      expect(pixelsOf(chart, colour, 110).length).toBeGreaterThan(60);
  }
});

test("pans, zooms about the pointer, and fits", async ({ page }) => {
  const explore = await Explore.open(page);
  const [node, anchor] = [await explore.centre("Blind node"), await explore.centre("Anchor 4")];
  await page.mouse.move(node.x, node.y);
  await page.mouse.wheel(0, -100);
  await expect
    .poll(async () => distance(await explore.centre("Anchor 4"), node) / distance(anchor, node))
    .toBeGreaterThan(1.1);
  expect(distance(await explore.centre("Blind node"), node)).toBeLessThan(1);
  await page.mouse.move(node.x - 250, node.y + 150);
  await page.mouse.down();
  await page.mouse.move(node.x - 200, node.y + 120);
  await page.mouse.up();
  expect(distance(await explore.centre("Blind node"), { x: node.x + 50, y: node.y - 30 })).toBeLessThan(1);
  await explore.button("Fit to view").click();
  expect(distance(await explore.centre("Anchor 4"), anchor)).toBeLessThan(1);
});

test("a node becomes a region that is dragged and resized", async ({ page }) => {
  const explore = await Explore.open(page);
  await explore.button("Place blind node at random in a region").click();
  await explore.drag("Region's upper right corner: blind node", 40, -20);
  const { blind } = await explore.save();
  expect([blind.x[0], blind.y[0]]).toEqual([13.5, 14.5]);
  expect(blind.x[1]).toBeGreaterThan(22.5);
  expect(blind.y[1]).toBeGreaterThan(22.5);

  await explore.drag("Blind node", -40, 0);
  const moved = await explore.save();
  expect(moved.blind.x[0]).toBeLessThan(11.5);
  expect(moved.blind.x[1] - moved.blind.x[0]).toBeCloseTo(blind.x[1] - blind.x[0]);
  expect(await explore.headline()).toEqual(printed(simulate(moved)));
  await explore.button("Place blind node at random in a region").click();
  expect(typeof (await explore.save()).blind.x).toBe("number");
});

test("a site typed in stays in view, with whole numbers in its cells", async ({ page }) => {
  const explore = await Explore.open(page);
  await explore.type("x of anchor 4 (m)", 512345.67);
  await expect(explore.button("Anchor 4")).toBeInViewport({ ratio: 1 });
  expect(
    await explore.input("x of anchor 4 (m)").evaluate((input) => input.scrollWidth - input.clientWidth),
  ).toBe(0);
  await page.keyboard.press("Control+Z");
  await expect(explore.input("x of anchor 4 (m)")).toHaveValue("30");
  expect(await explore.headline()).toEqual(printed(simulate(layout("mixed-6-3"))));
  expect(distance(await explore.centre("Anchor 4"), await explore.centre("Anchor 1"))).toBeGreaterThan(200);

  await explore.type("Area x from (m)", 5000);
  await expect(explore.input("Area x to (m)")).toHaveValue("5035");
});
