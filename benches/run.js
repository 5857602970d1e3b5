// `make bench`: measures every row in one run, and prints the table of docs/performance.md.
// ONLY names the groups to run, as in `make bench ONLY="wasm native"`.

import { chromium } from "@playwright/test";
import { cpus } from "node:os";
import config from "../tests/page/playwright.config.js";
import { buildingRows } from "./building.js";
import { run } from "./common.js";
import { dataPageRows } from "./data-page.js";
import { findRows } from "./find.js";
import { nativeRows } from "./native.js";
import { pageRows } from "./page.js";
import { surveyRows } from "./survey.js";
import { markdown } from "./table.js";
import { trackRows } from "./track.js";
import { wasmRows } from "./wasm.js";

const GROUPS = {
  wasm: wasmRows,
  native: nativeRows,
  page: pageRows,
  survey: surveyRows,
  building: buildingRows,
  track: trackRows,
  find: findRows,
  data: dataPageRows,
};

const asked = process.env.ONLY?.match(/\S+/g) ?? [];
const unknown = asked.find((name) => !Object.hasOwn(GROUPS, name));
if (unknown) {
  console.error(`There is no group "${unknown}". The groups are: ${Object.keys(GROUPS).join(", ")}.`);
  process.exit(2);
}

const browser = await chromium.launch(config.use?.launchOptions);
try {
  const rows = [];
  for (const [name, measure] of Object.entries(GROUPS)) {
    if (asked.length > 0 && !asked.includes(name)) continue;
    console.error(`bench: ${name}`);
    rows.push(...(await measure(browser)));
  }
  const rust = run(["rustc", "--version"]).split(" ")[1];
  console.log(markdown(rows));
  console.log(`\n${cpus()[0].model}, ${cpus().length} cores. Rust ${rust}, Chromium ${browser.version()}.`);
} finally {
  await browser.close();
}
