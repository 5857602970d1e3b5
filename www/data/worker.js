// Holds the survey and does all the heavy work. Its first message is the compiled engine, and each
// later one a call. A stage whose input has not changed is not done again.

import { PageSurvey, initSync } from "../../pkg/rssi_locate.js";

/** @import { ModelChoice, ModelView, Note, Project, Reading, Scene } from "./types.js" */

/** @type {PageSurvey} */
let survey;
/** @type {{ key: string, reading: Reading } | undefined} */
let lastRead;
/** @type {{ key: string, view: ModelView } | undefined} */
let lastModel;
/** The fixes that the list's filter lets through. @type {{ text: string, fixes: Uint32Array } | undefined} */
let found;

let reportedAt = 0;
/** @param {number} share */
function progress(share) {
  if (performance.now() - reportedAt < 50) return;
  reportedAt = performance.now();
  postMessage({ share });
}

/** @param {Blob} blob */
const bytesOf = async (blob) => new Uint8Array(await blob.arrayBuffer());

/**
 * @param {unknown} thrown
 * @returns {Note} Anything else is a fault, and is thrown on.
 */
function noteOf(thrown) {
  if (Array.isArray(thrown)) return /** @type {Note} */ (thrown);
  throw thrown;
}

const calls = {
  /** @param {Pick<Project, "sources" | "reading">} project */
  async read({ sources, reading: options }) {
    const key = JSON.stringify([sources, options]);
    if (lastRead?.key === key) return lastRead.reading;
    survey?.free();
    [survey, lastRead, lastModel] = [new PageSurvey(), undefined, undefined];
    const added = [];
    for (const { name, blob, kind, roles } of sources) {
      try {
        added.push(survey.addTable(name, await bytesOf(blob), kind, roles.join()));
      } catch (thrown) {
        added.push({ refusal: noteOf(thrown) });
      }
    }
    /** @type {Reading} */
    const reading = { previews: [] };
    try {
      reading.survey = survey.read({ ...options, task: "fixes" }, progress);
    } catch (thrown) {
      reading.refusal = noteOf(thrown);
    }
    reading.previews = added.map((table) => (typeof table === "number" ? survey.preview(table) : table));
    lastRead = { key, reading };
    return reading;
  },

  /**
   * @param {ModelChoice} choice
   * @returns {Promise<{ view?: ModelView, refusal?: Note }>} Neither, while the user has more to give.
   */
  async model(choice) {
    const key = JSON.stringify(choice);
    if (lastModel?.key === key) return lastModel;
    lastModel = undefined;
    const { mode, file, p0, eta, sigmaP } = choice;
    survey.configure(choice.sigmaA, choice.nodeZ, choice.padding);
    try {
      let view;
      if (mode === "calibrate") view = lastRead?.reading.survey?.known && survey.calibrate(progress);
      else if (mode === "file") view = file && survey.openModel(await bytesOf(file.blob));
      else if (p0 !== undefined && eta !== undefined && sigmaP !== undefined)
        view = survey.typeModel(p0, eta, sigmaP);
      lastModel = view ? { key, view } : undefined;
      return lastModel ?? {};
    } catch (thrown) {
      return { refusal: noteOf(thrown) };
    }
  },

  /**
   * Without a model, the scene has only the anchors and the truth.
   * @param {string} estimator
   * @returns {Scene}
   */
  locate(estimator) {
    found = undefined;
    const notes = lastModel ? survey.locate(estimator, progress) : [];
    return { names: survey.anchorNames(), scene: survey.scene(), estimator, notes };
  },

  /**
   * One page of the list: the one that starts at `start`, or the one that has `fix`.
   * @param {{ text: string, start: number, size: number, fix?: number }} query
   */
  list({ text, start, size, fix }) {
    if (found?.text !== text) found = { text, fixes: survey.find(text) };
    const place = fix === undefined ? -1 : found.fixes.indexOf(fix);
    if (place >= 0) start = place - (place % size);
    const rows = [...found.fixes.subarray(start, start + size)].map((fix) => ({
      fix,
      cells: survey.row(fix),
    }));
    return { start, rows, total: found.fixes.length };
  },

  /** @param {string} text */
  matches: (text) => survey.find(text),

  /** @param {number} fix */
  detail(fix) {
    const [rows, circles] = /** @type {[string[][], number[]]} */ (survey.detail(fix));
    return { cells: survey.row(fix), rows, circles };
  },

  /** @param {string} format */
  export: (format) => new Blob([survey.export(format)]),

  /** @param {number | undefined} fix */
  scenario: (fix) => JSON.parse(survey.scenario(fix)),
};

/** @typedef {typeof calls} Calls */

let queue = Promise.resolve();
/** @param {MessageEvent<WebAssembly.Module | { id: number, call: keyof Calls, argument: never }>} event */
onmessage = ({ data }) => {
  if (!("call" in data)) return void initSync({ module: data });
  const { id, call, argument } = data;
  queue = queue.then(async () => {
    try {
      postMessage({ id, result: await calls[call](argument) });
    } catch (error) {
      const isTrap = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
      postMessage({ id, fault: isTrap ? "it may have run out of memory" : String(error) });
    }
  });
};
