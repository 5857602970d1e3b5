// Keeps the engine's results in step with the scene: what fits in a frame at once, the rest on workers.

import { PageExplore } from "../../pkg/rssi_locate.js";
import { messageOf } from "../common/dom.js";
import { say } from "../common/message.js";
import { runOnWorkers } from "../common/pool.js";

/** In a scene that is too heavy to solve whole, trials may take this much of a frame. */
const FRAME_BUDGET_MS = 2;
/** And this much work however slow the machine seems, so that its speed is still measured. */
const LEAST_WORK = 5e5;
/** The work stays put within this factor, since each new number of trials makes the figures jump. */
const WORK_SLACK = 1.3;
/** Workers wait for a pause in the drag, so that they do not compete with it. */
const PAUSE_MS = 200;
const PROGRESS_INTERVAL_MS = 120;

export class Solver {
  /** @type {PageExplore | undefined} */ #engine;
  #json = "";
  #workPerMs = 0;
  #work = LEAST_WORK;
  #refining = new AbortController();
  /** What the workers were last set to do. */
  #purpose = "";
  #changed;
  isRefining = false;

  /** @param {() => void} changed Called when workers have brought more trials. */
  constructor(changed) {
    this.#changed = changed;
  }

  /**
   * The engine, brought up to date.
   * @param {string} json
   * @param {import("../state/types.js").Show & { suggestions?: object[], without?: string[], large_text?: boolean }} show
   */
  solve(json, show) {
    const affordable = Math.max(LEAST_WORK, FRAME_BUDGET_MS * this.#workPerMs);
    if (Math.abs(Math.log(affordable / this.#work)) > Math.log(WORK_SLACK)) this.#work = affordable;
    const work = this.#work;
    if (!this.#engine || json !== this.#json) {
      this.rest();
      this.#engine?.free();
      const began = performance.now();
      [this.#engine, this.#json] = [new PageExplore(json, work), json];
      const speed = this.#engine.workDone / Math.max(1, performance.now() - began);
      this.#workPerMs += 0.3 * (speed - this.#workPerMs);
    }
    this.#engine.show(show, 2 * work);

    const purpose = show.surface === "posterior" ? "with the posterior" : "descents";
    if (purpose !== this.#purpose) {
      this.rest();
      this.#purpose = purpose;
      this.#refine(this.#engine, this.#refining.signal);
    }
    return this.#engine;
  }

  /** Stops the workers until the scene changes. */
  stop() {
    if (!this.isRefining) return;
    this.#refining.abort();
    this.#refining = new AbortController();
    this.isRefining = false;
  }

  /** Stops the workers until the next `solve`. */
  rest() {
    this.stop();
    this.#purpose = "";
  }

  /** @type {(engine: PageExplore, signal: AbortSignal) => Promise<void>} */
  #refine = async (engine, signal) => {
    for (let job; !signal.aborted && (job = engine.nextJob()); job.free()) {
      const current = job;
      let told = 0;
      this.isRefining = true;
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      try {
        await runOnWorkers(current, signal, (share) => {
          if (share < 1 && performance.now() - told < PROGRESS_INTERVAL_MS) return;
          told = performance.now();
          engine.adopt(current);
          this.#changed();
        });
      } catch (error) {
        say(`The remaining trials could not be run (${messageOf(error)}), so the figures stay provisional.`);
        this.stop();
        this.#changed();
      }
    }
    if (!signal.aborted) this.isRefining = false;
  };
}
