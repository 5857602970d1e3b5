// Plain workers that share out a job's batches. Replies are merged in order, so their number changes nothing.

import { loadEngine } from "./engine.js";

/** @import { PageJob } from "../../pkg/rssi_locate.js" */

const MAX_WORKERS = 16;
/** A worker has its next batch in hand, so that it never waits for this thread. */
const BATCHES_IN_HAND = 2;

/**
 * @typedef {object} Member
 * @property {Worker} worker
 * @property {((reply: Uint8Array | Error) => void)[]} waiting Who wants each batch in hand, oldest first.
 */

/** @type {Member[]} */
let members = [];
/** Hands out the current job's next batches. */
let feed = () => {};

/** @param {WebAssembly.Module} module */
function hire(module) {
  /** @type {Member} */
  const member = {
    worker: new Worker("www/common/pool-worker.js", { type: "module" }),
    waiting: [],
  };
  member.worker.postMessage(module);
  member.worker.onmessage = ({ data }) => {
    member.waiting.shift()?.(data);
    feed();
  };
  member.worker.onerror = (event) => {
    event.preventDefault();
    member.worker.terminate();
    members = members.filter((other) => other !== member);
    for (const deliver of member.waiting) deliver(new Error(event.message || "a worker did not start"));
    feed();
  };
  members.push(member);
  return member;
}

/**
 * Completes `job`. Only one runs at a time: abort the last before starting the next.
 * @param {PageJob} job
 * @param {AbortSignal} signal After it, the job is not touched again and replies for it are dropped.
 * @param {(share: number) => void} progress Called as batches are merged.
 * @returns {Promise<boolean>} Whether it ran to the end.
 */
export async function runOnWorkers(job, signal, progress) {
  const module = await loadEngine();
  if (signal.aborted) return false;
  const size = Math.min(navigator.hardwareConcurrency || 2, MAX_WORKERS);
  const total = job.batchCount;
  /** Replies that came before their turn. @type {Map<number, Uint8Array>} */
  const early = new Map();
  let [sent, merged, isOver] = [0, 0, false];

  return new Promise((resolve, reject) => {
    /** @param {boolean | Error} outcome */
    const end = (outcome) => {
      isOver = true;
      if (outcome instanceof Error) reject(outcome);
      else resolve(outcome);
    };
    /** @type {(batch: number, reply: Uint8Array | Error) => void} */
    const receive = (batch, reply) => {
      if (isOver) return;
      if (reply instanceof Error) return end(reply);
      early.set(batch, reply);
      for (let next; (next = early.get(merged)); early.delete(merged++)) job.accept(next);
      progress(merged / total);
      if (merged === total) end(true);
    };
    feed = () => {
      // A stalled worker must not let the others' replies pile up without end.
      while (!isOver && sent < total && sent - merged < 8 * size) {
        const idle = members.find(({ waiting }) => waiting.length === 0);
        const member =
          idle ??
          (members.length < size
            ? hire(module)
            : members.find(({ waiting }) => waiting.length < BATCHES_IN_HAND));
        if (!member) return;
        const batch = sent++;
        member.waiting.push((reply) => receive(batch, reply));
        member.worker.postMessage(job.request(batch));
      }
    };
    signal.addEventListener("abort", () => end(false));
    feed();
  });
}
