// The controls that answer a doubt about the tables: a named zone, and an id in several columns.

import { readFileSync } from "node:fs";
import { enter, field, openFiles, settled, unfold } from "./data-fixtures.js";
import { expect, test } from "./fixtures.js";

const caseText = (path) => readFileSync(new URL(`../input/cases/${path}`, import.meta.url), "utf8");

test("a named zone parts the hour that is repeated", async ({ page }) => {
  const [anchors, log] = ["anchors", "dst"].map((name) => caseText(`times/dst-repeated-hour/${name}.csv`));
  await openFiles(page, { "anchors.csv": anchors, "log.csv": log });
  const view = page.locator("#data-view");
  await expect(view).toContainText("3 fixes");
  await expect(view).toContainText("as when daylight time ends");

  await unfold(page, /^Tables/);
  await enter(page, "Zone of times that have none", "Europe/Berlin");
  await expect(view).toContainText("4 fixes");
  await expect(view).toContainText("the hour that Europe/Berlin repeats");
});

test("two columns with the role tag make one id", async ({ page }) => {
  const [anchors, log] = ["anchors", "log"].map((name) => caseText(`identity/ibeacon-tags/${name}.csv`));
  const renamed = log.replace("uuid,major,minor", "device,site,unit");
  await openFiles(page, { "anchors.csv": anchors, "log.csv": renamed });
  const view = page.locator("#data-view");
  await expect(view).toContainText('set it and "device" to tag');

  for (const column of ["Column 5 of log.csv", "Column 3 of log.csv"]) {
    await unfold(page, /^Tables/);
    await field(page, column).selectOption("tag");
    await settled(page);
  }
  await expect(view).toContainText("6 fixes");
  await expect(view).toContainText("555555555555_2");
  await expect(view).not.toContainText("merged into one wrong position");
});
