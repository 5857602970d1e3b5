// A whole project as one file: a line of JSON, and then the bytes of each of its files. docs/your-data.md gives the format.

import { filesOf, newId, outlineOf, projectFrom } from "./project.js";

/** @import { Project } from "./types.js" */

const FORMAT = "rssi-locate project";
const VERSION = 1;
const MAX_HEADER_BYTES = 10_000_000;

/** @param {Project} project */
export function writeProjectFile(project) {
  const files = filesOf(project);
  const header = {
    format: FORMAT,
    version: VERSION,
    project: outlineOf(project),
    files: files.map(({ id, blob }) => ({ id, bytes: blob.size })),
  };
  return new Blob([`${JSON.stringify(header)}\n`, ...files.map(({ blob }) => blob)]);
}

/** @param {Blob} blob */
export async function isProjectFile(blob) {
  return (await blob.slice(0, 64).text()).startsWith(`{"format":"${FORMAT}"`);
}

/**
 * @param {Blob} blob
 * @returns {Promise<Project>} It rejects with the cause if the file is damaged.
 */
export async function readProjectFile(blob) {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  let offset = bytes.subarray(0, MAX_HEADER_BYTES).indexOf("\n".charCodeAt(0)) + 1;
  let header;
  try {
    header = JSON.parse(new TextDecoder().decode(bytes.subarray(0, offset)));
  } catch {
    throw new Error("its first line is damaged");
  }
  if (header.version !== VERSION) throw new Error(`this page opens project files of version ${VERSION} only`);

  /** @type {Map<string, Blob>} */
  const contents = new Map();
  for (const file of Array.isArray(header.files) ? header.files : []) {
    if (!Number.isSafeInteger(file?.bytes) || file.bytes < 0) throw new Error("its list of files is damaged");
    contents.set(file.id, new Blob([bytes.subarray(offset, (offset += file.bytes))]));
  }
  if (offset > bytes.length) throw new Error("it has been cut short");
  if (offset < bytes.length)
    throw new Error("it is longer than it says, as when an editor changes its line ends");
  const project = projectFrom(header.project, (id) => contents.get(id));
  // An id stands for its content in storage, which an edited file could belie.
  for (const file of filesOf(project)) file.id = newId();
  return project;
}
