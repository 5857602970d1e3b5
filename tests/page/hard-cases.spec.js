import { COLOURS, Explore, layout, pixelsOf } from "./explore-page.js";
import { expect, test } from "./fixtures.js";

const onLine = (scenario) =>
  scenario.anchors.forEach((anchor, index) => Object.assign(anchor, { x: 6 * index, y: 10 }));
const noise = (sigma_a, sigma_p) => (scenario) =>
  scenario.anchors.forEach((anchor) => Object.assign(anchor, { sigma_a, sigma_p }));

const CASES = {
  "anchors on one line": [onLine, /mirror image/],
  "the node on that line too": [
    (scenario) => (onLine(scenario), (scenario.blind.y = 10)),
    /CRLB is unbounded/,
  ],
  "coincident anchors": [
    ({ anchors }) => Object.assign(anchors[3], { x: 10, y: 14 }),
    /Anchors 1 and 4 are in the same place/,
  ],
  "everything in one place": [
    ({ anchors, blind, start }) =>
      [...anchors, blind, start].forEach((node) => Object.assign(node, { x: 5, y: 5 })),
    /same place/,
  ],
  "the node on an anchor": [
    (scenario) => (scenario.blind = { x: 14, y: 24 }),
    /blind node is on top of anchor 2/,
  ],
  "the guess on an anchor": [
    (scenario) => (scenario.start = { x: 30, y: 20 }),
    /initial guess is on top of anchor 4/,
  ],
  "two anchors on": [
    ({ anchors }) => anchors.slice(2).forEach((anchor) => (anchor.enabled = false)),
    /at least three anchors, and 2 are/,
  ],
  "no anchor on": [
    ({ anchors }) => anchors.forEach((anchor) => (anchor.enabled = false)),
    /and 0 are switched on/,
  ],
  "no noise": [noise(0, 0), /All noise is zero/],
  "one exact reading": [({ anchors }) => (anchors[0].sigma_p = 0), /anchor 1 over 99 % of the weight/],
  divergence: [
    (scenario) => (scenario.solver = { step: 1e9 }),
    /Circular diverged in 1,000 of 1,000 trials, and Anchor-aware in 1,000/,
  ],
  "no convergence": [
    (scenario) => (scenario.solver = { iterations: 3 }),
    /At iteration 3, Circular had not converged/,
  ],
  "no iterations, from the truth": [
    (scenario) => Object.assign(scenario, { solver: { iterations: 0 }, start: scenario.blind }),
    /are below the CRLB/,
  ],
  "the most noise": [
    (scenario) => (noise(1e5, 30)(scenario), (scenario.path_loss.eta = 0.5)),
    /99 %|CRLB|converged/,
  ],
};

for (const [name, [change, sentence]] of Object.entries(CASES)) {
  test(`${name}: a sentence and a picture under every map, and no NaN`, async ({ page }) => {
    const explore = await Explore.open(page);
    const scenario = layout("mixed-6-3");
    change(scenario);
    await explore.load(scenario);
    await expect(explore.notices).toContainText(sentence);
    for (const layer of ["Each anchor's pull", "Anchor-aware cost", "Accuracy map (CRLB)", "Posterior"]) {
      await explore.setLayers({ [layer]: true });
      if (layer.startsWith("Accuracy")) await explore.button("Suggest").click();
      await expect(page.locator(".proposal").filter({ hasText: "Searching" })).toHaveCount(0);
      expect(pixelsOf(await explore.picture(), COLOURS.ink).length).toBeGreaterThan(50);
      await expect(page.locator("main")).not.toContainText(/NaN|Infinity|\binf\b|undefined|null/);
    }
  });
}

test("an empty or absurd number is refused, and the last good one stays", async ({ page }) => {
  const explore = await Explore.open(page);
  const before = await explore.headline();
  const refused = [
    ["σ_a of anchor 1", "", "6", "needs a number"],
    ["σ_p of anchor 1", "-1", "2", "from 0 to 30 dB"],
    ["x of blind node (m)", "1e300", "17", "must be from"],
    ["η, the path-loss exponent", "0", "3.567", "from 0.5 to 10"],
    ["Trials", "1e12", "1000", "whole number from 1"],
    ["Iterations", "2.5", "300", "whole number from 0"],
    ["Seed", "-3", "1", "whole number from 0"],
    ["Trial shown", "1001", "20", "from 1 to 1000"],
  ];
  for (const [name, bad, good, cause] of refused) {
    await explore.type(name, bad);
    await expect(explore.message).toContainText(`stays ${good}`);
    await expect(explore.message).toContainText(cause);
    await expect(explore.input(name)).toHaveValue(good);
  }
  await explore.input("x of anchor 1 (m)").selectText();
  await page.keyboard.type("12,5\n");
  await expect(explore.message).toContainText("stays 10: write it with a decimal point");
  expect(await explore.headline()).toEqual(before);
});

test("the anchors stay between 3 and 256", async ({ page }) => {
  const explore = await Explore.open(page);
  const scenario = layout("mixed-6-3");
  await explore.load({ ...scenario, anchors: scenario.anchors.slice(3) });
  await explore.button("Remove anchor 1").click();
  await expect(explore.message).toContainText("at least three anchors");
  await explore.load({ ...scenario, trials: 10, anchors: Array(256).fill(scenario.anchors[0]) });
  await explore.button("Add anchor").click();
  await expect(explore.message).toContainText("3 to 256 anchors");
});

for (const [name, answer] of [
  ["is missing", (route) => route.fulfill({ status: 404 })],
  ["is not wasm", (route) => route.fulfill({ body: "<html>" })],
]) {
  test(`an engine that ${name} gets a sentence`, async ({ page }) => {
    await page.route("**/*.wasm", answer);
    await page.goto("./");
    await expect(page.locator("#start-up")).toContainText("The WebAssembly engine did not load");
  });
}

test("the page opened from a file says how to serve it", async ({ page }) => {
  await page.goto(new URL("../../index.html", import.meta.url).href);
  await expect(page.locator("#start-up")).toContainText("opened from a file");
});

test("workers that fail leave the figures marked, with a sentence", async ({ page }) => {
  await page.context().route("**/pool-worker*.js", (route) => route.fulfill({ status: 404 }));
  const explore = await Explore.open(page);
  await explore.type("Trials", 1e6);
  await expect(explore.message).toContainText("figures stay provisional");
  await expect(explore.figure("Circular RMSE")).toHaveAttribute("aria-busy", "true");
});
