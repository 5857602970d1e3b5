// A survey as release 0.1.0 left it in the browser's storage: a workbook's three sheets, a table in
// Windows-1252 with a chosen kind and role, options, a model file and a picture. It was read back from
// IndexedDB after using that page, with `$blob` for a Blob and `$hole` for a gap in an array.

import { readFileSync } from "node:fs";

const RECORD = JSON.parse(readFileSync(new URL("fixtures/stored-survey.json", import.meta.url), "utf8"));

/** What that page showed for it. */
export const SHOWN = {
  files: ["book.xlsx#Receivers", "book.xlsx#Log", "book.xlsx#Test points", "zweiter Tag.csv"],
  positions: {
    "000101@2024-05-01T10:00:00": "10.50, 5.00",
    "000101@2024-05-01T10:01:00": "25.00, 20.25",
    "000101@2024-05-01T10:02:00": "33.00, 9.00",
    "Möwe@2024-05-01T11:00:00": "12.25, 17.77",
  },
  notHeard: "-120",
  window: "60",
  units: "metres",
  model: "model.json",
  sigmaA: "0.5",
  estimator: "circular",
  picture: { left: "-2", width: "44" },
};

/** Stores it for the origin that `page` is on. */
export function storeReleasedSurvey(page) {
  return page.evaluate(async (record) => {
    const revived = (value) => {
      if (typeof value !== "object") return value;
      if (value.$blob) {
        const bytes = Uint8Array.from(atob(value.$blob.base64), (byte) => byte.charCodeAt(0));
        return new Blob([bytes], { type: value.$blob.type });
      }
      const copy = Array.isArray(value) ? [] : {};
      for (const [key, member] of Object.entries(value)) if (!member.$hole) copy[key] = revived(member);
      return copy;
    };
    const request = indexedDB.open("rssi-locate", 1);
    request.onupgradeneeded = () => request.result.createObjectStore("projects");
    await new Promise((onsuccess, onerror) => Object.assign(request, { onsuccess, onerror }));
    const transaction = request.result.transaction("projects", "readwrite");
    transaction.objectStore("projects").put(revived(record), "current");
    await new Promise((oncomplete, onabort) => Object.assign(transaction, { oncomplete, onabort }));
    request.result.close();
  }, RECORD);
}
