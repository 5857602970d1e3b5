// Loading the wasm. It is compiled once, and each worker gets the compiled module.

import init from "../../pkg/rssi_locate.js";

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
  const response = await fetch(new URL("../../pkg/rssi_locate_bg.wasm", import.meta.url));
  if (!response.ok) throw new Error(`pkg/rssi_locate_bg.wasm gave HTTP ${response.status}`);
  // From bytes, since some static hosts send wasm under the wrong type.
  const module = await WebAssembly.compile(await response.arrayBuffer());
  await init({ module_or_path: module });
  return module;
}
