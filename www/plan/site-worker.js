// Does one task that needs the whole engine, which the page's first load leaves out.

import init, { pageAnchorsCsv, pageReadAnchors, pageSuggest } from "../../pkg/rssi_locate.js";

export const TASKS = { readAnchors: pageReadAnchors, anchorsCsv: pageAnchorsCsv, suggest: pageSuggest };

/** @param {MessageEvent<{ engine: string, task: keyof typeof TASKS, parameters: unknown[] }>} event */
onmessage = async ({ data: { engine, task, parameters } }) => {
  try {
    const response = await fetch(engine);
    if (!response.ok) throw new Error(`the engine gave HTTP ${response.status}. Reload to try again`);
    await init({ module_or_path: await response.arrayBuffer() });
    postMessage({ result: Reflect.apply(TASKS[task], undefined, parameters) });
  } catch (error) {
    postMessage({ failure: error instanceof Error ? error.message : String(error) });
  }
};
