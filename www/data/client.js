// Calls into the survey's worker.

import { loadEngine } from "../common/engine.js";

/** @import { Calls } from "./worker.js" */

export class Client {
  /** @type {Promise<Worker> | undefined} */
  #worker;
  /** @type {Map<number, { resolve: (result: any) => void, reject: (error: Error) => void }>} */
  #waiting = new Map();
  #nextId = 0;
  #onProgress;

  /** @param {(share: number) => void} onProgress */
  constructor(onProgress) {
    this.#onProgress = onProgress;
  }

  /**
   * @template {keyof Calls} Name
   * @param {Name} call
   * @param {Parameters<Calls[Name]>[0]} argument
   * @returns {Promise<Awaited<ReturnType<Calls[Name]>>>} It never settles if the work is stopped or forgotten.
   */
  ask(call, argument) {
    const id = this.#nextId++;
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, { resolve, reject });
      (this.#worker ??= this.#start()).then((worker) => worker.postMessage({ id, call, argument }), reject);
    });
  }

  /** Drops the answers that are still to come. */
  forget() {
    this.#waiting.clear();
  }

  /** Stops any work under way. The worker cannot be interrupted, so it goes, and the survey with it. */
  stop() {
    this.#worker?.then((worker) => {
      worker.onmessage = null;
      worker.terminate();
    });
    this.#worker = undefined;
    this.forget();
  }

  async #start() {
    const engine = await loadEngine();
    const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    /** @param {string} cause */
    const fail = (cause) => {
      for (const { reject } of this.#waiting.values()) reject(new Error(cause));
      this.stop();
    };
    worker.postMessage(engine);
    worker.onerror = () => fail("its worker could not be started");
    worker.onmessage = ({ data: { id, share, result, fault } }) => {
      if (share !== undefined) return this.#onProgress(share);
      if (fault) return fail(fault);
      this.#waiting.get(id)?.resolve(result);
      this.#waiting.delete(id);
    };
    return worker;
  }
}
