// The view "Your data", used as a person would: tables in, a model, and fixes out.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { PNG } from "pngjs";
import {
  ANCHORS,
  MODEL,
  NODES,
  button,
  choose,
  commandLine,
  enter,
  exported,
  field,
  fixRow,
  inProject,
  mapOf,
  openFiles,
  openSample,
  openView,
  positions,
  readings,
  settled,
  typeModel,
  unfold,
} from "./data-fixtures.js";
import { COLOURS, pixelsOf } from "./explore-page.js";
import { download, expect, expectAccessible, expectNoSidewaysScroll, test } from "./fixtures.js";

const anchors = positions("anchor,x,y", ANCHORS);
const truth = positions("fix,x,y", NODES);

test("the sample is labelled, calibrated and scored, and matches the command line", async ({
  page,
}, info) => {
  await openSample(page);
  await expect(page.getByText("Simulated sample", { exact: true })).toBeVisible();
  await expect(field(page, "Take the readings as")).toHaveValue("fixes");
  await unfold(page, /^Accuracy/);
  await expect(page.getByRole("group", { name: "Accuracy of each estimator" }).getByRole("row")).toHaveCount(
    4,
  );
  await expect(page.getByText(/counts all 48 fixes with truth.*has not seen it \(.*fold/)).toBeVisible();
  await expect(page.getByRole("img", { name: /RSSI against distance/ })).toBeVisible();
  await expect(page.getByRole("img", { name: /within an error/ })).toBeVisible();

  await unfold(page, /^Model/);
  const model = await download(page, () => button(page, "Save model").click());
  commandLine(info, "sample .", { "model.json": model });
  const tables = "--anchors anchors.csv --readings readings.csv --truth truth.csv";
  expect(JSON.parse(model).path_loss.eta).toBeCloseTo(
    JSON.parse(commandLine(info, `calibrate ${tables}`)).path_loss.eta,
    9,
  );
  expect(await exported(page, "Fixes as CSV")).toBe(
    `\ufeff${commandLine(info, `locate ${tables} --model model.json`)}`,
  );
  expect(JSON.parse(await exported(page, "Fixes as GeoJSON")).features).toHaveLength(64);
});

test("the accuracy says how many of the fixes with truth it counts", async ({ page }) => {
  const nodes = Object.fromEntries(
    Array.from({ length: 1200 }, (_, n) => [`f${n}`, [1 + (n % 38), 0.5 + 0.9 * Math.floor(n / 38)]]),
  );
  await openFiles(page, {
    "a.csv": anchors,
    "r.csv": `${readings(nodes)}\nlost,A,-70`,
    "t.csv": positions("fix,x,y", { ...nodes, lost: [9, 9] }),
    "model.json": MODEL,
  });
  await unfold(page, /^Accuracy/);
  const counts = page.getByRole("group", { name: "Accuracy of each estimator" }).locator("td:last-child");
  const counted = await counts.last().textContent();
  await expect(page.getByText(`This counts ${counted} of the 1,201 fixes with truth.`)).toBeVisible();
  await expect(page.getByText("on the map, for 1,200 of the 1,201 fixes with truth")).toBeVisible();
});

test("with no truth and no model there is a first result, marked as rough", async ({ page }) => {
  const nodes = Object.fromEntries(
    Array.from({ length: 40 }, (_, n) => [`f${n}`, [3 + 5 * (n % 8), 3 + 6 * Math.floor(n / 8)]]),
  );
  await openFiles(page, { "a.csv": anchors, "r.csv": readings(nodes) });
  await expect(
    page.getByRole("region", { name: "Summary" }).getByText("Rough", { exact: true }),
  ).toBeVisible();
  const [x, y] = (await fixRow(page, "f2").locator(".muted").textContent()).split(", ").map(Number);
  expect(Math.hypot(x - 13, y - 3)).toBeLessThan(4);
  await typeModel(page);
  await expect(page.getByText("Rough", { exact: true })).toBeHidden();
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
  await expect(page.getByRole("alert").getByText("RSSI")).toBeVisible();
  await page.getByLabel("Column 3 of r.csv").selectOption("rssi");
  await settled(page);
  await typeModel(page);
  await expect(fixRow(page, "p2")).toContainText("25.00, 20.00");

  await enter(page, "Path-loss exponent", "3,5");
  await expect(field(page, "Path-loss exponent")).toHaveAttribute("aria-invalid", "true");

  await page.reload();
  await expect(fixRow(page, "p2")).toContainText("25.00, 20.00");
  await button(page, "Start again").click();
  await expect(button(page, "Choose files")).toBeFocused();
  await expect(page.locator("#data-view .workspace")).toHaveAttribute("aria-busy", "false");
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
  await expect(page.getByRole("alert").getByText("readings")).toBeVisible();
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

test("a workbook's sheets are read, and a damaged one is refused", async ({ page }) => {
  await openView(page);
  const book = readFileSync(inProject("tests/fixtures/survey-book.xlsx"));
  await choose(page, { "cut.xlsx": book.subarray(0, 900) });
  await expect(page.getByText("cut.xlsx was not added: it cannot be read")).toBeVisible();
  await choose(page, { "book.xlsx": book });
  await expect(fixRow(page, "000101@2024-05-01T10:01:00")).toContainText("25.00, 20.25");
  await unfold(page, /^Tables/);
  await expect(page.getByText("4 anchors, 3 fixes (3 with truth) and 12 readings")).toBeVisible();
});

test("a likely sentinel is mended with one click, and a fix in trouble says why", async ({ page }) => {
  const silent = ["p1,E", "p2,E", "p3,E", "lost,A"].map((pair) => `\n${pair},-101`).join("");
  await openView(page);
  await choose(page, { "a.csv": `${anchors}\nE,20,15`, "r.csv": readings() + silent });
  await typeModel(page);
  await unfold(page, /warning/);
  await button(page, "Treat -101 as not heard").click();
  await expect(fixRow(page, "p1")).toContainText("10.00, 5.00");
  await settled(page);
  await field(page, "Status").selectOption("Only not ok");
  await expect(fixRow(page, "p1")).toHaveCount(0);
  await button(page, "lost").click();
  await expect(page.getByText("heard in fewer than three places")).toBeVisible();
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
  await unfold(page, /warning/);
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
  await unfold(page, /^Layers/);
  await choose(page, { "plan.png": PNG.sync.write(plan) }, "Add a floor plan");
  await expect(page.getByLabel("Picture width")).toHaveValue("40");

  const map = mapOf(page);
  const clickAt = async (right, down) => {
    const { width, height } = await map.boundingBox();
    await map.click({ position: { x: width / 2 + right, y: height / 2 + down } });
  };
  await clickAt(0, 0);
  await expect(page.getByRole("heading", { name: "centre" })).toBeVisible();
  // A and B are clicked one above the other, so the picture must turn a quarter clockwise.
  await button(page, "Match to two anchors").click();
  await clickAt(0, 50);
  const second = page.getByLabel("Now click where this one is:");
  await expect(second.locator(":checked"), "the farthest from A").toHaveText("C");
  await second.selectOption({ label: "B" });
  await clickAt(0, -50);
  await expect(page.getByLabel("Turn", { exact: true })).toHaveValue("-90");
  await enter(page, "Turn", 0);
  for (const [label, value] of [
    ["Left edge", 0],
    ["Bottom edge", 0],
    ["Picture width", 40],
  ])
    await enter(page, label, value);
  // Any change that is worked out again is stored, with those before it, by the time that is done.
  await unfold(page, /^Model/);
  await enter(page, "Anchor error", 0.1);
  await settled(page);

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
  await expect(page.locator("#explore-view").getByText("A9").first()).toBeAttached();
});

test("a search narrows the map, and a selected fix's residuals come into view", async ({ page }) => {
  await openSample(page);
  await expect(page.getByRole("heading", { name: "64 fixes" })).toBeFocused();
  const map = mapOf(page);
  const inked = async () => pixelsOf(await map.screenshot(), COLOURS.posterior).length;
  const all = await inked();
  await page.getByLabel("Find a tag or fix").fill("test-17");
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

test("a device's JSON is read as readings and named, and a dropped folder gives its files", async ({
  page,
}) => {
  const uplinks = Object.entries(NODES).flatMap(([device, [x, y]]) => ({
    end_device_ids: { device_id: device },
    received_at: "2024-05-01T10:00:00Z",
    uplink_message: {
      rx_metadata: Object.entries(ANCHORS).map(([gateway_id, [across, up]]) => ({
        gateway_ids: { gateway_id },
        rssi: -40 - 25 * Math.log10(Math.hypot(x - across, y - up)),
      })),
    },
  }));
  const folder = test.info().outputPath("site");
  mkdirSync(`${folder}/logs`, { recursive: true });
  const files = {
    "a.csv": anchors,
    "model.json": MODEL,
    "logs/uplinks.json": JSON.stringify(uplinks),
    ".DS_Store": "\0",
    "CONFIG.TXT": "radio=434\n",
    "gps.csv": "time,lat,lon\n1,50,4\n",
    "logs/gps.csv": "time,lat,lon\n1,50,4\n",
    "logs/health.csv": "time,battery\n1,4.0\n",
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(`${folder}/${name}`, content);

  await openView(page);
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", { type, x: 600, y: 300, data });
  await expect(fixRow(page, "p2")).toContainText("25.00, 20.00");
  await expect(page.locator("#message")).toContainText("Passed over CONFIG.TXT, gps.csv, health.csv.");
  await expect(page.locator("summary").getByText(/^2 tables · The Things Stack/)).toBeVisible();
  await unfold(page, /^Tables/);
  await expect(page.getByRole("heading", { name: "site/logs/uplinks.json" })).toBeVisible();
});
