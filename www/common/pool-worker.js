// A worker of the pool. Its first message is the compiled engine, and each later one a batch.

import { initSync, pageRunBatch } from "../../pkg/rssi_locate.js";

/** @param {MessageEvent<WebAssembly.Module | Uint8Array>} event */
onmessage = ({ data }) => {
  if (!(data instanceof Uint8Array)) return void initSync({ module: data });
  const reply = pageRunBatch(data);
  postMessage(reply, { transfer: [reply.buffer] });
};
