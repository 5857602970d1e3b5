// Keeps the user's project in this browser, so that a reload loses nothing.

/** @import { Project } from "./types.js" */

const STORE = "projects";
const KEY = "current";

/** @returns {Project} */
export function emptyProject() {
  return {
    version: 1,
    sources: [],
    isSample: false,
    reading: { notHeard: "", units: "", keepPositive: false },
    model: { mode: "calibrate" },
    estimator: "",
  };
}

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/**
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest} act
 */
async function transact(mode, act) {
  database ??= new Promise((resolve, reject) => {
    const request = indexedDB.open("rssi-locate", 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  const transaction = (await database).transaction(STORE, mode);
  const request = act(transaction.objectStore(STORE));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

/** @returns {Promise<Project>} */
export async function loadProject() {
  const stored = await transact("readonly", (store) => store.get(KEY)).catch(() => undefined);
  return stored?.version === 1 ? stored : emptyProject();
}

/** @param {Project} project */
export function saveProject(project) {
  return transact("readwrite", (store) => store.put(project, KEY));
}
