// Which fixes the user has narrowed the view to, and which one is picked. The worker applies it.

/**
 * @import { Client } from "./client.js"
 * @import { Detail, Filter, HomeRange, Overview } from "./types.js"
 */

/**
 * @typedef {object} Choices
 * @property {string} text
 * @property {boolean} [isOk]
 * @property {Set<string>} hiddenTags
 * @property {string} [onlyTag] Shown alone, whatever else is hidden.
 * @property {boolean} wantsHomeRange
 * @property {number} [fromS]
 * @property {number} [toS]
 */

/** @returns {Choices} */
const everything = () => ({ text: "", hiddenTags: new Set(), wantsHomeRange: false });

/** It fires "select" when the fixes change, and "pick" when the picked one does. */
export class Selection extends EventTarget {
  choices = everything();
  /** In the survey's order. @type {Uint32Array} */
  fixes = new Uint32Array();
  /** The times at which the slider stops, in seconds. @type {Float64Array} */
  moments = new Float64Array();
  /** @type {HomeRange | undefined} */
  homeRange;
  /** @type {{ detail: Detail, focus: Uint8Array } | undefined} */
  picked;

  /** @type {Overview | undefined} */
  #overview;
  /** Stands for the request that is under way. @type {{ isStale: boolean } | undefined} */
  #request;
  /** @type {Client} */
  #client;
  /** @type {(error: unknown) => undefined} */
  #fail;

  /**
   * @param {Client} client
   * @param {(error: unknown) => undefined} fail
   */
  constructor(client, fail) {
    super();
    [this.#client, this.#fail] = [client, fail];
  }

  /** Selects everything again, for another survey. */
  clear() {
    this.choices = everything();
  }

  /** @param {Overview} [overview] None while there are no positions to select among. */
  async start(overview) {
    [this.#overview, this.#request] = [overview?.hasPositions ? overview : undefined, undefined];
    if (!this.#overview) return;
    this.picked = undefined;
    if (!this.#overview.tags.some(({ name }) => name === this.choices.onlyTag))
      this.choices.onlyTag = undefined;
    await this.narrow({});
  }

  /** @param {Partial<Choices>} choices */
  async narrow(choices) {
    Object.assign(this.choices, choices);
    const overview = this.#overview;
    if (this.#request) this.#request.isStale = true;
    if (this.#request || !overview) return;
    // A dragged slider asks faster than the worker answers, so only the latest choices are sent on.
    const request = { isStale: true };
    this.#request = request;
    while (request.isStale) {
      request.isStale = false;
      await this.#ask(overview).catch(this.#fail);
    }
    this.#request = undefined;
  }

  /** @param {number | undefined} fix */
  async pick(fix) {
    if (!this.#overview) return;
    this.picked = fix === undefined ? undefined : await this.#client.ask("detail", fix).catch(this.#fail);
    this.dispatchEvent(new Event("pick"));
  }

  /** @param {Overview} overview */
  async #ask({ tags }) {
    const { text, isOk, fromS, toS, hiddenTags, onlyTag, wantsHomeRange } = this.choices;
    const isHidden = (/** @type {string} */ name) =>
      onlyTag === undefined ? hiddenTags.has(name) : name !== onlyTag;
    /** @type {Filter} */
    const filter = {
      text,
      isOk,
      fromS,
      toS,
      hiddenTags: tags.flatMap(({ name }, tag) => (isHidden(name) ? tag : [])),
    };
    const { fixes, moments } = await this.#client.ask("select", filter);
    const tag = tags.length ? tags.findIndex(({ name }) => name === onlyTag) : undefined;
    this.homeRange = wantsHomeRange && tag !== -1 ? await this.#client.ask("homeRange", tag) : undefined;
    [this.fixes, this.moments] = [fixes, moments];
    if (this.picked && !fixes.includes(this.picked.detail.row.fix)) this.pick(undefined);
    this.dispatchEvent(new Event("select"));
  }
}
