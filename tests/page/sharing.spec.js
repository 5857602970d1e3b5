import { PNG } from "pngjs";
import { COLOURS, Explore, layout, linkTo, pixelsOf, printed, readText, simulate } from "./explore-page.js";
import { download, expect, test } from "./fixtures.js";

test("the address holds the scene: a reload loses nothing, and drags add no history", async ({ page }) => {
  const explore = await Explore.open(page);
  const entries = await page.evaluate(() => history.length);
  await explore.drag("Anchor 2", 50, -30);
  await explore.drag("Blind node", 20, 30);
  await explore.type("Seed", 99);
  await explore.setLayers({ "Circular cost": true });
  await explore.input("Iteration").fill("4");
  await expect(page).toHaveURL(await explore.shared("Link"));
  const [figures, picture] = [await explore.headline(), await explore.picture()];
  expect(await page.evaluate(() => history.length)).toBe(entries);

  await page.reload();
  await explore.unfold();
  await expect(explore.input("Seed")).toHaveValue("99");
  expect(await explore.headline()).toEqual(figures);
  expect((await explore.picture()).equals(picture)).toBe(true);
});

test("a link and a scenario file of format 1 open whole", async ({ page }) => {
  const scenario = JSON.parse(readText("tests/fixtures/scenario-v1.json"));
  const explore = await Explore.open(page, readText("tests/fixtures/link-v1.txt").trim());
  expect(await explore.save()).toMatchObject(scenario);
  expect(await explore.headline()).toEqual(["3.76 m", "3.58 m", "4.11 m"]);
  await expect(explore.input("Trial shown")).toHaveValue("3");
  await expect(explore.input("Target accuracy (m)")).toHaveValue("2.5");
  await expect(explore.input("Range circles")).not.toBeChecked();
  await expect(page.getByText("iteration 7")).toBeVisible();
  await expect(page.getByText("Ellipses hold 90 %.")).toBeVisible();
  await page.getByRole("link", { name: "Paper" }).click();
  await expect(page.getByRole("heading", { name: /^Fig. 5/ })).toBeVisible();
  await expect(explore.input("Trials at each point")).toHaveValue("200");

  await page.goto("./");
  await explore.load(readText("tests/fixtures/scenario-v1.json"));
  expect(await explore.save()).toMatchObject(scenario);
  expect(await explore.headline()).toEqual(printed(simulate(scenario)));
});

test("a bad link gets a message, and the scene stays", async ({ page }) => {
  const explore = await Explore.open(page);
  await explore.type("Seed", 5);
  const [figures, scenario] = [await explore.headline(), layout("semi-circle")];
  const whole = linkTo({ scenario });
  const bad = [
    [whole.slice(0, -3), "cut off"],
    [whole.slice(0, 60), "cut off"],
    ["#v=1", "cut off"],
    ["#%zz<b>", "cut off"],
    [whole.replace("v=1", "v=2"), "version is not 1"],
    [`${whole}${"A".repeat(70_000)}`, "at most 64,000 characters"],
    [linkTo({ scenario, padding: " ".repeat(3e6) }), "more than 1 MB"],
    [linkTo({ scenario: { ...scenario, trials: 1e9 } }), "trials must be"],
    [linkTo({ scenario: { ...scenario, "<img>": 1 } }), "<img> is not a known field"],
    [linkTo({ scenario, show: { layers: 3 } }), "layers must be"],
    [linkTo({ scenario, paper: { trials: 2e6 } }), "trials must be"],
    [linkTo({ scenario, view: "elsewhere" }), "view must be"],
  ];
  for (const [hash, cause] of bad) {
    await page.evaluate((hash) => (location.hash = hash), hash);
    await expect(explore.message).toContainText(cause);
    await explore.button("Dismiss").click();
    expect(await explore.headline()).toEqual(figures);
  }
  await page.evaluate((hash) => (location.hash = hash), whole);
  await expect(explore.input("x of anchor 1 (m)")).toHaveValue("31.5");
});

test("a dropped scenario opens, and a bad one names its field", async ({ page }) => {
  const explore = await Explore.open(page);
  const drop = (scenario) => explore.drop(["dropped.json", JSON.stringify(scenario)]);
  const scenario = layout("region-corner");
  await drop(scenario);
  await expect(explore.message).toContainText("Opened dropped.json");
  const figures = await explore.headline();
  expect(figures).toEqual(printed(simulate(scenario)));

  scenario.anchors[2].sigma_a = -1;
  await drop(scenario);
  await expect(explore.message).toContainText("anchors[2].sigma_a must be");
  await explore.load(" ".repeat(3e6));
  await expect(explore.message).toContainText("at most 1 MB");
  expect(await explore.headline()).toEqual(figures);
});

test("exports the field, a chart and its figures", async ({ page }) => {
  const explore = await Explore.open(page);
  const field = await download(page, () => explore.choose("Scene", "Export the field (PNG)"));
  expect(PNG.sync.read(field).width).toBe(Math.round(2 * (await explore.field.boundingBox()).width));
  const chart = (item) =>
    download(page, async () => {
      await explore.input("Export: RMSE against iteration").click();
      await explore.button(item).click();
    });
  for (const image of [field, await chart("Chart as PNG")]) {
    for (const colour of [COLOURS.circular, COLOURS.aware])
      expect(pixelsOf(image, colour).length).toBeGreaterThan(500);
  }

  const svg = String(await chart("Chart as SVG"));
  const text = await page.evaluate(
    (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").documentElement.textContent,
    svg,
  );
  expect(text).toMatch(/RMSE \(m, log\)[^]*Anchor-aware[^]*CRLB/);
  expect(text).not.toContain("error");

  const rows = String(await chart("Figures as CSV")).split("\n");
  expect(rows[0]).toBe("series,iteration,rmse_m");
  const last = Number(rows.find((row) => row.startsWith("anchor-aware,300,")).split(",")[2]);
  expect(last).toBeCloseTo(simulate(layout("mixed-6-3")).estimators["anchor-aware"].rmse, 9);
});

test("the embed code shows the field and the headline alone, and still drags", async ({ page }) => {
  const explore = await Explore.open(page);
  await explore.input("Preset").selectOption("outside");
  const [figures, code] = [await explore.headline(), await explore.shared("Embed code")];
  await page.route("**/course.html", (route) => route.fulfill({ contentType: "text/html", body: code }));
  await page.goto("./course.html");
  const frame = page.frameLocator("iframe");
  await expect(frame.getByLabel("CRLB", { exact: true })).toHaveText(figures[2]);
  for (const hidden of ["nav", "table", ".toolbar"]) await expect(frame.locator(hidden).first()).toBeHidden();
  await frame.getByRole("button", { name: "Blind node", exact: true }).press("Shift+ArrowLeft");
  await expect(frame.getByLabel("CRLB", { exact: true })).not.toHaveText(figures[2]);
  await expect(frame.getByRole("link", { name: "Open in rssi-locate" })).toHaveAttribute("href", /^#v=1&s=/);
});

test("Back returns to the view before", async ({ page }) => {
  const explore = await Explore.open(page);
  await page.getByRole("link", { name: "Paper" }).click();
  await expect(page).toHaveURL(/#v=1/);
  await page.goBack();
  await expect(explore.field).toBeVisible();
  await page.goForward();
  await expect(page.getByRole("heading", { name: /^Overview/ })).toBeVisible();
});

test("the address follows the scene again after the browser refused a write", async ({ page }) => {
  const explore = await Explore.open(page);
  await page.evaluate(() => {
    history.replaceState = () => {
      delete history.replaceState;
      throw new DOMException("too many writes", "SecurityError");
    };
  });
  await explore.type("Seed", 5);
  await expect.poll(() => page.evaluate(() => Object.hasOwn(history, "replaceState"))).toBe(false);
  await explore.type("Seed", 6);
  await expect(page).toHaveURL(await explore.shared("Link"));
});

test("a drag leaves the address alone until it ends", async ({ page }) => {
  const explore = await Explore.open(page);
  await explore.type("Seed", 5);
  await expect(page).toHaveURL(/#v=1/);
  await explore.grabAndMove("Anchor 4", 30, 0);
  const during = page.url();
  for (let move = 0; move < 4; move++) {
    await page.mouse.move(500 + 10 * move, 300);
    await page.waitForTimeout(150);
  }
  expect(page.url()).toBe(during);
  await page.mouse.up();
  await expect(page).toHaveURL(await explore.shared("Link"));
});

test("Share says what its link holds", async ({ page }) => {
  const scenario = { ...layout("mixed-6-3"), origin: { lat: 47, lon: 8 } };
  scenario.anchors[0].name = "Gate";
  const explore = await Explore.firstScreen(page, linkTo({ scenario }));
  await explore.button("Share").click();
  await expect(page.getByRole("dialog")).toContainText(
    "the names, positions and errors of its 6 anchors, where on Earth they are, the radio model",
  );
  await expect(page.getByRole("dialog")).not.toContainText("never");
});
