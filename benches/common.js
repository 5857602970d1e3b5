// The scenario that every row uses, and a way to run other programs.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const CHECKOUT = fileURLToPath(new URL("..", import.meta.url));
export const TRIALS = 1000;
export const SCENARIO = {
  ...JSON.parse(readFileSync(`${CHECKOUT}scenarios/mixed-6-3.json`, "utf8")),
  trials: TRIALS,
};

/**
 * Runs a program in the checkout, and gives its standard output.
 * @param {string[]} command
 * @param {{ input?: string, env?: Record<string, string | undefined> }} [options]
 */
export function run([program, ...args], { input, env } = {}) {
  const stdio = /** @type {const} */ (["pipe", "pipe", "inherit"]);
  return execFileSync(program, args, {
    cwd: CHECKOUT,
    input,
    env: { ...process.env, ...env },
    stdio: [...stdio],
  }).toString();
}

/** Uniform and unit normal numbers that are the same in every run. */
export function seededNoise(state = 12_345) {
  const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

/**
 * A program's peak memory in bytes, once it has ended. It is NaN where there is no /proc.
 * @param {import("node:child_process").ChildProcess} child
 */
export async function peakBytes(child) {
  let bytes = NaN;
  const watch = setInterval(() => {
    try {
      bytes =
        1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))?.[1]) || bytes;
    } catch {
      // It has ended, or this is not Linux.
    }
  }, 5);
  await once(child, "close");
  clearInterval(watch);
  return bytes;
}
