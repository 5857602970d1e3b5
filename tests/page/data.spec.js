// The view "Your data", used as a person would.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { PNG } from "pngjs";
import {
  ANCHORS,
  NODES,
  button,
  choose,
  enter,
  fixRow,
  openSample,
  openView,
  positions,
  readings,
  settled,
  typeModel,
} from "./data-fixtures.js";
import { COLOURS, pixelsOf } from "./explore-page.js";
import { download, expect, expectAccessible, expectNoSidewaysScroll, test } from "./fixtures.js";

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const anchors = positions("anchor,x,y", ANCHORS);
const truth = positions("fix,x,y", NODES);

async function exported(page, name) {
  await settled(page);
  await page.getByRole("region", { name: "Map" }).getByText("Export", { exact: true }).click();
  return String(await download(page, () => button(page, name).click()));
}

test("the sample is labelled, calibrated and scored, and matches the command line", async ({
  page,
}, info) => {
  await openSample(page);
  await expect(page.getByText("Simulated sample", { exact: true })).toBeVisible();
  await expect(page.getByRole("group", { name: "Accuracy of each estimator" }).getByRole("row")).toHaveCount(
    4,
  );
  await expect(page.getByRole("img", { name: /RSSI against distance/ })).toBeVisible();
  await expect(page.getByRole("img", { name: /within an error/ })).toBeVisible();

  const model = await download(page, () => button(page, "Save model").click());
  const folder = info.outputPath("sample");
  const run = (words, input) =>
    String(execFileSync(inProject("target/debug/rssi-locate"), words, { input, stdio: "pipe" }));
  run(["sample", folder]);
  const tables = ["anchors", "readings", "truth"].flatMap((name) => [`--${name}`, `${folder}/${name}.csv`]);
  expect(JSON.parse(model).path_loss.eta).toBeCloseTo(
    JSON.parse(run(["calibrate", ...tables])).path_loss.eta,
    9,
  );
  expect(await exported(page, "Fixes as CSV")).toBe(run(["locate", ...tables, "--model", "-"], model));
  expect(JSON.parse(await exported(page, "Fixes as GeoJSON")).features).toHaveLength(64);
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  test(`it is accessible, ${colorScheme} at ${width} px`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 720 });
    await openView(page);
    await expectAccessible(page);
    await openSample(page);
    await button(page, "test-3").focus();
    await page.keyboard.press("Enter");
    await expect(
      page.getByRole("group", { name: "Readings of the selected fix" }).getByRole("row"),
    ).toHaveCount(10);
    await expect(page.locator(".fixes [aria-current]")).toBeFocused();
    await expectAccessible(page);
    await expectNoSidewaysScroll(page);
  });
}

test("a column can be reassigned, and a reload keeps everything until the user starts again", async ({
  page,
}) => {
  await openView(page);
  await choose(page, { "a.csv": anchors, "r.csv": readings().replace("rssi", "Pegel") });
  await page.getByLabel("What r.csv holds").selectOption("Readings");
  await expect(page.getByText("found no column for RSSI")).toBeVisible();
  await page.getByLabel("Column 3 of r.csv").selectOption("rssi");
  await expect(page.getByText("No fix has a true position")).toBeVisible();
  await typeModel(page);
  await expect(fixRow(page, "p2")).toContainText("25.00, 20.00");

  await enter(page, "Path-loss exponent", "3,5");
  await expect(page.locator("#data-view").getByLabel("Path-loss exponent")).toHaveAttribute(
    "aria-invalid",
    "true",
  );

  await page.reload();
  await expect(fixRow(page, "p2")).toContainText("25.00, 20.00");
  await button(page, "Start again").click();
  await expect(button(page, "Choose files")).toBeFocused();
  await page.reload();
  await expect(button(page, "Choose files")).toBeVisible();
});

test("tables can be dropped and pasted, and names stay text", async ({ page }) => {
  const name = "=<img src=x onerror=alert(1)>";
  await openView(page);
  await page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "<b>a.csv"));
    document
      .querySelector(".drop")
      .dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, anchors);
  await expect(page.getByText("A table of readings is needed too.")).toBeVisible();
  await button(page, "Paste a table").click();
  await page
    .getByLabel("The table, with its header row")
    .fill(readings({ [name]: [10, 5] }).replaceAll(",", "\t"));
  await button(page, "Add the table").click();
  await typeModel(page);
  await button(page, name).click();
  await expect(page.getByRole("heading", { name })).toBeVisible();
  await expect(page.locator("#data-view :is(img, b)")).toHaveCount(0);
  expect(await exported(page, "Fixes as CSV")).toContain(`\n'${name},10.0000,5.0000,`);
});

test("a workbook's reader is loaded only for a workbook", async ({ page }) => {
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await openView(page);
  const book = readFileSync(inProject("tests/fixtures/survey-book.xlsx"));
  expect(requests.join()).not.toContain("workbook.js");
  await choose(page, { "cut.xlsx": book.subarray(0, 900) });
  await expect(page.getByText("cut.xlsx was not added: it cannot be read as xlsx")).toBeVisible();
  await choose(page, { "book.xlsx": book });
  await expect(fixRow(page, "000101@2024-05-01T10:01:00")).toContainText("25.00, 20.25");
  await expect(page.getByText("4 anchors, 3 fixes (3 with truth) and 12 readings")).toBeVisible();
});

test("a likely sentinel is mended with one click, and a fix in trouble says why", async ({ page }) => {
  const silent = ["p1,E", "p2,E", "p3,E", "lost,A"].map((pair) => `\n${pair},-101`).join("");
  await openView(page);
  await choose(page, { "a.csv": `${anchors}\nE,20,15`, "r.csv": readings() + silent });
  await typeModel(page);
  await button(page, "Treat -101 as not heard").click();
  await expect(fixRow(page, "p1")).toContainText("10.00, 5.00");
  await settled(page);
  await page.getByLabel("Only those not ok").check();
  await expect(fixRow(page, "p1")).toHaveCount(0);
  await button(page, "lost").click();
  await expect(page.getByText("Anchors in fewer than three places")).toBeVisible();
});

test("a saved model opens, and the posterior's box can be changed", async ({ page }) => {
  await openView(page);
  const model = JSON.stringify({
    version: 1,
    path_loss: { p0_dbm: -40, eta: 2.5 },
    sigma_p: 1,
    estimator: "posterior",
  });
  await choose(page, { "a.csv": anchors, "r.csv": readings({ far: [80, 15] }), "model.json": model });
  await expect(fixRow(page, "far")).toContainText("outside-area");
  await button(page, "Widen the box").click();
  await page.keyboard.type("100\n");
  await expect(fixRow(page, "far")).toContainText(/(79|80)\.\d\d, 15\.00.*ok/);
});

test("a floor plan is scaled by two anchors and survives a reload, and a click selects a fix", async ({
  page,
}) => {
  await openView(page);
  await choose(page, { "a.csv": anchors, "r.csv": readings({ ...NODES, centre: [20, 15] }), "t.csv": truth });
  await expect(fixRow(page, "centre")).toBeVisible();
  await settled(page);
  const plan = new PNG({ width: 40, height: 30 });
  plan.data.fill(Buffer.from([255, 0, 0, 255]));
  await choose(page, { "plan.png": PNG.sync.write(plan) }, "Add a floor plan");
  await expect(page.getByLabel("Picture width")).toHaveValue("40");

  const map = page.getByRole("img", { name: /^Map of the anchors/ });
  const clickAt = async (right, down) => {
    const { width, height } = await map.boundingBox();
    await map.click({ position: { x: width / 2 + right, y: height / 2 + down } });
  };
  await clickAt(0, 0);
  await expect(page.getByRole("heading", { name: "centre" })).toBeVisible();
  // A and B are clicked one above the other, so the picture must turn a quarter clockwise.
  await button(page, "Match to two anchors").click();
  await clickAt(0, 50);
  await clickAt(0, -50);
  await expect(page.getByLabel("Turn", { exact: true })).toHaveValue("-90");
  await enter(page, "Turn", 0);
  for (const [label, value] of [
    ["Left edge", 0],
    ["Bottom edge", 0],
    ["Picture width", 40],
  ])
    await enter(page, label, value);

  await page.reload();
  const colour = () =>
    map.evaluate((canvas) => [
      ...canvas.getContext("2d").getImageData(canvas.width / 2 - 70, canvas.height / 2 - 70, 1, 1).data,
    ]);
  await expect.poll(async () => (await colour())[1]).toBeCloseTo(115, -1);
});

test("the anchors and the model go to Explore", async ({ page }) => {
  await openSample(page);
  await button(page, "Open in Explore").click();
  await expect(page.getByRole("link", { name: "Explore" })).toHaveAttribute("aria-current", "page");
  await expect(page.getByLabel("Anchor 9", { exact: true })).toBeVisible();
});

test("a million readings go through with progress, and the page keeps drawing", async ({ page }) => {
  test.setTimeout(400_000);
  await openView(page);
  await choose(page, { "a.csv": anchors });
  await typeModel(page);
  const nodes = Array.from({ length: 250_000 }, (_, index) => [
    `f${index}`,
    [1 + (index % 38), 1 + (index % 27)],
  ]);
  await page.evaluate(() => {
    window.seen = new Set();
    const look = () => {
      const box = document.querySelector(".working");
      if (!box.hidden && box.querySelector("progress").value)
        window.seen.add(box.textContent + box.querySelector("progress").value);
      requestAnimationFrame(look);
    };
    look();
  });
  await choose(page, { "r.csv": readings(Object.fromEntries(nodes)) }, "Add files");
  await expect(page.getByText("1–8 of 250,000")).toBeVisible({ timeout: 360_000 });
  // Each was seen in a frame drawn while the worker was busy.
  const seen = await page.evaluate(() => [...window.seen]);
  for (const stage of ["Reading", "Locating"])
    expect(seen.filter((step) => step.startsWith(stage)).length).toBeGreaterThan(2);
  await page.getByLabel("Find a fix").fill("f249999");
  await expect(fixRow(page, "f249999")).toContainText("36.00, 7.00");
});

test("a search narrows the map, and a selected fix's residuals come into view", async ({ page }) => {
  await openSample(page);
  await expect(page.getByRole("heading", { name: "Tables" })).toBeFocused();
  const map = page.getByRole("img", { name: /^Map of/ });
  const inked = async () => pixelsOf(await map.screenshot(), COLOURS.posterior).length;
  const all = await inked();
  await page.getByLabel("Find a fix").fill("test-17");
  await expect.poll(inked).toBeLessThan(all / 10);
  await button(page, "test-17").click();
  await expect(page.getByRole("region", { name: "Selected fix" })).toBeInViewport({ ratio: 0.9 });
});

test("readings may come in several files", async ({ page }) => {
  const { p1, ...others } = NODES;
  await openView(page);
  await choose(page, { "a.csv": anchors, "day1.csv": readings({ p1 }), "day2.csv": readings(others) });
  await typeModel(page);
  await expect(fixRow(page, "p1")).toContainText("10.00, 5.00");
  await expect(fixRow(page, "p3")).toContainText("33.00, 9.00");
});
