// Loading the wasm. It is compiled once, and each worker gets the compiled module.

import init from "../../pkg/rssi_locate.js";
import { followDisplay } from "./canvas.js";

/** From index.html. scripts/dist.js points the first load at a smaller build. */
const WASM = "pkg/rssi_locate_bg.wasm";

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

/**
 * After this, the exports of pkg/rssi_locate.js work on this thread.
 * A worker posted the result calls `initSync({ module })`.
 */
export function loadEngine() {
  return (compiled ??= compile());
}

async function compile() {
  const response = await fetch(WASM);
  if (!response.ok) throw new Error(`${WASM} gave HTTP ${response.status}`);
  // From bytes, since some static hosts send wasm under the wrong type.
  const module = await WebAssembly.compile(await response.arrayBuffer());
  await init({ module_or_path: module });
  followDisplay();
  return module;
}
