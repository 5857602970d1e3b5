// Writes dist/: the page as a static site, in few and small files. Run it through make.
//
// The first load gets an engine without the survey code. "Your data" and the workers that need
// the whole engine are bundles of their own.
//
// Every name but index.html ends in one hash of all the sources. So a page that a browser kept from
// an earlier deploy cannot pick up a script or an engine of a later one.

import { build } from "esbuild";
import { createHash } from "node:crypto";
import { cp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { resolve } from "node:path";

const WHOLE_WASM = "pkg/rssi_locate_bg.wasm";
const FIRST_WASM = "pkg/explore_bg.wasm";
const FIRST_BUILD = "target/web-explore";
/** It imports every other sheet in www/styles and www/explore. */
const FIRST_STYLES = "www/styles/page.css";
const POOL_WORKER = "www/common/pool-worker.js";
/** A quoted path of a file that is fetched by its name, and so is not bundled. */
const FETCHED =
  /(?<=")[\w./-]*(?:worker\.js|\/start\.js|\/main\.js|\/data\/view\.js|\.css|\.wasm|icon\.svg)(?=")/g;

const files = (await readdir("www", { recursive: true })).map((file) => `www/${file}`).sort();
/** @type {(pattern: RegExp) => string[]} */
const matching = (pattern) => files.filter((file) => pattern.test(file));
const copies = {
  [WHOLE_WASM]: WHOLE_WASM,
  [FIRST_WASM]: `${FIRST_BUILD}/rssi_locate_bg.wasm`,
  ...Object.fromEntries(matching(/\.svg$/).map((file) => [file, file])),
};

const digest = createHash("sha256");
for (const file of [
  "scripts/dist.js",
  "package-lock.json",
  ...matching(/\.(js|css)$/),
  ...Object.values(copies),
])
  digest.update(file).update(await readFile(file));
const hash = digest.digest("hex").slice(0, 10);
/** @param {string} path */
const hashed = (path) => path.replace(/\.\w+$/, `-${hash}$&`);

/** @type {(engine: "first" | "whole") => import("esbuild").Plugin} */
const site = (engine) => ({
  name: "site",
  setup(bundler) {
    if (engine === "first")
      bundler.onResolve({ filter: /pkg\/rssi_locate\.js$/ }, () => ({
        path: resolve(FIRST_BUILD, "rssi_locate.js"),
      }));
    bundler.onResolve({ filter: new RegExp(`-${hash}\\.js$`) }, () => ({ external: true }));
    /** The modules that are loaded later. @type {Set<string>} */
    const later = new Set();
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      if (kind === "dynamic-import" && engine === "first") later.add(resolve(resolveDir, path));
      return undefined;
    });
    bundler.onLoad({ filter: /www.*\.js$/ }, async ({ path }) => {
      // If each of them needs all of the first load, that stays one file, which compresses better than a dozen.
      const prefix = later.has(path) ? `import ${JSON.stringify(resolve("www/main.js"))};` : "";
      const source = await readFile(path, "utf8");
      const isFirstLoader = engine === "first" && /common.engine\.js$/.test(path);
      return {
        contents:
          prefix + (isFirstLoader ? source.replace(WHOLE_WASM, FIRST_WASM) : source).replace(FETCHED, hashed),
      };
    });
  },
});

/** @type {(engine: "first" | "whole", entryPoints: string[], options?: import("esbuild").BuildOptions) => Promise<unknown>} */
const bundle = (engine, entryPoints, options) =>
  build({
    entryPoints,
    plugins: [site(engine)],
    outbase: ".",
    outdir: "dist",
    entryNames: `[dir]/[name]-${hash}`,
    bundle: true,
    format: "esm",
    minify: true,
    charset: "utf8",
    ...options,
  });

await rm("dist", { recursive: true, force: true });
await Promise.all([
  bundle("first", ["www/start.js"], { bundle: false, format: undefined }),
  bundle("first", [FIRST_STYLES, ...matching(/^www\/(?!explore|styles).*\.css$/)]),
  bundle("first", ["www/main.js"], { splitting: true, chunkNames: "www/[name]-[hash]" }),
  bundle("first", [POOL_WORKER]),
  bundle(
    "whole",
    matching(/worker\.js$/).filter((file) => file !== POOL_WORKER),
  ),
  bundle("whole", ["www/data/view.js"], { splitting: true, chunkNames: "www/data/[name]-[hash]" }),
]);
for (const [name, source] of Object.entries(copies)) await cp(source, `dist/${hashed(name)}`);
await cp("LICENSE", "dist/LICENSE");
await writeFile("dist/index.html", (await readFile("index.html", "utf8")).replace(FETCHED, hashed));
console.log("dist/ is ready for any static host.");
