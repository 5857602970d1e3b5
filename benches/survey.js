// The rows for survey-scaling.js.

import { surveyScaling } from "./survey-scaling.js";
import { TENFOLD_TIME, atMost } from "./table.js";

/** @returns {Promise<import("./table.js").Row[]>} */
export async function surveyRows() {
  const sizes = { ours: "1,000,000 readings", beside: "100,000 readings" };
  return (await surveyScaling()).flatMap(({ name, input, time, memory }) => [
    { work: `A survey's time, ${name}`, ...sizes, ...atMost(time, TENFOLD_TIME) },
    { work: `A survey's peak memory, ${name}`, ...sizes, ...atMost(memory, input) },
  ]);
}
