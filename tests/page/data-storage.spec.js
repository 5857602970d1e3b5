// Nothing that a user gave "Your data" is lost.

import { readFileSync } from "node:fs";
import { PNG } from "pngjs";
import {
  ANCHORS,
  MODEL,
  button,
  choose,
  enter,
  field,
  fixRow,
  inProject,
  openFiles,
  openView,
  positions,
  readings,
  settled,
  unfold,
} from "./data-fixtures.js";
import { download, expect, test } from "./fixtures.js";

const survey = (fix) => ({
  "a.csv": positions("anchor,x,y", ANCHORS),
  "r.csv": readings({ [fix]: [10, 5], [`${fix}-too`]: [25, 20] }),
  "model.json": MODEL,
});

async function expectSurvey(page, fix) {
  await expect(fixRow(page, `${fix}-too`)).toContainText("25.00, 20.00");
  await settled(page);
}

test("two tabs do not overwrite each other's survey without the user's word", async ({ page, context }) => {
  const other = await context.newPage();
  await openView(other);
  await openFiles(page, survey("first"));
  await choose(other, survey("second"));
  await expectSurvey(other, "second");
  await expect(other.getByText("Another tab has stored its survey")).toBeVisible();
  await page.reload();
  await expectSurvey(page, "first");

  await button(other, "Store this one instead").click();
  await expect(other.getByText("Another tab has stored its survey")).toBeHidden();
  await button(page, "Open that survey").click();
  await expectSurvey(page, "second");
  await button(page, "Undo").click();
  await expectSurvey(page, "first");
  await expect(other.getByText("Another tab has stored its survey")).toBeVisible();
  await other.reload();
  await expectSurvey(other, "first");
});

test("starting again clears the search, and both it and removing a table can be undone", async ({ page }) => {
  await openFiles(page, survey("owl"));
  await field(page, "Find a tag or fix").fill("too");
  await expect(page.getByText("1 of 2 selected")).toBeVisible();
  await button(page, "Start again").click();
  await button(page, "Undo").click();
  await expect(page.getByText("1–2 of 2")).toBeVisible();
  await expect(field(page, "Find a tag or fix")).toHaveValue("");

  await unfold(page, /^Tables/);
  await button(page, "Remove r.csv").click();
  await expect(page.getByRole("heading", { name: "Nothing is located yet" })).toBeVisible();
  await button(page, "Undo").click();
  await expectSurvey(page, "owl");
  await page.reload();
  await expectSurvey(page, "owl");
});

test("a browser that refuses Blobs keeps the survey, and one that refuses all says so", async ({ page }) => {
  await page.addInitScript(() => {
    const { put } = IDBObjectStore.prototype;
    const hasBlob = (value) =>
      value instanceof Blob || (value instanceof Object && Object.values(value).some(hasBlob));
    IDBObjectStore.prototype.put = function (value, key) {
      if (window.isFull || hasBlob(value)) throw new DOMException("refused", "DataCloneError");
      return put.call(this, value, key);
    };
  });
  await openFiles(page, survey("owl"));
  await page.reload();
  await expectSurvey(page, "owl");
  await page.evaluate(() => (window.isFull = true));
  await choose(page, { "more.csv": readings() }, "Add files");
  await expect(page.getByText("would not store the survey")).toBeVisible();
  expect(String(await download(page, () => button(page, "Save it as a file").click()))).toContain("p3,D,");
});

test("the file input is in the document when it opens", async ({ page }) => {
  await openView(page);
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page, "Choose files").click(),
  ]);
  expect(await chooser.element().evaluate((input) => input.isConnected)).toBe(true);
});

test("a project is saved as one file, which opens whole, and a damaged one changes nothing", async ({
  page,
}) => {
  await openFiles(page, survey("Möwe"));
  await unfold(page, /^Model/);
  await enter(page, "Anchor error", 0.25);
  await choose(page, { "plan.png": PNG.sync.write(new PNG({ width: 4, height: 3 })) }, "Add files");
  await expect(field(page, "Picture width")).toHaveValue("40");
  await settled(page);
  const saved = await download(page, () => button(page, "Save project").click());
  const edited = (from, to) => Buffer.from(saved.toString("latin1").replace(from, to), "latin1");

  for (const file of [saved, readFileSync(inProject("tests/fixtures/survey-v1.rssi-project"))]) {
    await button(page, "Start again").click();
    await choose(page, { "any name": file });
    await expectSurvey(page, "Möwe");
    await expect(field(page, "Anchor error")).toHaveValue("0.25");
    await expect(field(page, "Picture width")).toHaveValue("40");
  }
  for (const [file, cause] of [
    [saved.subarray(0, -1), "it has been cut short"],
    [saved.subarray(0, 100), "its first line is damaged"],
    [edited(/\n/g, "\r\n"), "it is longer than it says"],
    [edited('"version":1', '"version":2'), "this page opens project files of version 1 only"],
    [edited('"sigmaA":0.25', '"sigmaA":"<b>"'), "its sigmaA is missing or damaged"],
  ]) {
    await choose(page, { "bad.rssi-project": file }, "Add files");
    await expect(page.getByText(`bad.rssi-project was not added: ${cause}`)).toBeVisible();
  }
  await page.reload();
  await expectSurvey(page, "Möwe");
});
