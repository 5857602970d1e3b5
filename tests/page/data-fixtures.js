// A small simulated site, and the steps that the tests of "Your data" share.

import { expect } from "./fixtures.js";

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

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const fixRow = (page, name) =>
  page.getByRole("group", { name: "Located fixes" }).getByRole("row").filter({ hasText: name });

export async function openView(page) {
  await page.goto("/#data");
  await expect(button(page, "Choose files")).toBeVisible();
}

export async function settled(page, timeout = 60_000) {
  await expect(page.locator(".workspace")).toHaveAttribute("aria-busy", "false", { timeout });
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

export async function openSample(page) {
  await openView(page);
  await button(page, "Try a simulated sample").click();
  await expect(fixRow(page, "test-1")).toBeVisible({ timeout: 60_000 });
  await settled(page);
}

export async function enter(page, label, value) {
  await page.locator("#data-view").getByLabel(label).fill(String(value));
  await page.keyboard.press("Enter");
}

export async function typeModel(page) {
  await page.getByLabel("Where the model comes from").selectOption("Type it in");
  await enter(page, "RSSI at 1 m", -40);
  await enter(page, "Path-loss exponent", 2.5);
  await enter(page, "Spread of readings", 2);
}
