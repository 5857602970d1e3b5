// Everything that a link can hold. Views read it, change it through these methods, and redraw when told.

import { presets } from "./presets.js";
import { checked, Scene } from "./scene.js";
import { checkedPaper, checkedShow, DEFAULT_PAPER, DEFAULT_SHOW, requireOneOf } from "./settings.js";

/** @import { PaperSettings, Show, Snapshot, View } from "./types.js" */

/** @type {View[]} */
export const VIEWS = ["tour", "explore", "paper", "data"];
const FIRST_PRESET = "mixed-6-3";
/** Its errors are close to the two RMSEs. Those of the first trial are twice as large. */
const FIRST_TRIAL = 20;

export class Store {
  /** @type {(() => void)[]} */ #listeners = [];
  /** @type {View} */ view = "explore";
  show = { ...DEFAULT_SHOW, trial: FIRST_TRIAL };
  paper = DEFAULT_PAPER;
  /** Counted from 1. */
  tourStep = 1;
  /** Plan needs no trial, so it puts those layers away and brings them back afterwards. */
  #putAway = { layers: DEFAULT_SHOW.layers, surface: DEFAULT_SHOW.surface };
  isEmbedded = false;
  scene = new Scene(presets()[FIRST_PRESET].json, FIRST_PRESET, () => {
    this.show = { ...this.show, target: this.#targets.get(this.scene.lineage) ?? this.show.target };
    this.#tell();
  });
  /** Plan's target belongs to a site, so undoing the opening of another brings it back. @type {WeakMap<object, number | null>} */
  #targets = new WeakMap();

  /** @param {() => void} listener */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  /** @param {View} view */
  setView(view) {
    this.view = view;
    this.#tell();
  }

  /** @param {number} step */
  showTour(step) {
    this.tourStep = step;
    this.setView("tour");
  }

  get isPlanning() {
    return this.show.surface === "accuracy";
  }

  /** @param {boolean} isOn */
  setPlanning(isOn) {
    if (isOn === this.isPlanning) return;
    if (!isOn) return this.setShow(this.#putAway);
    this.#putAway = { layers: this.show.layers, surface: this.show.surface };
    this.setShow({ surface: "accuracy", layers: ["halos"] });
  }

  /** @param {Partial<Show>} change */
  setShow(change) {
    this.show = checkedShow({ ...this.show, ...change });
    this.#targets.set(this.scene.lineage, this.show.target);
    this.#tell();
  }

  /** @param {Partial<PaperSettings>} change */
  setPaper(change) {
    this.paper = checkedPaper({ ...this.paper, ...change });
    this.#tell();
  }

  /**
   * Opens a scenario in Explore, solved. Throws, and changes nothing, if the engine refuses it.
   * @param {string | Uint8Array} source
   * @param {Parameters<Scene["open"]>[1]} [companions]
   */
  open(source, companions) {
    this.scene.open(source, companions);
    const trial = companions?.preset === FIRST_PRESET ? FIRST_TRIAL : 1;
    this.show = { ...this.show, trial, iteration: null, target: null, suggested: false };
    this.setView("explore");
  }

  /** @returns {Snapshot} */
  snapshot() {
    const { view, scene, show, paper } = this;
    return { view, scenario: scene.scenario, preset: scene.preset, show, paper };
  }

  /**
   * Throws, and changes nothing, if any part is invalid.
   * @param {Partial<Snapshot>} snapshot
   */
  restore({ view = "explore", scenario, preset = "", show, paper }) {
    requireOneOf("view", view, VIEWS);
    const json = checked(JSON.stringify(scenario ?? null));
    [this.show, this.paper] = [checkedShow(show), checkedPaper(paper)];
    this.view = this.isEmbedded ? "explore" : view;
    // A link has no picture, but Back and Forward must not take it from the site that it belongs to.
    const isSameSite = JSON.stringify(JSON.parse(json).area) === JSON.stringify(this.scene.scenario.area);
    this.scene.open(json, {
      preset: Object.keys(presets()).find((name) => name === preset),
      picture: isSameSite ? this.scene.picture : undefined,
    });
    this.#targets.set(this.scene.lineage, this.show.target);
  }

  #tell() {
    for (const listener of this.#listeners) listener();
  }
}
