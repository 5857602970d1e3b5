// Checks, outside the checkout, that each way of getting rssi-locate does its main job. Run it through make.
// The clone and the git install see the last commit. The programs are the examples of docs/library.md.

import { chromium, expect } from "@playwright/test";
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { serve } from "./serve.js";

const CHECKOUT = resolve(".");
const SCRATCH = mkdtempSync(join(tmpdir(), "rssi-locate-"));
const SCENARIO = resolve("scenarios/mixed-6-3.json");
/** What every example prints first. Their readings are those of a node at (10, 7). */
const EXAMPLE_OUTPUT = /^ok: 10\.0, 7\.0 ± \d/;
/** The three Rust builds share their dependencies. */
const CARGO = { CARGO_TARGET_DIR: join(SCRATCH, "target") };

/** @type {(folder: string, command: string[], environment?: object) => string} */
function run(folder, [program, ...parameters], environment = {}) {
  const env = { ...process.env, ...environment };
  return execFileSync(program, parameters, {
    cwd: folder,
    env,
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 1e8,
  });
}

/** @type {(name: string, files?: Record<string, string>) => string} */
function folderWith(name, files = {}) {
  mkdirSync(join(SCRATCH, name, "src"), { recursive: true });
  for (const [file, text] of Object.entries(files)) writeFileSync(join(SCRATCH, name, file), text);
  return join(SCRATCH, name);
}

/** @param {string} language */
function example(language) {
  const code = readFileSync("docs/library.md", "utf8").match(
    new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``),
  )?.[1];
  assert(code, `docs/library.md has no ${language} example`);
  return code;
}

/** @type {(url: string, check: (page: import("@playwright/test").Page) => Promise<unknown>) => Promise<void>} */
async function inBrowser(url, check) {
  const browser = await chromium.launch({
    executablePath: process.env.CHROME,
    args: ["--disable-gpu", "--disable-quic"],
  });
  try {
    const page = await browser.newPage();
    await page.goto(url);
    await check(page);
  } finally {
    await browser.close();
  }
}

/** @type {(name: string, source: string[]) => void} */
function installAndSimulate(name, source) {
  const root = folderWith(name);
  run(root, ["cargo", "install", "--root", root, ...source], CARGO);
  const { estimators } = JSON.parse(
    run(root, [join(root, "bin/rssi-locate"), "simulate", SCENARIO, "--json"]),
  );
  assert(estimators["anchor-aware"].rmse < 0.85 * estimators.circular.rmse);
}

/** @type {string | undefined} */
let crate;
function packagedCrate() {
  if (crate) return crate;
  run(CHECKOUT, ["cargo", "package", "--allow-dirty", "--no-verify"], CARGO);
  const folder = join(CARGO.CARGO_TARGET_DIR, "package");
  const archive = readdirSync(folder).find((file) => file.endsWith(".crate")) ?? "";
  run(SCRATCH, ["tar", "xf", join(folder, archive)]);
  return (crate = join(SCRATCH, archive.replace(/\.crate$/, "")));
}

/** @type {Record<string, () => unknown>} */
const CHECKS = {
  async npm() {
    const archive = readdirSync("target/npm").find((file) => file.endsWith(".tgz")) ?? "";
    // An unused expectation is itself an error, so this fails if a result is `any`.
    const typed = `import { locate, simulate, type Fix, type Scenario } from "rssi-locate";
      declare const fix: Fix, scenario: Scenario;
      const numbers: (number | null | undefined)[] = [locate(fix).position?.x, simulate(scenario).estimators.circular?.rmse];
      // @ts-expect-error
      locate(fix).position?.z;
      // @ts-expect-error
      simulate(scenario).estimators.circular?.bias?.z;`;
    const folder = folderWith("npm", {
      "package.json": '{"type": "module"}',
      "main.js": example("js"),
      "typed.ts": typed,
    });
    run(folder, ["npm", "install", resolve("target/npm", archive)]);
    assert.match(run(folder, ["node", "main.js"]), EXAMPLE_OUTPUT);
    run(folder, [
      resolve("node_modules/.bin/tsc"),
      "--strict",
      "--noEmit",
      "--module",
      "nodenext",
      "typed.ts",
    ]);

    run(folder, ["cp", "-R", "node_modules/rssi-locate", "pkg"]);
    writeFileSync(
      join(folder, "index.html"),
      `<meta charset="utf-8"><script type="importmap">{"imports": {"rssi-locate": "./pkg/rssi_locate.js"}}</script>
      <script>console.log = (text) => (document.title = text)</script><script type="module">${example("js")}</script>`,
    );
    const server = await serve({ root: folder });
    await inBrowser(server.url, (page) =>
      expect(page).toHaveTitle(EXAMPLE_OUTPUT, { timeout: 60_000 }),
    ).finally(server.close);
  },

  crate: () => installAndSimulate("crate", ["--path", packagedCrate()]),

  git: () => installAndSimulate("git", ["--git", pathToFileURL(CHECKOUT).href, "rssi-locate"]),

  dependent() {
    const dependency = `rssi-locate = { path = "${packagedCrate()}", default-features = false, features = ["std"] }`;
    const manifest = `[package]\nname = "dependent"\nedition = "2024"\n[dependencies]\n${dependency}\n`;
    const folder = folderWith("dependent", { "Cargo.toml": manifest, "src/main.rs": example("rust") });
    assert.match(run(folder, ["cargo", "run", "--quiet"], CARGO), EXAMPLE_OUTPUT);
  },

  async clone() {
    run(SCRATCH, ["git", "clone", CHECKOUT, "clone"]);
    const make = spawn("make", ["run"], {
      cwd: join(SCRATCH, "clone"),
      detached: true,
      stdio: ["ignore", "pipe", "inherit"],
    });
    try {
      for await (const line of createInterface(make.stdout)) {
        const url = line.match(/http:\/\/127\.0\.0\.1:\d+\//)?.[0];
        if (!url) continue;
        return await inBrowser(url, (page) =>
          expect(page.getByLabel("CRLB", { exact: true })).toHaveText("3.59 m", { timeout: 60_000 }),
        );
      }
      assert.fail("make run ended without printing an address");
    } finally {
      if (make.pid && make.exitCode === null) process.kill(-make.pid);
    }
  },
};

try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS)) {
    assert(name in CHECKS, `the checks are: ${Object.keys(CHECKS).join(", ")}`);
    await CHECKS[name]();
    console.log(`ok: ${name}`);
  }
} finally {
  rmSync(SCRATCH, { recursive: true, force: true });
}
