// Taking in what the user drops, chooses or pastes.

import { pageFileType, pageMaxTableBytes, pageSample, pageTableUse } from "../../pkg/rssi_locate.js";
import { h } from "../common/dom.js";
import { Client } from "./client.js";
import { emptyProject, newId } from "./project.js";

/** @import { Project, Source } from "./types.js" */

/** The start of a file tells its type. */
const SNIFFED_BYTES = 65_536;
/** Settings and logs of health are small. A larger file is not opened just to see what it is. */
const MAX_CLUTTER_BYTES = 2_000_000;
const MAX_FOLDER_FILES = 5000;

/** @type {(name: string, blob: Blob) => Source} */
const source = (name, blob) => ({ id: newId(), name, blob, kind: "", roles: [] });

/**
 * @param {"survey" | "moving" | "walk"} which
 * @returns {Project}
 */
export function sampleProject(which) {
  /** @type {{ name: string, text: string }[]} */
  const tables = pageSample(which);
  const sources = tables.map(({ name, text }) => source(`simulated-${name}`, new Blob([text])));
  return { ...emptyProject(), sources, isSample: true };
}

/**
 * What a file holds: a model, or one table, or one for each sheet of a workbook.
 * @param {File} file
 * @returns {Promise<{ model?: Source, tables: Source[] }>}
 */
export async function contentOf(file) {
  const limit = pageMaxTableBytes();
  if (file.size > limit) throw new Error(`it is over the limit of ${limit / 1e6} MB. Split it into parts`);
  const [name, bytes] = [file.webkitRelativePath || file.name, await file.arrayBuffer()];
  // A copy, since the file itself may be moved or edited before a reload.
  const whole = source(name, new Blob([bytes]));
  const type = pageFileType(new Uint8Array(bytes, 0, Math.min(file.size, SNIFFED_BYTES)));
  if (type === "model") return { model: whole, tables: [] };
  if (type === "table") return { tables: [whole] };

  const client = new Client(() => {});
  const { sheets, refusal } = await client.ask("sheets", whole).finally(() => client.stop());
  if (!sheets) throw new Error(refusal.text.replace(`${name} `, "it "));
  return { tables: sheets.map((sheet) => source(sheet.name, sheet.blob)) };
}

/**
 * Parts a folder's tables from what else devices keep on their cards. Positions that come in every subfolder, such as
 * each node's own GPS log, cannot be the one table of anchors or truth. Files that were chosen by themselves all stay.
 * @param {Source[]} tables
 * @returns {Promise<{ kept: Source[], passedOver: string[] }>} Those that are passed over are given by name, once each.
 */
export async function withoutClutter(tables) {
  const nameOf = (/** @type {Source} */ { name }) => name.slice(name.lastIndexOf("/") + 1);
  const isRepeated = (/** @type {Source} */ table) =>
    tables.some((other) => other !== table && nameOf(other) === nameOf(table));
  /** @type {Source[]} */
  const kept = [];
  /** @type {Set<string>} */
  const passedOver = new Set();
  for (const table of tables) {
    const isDoubtful = table.name.includes("/") && table.blob.size <= MAX_CLUTTER_BYTES;
    const use = isDoubtful
      ? pageTableUse(table.name, new Uint8Array(await table.blob.arrayBuffer()))
      : "readings";
    if (use === "readings" || (use === "positions" && !isRepeated(table))) kept.push(table);
    else passedOver.add(nameOf(table));
  }
  // If nothing is recognised, the user can still say what the columns are.
  return kept.length ? { kept, passedOver: [...passedOver] } : { kept: tables, passedOver: [] };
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
 * Lets the user choose files, from a button of our own.
 * @param {(files: File[]) => void} take
 * @param {{ accept?: string, multiple?: boolean, webkitdirectory?: boolean }} attributes
 */
export function chooseFiles(take, attributes) {
  document.querySelector("#data-file-input")?.remove();
  const input = h("input", { id: "data-file-input", type: "file", hidden: true, ...attributes });
  input.addEventListener("change", () => take([...(input.files ?? [])].filter(isUsersFile)));
  // Safari on iOS can collect an input that is not in the document before its event comes.
  document.body.append(input);
  input.click();
}

/** Folders hold files such as .DS_Store too. @param {{ name: string }} file */
const isUsersFile = ({ name }) => !/^(\.|~\$|thumbs\.db$|desktop\.ini$)/i.test(name);

/**
 * Adds the files in a dropped file or folder to `files`, each named by its path.
 * @param {FileSystemEntry} entry
 * @param {File[]} files
 */
async function collect(entry, files) {
  if (!isUsersFile(entry)) return;
  if (entry.isFile) {
    if (files.length >= MAX_FOLDER_FILES)
      throw new Error(`a folder may hold at most ${MAX_FOLDER_FILES} files`);
    /** @type {File} */
    const file = await new Promise((...settle) => /** @type {FileSystemFileEntry} */ (entry).file(...settle));
    return void files.push(new File([file], entry.fullPath.slice(1), { type: file.type }));
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** A folder is listed a batch at a time. @type {() => Promise<FileSystemEntry[]>} */
  const batch = () => new Promise((...settle) => reader.readEntries(...settle));
  for (let entries = await batch(); entries.length; entries = await batch())
    for (const child of entries) await collect(child, files);
}

/** @param {DataTransfer} transfer */
async function droppedFiles(transfer) {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return [...transfer.files];
  /** @type {File[]} */
  const files = [];
  for (const entry of entries) await collect(entry, files);
  return files.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
}

/**
 * Anywhere in the window, while the view shows.
 * @param {HTMLElement} view
 * @param {{ files: (files: File[]) => void, text: (text: string) => void, fail: (error: unknown) => void }} on
 */
export function acceptDropsAndPastes(view, on) {
  const isShowing = () => view.offsetParent !== null;
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(type, (event) => {
      if (!isShowing() || !event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      view.classList.toggle("dragging", type === "dragover");
      if (type === "drop") droppedFiles(event.dataTransfer).then(on.files, on.fail);
    });
  }
  document.addEventListener("paste", ({ target, clipboardData }) => {
    if (!isShowing() || !clipboardData || (target instanceof Element && target.closest("input, textarea")))
      return;
    // A spreadsheet puts a picture of the cells on the clipboard too.
    const text = clipboardData.getData("text/plain");
    if (/[\r\n]./.test(text)) on.text(text);
    else on.files([...clipboardData.files]);
  });
}
