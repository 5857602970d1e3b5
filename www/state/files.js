// Saving and opening scenario files.

import { h, messageOf } from "../common/dom.js";
import { download } from "../common/download.js";
import { say } from "../common/message.js";

/** @import { Store } from "./store.js" */

/** More than the engine accepts, so that it refuses a huge file without all of it being read. */
const MAX_BYTES_READ = 2_000_000;

/** @param {Store} store */
export function saveScenario(store) {
  download("scenario.json", store.scene.json, "application/json");
}

/**
 * A hidden file input. Click it to let the user choose a scenario.
 * @param {Store} store
 */
export function scenarioChooser(store) {
  const input = h("input", {
    type: "file",
    accept: ".json,application/json",
    hidden: true,
    "aria-label": "Scenario file",
  });
  input.addEventListener("change", async () => {
    if (input.files?.[0]) await openScenario(store, input.files[0]);
    input.value = "";
  });
  return input;
}

/** @param {Store} store */
export function acceptDroppedScenarios(store) {
  // Left to itself, the browser would leave the page to show the file.
  addEventListener(
    "dragover",
    (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(),
  );
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file || event.defaultPrevented) return;
    event.preventDefault();
    openScenario(store, file);
  });
}

/** @type {(store: Store, file: File) => Promise<void>} */
async function openScenario(store, file) {
  try {
    store.open(new Uint8Array(await file.slice(0, MAX_BYTES_READ).arrayBuffer()));
    say(`Opened ${file.name}.`);
  } catch (error) {
    const hint = /\.(csv|tsv|txt|xlsx)$/i.test(file.name) ? " Tables of readings go in “Your data”." : "";
    say(
      `${file.name} could not be opened as a scenario: ${messageOf(error)}. The scene is unchanged.${hint}`,
    );
  }
}
