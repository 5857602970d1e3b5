// Writes dist/: the page as a static site, in few and small files. Run it through make.
//
// Explore and Paper get an engine without the survey code, which keeps the first load small.
// "Your data" is a bundle of its own, with the whole engine.

import { build } from "esbuild";
import { cp, readdir, readFile, rm } from "node:fs/promises";
import { resolve } from "node:path";

const WHOLE_WASM = "pkg/rssi_locate_bg.wasm";
const FIRST_WASM = "pkg/explore_bg.wasm";
const FIRST_BUILD = "target/web-explore";

/** @type {import("esbuild").Plugin} */
const firstLoad = {
  name: "first-load",
  setup(bundler) {
    bundler.onResolve({ filter: /pkg\/rssi_locate\.js$/ }, () => ({
      path: resolve(FIRST_BUILD, "rssi_locate.js"),
    }));
    bundler.onResolve({ filter: /^\.\/data\/view\.js$/ }, () => ({ external: true }));
    bundler.onLoad({ filter: /common.engine\.js$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replace(WHOLE_WASM, FIRST_WASM),
    }));
  },
};

const files = (await readdir("www", { recursive: true })).map((file) => `www/${file}`);
/** @type {(pattern: RegExp) => string[]} */
const matching = (pattern) => files.filter((file) => pattern.test(file));
const output = { outbase: ".", outdir: "dist", minify: true, charset: /** @type {const} */ ("utf8") };
const modules = { ...output, bundle: true, format: /** @type {const} */ ("esm") };

await rm("dist", { recursive: true, force: true });
await Promise.all([
  build({ ...output, entryPoints: ["www/start.js", ...matching(/\.css$/)] }),
  build({
    ...modules,
    entryPoints: ["www/main.js"],
    plugins: [firstLoad],
    splitting: true,
    chunkNames: "www/[name]-[hash]",
  }),
  build({ ...modules, entryPoints: ["www/common/pool-worker.js"], plugins: [firstLoad] }),
  build({
    ...modules,
    entryPoints: matching(/^www\/data\/(view|worker|workbook)\.js$/),
    splitting: true,
    chunkNames: "www/data/[name]-[hash]",
  }),
]);
for (const file of ["index.html", "LICENSE", WHOLE_WASM, ...matching(/\.svg$/)])
  await cp(file, `dist/${file}`);
await cp(`${FIRST_BUILD}/rssi_locate_bg.wasm`, `dist/${FIRST_WASM}`);
console.log("dist/ is ready for any static host.");
