// Asking site-worker.js. Each task gets a worker of its own, so that a long one can be cancelled.

/** @typedef {typeof import("./site-worker.js").TASKS} Tasks */

const WHOLE_ENGINE = "pkg/rssi_locate_bg.wasm";

/**
 * @template {keyof Tasks} Task
 * @param {Task} task
 * @param {Parameters<Tasks[Task]>} parameters
 * @param {AbortSignal} [signal] After it, the promise never settles.
 * @returns {Promise<ReturnType<Tasks[Task]>>}
 */
export function inWorker(task, parameters, signal) {
  const worker = new Worker("www/plan/site-worker.js", { type: "module" });
  signal?.addEventListener("abort", () => worker.terminate());
  worker.postMessage({ engine: new URL(WHOLE_ENGINE, location.href).href, task, parameters });
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => {
      worker.terminate();
      if ("failure" in data) reject(new Error(data.failure));
      else resolve(data.result);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      worker.terminate();
      reject(new Error(event.message || "a worker did not start. Reload to try again"));
    };
  });
}
