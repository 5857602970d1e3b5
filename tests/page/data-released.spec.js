// Runs the parts of tests/released that need the built engine or a browser.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { assertReleasedExports } from "../released/package.js";
import { SHOWN, storeReleasedSurvey } from "../released/storage.js";
import { enter, field, fixRow, settled, unfold } from "./data-fixtures.js";
import { expect, test } from "./fixtures.js";

const near = (path) => new URL(path, import.meta.url);

test("the engine has the released exports and their types", async () => {
  const engine = await import(near("../../pkg/rssi_locate.js").href);
  engine.initSync({ module: readFileSync(near("../../pkg/rssi_locate_bg.wasm")) });
  assertReleasedExports(engine);
  const types = spawnSync("npx", ["tsc", "-p", fileURLToPath(near("data-released.tsconfig.json"))]);
  expect(types.status, String(types.stdout)).toBe(0);
});

test("a survey that the first release stored opens whole, and again once it is stored anew", async ({
  page,
}) => {
  await page.goto("/");
  await storeReleasedSurvey(page);
  await page.getByRole("link", { name: "Your data" }).click();
  async function expectWhole() {
    for (const [fix, position] of Object.entries(SHOWN.positions))
      await expect(fixRow(page, fix)).toContainText(position);
    for (const name of SHOWN.files) await expect(field(page, `What ${name} holds`)).toBeAttached();
    await expect(field(page, "RSSI that means not heard")).toHaveValue(SHOWN.notHeard);
    await expect(field(page, "Group a log")).toHaveValue(SHOWN.window);
    await expect(field(page, "x and y are")).toHaveValue(SHOWN.units);
    await expect(page.getByText(SHOWN.model, { exact: true })).toBeAttached();
    await expect(field(page, "Anchor error")).toHaveValue(SHOWN.sigmaA);
    await expect(field(page, /^Estimator/)).toHaveValue(SHOWN.estimator);
    await expect(field(page, "Left edge")).toHaveValue(SHOWN.picture.left);
    await expect(field(page, "Picture width")).toHaveValue(SHOWN.picture.width);
  }
  await expectWhole();
  await unfold(page, /^Model/);
  await enter(page, "Node height", 1);
  await settled(page);
  await page.reload();
  await expect(field(page, "Node height")).toHaveValue("1");
  await expectWhole();
});
