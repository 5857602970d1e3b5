import { COLOURS, commandLine, Explore, layout, linkTo, pixelsOf, simulate } from "./explore-page.js";
import { download, expect, test } from "./fixtures.js";

const NAMES = [
  "semi-circle",
  "semi-linear",
  "mixed-6-3",
  "mixed-4-2",
  "region-corner",
  "region-semi-circle",
  "region-corner-mixed",
  "region-semi-circle-mixed",
];

async function openPaper(page) {
  await page.goto(linkTo({ scenario: layout("mixed-6-3"), view: "paper", paper: { figure: "mixed-6-3" } }));
  await finished(page);
  return new Explore(page);
}

const finished = (page) => expect(page.getByText("Done", { exact: true })).toBeVisible({ timeout: 60_000 });
const saved = async (page) =>
  String(await download(page, () => page.getByRole("button", { name: "Save all figures (CSV)" }).click()));

test("Paper opens on the paper's title, and on every figure's claims with a reason where they differ", async ({
  page,
}) => {
  await page.goto("./#paper");
  await finished(page);
  await expect(page.getByRole("link", { name: /^WLS-Based Self-Localization/ })).toHaveAttribute(
    "href",
    "https://arxiv.org/abs/1706.04347",
  );
  const rows = await page.locator(".overview tbody tr").all();
  expect(rows).toHaveLength(8);
  for (const row of rows) {
    const [differing, reason] = [
      await row.locator(".differs").count(),
      await row.locator(".reason").textContent(),
    ];
    expect(await row.locator(".agrees, .differs").count()).toBeGreaterThan(0);
    expect(reason !== "").toBe(differing > 0);
  }
  const gains = commandLine(["experiment", "all"])
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => Number(line.split(",")[8]));
  await expect(page.locator(".overview")).toContainText(
    `lower RMSE at ${gains.filter((gain) => gain > 0).length} of 72 settings`,
  );

  const measured = (await rows[5].locator(".measured").textContent()).replace("Here: ", "");
  await page.getByRole("button", { name: "Open figure 6" }).click();
  await expect(page.locator(".findings")).toContainText(measured);
});

test("all eight figures have their panels, and the command line's numbers", async ({ page }) => {
  const paper = await openPaper(page);
  for (const [index, name] of NAMES.entries()) {
    await page.getByRole("button", { name: `Fig. ${index + 1}:` }).click();
    await finished(page);
    expect(await saved(page)).toBe(commandLine(["experiment", name]));
    const canvases = await page.locator("#paper-view canvas:visible").all();
    expect(canvases).toHaveLength(index < 2 ? 4 : 3);
    expect(pixelsOf(await paper.picture(canvases[0]), COLOURS.ink).length).toBeGreaterThan(50);
    for (const chart of canvases.slice(1))
      expect(pixelsOf(await paper.picture(chart), COLOURS.aware, 110).length).toBeGreaterThan(100);
    await expect(page.locator(".findings")).toContainText(
      /paper reports[^]*This run measured[^]*reconstruction/,
    );
  }
});

test("the fixed step changes the gain, and the finding says so", async ({ page }) => {
  const paper = await openPaper(page);
  await page.getByRole("button", { name: "Fig. 1:" }).click();
  const finding = page.locator(".findings td").nth(1);
  await expect(finding).toContainText(/A gain of \d( to \d)? % at .*: worse than the paper reports/);
  await paper.input("Step rule").selectOption("fixed");
  await expect(finding).toContainText(/A gain of .*[1-9]\d %/);
  await expect(page.locator(".findings td").nth(2)).toContainText(/A gain of \d( to \d)? %/);
  expect(await saved(page)).toBe(commandLine(["experiment", "semi-circle", "--step", "0.1"]));
});

test("a million trials show progress and cancel, and more are refused", async ({ page }) => {
  const paper = await openPaper(page);
  await paper.type("Trials at each point", 1e6 + 1);
  await expect(paper.message).toContainText("stays 1000");
  await paper.type("Trials at each point", 1e6);
  const progress = () => page.getByRole("progressbar").evaluate(({ value }) => value);
  await expect.poll(progress).toBeGreaterThan(0);
  await paper.button("Cancel").click();
  await expect(page.getByText("Cancelled")).toBeVisible();
  const reached = await progress();
  await page.waitForTimeout(400);
  expect([await progress(), reached < 1]).toEqual([reached, true]);

  await paper.type("Trials at each point", 300);
  await finished(page);
  expect(await saved(page)).toBe(commandLine(["experiment", "mixed-6-3", "--trials", "300"]));
});

test("an experiment opens in Explore, and a scene from there is swept", async ({ page }) => {
  const explore = await openPaper(page);
  await page.getByRole("button", { name: "Fig. 7:" }).click();
  await explore.button("Open in Explore").click();
  const scenario = layout("region-corner-mixed");
  expect(await explore.save()).toMatchObject(scenario);

  await explore.unfold();
  await explore.type("Seed", 8);
  for (const [sigma, column] of [
    ["sigma_a", 1],
    ["sigma_p", 2],
  ]) {
    await page.getByRole("link", { name: "Explore" }).click();
    await page.locator("summary", { hasText: "Scene" }).click();
    await page.getByRole("button", { name: new RegExp(`Sweep it over σ ?${sigma.at(-1)}`) }).click();
    await finished(page);
    const row = (await saved(page))
      .split("\n")
      .map((line) => line.split(","))
      .find((cells) => cells[column] === "2");
    const anchors = scenario.anchors.map((anchor) => ({ ...anchor, [sigma]: 2 }));
    expect(Number(row[4])).toBeCloseTo(
      simulate({ ...scenario, anchors, seed: 8 }).estimators.circular.rmse,
      5,
    );
  }
  await page.getByRole("button", { name: "Fig. 7:" }).click();
  await expect(explore.input("Seed of the sweep")).toHaveValue("1");
});

test("the posterior joins the charts and the table", async ({ page }) => {
  const paper = await openPaper(page);
  await paper.type("Trials at each point", 50);
  await page.getByLabel("Posterior too").check();
  await finished(page);
  const { rmse } = simulate(layout("mixed-6-3"), "--trials", "50", "--estimators", "posterior").estimators
    .posterior;
  await expect(page.getByRole("row", { name: /2 dB/ }).getByRole("cell").nth(4)).toContainText(
    `${rmse.toFixed(2)} m`,
  );
  await expect(page.locator(".findings")).toContainText("knowledge that the other two lack");
  expect(
    pixelsOf(await paper.picture(page.locator("#paper-view canvas").nth(1)), COLOURS.posterior).length,
  ).toBeGreaterThan(100);
});
