// The rows measured natively, by the crate in native/.

import { SCENARIO, TRIALS, run } from "./common.js";
import { SAME_COST, atMost, kilobytes, raceRow } from "./table.js";

/** @returns {import("./table.js").Row[]} */
export function nativeRows() {
  const command = ["cargo", "run", "--quiet", "--release", "--package", "native-benchmarks"];
  const output = run(command, { input: JSON.stringify(SCENARIO), env: { RAYON_NUM_THREADS: "1" } });
  const { lanes, scalar, peer, tolerance, heaps } = JSON.parse(output);
  const race = {
    peer: `\`levenberg-marquardt\`, tolerance ${tolerance}`,
    theirs: peer,
    rmseBand: SAME_COST,
    per: TRIALS,
  };
  const [beside, ours] = heaps.map(
    (/** @type {{ trials: number, bytes: number }} */ { trials, bytes }) =>
      `${trials.toLocaleString("en")} trials: ${kilobytes(bytes)}`,
  );
  return [
    raceRow({ work: "A converged `circular` fix, native, in lanes", ours: lanes, target: 5, ...race }),
    raceRow({ work: "The same, one fix at a time", ours: scalar, target: null, ...race }),
    {
      work: "Peak heap for ten times the trials, native",
      ours,
      beside,
      ...atMost(heaps[1].bytes / heaps[0].bytes, 1.05),
    },
  ];
}
