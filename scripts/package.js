// Packs the npm package into target/npm/: the JavaScript API alone, for browsers and Node. Run it through make.

import { execFileSync } from "node:child_process";
import { cp, readFile, rm, writeFile } from "node:fs/promises";

const [BUILD, OUTPUT] = ["target/web-api", "target/npm"];

// Node cannot fetch a file, so its entry reads the wasm itself.
const NODE_ENTRY = `import { readFileSync } from "node:fs";
import { initSync } from "./rssi_locate.js";

initSync({ module: readFileSync(new URL("rssi_locate_bg.wasm", import.meta.url)) });

export * from "./rssi_locate.js";
export { default } from "./rssi_locate.js";
`;

const manifest = JSON.parse(await readFile(`${BUILD}/package.json`, "utf8"));
await rm(OUTPUT, { recursive: true, force: true });
for (const file of [...manifest.files, "LICENSE"]) await cp(`${BUILD}/${file}`, `${OUTPUT}/${file}`);
// TypeScript refuses `Symbol.dispose` in a program that targets an earlier JavaScript. `free()` does the same.
const types = await readFile(`${BUILD}/rssi_locate.d.ts`, "utf8");
await writeFile(`${OUTPUT}/rssi_locate.d.ts`, types.replaceAll(/^.*\[Symbol\.dispose\].*\n/gm, ""));
await cp("docs/library.md", `${OUTPUT}/README.md`);
await writeFile(`${OUTPUT}/node.js`, NODE_ENTRY);
manifest.files.push("node.js");
manifest.sideEffects = ["./node.js"];
manifest.exports = {
  ".": { types: "./rssi_locate.d.ts", node: "./node.js", default: "./rssi_locate.js" },
  "./rssi_locate_bg.wasm": "./rssi_locate_bg.wasm",
  "./package.json": "./package.json",
};
await writeFile(`${OUTPUT}/package.json`, JSON.stringify(manifest, null, 2));
const packed = execFileSync("npm", ["pack", "--silent"], { cwd: OUTPUT, encoding: "utf8" });
console.log(`The npm package is ${OUTPUT}/${packed.trim()}`);
