// Keeps the address in step with the store. Only a change of view adds to the history.

import { messageOf } from "../common/dom.js";
import { say } from "../common/message.js";
import { readLink, writeLink } from "./link.js";
import { VIEWS } from "./store.js";

/** @import { Store } from "./store.js" */

/** Browsers refuse more than about ten changes of address a second. */
const ADDRESS_INTERVAL_MS = 320;

/**
 * The part of the address from `#` on that opens what the page shows.
 * @param {Store} store
 */
export async function addressOf(store) {
  if (store.view !== "tour") return writeLink(store.snapshot(), false);
  return store.tourStep === 1 ? "#tour" : `#tour=${store.tourStep}`;
}

/** @param {Store} store */
export function keepAddress(store) {
  let [isStale, isWriting] = [false, false];
  /** Counts the links opened, since a write that began before one must not replace it. */
  let opened = 0;
  let addressedView = store.view;
  let stopWaiting = () => {};

  const write = async () => {
    const [before, view] = [opened, store.view];
    const hash = await addressOf(store);
    if (before !== opened) return;
    history[view === addressedView ? "replaceState" : "pushState"](null, "", hash);
    addressedView = view;
  };

  const update = async () => {
    isStale = true;
    if (store.view !== addressedView) stopWaiting();
    // An embedded page keeps its address, so that a reload resets it.
    if (isWriting || store.scene.isInGesture || store.isEmbedded) return;
    isWriting = true;
    while (isStale && !store.scene.isInGesture) {
      isStale = false;
      // Safari throws after too many writes. The next change tries again, and Share makes its own link.
      const isWritten = await write().then(
        () => true,
        () => false,
      );
      if (isWritten && store.view !== addressedView) continue;
      await new Promise((resolve) => setTimeout((stopWaiting = () => resolve(null)), ADDRESS_INTERVAL_MS));
    }
    isWriting = false;
  };

  /** @param {string} hash */
  const open = async (hash) => {
    const thisLink = ++opened;
    const tour = /^#tour(?:=(\d+))?$/.exec(hash);
    const view = hash.length < 2 ? "explore" : VIEWS.find((name) => hash === `#${name}`);
    try {
      store.isEmbedded = new URLSearchParams(hash.slice(1)).has("embed");
      const snapshot = view || tour ? undefined : await readLink(hash);
      if (thisLink !== opened) return;
      if (snapshot) store.restore(snapshot);
      else if (tour) store.showTour(Number(tour[1] ?? 1));
      else if (view && view !== store.view) store.setView(view);
      addressedView = store.view;
    } catch (error) {
      say(`This link could not be opened: ${messageOf(error)}. The scene shown is unchanged.`);
    }
  };

  store.onChange(update);
  return { open, update };
}
