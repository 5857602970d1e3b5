// Holds the project, stores it, and tells the user when it is at risk or can be brought back.

import { button, iconButton } from "../common/controls.js";
import { h, messageOf } from "../common/dom.js";
import { download } from "../common/download.js";
import { refill } from "./parts.js";
import { writeProjectFile } from "./project-file.js";
import { emptyProject } from "./project.js";
import { Store } from "./store.js";

/** @import { Project } from "./types.js" */

const OTHER_TAB = "Another tab has stored its survey, so changes here are not being stored.";

export class Keeper {
  project = emptyProject();
  #store = new Store(() => this.#warnOfOtherTab());
  #risk = h("div", { class: "notice row", role: "alert" });
  #undo = h("div", { class: "undo row", role: "status" });
  element = h("div", { class: "stack banners" }, this.#risk, this.#undo);
  #onReplace;

  /** @param {() => void} onReplace Called when another project has taken the place of this one. */
  constructor(onReplace) {
    this.#onReplace = onReplace;
  }

  async load() {
    this.project = await this.#stored();
  }

  /** Stores the project as it now is. */
  async keep(overwrites = false) {
    try {
      if (await this.#store.save(this.project, overwrites)) refill(this.#risk);
      else this.#warnOfOtherTab();
    } catch {
      if (!this.project.sources.length) return;
      const words = "This browser would not store the survey, so a reload will lose it.";
      refill(
        this.#risk,
        h("p", {}, words),
        button("Save it as a file", () => this.saveAsFile()),
      );
    }
  }

  /**
   * The project that goes stays in memory, until the user undoes this or another is replaced.
   * @param {string} words What happened.
   * @param {Project} next
   */
  replace(words, next, isStored = false) {
    const before = this.project;
    this.project = next;
    if (before.sources.length && !before.isSample) {
      const dismiss = iconButton(
        "close",
        "Forget the earlier survey",
        () => refill(this.#undo),
        "quiet push",
      );
      const undo = () => {
        refill(this.#undo);
        this.replace("The earlier survey is back.", before);
      };
      refill(this.#undo, h("p", {}, words), button("Undo", undo), dismiss);
    }
    if (!isStored) this.keep();
    this.#onReplace();
  }

  /** Resolves once a reload would lose no change, or the user has been told that it would. */
  kept() {
    return this.#store.idle();
  }

  saveAsFile() {
    const name = this.project.isSample ? "simulated-survey" : "survey";
    download(`${name}.rssi-project`, writeProjectFile(this.project), "application/octet-stream");
  }

  async #stored() {
    try {
      const project = await this.#store.load();
      refill(this.#risk);
      return project;
    } catch (error) {
      refill(this.#risk, h("p", {}, `The stored survey could not be opened: ${messageOf(error)}.`));
      return this.project;
    }
  }

  #warnOfOtherTab() {
    const open = async () => this.replace("This is now the other tab's survey.", await this.#stored(), true);
    refill(
      this.#risk,
      h("p", {}, OTHER_TAB),
      button("Open that survey", open),
      button("Store this one instead", () => this.keep(true)),
    );
  }
}
