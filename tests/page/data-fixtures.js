// Small simulated sites, and the steps that the tests of "Your data" share.

import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { download, expect } from "./fixtures.js";

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const ANCHORS = { A: [0, 0], B: [40, 0], C: [40, 30], D: [0, 30] };
export const NODES = { p1: [10, 5], p2: [25, 20], p3: [33, 9] };

export const positions = (header, places) =>
  [header, ...Object.entries(places).map((entry) => entry.flat())].join("\n");

export function readings(nodes = NODES) {
  const heard = ([fix, [x, y]]) =>
    Object.entries(ANCHORS).map(([anchor, [across, up]]) => [
      fix,
      anchor,
      -40 - 25 * Math.log10(Math.hypot(x - across, y - up)),
    ]);
  return ["fix,anchor,rssi", ...Object.entries(nodes).flatMap(heard)].join("\n");
}

export const MODEL = JSON.stringify({ version: 1, path_loss: { p0_dbm: -40, eta: 2.5 }, sigma_p: 1 });

/** Near enough, for the latitude and longitude of metres east and north of 52° N, 4° E. */
export const degrees = ([x, y]) => [52 + y / 111_267, 4 + x / 68_678];

/**
 * Each tag's [second, x, y]. Möwe goes east along y = 22, and is not heard for an hour in the middle.
 * The other goes east along y = 8 all at once.
 */
export const ROUTES = {
  Möwe: [5, 7, 9, 11, 13, 27, 29, 31, 33, 35].map((x, step) => [10 * step + (step < 5 ? 0 : 3600), x, 22]),
  "<b>&]]>": Array.from({ length: 11 }, (_, step) => [10 * step, 5 + 3 * step, 8]),
};

/** The anchors in degrees, a log of `routes` in UTC, and their model. `shifts` are tags' powers in dB. */
export function movingTags(routes = ROUTES, shifts = {}) {
  const time = (second) => new Date(Date.UTC(2024, 4, 1, 6, 0, second)).toISOString();
  const rows = Object.entries(routes).flatMap(([tag, steps]) =>
    steps.flatMap(([second, x, y]) =>
      Object.entries(ANCHORS).map(([anchor, [across, up]]) => {
        const rssi = (shifts[tag] ?? 0) - 40 - 25 * Math.log10(Math.hypot(x - across, y - up));
        return [tag, time(second), anchor, rssi.toFixed(3)];
      }),
    ),
  );
  const anchors = Object.entries(ANCHORS).map(([name, place]) => [name, ...degrees(place), 0.1]);
  return {
    "anchors.csv": ["anchor,lat,lon,sigma_a", ...anchors].join("\n"),
    "log.csv": ["tag,time,anchor,rssi", ...rows].join("\n"),
    "model.json": MODEL,
  };
}

/** The standard output of the command line, run among `files`. */
export function commandLine(info, words, files = {}) {
  mkdirSync(info.outputPath(), { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(info.outputPath(name), content);
  const options = { cwd: info.outputPath(), stdio: "pipe", encoding: "utf8" };
  return execFileSync(inProject("target/debug/rssi-locate"), words.split(" "), options);
}

export const mapOf = (page) => page.getByRole("img", { name: /^Map of the anchors/ });
export const field = (page, label) => page.locator("#data-view").getByLabel(label);
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const fixRow = (page, name) =>
  page.getByRole("group", { name: "Located fixes" }).getByRole("row").filter({ hasText: name });

export async function openView(page) {
  await page.goto("/#data");
  await expect(button(page, "Choose files")).toBeVisible();
}

export async function settled(page, timeout = 60_000) {
  await expect(page.locator('#data-view .workspace[aria-busy="false"]')).toBeVisible({ timeout });
}

/** `files` maps each name to its content. */
export async function choose(page, files, trigger = "Choose files") {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, trigger).click()]);
  const mimeType = (name) => (name.endsWith(".png") ? "image/png" : "application/octet-stream");
  await chooser.setFiles(
    Object.entries(files).map(([name, content]) => ({
      name,
      mimeType: mimeType(name),
      buffer: Buffer.from(content),
    })),
  );
}

export async function openFiles(page, files) {
  await openView(page);
  await choose(page, files);
  await settled(page);
}

export async function openSample(page, name = "A survey") {
  await openView(page);
  await button(page, name).click();
  await settled(page);
}

/** Opens the card with this title, or the warnings. */
export async function unfold(page, title) {
  const summary = page.locator("#data-view summary").filter({ hasText: title }).first();
  if (!(await summary.evaluate(({ parentElement }) => parentElement.open))) await summary.click();
}

export async function enter(page, label, value) {
  await field(page, label).fill(String(value));
  await page.keyboard.press("Enter");
}

export async function typeModel(page) {
  await unfold(page, /^Model/);
  await page.getByLabel("Where the model comes from").selectOption("Type it in");
  await enter(page, "RSSI at 1 m", -40);
  await enter(page, "Path-loss exponent", 2.5);
  await enter(page, "Spread of readings", 2);
  await settled(page);
}

export async function exported(page, name) {
  await settled(page);
  await unfold(page, /^Export$/);
  return String(await download(page, () => button(page, name).click()));
}
