// The scenario being explored, with undo. The engine checks every change, so it is always valid.

import { pageReadScenario } from "../../pkg/rssi_locate.js";

/** @import { Picture } from "../common/picture.js" */
/** @import { Place, Scenario } from "./types.js" */

const MAX_UNDO = 200;
const UTF8 = new TextEncoder();

/** As many characters as the engine allows. */
const MAX_NAME = 200;

/**
 * @typedef {object} Entry
 * @property {string} json
 * @property {string} preset
 * @property {object} lineage Shared by a scene and its edits.
 * @property {Picture} [picture] The floor plan under it.
 */

/**
 * The scenario with every field spelled out. Throws a message that names the field.
 * @param {string | Uint8Array} source
 */
export function checked(source) {
  return pageReadScenario(typeof source === "string" ? UTF8.encode(source) : source);
}

/**
 * An anchor's name, cut to what a scenario may hold.
 * @param {string} name
 */
export function shortName(name) {
  return [...name].slice(0, MAX_NAME).join("");
}

/** @param {Place} place */
export function isRegion({ x, y }) {
  return typeof x !== "number" || typeof y !== "number";
}

export class Scene {
  /** @type {Entry[]} */ #past = [];
  /** @type {Entry[]} */ #future = [];
  /** @type {Entry} */ #now;
  /** @type {"none" | "begun" | "recorded"} */ #gesture = "none";
  #changed;

  /**
   * @param {string} json
   * @param {string} preset
   * @param {() => void} changed
   */
  constructor(json, preset, changed) {
    this.#now = { json: checked(json), preset, lineage: {} };
    this.#changed = changed;
    /** @type {Scenario} */
    this.scenario = JSON.parse(this.#now.json);
  }

  get json() {
    return this.#now.json;
  }

  /** The preset that it came from, or "". */
  get preset() {
    return this.#now.preset;
  }

  /** Changes when another scene is opened, and not on an edit. */
  get lineage() {
    return this.#now.lineage;
  }

  get picture() {
    return this.#now.picture;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  get isInGesture() {
    return this.#gesture !== "none";
  }

  /**
   * Throws, and changes nothing, if the engine refuses `source`.
   * @param {string | Uint8Array} source
   * @param {{ preset?: string, picture?: Picture }} [companions]
   */
  open(source, { preset = "", picture } = {}) {
    this.#record({ json: checked(source), preset, picture, lineage: {} });
  }

  /** @param {Picture | undefined} picture */
  setPicture(picture) {
    this.#record({ ...this.#now, picture });
  }

  /**
   * Throws, and changes nothing, if the engine refuses the result.
   * @param {(draft: Scenario) => unknown} change
   */
  edit(change) {
    const draft = JSON.parse(this.json);
    change(draft);
    const json = checked(JSON.stringify(draft));
    if (json !== this.json) this.#record({ ...this.#now, json });
  }

  /** Until `endGesture`, all edits are one step of undo. */
  beginGesture() {
    if (!this.isInGesture) this.#gesture = "begun";
  }

  endGesture() {
    if (!this.isInGesture) return;
    this.#gesture = "none";
    this.#changed();
  }

  undo() {
    this.#travel(this.#past, this.#future);
  }

  redo() {
    this.#travel(this.#future, this.#past);
  }

  forgetHistory() {
    this.#past = [];
  }

  /** @param {Entry} entry */
  #record(entry) {
    if (this.#gesture !== "recorded") this.#past = [...this.#past.slice(1 - MAX_UNDO), this.#now];
    if (this.isInGesture) this.#gesture = "recorded";
    this.#future = [];
    this.#become(entry);
  }

  /** @type {(from: Entry[], to: Entry[]) => void} */
  #travel = (from, to) => {
    const entry = this.isInGesture ? undefined : from.pop();
    if (!entry) return;
    to.push(this.#now);
    this.#become(entry);
  };

  /** @param {Entry} entry */
  #become(entry) {
    this.#now = entry;
    this.scenario = JSON.parse(entry.json);
    this.#changed();
  }
}
