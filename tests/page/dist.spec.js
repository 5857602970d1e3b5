import { cpSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MAX_FIRST_LOAD_BYTES, firstLoad } from "../../scripts/first-load.js";
import { serve } from "../../scripts/serve.js";
import { Explore, layout, printed, simulate } from "./explore-page.js";
import { expect, test as base } from "./fixtures.js";

/** A test against a copy of these files, outside the checkout and under a sub-path. */
const withCopyOf = (files) =>
  base.extend({
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    baseURL: async ({}, use) => {
      const root = mkdtempSync(join(tmpdir(), "rssi-locate-site-"));
      for (const [from, to] of files)
        cpSync(new URL(`../../${from}`, import.meta.url), join(root, to), { recursive: true });
      const server = await serve({ root, base: "/course/week-3/" });
      await use(server.url);
      server.close();
      rmSync(root, { recursive: true });
    },
  });

const SITES = {
  dist: [["dist", "."]],
  "the checkout": ["index.html", "www", "pkg"].map((name) => [name, name]),
};

for (const [name, files] of Object.entries(SITES)) {
  withCopyOf(files)(`${name} does the main job under a sub-path and a strict policy`, async ({ page }) => {
    const complaints = [];
    page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    const explore = await Explore.open(page);
    await explore.drag("Anchor 3", 40, 30);
    await explore.type("Trials", 20_000);
    const scenario = await explore.save();
    expect(scenario.anchors[2]).not.toMatchObject(layout("mixed-6-3").anchors[2]);
    expect(await explore.headline()).toEqual(printed(simulate(scenario)));
    await page.getByRole("link", { name: "Paper" }).click();
    await expect(page.getByText("Done", { exact: true })).toBeVisible();
    await page.getByRole("link", { name: "Tour", exact: true }).click();
    await expect(explore.button("Next")).toBeVisible();
    await page.getByRole("link", { name: "Explore" }).click();
    await explore.button("Plan").click();
    await explore.button("Suggest").click();
    await expect(explore.button("Add it")).toBeVisible();
    expect(complaints).toEqual([]);

    await page.evaluate(() =>
      document.body.append(Object.assign(document.createElement("script"), { text: "window.ran = true" })),
    );
    expect(await page.evaluate(() => window.ran)).toBeUndefined();
    await expect.poll(() => complaints.join()).toContain("Content Security Policy");
  });
}

withCopyOf(SITES.dist)("the first load of dist is within its limit", async ({ page, baseURL }) => {
  const { bytes, addresses } = await firstLoad(page, baseURL);
  expect(addresses.filter((address) => address.endsWith(".wasm"))).toHaveLength(1);
  expect(bytes).toBeLessThanOrEqual(MAX_FIRST_LOAD_BYTES);
});

base("every script, style sheet and engine in dist has a hash in its name", () => {
  const files = readdirSync(new URL("../../dist", import.meta.url), { recursive: true });
  const served = files.filter((file) => /\.(js|css|wasm)$/.test(file));
  expect(served.length).toBeGreaterThan(10);
  expect(served.filter((file) => !/-([0-9a-f]{10}|[0-9A-Z]{8})\.\w+$/.test(file))).toEqual([]);
});
