// A simulated site for the survey rows, and running the command line on it.

import { spawn } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { CHECKOUT, peakBytes, seededNoise } from "./common.js";

export const KINDS = /** @type {const} */ (["anchors", "readings", "truth"]);
const [SIDE_M, SHADOW_LENGTH_M, WAVES] = [200, 25, 24];

/** @typedef {Record<(typeof KINDS)[number], string>} Tables */

/**
 * A square with randomly placed anchors, 4 dB of shadowing that belongs to places, and 2 dB of fading.
 * @param {number} anchorCount
 * @returns {(fixes: number) => Tables} Each call gives new fixes, which every anchor hears once.
 */
export function simulatedSite(anchorCount) {
  const { uniform, normal } = seededNoise();
  const place = () => [SIDE_M * uniform(), SIDE_M * uniform()];
  const wave = (length = SHADOW_LENGTH_M * normal()) => [normal() / length, normal() / length, 7 * uniform()];
  const anchors = Array.from({ length: anchorCount }, () => ({
    at: place(),
    waves: Array.from({ length: WAVES }, () => wave()),
  }));
  return (fixes) => {
    const [readings, truth] = [["fix,anchor,rssi"], ["fix,x,y"]];
    for (let fix = 0; fix < fixes; fix++) {
      const [x, y] = place();
      truth.push(`f${fix},${x.toFixed(2)},${y.toFixed(2)}`);
      anchors.forEach(({ at, waves }, anchor) => {
        const shadow = waves.reduce((sum, [u, v, phase]) => sum + Math.cos(u * x + v * y + phase), 0);
        const mean =
          -40 - 25 * Math.log10(Math.hypot(x - at[0], y - at[1])) + 4 * Math.sqrt(2 / WAVES) * shadow;
        readings.push(`f${fix},a${anchor},${(mean + 2 * normal()).toFixed(1)}`);
      });
    }
    const listed = ["anchor,x,y", ...anchors.map(({ at }, anchor) => `a${anchor},${at}`)];
    return { anchors: listed.join("\n"), readings: readings.join("\n"), truth: truth.join("\n") };
  };
}

/**
 * Runs the release build on one thread. Its peak memory is known only where there is a /proc.
 * @param {string[]} words
 * @param {Record<string, string>} files Each is passed with the flag of its name.
 */
export async function command(words, files) {
  const folder = mkdtempSync(join(tmpdir(), "bench-"));
  try {
    Object.entries(files).forEach(([name, text]) => writeFileSync(join(folder, name), text));
    const flags = Object.keys(files).flatMap((name) => [`--${name}`, join(folder, name)]);
    const [output, started] = [openSync(join(folder, "output"), "w"), performance.now()];
    const child = spawn(
      process.env.RSSI_LOCATE ?? join(CHECKOUT, "target/release/rssi-locate"),
      [...words, ...flags],
      {
        stdio: ["ignore", output, "pipe"],
        env: { ...process.env, RAYON_NUM_THREADS: "1" },
      },
    );
    /** When each line of standard error came, by its first word. @type {Record<string, number>} */
    const saidAt = {};
    createInterface({ input: child.stderr }).on(
      "line",
      (line) => (saidAt[line.split(" ")[0]] = performance.now()),
    );
    const bytes = await peakBytes(child);
    const ms = performance.now() - started;
    closeSync(output);
    if (child.exitCode !== 0) throw new Error(`rssi-locate ${words[0]} failed`);
    return { ms, bytes, saidAt, output: readFileSync(join(folder, "output"), "utf8") };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
