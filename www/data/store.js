// Keeps the user's project in this browser, so that a reload loses nothing.
//
// Each file is stored once, under its id, as an ArrayBuffer: WebKit's private mode refuses Blobs. Each save
// has a revision, so that a tab never writes over what another tab stored without the user's word.

import {
  PROJECT_VERSION,
  emptyProject,
  filesOf,
  fromVersion1,
  newId,
  outlineOf,
  projectFrom,
} from "./project.js";

/** @import { Project } from "./types.js" */

const STORE = "projects";
const CURRENT = "current";
/** @param {string} id */
const keyOf = (id) => `file:${id}`;

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/**
 * Runs `act` in one transaction, once that has the stored outline and the keys.
 * @template Result
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore, outline: any, keys: IDBValidKey[]) => Result} act
 * @returns {Promise<Result>}
 */
async function transact(mode, act) {
  database ??= new Promise((resolve, reject) => {
    const request = indexedDB.open("rssi-locate", 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  const transaction = (await database).transaction(STORE, mode);
  const store = transaction.objectStore(STORE);
  const [outline, keys] = [store.get(CURRENT), store.getAllKeys()];
  return new Promise((resolve, reject) => {
    keys.onsuccess = () => {
      try {
        const result = act(store, outline.result, keys.result);
        transaction.oncomplete = () => resolve(result);
      } catch (error) {
        reject(error);
        transaction.abort();
      }
    };
    transaction.onabort = () => reject(transaction.error);
  });
}

export class Store {
  /** Of the stored project that this tab last read or wrote. @type {string | undefined} */
  #revision;
  /** @type {Promise<unknown>} */
  #lastSave = Promise.resolve();
  #tabs = new BroadcastChannel("rssi-locate projects");

  /** @param {() => void} onOtherTab Called when another tab has stored its project. */
  constructor(onOtherTab) {
    this.#tabs.onmessage = onOtherTab;
  }

  /** Resolves when the saves that were asked for so far have ended, well or badly. */
  idle() {
    return this.#lastSave.catch(() => {});
  }

  /** @returns {Promise<Project>} It rejects if something is stored that cannot be opened. */
  async load() {
    const stored = await transact("readonly", (store, outline, keys) => ({
      outline,
      files: new Map(keys.filter((key) => key !== CURRENT).map((key) => [key, store.get(key)])),
    })).catch(() => undefined);
    const outline = stored?.outline;
    if (outline?.version > PROJECT_VERSION) throw new Error("a later release stored it");
    let project = emptyProject();
    if (outline?.version === 1) project = await fromVersion1(outline);
    else if (outline) {
      project = projectFrom(outline, (id) => {
        const bytes = stored?.files.get(keyOf(id))?.result;
        return bytes && new Blob([bytes]);
      });
    }
    this.#revision = outline?.revision;
    return project;
  }

  /**
   * @param {Project} project
   * @param {boolean} [overwrites] Whether to replace what another tab stored.
   * @returns {Promise<boolean>} False if another tab's project is in the way. It rejects if the browser refuses.
   */
  save(project, overwrites = false) {
    const [outline, files] = [outlineOf(project), filesOf(project)];
    const save = async () => {
      const held = await transact("readonly", (_, stored, keys) => ({ revision: stored?.revision, keys }));
      const expected = overwrites ? held.revision : this.#revision;
      const added = files.filter(({ id }) => !held.keys.includes(keyOf(id)));
      const contents = await Promise.all(added.map(({ blob }) => blob.arrayBuffer()));
      const [revision, used] = [newId(), new Set([CURRENT, ...files.map(({ id }) => keyOf(id))])];
      const isSaved = await transact("readwrite", (store, stored, keys) => {
        if (stored?.revision !== expected) return false;
        added.forEach(({ id }, index) => store.put(contents[index], keyOf(id)));
        for (const key of keys) if (!used.has(String(key))) store.delete(key);
        store.put({ ...outline, revision }, CURRENT);
        return true;
      });
      if (!isSaved) return false;
      this.#revision = revision;
      this.#tabs.postMessage(revision);
      return true;
    };
    return (this.#lastSave = this.#lastSave.then(save, save));
  }
}
