// Files that come into Explore, and the scenario that goes out.

import { h, messageOf } from "../common/dom.js";
import { download } from "../common/download.js";
import { say } from "../common/message.js";

/** @import { Store } from "./store.js" */

/** More than the engine accepts, so that it refuses a huge file without all of it being read. */
const MAX_BYTES_READ = 2_000_000;
/** How PNG, JPEG, GIF, WebP and SVG begin, with each byte as a character. */
const PICTURE_START = /^(\x89PNG|\xff\xd8\xff|GIF8|RIFF.{4}WEBP)|<svg[\s>]/s;

/** @param {Store} store */
export function saveScenario(store) {
  download("scenario.json", store.scene.json, "application/json");
  if (store.scene.picture) say("The scenario file leaves the floor plan out.");
}

/**
 * A hidden file input. Click it to let the user choose a file, which is opened as whatever it is.
 * @param {Store} store
 * @param {string} label
 * @param {string} accept
 */
export function fileChooser(store, label, accept) {
  const input = h("input", { type: "file", accept, hidden: true, "aria-label": label });
  input.addEventListener("change", async () => {
    await openFiles(store, [...(input.files ?? [])]);
    input.value = "";
  });
  return input;
}

/** @param {Store} store */
export function acceptDropsAndPastes(store) {
  // Left to itself, the browser would leave the page to show the file.
  addEventListener(
    "dragover",
    (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(),
  );
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length || event.defaultPrevented) return;
    event.preventDefault();
    openFiles(store, [...event.dataTransfer.files]);
  });
  addEventListener("paste", ({ target, clipboardData }) => {
    const isTyping = target instanceof Element && target.closest("input, textarea");
    if (store.view !== "explore" || !clipboardData || isTyping) return;
    // A spreadsheet puts a picture of the cells on the clipboard too.
    const text = clipboardData.getData("text/plain");
    openFiles(store, /[\r\n]./.test(text) ? [pastedFile(text)] : [...clipboardData.files]);
  });
}

/** @param {string} text */
export function pastedFile(text) {
  return new File([text], "The pasted text");
}

/** @param {File} file */
async function kindOf(file) {
  const start = String.fromCharCode(...new Uint8Array(await file.slice(0, 4096).arrayBuffer()));
  if (file.type.startsWith("image/") || PICTURE_START.test(start)) return "floor plan";
  if (/"(FeatureCollection|Feature)"/.test(start)) return "table of anchors";
  // Before the brace there may be a byte-order mark, and in UTF-16 a zero.
  return /\.json$/i.test(file.name) || /^[\s\0\xbb-\xff]*\{/.test(start) ? "scenario" : "table of anchors";
}

/**
 * Opens each as a scenario, a table of anchors or a floor plan, and says what came of it.
 * @type {(store: Store, files: File[]) => Promise<void>}
 */
export async function openFiles(store, files) {
  const kinds = await Promise.all(files.map((file) => kindOf(file).catch(() => "file")));
  // A floor plan is laid against the anchors, so it goes last.
  const order = [...files.keys()].sort((a, b) => +(kinds[a] === "floor plan") - +(kinds[b] === "floor plan"));
  const outcomes = [];
  for (const index of order) {
    const [file, kind] = [files[index], kinds[index]];
    try {
      if (kind === "file") throw new Error("it cannot be read");
      if (kind === "scenario") {
        store.open(new Uint8Array(await file.slice(0, MAX_BYTES_READ).arrayBuffer()));
        outcomes.push(`Opened ${file.name}.`);
      } else {
        const { openFloorPlan, openAnchors } = await import("../plan/site.js");
        outcomes.push(await (kind === "floor plan" ? openFloorPlan : openAnchors)(store, file));
      }
    } catch (error) {
      const cause = messageOf(error).replace(/\.$/, "");
      outcomes.push(`${file.name} could not be opened as a ${kind}: ${cause}. The scene is unchanged.`);
    }
  }
  if (outcomes.length) say(outcomes.join(" "));
}
