// Takes a project through the worker's stages, with progress, and lets the user cancel.

import { button } from "../common/controls.js";
import { h } from "../common/dom.js";
import { Client } from "./client.js";

/** @import { Outcome, Project, Reading } from "./types.js" */

/** @type {Record<string, string>} */
const LAST_STAGES = { fixes: "Locating", tracks: "Tracking", walk: "Finding the transmitters" };

export class Runner {
  #stage = h("span");
  #bar = h("progress", { "aria-label": "Progress" });
  client = new Client((share) => (this.#bar.value = share));
  element = h("div", { class: "card working", role: "status", hidden: true }, this.#stage, this.#bar);

  /** @param {() => void} onCancel */
  constructor(onCancel) {
    const cancel = () => {
      this.#halt();
      onCancel();
    };
    this.element.append(button("Cancel", cancel));
  }

  /**
   * It never settles if it is cancelled, or another run starts first.
   * @param {Project} project
   * @param {(reading: Reading) => void} onRead Called before the slow stages.
   * @returns {Promise<Outcome>}
   */
  async run({ sources, reading: options, task: chosen, model: modelChoices, locating }, onRead) {
    this.#halt();
    if (!sources.length) {
      this.client.stop();
      return { reading: { previews: [] }, task: "" };
    }
    try {
      this.#show("Reading the tables");
      const reading = await this.client.ask("read", { sources, reading: options, task: chosen });
      onRead(reading);
      if (!reading.survey) return { reading, task: chosen };

      const task = chosen || reading.survey.likelyTask;
      const calibrates = modelChoices.mode === "calibrate" && reading.survey.known > 0;
      this.#show(calibrates ? "Calibrating" : "Working out the model");
      const { model, refusal } = task === "walk" ? {} : await this.client.ask("model", modelChoices);

      this.#show(LAST_STAGES[task]);
      const canLocate = task === "walk" || (model && !reading.survey.ranged);
      const estimator = task === "fixes" ? locating.estimator : undefined;
      const choices = { ...modelChoices, ...locating, estimator, file: undefined };
      const located = await this.client.ask("locate", { task: canLocate ? task : undefined, choices });
      return { reading, task, model, ...located, refusal: refusal ?? located.refusal };
    } finally {
      this.element.hidden = true;
    }
  }

  #halt() {
    if (this.element.hidden) this.client.forget();
    else this.client.stop();
    this.element.hidden = true;
  }

  /** @param {string} stage */
  #show(stage) {
    [this.element.hidden, this.#stage.textContent] = [false, stage];
    this.#bar.removeAttribute("value");
  }
}
