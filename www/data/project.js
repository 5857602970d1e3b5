// A project, and its outline: the same without the contents of its files. Storage and the project file both keep that.

/** @import { Project, StoredFile } from "./types.js" */

export const PROJECT_VERSION = 2;

/** A type, with "?" if the member may be missing; a list of one shape; or an object of shapes. */
const FILE = { id: "string", name: "string" };
const OUTLINE = {
  sources: [{ ...FILE, kind: "string", roles: ["string"] }],
  isSample: "boolean",
  task: "string",
  reading: {
    notHeard: "string",
    window: "number?",
    units: "string",
    keepPositive: "boolean",
    zone: "string?",
    dates: "string?",
    where: "string?",
  },
  model: {
    mode: "string",
    "file?": FILE,
    p0: "number?",
    eta: "number?",
    sigmaP: "number?",
    sigmaA: "number?",
    nodeZ: "number?",
    padding: "number?",
  },
  locating: {
    estimator: "string?",
    powerShiftDb: "number?",
    tagPowers: [{ tag: "string", shiftDb: "number" }],
    ignoreDrift: "boolean",
    speed: "number?",
    isCausal: "boolean",
  },
  "picture?": { ...FILE, placement: ["number"] },
};

export const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

/** @returns {Project} */
export function emptyProject() {
  return {
    version: PROJECT_VERSION,
    sources: [],
    isSample: false,
    task: "",
    reading: { notHeard: "", units: "", keepPositive: false },
    model: { mode: "calibrate" },
    locating: { tagPowers: [], ignoreDrift: false, isCausal: false },
  };
}

/**
 * @param {Project} project
 * @returns {StoredFile[]}
 */
export function filesOf({ sources, model, picture }) {
  return [...sources, model.file, picture].filter((file) => file !== undefined);
}

/**
 * A copy of the members of `value` that `shape` names. It throws if one has another type.
 * @param {any} value
 * @param {any} shape
 * @param {string} path
 * @returns {any}
 */
function copied(value, shape, path) {
  const refuse = () => {
    throw new Error(`its ${path} is missing or damaged`);
  };
  if (typeof shape === "string")
    return typeof value === shape.replace("?", "") || (shape.endsWith("?") && value === undefined)
      ? value
      : refuse();
  if (Array.isArray(shape))
    return Array.isArray(value) ? Array.from(value, (item) => copied(item, shape[0], path)) : refuse();
  if (typeof value !== "object" || value === null) refuse();
  const members = Object.entries(shape).map(([key, member]) => {
    const name = key.replace("?", "");
    return [name, name !== key && value[name] === undefined ? undefined : copied(value[name], member, name)];
  });
  return Object.fromEntries(members.filter(([, member]) => member !== undefined));
}

/**
 * @param {Project} project
 * @returns {object}
 */
export function outlineOf(project) {
  return { version: PROJECT_VERSION, ...copied(project, OUTLINE, "project") };
}

/**
 * @param {unknown} outline
 * @param {(id: string) => Blob | undefined} contentOf
 * @returns {Project}
 */
export function projectFrom(outline, contentOf) {
  const project = { version: PROJECT_VERSION, ...copied(outline, OUTLINE, "project") };
  for (const file of filesOf(project)) {
    const blob = contentOf(file.id);
    if (!blob) throw new Error(`the content of ${file.name} is missing`);
    file.blob = blob;
  }
  return project;
}

/**
 * Version 1 held its Blobs in place, located each fix alone, and grouped a log only when told to.
 * @param {any} old
 * @returns {Promise<Project>}
 */
export async function fromVersion1({ sources, isSample, reading, model, estimator, picture }) {
  const project = emptyProject();
  Object.assign(project, { isSample, model, task: sources.length ? "fixes" : "" });
  project.sources = sources.map((/** @type {any} */ source) => ({
    ...source,
    roles: Array.from(source.roles, (role) => role ?? ""),
  }));
  project.reading = { ...reading, window: reading.window ?? (sources.length ? 0 : undefined) };
  project.locating.estimator = estimator || undefined;
  project.picture = picture && { ...picture, id: newId(), name: "picture" };
  // The originals live in the record that the next change replaces.
  for (const file of filesOf(project)) file.blob = new Blob([await file.blob.arrayBuffer()]);
  return project;
}
