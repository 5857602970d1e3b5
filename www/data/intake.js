// Taking in what the user drops, chooses or pastes.

import { pageMaxTableBytes, pageSampleSurvey } from "../../pkg/rssi_locate.js";
import { emptyProject } from "./store.js";

/** @import { Project, Source } from "./types.js" */

const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

/**
 * @param {string} name
 * @param {Blob} blob
 * @returns {Source}
 */
const source = (name, blob) => ({ id: newId(), name, blob, kind: "", roles: [] });

/** @returns {Project} */
export function sampleProject() {
  const names = ["anchors", "readings", "truth"];
  const sources = pageSampleSurvey().map((text, index) =>
    source(`simulated-${names[index]}.csv`, new Blob([text])),
  );
  return { ...emptyProject(), sources, isSample: true };
}

/**
 * Adds a table, a workbook's sheets or a model to the project. A table replaces one of the same name.
 * @param {Project} project
 * @param {File} file
 */
export async function addFile(project, file) {
  const limit = pageMaxTableBytes();
  if (file.size > limit) throw new Error(`it is over the limit of ${limit / 1e6} MB. Split it into parts`);
  // A copy, since the file itself may be moved or edited before a reload.
  const blob = new Blob([await file.arrayBuffer()]);
  if (/\.json$/i.test(file.name)) {
    return void Object.assign(project.model, { mode: "file", file: { id: newId(), name: file.name, blob } });
  }
  const isWorkbook = (await blob.slice(0, 4).text()) === "PK\x03\x04";
  const sources = isWorkbook
    ? (await readSheets(blob, limit)).map(([sheet, text]) => source(`${file.name}#${sheet}`, text))
    : [source(file.name, blob)];
  if (project.isSample) Object.assign(project, emptyProject(), { picture: undefined });
  const isKept = (/** @type {Source} */ old) => !sources.some(({ name }) => name === old.name);
  project.sources = [...project.sources.filter(isKept), ...sources];
}

/**
 * @param {Project} project
 * @param {string} text
 */
export function pastedFile(project, text) {
  let number = 1;
  while (project.sources.some(({ name }) => name === `pasted table ${number}`)) number++;
  return new File([text], `pasted table ${number}`);
}

/**
 * @param {Blob} workbook
 * @param {number} limit
 * @returns {Promise<[name: string, csv: Blob][]>}
 */
function readSheets(workbook, limit) {
  const worker = new Worker(new URL("./workbook.js", import.meta.url), { type: "module" });
  worker.postMessage({ workbook, limit });
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => (Array.isArray(data) ? resolve(data) : reject(new Error(data)));
    worker.onerror = () => reject(new Error("the reader of workbooks could not be loaded"));
  }).finally(() => worker.terminate());
}
