// Planning a real site: a table of anchors and a floor plan, in and out.

import { PNG } from "pngjs";
import { openSample } from "./data-fixtures.js";
import { distance, Explore, layout, pixelsOf } from "./explore-page.js";
import { download, expect, test } from "./fixtures.js";

const METRES = 'name,x,y\nLobby,0,0\n"Hall, east",40.25,0\n=1+1 <b>,40,20\nStore,0,20\n';
const DEGREES =
  "id,lat,lon,sigma_a\nN,47.3712345,8.5401234,2\nE,47.3703,8.5419876,3\nS,47.3691111,8.5398,4\n";
/** 200 × 100 pixels, of which the left half is green. */
const SVG =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 100"><path d="M0 0h100v100H0z" fill="#0f0"/></svg>';
/** Pure green, as the field fades it. */
const GREEN = [115, 255, 115];

function png() {
  const image = new PNG({ width: 200, height: 100 });
  for (let at = 0; at < 200 * 100; at++)
    image.data.set(at % 200 < 100 ? [0, 255, 0, 255] : [255, 255, 255, 255], 4 * at);
  return PNG.sync.write(image);
}

const exported = async (explore) =>
  String(await download(explore.page, () => explore.button("Export anchors (CSV)").click()));

/** The window's pixel of the green half's lower left and upper right corners. */
async function greenCorners(explore) {
  await explore.type("Target accuracy (m)", 1000);
  // Wide enough for the part outside the area, which is shaded.
  const [green, { x, y }] = [pixelsOf(await explore.picture(), GREEN, 35), await explore.field.boundingBox()];
  const [xs, ys] = ["x", "y"].map((axis) => green.map((pixel) => pixel[axis]).sort((a, b) => a - b));
  return [
    { x: x + xs[0], y: y + ys.at(-1) },
    { x: x + xs.at(-1), y: y + ys[0] },
  ];
}

test("a dropped table becomes named anchors, which a link keeps and the export gives back", async ({
  page,
}) => {
  const engines = [];
  page.context().on("request", (request) => request.url().endsWith(".wasm") && engines.push(request.url()));
  const explore = await Explore.open(page);
  expect(engines).toHaveLength(1);
  await explore.drop(["access points.csv", METRES]);
  await expect(explore.message).toContainText("gave 4 anchors, in metres");
  await expect(explore.button("Plan")).toHaveAttribute("aria-pressed", "true");
  await expect(page.locator(".nodes .name")).toHaveText(["Lobby", "Hall, east", "=1+1 <b>", "Store"]);

  await explore.button("Add anchor").click();
  await expect(page).toHaveURL(await explore.shared("Link"));
  await page.reload();
  const rows = (await exported(explore)).split("\n");
  expect(rows.slice(0, 5)).toEqual([
    "id,x,y,sigma_a,sigma_p",
    "Lobby,0,0,0,2",
    '"Hall, east",40.25,0,0,2',
    "'=1+1 <b>,40,20,0,2",
    "Store,0,20,0,2",
  ]);
  expect(rows[5]).toMatch(/^5,/);
});

test("pasted degrees become metres on the field, and go out as the same degrees", async ({ page }) => {
  const explore = await Explore.open(page);
  await page.evaluate(
    (text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    },
    DEGREES.replaceAll(",", "\t"),
  );
  await expect(explore.message).toContainText("gave 3 anchors, in degrees");
  const [north, , south] = (await explore.save()).anchors;
  // A degree of latitude there is 111,178 m.
  expect(north.y - south.y).toBeCloseTo(0.0021234 * 111_178, 1);
  expect(await exported(explore)).toBe(
    DEGREES.replace("sigma_a", "sigma_a,sigma_p").replace(/(,\d)\n/g, "$1,2\n"),
  );

  await explore.button("Paste anchors").click();
  await explore.input("Table of anchors").fill(METRES);
  await explore.button("Use these anchors").click();
  await expect(explore.message).toContainText("gave 4 anchors");
  expect((await explore.save()).origin).toBeUndefined();
});

test("a table that cannot be a scene says why, and the scene stays", async ({ page }) => {
  const explore = await Explore.open(page);
  for (const [name, content, cause] of [
    ["two.csv", "id,x,y\nA,0,0\nB,5,5\n", "needs 3 to 256 anchors, and it has 2"],
    ["words.csv", "id,x,y\nA,0,0\nB,five,5\nC,1,9\nD,4,4\n", "row 3"],
    ["empty.csv", "", "as a table of anchors"],
    ["cut.png", png().subarray(0, 20), "cannot show it as a picture"],
  ]) {
    await explore.drop([name, content]);
    await expect(explore.message).toContainText(cause);
  }
  expect(await explore.save()).toMatchObject(layout("mixed-6-3"));
});

test("an anchor that has no position is not left out in silence", async ({ page }) => {
  const explore = await Explore.open(page);
  await explore.drop(["gap.csv", `${METRES}Attic,,\n`]);
  await expect(explore.message).toContainText(/gave 4 anchors.*Warning: left out 1 position.*row 6/);
});

test("an SVG plan is matched to two anchors, outlives Back, and stays out of the link", async ({ page }) => {
  const explore = await Explore.open(page);
  await explore.drop(["anchors.csv", METRES], ["plan.svg", SVG]);
  const corners = await greenCorners(explore);
  await explore.button("Match to two anchors").click();
  await page.mouse.click(corners[0].x, corners[0].y);
  await page.getByLabel("Now click where this one is:").selectOption({ label: "=1+1 <b>" });
  await page.mouse.click(corners[1].x, corners[1].y);
  // The green square's diagonal now runs from (0, 0) to (40, 20).
  const near = async (name, value) => Math.abs(Number(await explore.input(name).inputValue()) - value);
  await expect.poll(() => near("Picture width", 2 * Math.sqrt(1000))).toBeLessThan(0.6);
  expect(await near("Turn", (Math.atan(0.5) * 180) / Math.PI - 45)).toBeLessThan(0.6);

  await explore.button("Share").click();
  await expect(page.getByRole("dialog")).toContainText("It leaves the floor plan out.");
  await page.keyboard.press("Escape");
  await expect(page).toHaveURL(await explore.shared("Link"));
  await page.getByRole("link", { name: "Tour", exact: true }).click();
  await expect(page).toHaveURL(/#tour$/);
  await page.goBack();
  await expect(explore.field).toBeVisible();
  expect(pixelsOf(await explore.picture(), GREEN, 12).length).toBeGreaterThan(5000);
});

test("a picture opened as a scenario becomes the floor plan, and is scaled from a known length", async ({
  page,
}) => {
  const explore = await Explore.open(page);
  await explore
    .input("Scenario file")
    .setInputFiles({ name: "scan.json", mimeType: "application/json", buffer: png() });
  await expect(explore.message).toContainText("scan.json is now the floor plan");
  const [message, tabs] = [await explore.message.boundingBox(), await page.getByLabel("Views").boundingBox()];
  expect(message.y).toBeGreaterThan(tabs.y + tabs.height);
  await explore.button("Dismiss").click();

  const [low, high] = await greenCorners(explore);
  await explore.button("Scale from a known length").click();
  await page.mouse.click(low.x, low.y);
  await page.mouse.click(high.x, low.y);
  const pins = page.getByRole("img", { name: /^Clicked point/ });
  const slipFrom = async (place) => {
    const { x, y, width, height } = await page.getByRole("img", { name: "Clicked point 1" }).boundingBox();
    return distance({ x: x + width / 2, y: y + height / 2 }, place);
  };
  await expect(pins).toHaveCount(2);
  expect(await slipFrom(low)).toBeLessThan(1.5);
  await explore.field.press("ArrowLeft");
  await expect.poll(() => slipFrom({ x: low.x + 40, y: low.y })).toBeLessThan(1.5);
  await explore.type("Length between the two points (m)", 50);
  await expect(pins).toHaveCount(0);
  await expect(explore.input("Turn")).toHaveValue("0");
  await expect
    .poll(async () => Math.abs((await explore.input("Picture width").inputValue()) - 100))
    .toBeLessThan(1);
  await explore.button("Fit the area to the picture").click();
  const { x, y } = (await explore.save()).area;
  expect(distance({ x: x[1] - x[0], y: y[1] - y[0] }, { x: 100, y: 50 })).toBeLessThan(1.2);

  await explore.button("Remove the picture").click();
  expect(pixelsOf(await explore.picture(), GREEN, 12)).toEqual([]);
  await explore.button("Undo").click();
  expect(pixelsOf(await explore.picture(), GREEN, 12).length).toBeGreaterThan(5000);
});

test("the dark scheme shows a line drawing as a negative, and only dims a coloured picture", async ({
  page,
}) => {
  const wall = SVG.replace(/<path.*?>/, '<path d="M90 0h20v100H90z"/>');
  const [paleWall, dimPaper] = [
    [151, 154, 158],
    [75, 80, 87],
  ];
  await page.emulateMedia({ colorScheme: "dark" });
  const explore = await Explore.open(page);
  const areasOf = async (svg) => {
    const file = { name: "plan.svg", mimeType: "image/svg+xml", buffer: Buffer.from(svg) };
    await explore.input("Scenario file").setInputFiles(file);
    await explore.button("Dismiss").click();
    await explore.type("Target accuracy (m)", 1000);
    const picture = await explore.picture();
    return [paleWall, dimPaper].map((colour) => pixelsOf(picture, colour, 3).length > 2000);
  };
  expect(await areasOf(wall)).toEqual([true, false]);
  expect(await areasOf(SVG)).toEqual([false, true]);
});

test("a survey opens in Explore with its anchors' names and its floor plan", async ({ page }) => {
  await openSample(page);
  const dataTransfer = await page.evaluateHandle((svg) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([svg], "plan.svg", { type: "image/svg+xml" }));
    return transfer;
  }, SVG);
  await page.locator("#data-view").dispatchEvent("drop", { dataTransfer });
  await expect(page.getByText("Scale and position of the picture")).toBeVisible();
  const explore = new Explore(page);
  await explore.button("Open in Explore").click();
  await expect(explore.button("Anchor 9")).toHaveAttribute("title", "A9");
  expect(pixelsOf(await explore.picture(), GREEN, 12).length).toBeGreaterThan(5000);
  await explore.button("Share").click();
  await expect(page.getByRole("dialog")).toContainText("the names, positions and errors of its 9 anchors");
});

test("a floor plan is moved to an anchor, and stays there through a reload until it is removed", async ({
  page,
}) => {
  const explore = await Explore.open(page);
  await explore.drop(["anchors.csv", METRES], ["plan.png", png()]);
  const [, high] = await greenCorners(explore);
  const width = await explore.input("Picture width").inputValue();
  await explore.button("Move to one anchor").click();
  await page.getByLabel("Click on the picture where this anchor is:").selectOption({ label: "=1+1 <b>" });
  await page.mouse.click(high.x, high.y);
  // The middle of its top edge is now at (40, 20).
  const left = () => explore.input("Left edge").inputValue();
  await expect.poll(async () => Math.abs(Number(await left()) + width / 2 - 40)).toBeLessThan(0.6);
  await expect(explore.input("Picture width")).toHaveValue(width);

  const before = await left();
  await expect(page).toHaveURL(await explore.shared("Link"));
  await page.reload();
  await expect(explore.input("Left edge")).toHaveValue(before);
  expect(pixelsOf(await explore.picture(), GREEN, 12).length).toBeGreaterThan(5000);
  await explore.button("Remove the picture").click();
  await page.reload();
  await expect(explore.button("Add a floor plan")).toBeVisible();
  expect(pixelsOf(await explore.picture(), GREEN, 12)).toEqual([]);
});

test("a site's target outlives an undone preset and another table", async ({ page }) => {
  const explore = await Explore.open(page);
  const target = explore.input("Target accuracy (m)");
  await explore.drop(["anchors.csv", METRES]);
  await explore.type("Target accuracy (m)", 1.25);
  await explore.input("Preset").selectOption("semi-linear");
  await expect(target).not.toHaveValue("1.25");
  await explore.button("Undo").click();
  await expect(target).toHaveValue("1.25");
  await explore.drop(["more.csv", `${METRES}Roof,20,10\n`]);
  await expect(explore.message).toContainText("gave 5 anchors");
  await expect(target).toHaveValue("1.25");
});

test("long names keep their ends, and leave room for Plan's columns", async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  const explore = await Explore.open(page);
  await explore.drop([
    "anchors.csv",
    "id,x,y\nAP-Meeting Room A,0,0\nAP-Meeting Room B,40,0\nC,10,20\nD,30,25\n",
  ]);
  await expect(page.locator(".nodes td.effect").first()).toContainText("%");
  const overflow = (element) => element.scrollWidth - element.clientWidth;
  expect(await page.locator(".nodes").evaluate(overflow)).toBe(0);
  const name = page.locator(".nodes .name").nth(1);
  expect(await name.evaluate(overflow)).toBe(0);
  await expect(name.locator("span").last()).toHaveText("om B");
});
