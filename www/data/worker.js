// Holds the survey and does all the heavy work. Its first message is the compiled engine, and each
// later one a call. A stage whose input has not changed is not done again.

import { PageSurvey, initSync, pageWorkbookSheets } from "../../pkg/rssi_locate.js";

/**
 * @import { Detail, Filter, HomeRange, LocateChoices, ModelChoices, ModelView } from "./types.js"
 * @import { Note, Overview, Project, Reading, Row, StoredFile } from "./types.js"
 */

/** @type {PageSurvey} */
let survey;
/** @type {{ key: string, reading: Reading } | undefined} */
let lastRead;
/** @type {{ key: string, model: ModelView } | undefined} */
let lastModel;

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
  if (thrown instanceof Object && "kind" in thrown) return /** @type {Note} */ (thrown);
  throw thrown;
}

const calls = {
  /** @param {StoredFile} workbook */
  async sheets({ name, blob }) {
    try {
      /** @type {{ name: string, text: string }[]} */
      const sheets = pageWorkbookSheets(name, await bytesOf(blob));
      return { sheets: sheets.map(({ name, text }) => ({ name, blob: new Blob([text]) })) };
    } catch (thrown) {
      return { refusal: noteOf(thrown) };
    }
  },

  /** @param {Pick<Project, "sources" | "reading" | "task">} project */
  async read({ sources, reading: { window, where = "", ...choices }, task }) {
    const options = {
      ...choices,
      window: window || undefined,
      chooseWindow: window === undefined,
      filters: where.split(";").flatMap((condition) => condition.trim() || []),
      task: task === "tracks" ? "fixes" : task,
    };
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
      reading.survey = { ...survey.read(options, progress), likelyTask: survey.likelyTask() };
    } catch (thrown) {
      reading.refusal = noteOf(thrown);
    }
    reading.previews = added.map((table) => (typeof table === "number" ? survey.preview(table) : table));
    lastRead = { key, reading };
    return reading;
  },

  /**
   * @param {ModelChoices} choices
   * @returns {Promise<{ model?: ModelView, refusal?: Note }>} Neither, while the user has a file to choose.
   */
  async model(choices) {
    const key = JSON.stringify(choices);
    if (lastModel?.key === key) return lastModel;
    lastModel = undefined;
    survey.forgetModel();
    const { mode, file, sigmaA, nodeZ, padding } = choices;
    const [site, read] = [{ sigmaA, nodeZ, padding }, lastRead?.reading.survey];
    try {
      let model;
      if (mode === "file") model = file && survey.openModel(await bytesOf(file.blob), site);
      else if (mode === "typed") model = survey.typeModel(choices);
      else if (read?.known || read?.ranged) model = survey.calibrate(site, progress);
      else model = survey.typeModel(site);
      lastModel = model && { key, model };
      return { model };
    } catch (thrown) {
      return { refusal: noteOf(thrown) };
    }
  },

  /**
   * With no task, or after a refusal, the scene has only the anchors and the truth.
   * @param {{ task?: string, choices: Partial<ModelChoices> & LocateChoices }} request
   * @returns {{ scene: Uint8Array, overview: Overview, refusal?: Note }}
   */
  locate({ task, choices }) {
    let refusal;
    survey.forgetPositions();
    try {
      if (task) survey.locate(task, choices, progress);
    } catch (thrown) {
      refusal = noteOf(thrown);
    }
    return { scene: survey.scene(), overview: survey.overview(), refusal };
  },

  /** @param {Filter} filter */
  select: (filter) => ({ moments: survey.select(filter), fixes: survey.selected() }),

  /** @type {(page: { start: number, count: number }) => Row[]} */
  rows: ({ start, count }) => survey.rows(start, count),

  /** @type {(fix: number) => { detail: Detail, focus: Uint8Array }} */
  detail: (fix) => ({ detail: survey.detail(fix), focus: survey.focus(fix) }),

  /** @type {(tag: number | undefined) => HomeRange | undefined} */
  homeRange(tag) {
    const range = survey.homeRange(tag);
    if (!range) return undefined;
    const { layer, fixes, coreM2, rangeM2, bandwidthM } = range;
    range.free();
    return { layer, fixes, coreM2, rangeM2, bandwidthM };
  },

  /** @param {number} anchor */
  radioMap(anchor) {
    const map = survey.radioMap(anchor);
    if (!map) return undefined;
    const { layer, reachDb } = map;
    map.free();
    return { layer, reachDb };
  },

  /** @type {(format: string) => { blob?: Blob, note?: Note }} A note with no blob is a refusal. */
  export(format) {
    try {
      const note = survey.checkFormat(format) ?? undefined;
      return { note, blob: new Blob([/** @type {Uint8Array<ArrayBuffer>} */ (survey.export(format))]) };
    } catch (thrown) {
      return { note: noteOf(thrown) };
    }
  },

  modelFile: () => survey.modelFile(),

  /** @type {(fix: number | undefined) => { scenario: { anchors: unknown[] }, shift: { x: number, y: number } }} */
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
