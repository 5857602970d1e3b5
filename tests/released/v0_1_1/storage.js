// What the page of release 0.1.1 left in the browser, read back after using it: a survey with every
// option set, in IndexedDB, with `$bytes` for an ArrayBuffer; the same survey saved as a project file;
// and Explore's floor plan, in session storage beside the address that it belongs to.

import { readFileSync } from "node:fs";

/** @import { Page } from "@playwright/test" */

/** @param {string} name */
const fixture = (name) => readFileSync(new URL(`../fixtures/0.1.1/${name}`, import.meta.url));

export const PROJECT_FILE = fixture("survey.rssi-project");

/** What that page showed for the survey. Controls go by the start of their labels. */
export const SURVEY = {
  /** The simulated tags were here, and that page put them within 0.2 m of it. */
  positions: { "Möwe@2024-05-02T08:04:00": [26, 22], "owl@2024-05-02T08:00:00": [10, 8] },
  values: {
    "Take the readings as": "tracks",
    "What a.csv holds": "anchors",
    "Column 3 of log.csv": "anchor",
    "Group a log": "60",
    "RSSI that means not heard": "-120",
    "Keep only rows where": "radio=ble",
    "Zone of times": "+02:00",
    "Dates are": "day-first",
    "x and y are": "metres",
    "All-positive RSSI is": "keep",
    "Where the model comes from": "file",
    "RSSI at 1 m": "-40",
    "Path-loss exponent": "2.5",
    "Spread of readings": "2",
    Estimator: "posterior",
    "The tags' usual speed": "0.5",
    "Anchor error": "0.25",
    "Node height": "0",
    "Posterior's box": "5",
    "Every tag is stronger": "-2",
    "Left edge": "-2",
    "Picture width": "44",
    Turn: "5",
  },
  checked: { "Use past readings only": true, "Correct for anchors": false },
  tagPower: { tag: "Möwe", shiftDb: "3" },
};

/** What that page showed for the floor plan, which is all of one colour. */
export const FLOOR_PLAN = {
  values: { "Left edge": "-3", "Bottom edge": "4", "Picture width": "42", Turn: "10" },
  colour: [0, 255, 0],
};

/**
 * Stores the survey for the origin that `page` is on.
 * @param {Page} page
 */
export function storeSurvey(page) {
  return page.evaluate(
    async (records) => {
      const request = indexedDB.open("rssi-locate", 1);
      request.onupgradeneeded = () => request.result.createObjectStore("projects");
      await new Promise((onsuccess, onerror) => Object.assign(request, { onsuccess, onerror }));
      const transaction = request.result.transaction("projects", "readwrite");
      for (const [key, record] of Object.entries(records)) {
        const bytes = record.$bytes && Uint8Array.from(atob(record.$bytes), (byte) => byte.charCodeAt(0));
        transaction.objectStore("projects").put(bytes ? bytes.buffer : record, key);
      }
      await new Promise((oncomplete, onabort) => Object.assign(transaction, { oncomplete, onabort }));
      request.result.close();
    },
    JSON.parse(String(fixture("stored-survey.json"))),
  );
}

/**
 * Stores the floor plan before `page` next loads.
 * @param {Page} page
 * @returns {Promise<string>} The part of the address from `#` on.
 */
export async function storeFloorPlan(page) {
  const stored = JSON.parse(String(fixture("stored-floor-plan.json")));
  await page.addInitScript((items) => Object.assign(sessionStorage, items), stored.sessionStorage);
  return stored.hash;
}
