// Keeps the floor plan through a reload of this tab. The address holds the rest of the scene, but cannot hold a picture.

import { say } from "../common/message.js";

/** @import { Store } from "./store.js" */

const VERSION = 1;
/** The picture is large and seldom changes, so it is stored apart from where it lies. */
const [PLACE_KEY, PICTURE_KEY] = ["rssi-locate floor plan", "rssi-locate floor plan picture"];

/** @param {Store} store */
async function restore({ scene }) {
  const { version, area, placement } = JSON.parse(sessionStorage.getItem(PLACE_KEY) ?? "{}");
  if (version !== VERSION || JSON.stringify(area) !== JSON.stringify(scene.scenario.area)) return;
  const [, type, base64] = /^data:(.*?);base64,(.*)$/.exec(sessionStorage.getItem(PICTURE_KEY) ?? "") ?? [];
  const blob = new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], { type });
  const { decodePicture } = await import("../common/picture.js");
  scene.setPicture({ blob, canvas: await decodePicture(blob), placement });
}

/** A photograph or a scan is too large for the storage without loss. @param {HTMLCanvasElement} canvas */
function storePicture(canvas) {
  try {
    sessionStorage.setItem(PICTURE_KEY, canvas.toDataURL("image/png"));
  } catch {
    sessionStorage.setItem(PICTURE_KEY, canvas.toDataURL("image/jpeg", 0.7));
  }
}

/** @param {Store} store */
export async function keepFloorPlan(store) {
  if (store.isEmbedded) return;
  // A browser may refuse all storage, and the page works without.
  await restore(store).catch(() => {});
  let [stored, storedPlace] = [store.scene.picture?.canvas, ""];
  store.onChange(() => {
    const { picture, scenario } = store.scene;
    const place = JSON.stringify({ version: VERSION, area: scenario.area, placement: picture?.placement });
    if (stored === picture?.canvas && (!picture || place === storedPlace)) return;
    const isNew = stored !== picture?.canvas;
    [stored, storedPlace] = [picture?.canvas, place];
    try {
      if (isNew) [PLACE_KEY, PICTURE_KEY].forEach((key) => sessionStorage.removeItem(key));
      if (isNew && stored) storePicture(stored);
      if (stored) sessionStorage.setItem(PLACE_KEY, place);
    } catch {
      // After the message that the picture is open.
      if (isNew && stored)
        setTimeout(say, 0, "The floor plan is open, but this browser will not keep it through a reload.");
    }
  });
}
