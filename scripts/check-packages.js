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
const TRACK_OUTPUT = /^fox starts at 52\.302, 0\.275\n/;
const LOG_AS_TITLE = "<script>console.log = (text) => (document.title = text)</script>";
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

/** @type {(language: string, index?: number) => string} */
function example(language, index = 0) {
  const blocks = readFileSync("docs/library.md", "utf8").matchAll(
    new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, "g"),
  );
  const code = [...blocks][index]?.[1];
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

/** @param {string} folder */
function writeSamples(folder) {
  run(CHECKOUT, ["cargo", "run", "--quiet", "--", "sample", folder]);
}

/** @type {(name: string, files: Record<string, string>, others?: string[]) => string} */
function npmProject(name, files, others = []) {
  const archive = readdirSync("target/npm").find((file) => file.endsWith(".tgz")) ?? "";
  const folder = folderWith(name, { "package.json": '{"type": "module"}', ...files });
  run(folder, ["npm", "install", resolve("target/npm", archive), ...others]);
  return folder;
}

/** A page that shows what `script` logs as its title, and the first example with a bundler's line from the docs. */
function bundledFiles(/** @type {string} */ bundler, /** @type {string} */ script) {
  const line = readFileSync("docs/library.md", "utf8").match(new RegExp(`\\| ${bundler} \\| \`(.*?)\``))?.[1];
  return {
    "main.js": `${line}\n${example("js").replace("init()", "init({ module_or_path: wasm })")}`,
    "index.html": `<meta charset="utf-8">${LOG_AS_TITLE}<script type="module" src="${script}"></script>`,
  };
}

/** @param {{ url: string, close: () => unknown }} server */
async function checkExamplePage({ url, close }) {
  await inBrowser(url, (page) => expect(page).toHaveTitle(EXAMPLE_OUTPUT, { timeout: 60_000 })).finally(
    close,
  );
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
    // An unused expectation is itself an error, so this fails if a result is `any`.
    const typed = `import { locate, simulate, Tracker, type Fix, type Scenario } from "rssi-locate";
      declare const fix: Fix, scenario: Scenario;
      const numbers: (number | null | undefined)[] = [locate(fix).position?.x, simulate(scenario).estimators.circular?.rmse];
      // @ts-expect-error
      locate(fix).position?.z;
      // @ts-expect-error
      simulate(scenario).estimators.circular?.bias?.z;
      // @ts-expect-error
      new Tracker({ anchors: "", model: "" }).push({ anchor: "A", rssi: -60 })[0].position?.z;`;
    const folder = npmProject("npm", {
      "main.js": example("js"),
      "track.js": example("js", 1),
      "typed.ts": typed,
    });
    writeSamples(folder);
    const tracked = run(folder, ["node", "track.js"]);
    assert.match(tracked, TRACK_OUTPUT);
    assert.match(tracked, /549 fixes smoothed, and 549 live/);
    assert.equal(run(folder, ["node", "-p", "require('rssi-locate/package.json').name"]), "rssi-locate\n");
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
      ${LOG_AS_TITLE}<script type="module">${example("js")}</script>`,
    );
    await checkExamplePage(await serve({ root: folder }));
  },

  async esbuild() {
    const folder = npmProject("esbuild", bundledFiles("esbuild", "www/bundle.js"));
    const flags = [
      "--bundle",
      "--format=esm",
      "--loader:.wasm=file",
      "--outfile=www/bundle.js",
      "--public-path=/www",
    ];
    run(folder, [resolve("node_modules/.bin/esbuild"), "main.js", ...flags]);
    await checkExamplePage(await serve({ root: folder }));
  },

  async vite() {
    const root = npmProject("vite", bundledFiles("Vite", "/main.js"), ["vite@7"]);
    const vite = await import(pathToFileURL(join(root, "node_modules/vite/dist/node/index.js")).href);
    const server = await vite.createServer({ root, logLevel: "error", server: { host: "127.0.0.1" } });
    await server.listen();
    await checkExamplePage({ url: server.resolvedUrls.local[0], close: () => server.close() });
    await vite.build({ root, logLevel: "error", build: { assetsDir: "www" } });
    await checkExamplePage(await serve({ root: join(root, "dist") }));
  },

  crate: () => installAndSimulate("crate", ["--path", packagedCrate()]),

  git: () => installAndSimulate("git", ["--git", pathToFileURL(CHECKOUT).href, "rssi-locate"]),

  dependent() {
    const dependency = `rssi-locate = { path = "${packagedCrate()}", default-features = false, features = ["std"] }`;
    const manifest = `[package]\nname = "dependent"\nedition = "2024"\n[dependencies]\n${dependency}\n`;
    const folder = folderWith("dependent", { "Cargo.toml": manifest, "src/main.rs": example("rust") });
    assert.match(run(folder, ["cargo", "run", "--quiet"], CARGO), EXAMPLE_OUTPUT);
    writeFileSync(join(folder, "src/main.rs"), example("rust", 1));
    writeSamples(folder);
    assert.match(run(folder, ["cargo", "run", "--quiet"], CARGO), TRACK_OUTPUT);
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
