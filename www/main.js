// The page as a whole: its three views, and the address that holds their state.

import { byId, messageOf } from "./common/dom.js";
import { loadEngine } from "./common/engine.js";
import { say } from "./common/message.js";
import { mountExplore } from "./explore/view.js";
import { acceptDroppedScenarios } from "./state/files.js";
import { readLink, writeLink } from "./state/link.js";
import { Store, VIEWS } from "./state/store.js";

/** @import { View } from "./state/types.js" */

/** Browsers refuse more than about ten changes of address a second. */
const ADDRESS_INTERVAL_MS = 320;

export async function start() {
  await loadEngine();
  addEventListener("error", ({ message }) => {
    if (!message.startsWith("ResizeObserver"))
      say(`Something went wrong (${message}). Reloading keeps the scene.`);
  });

  const store = new Store();
  const address = keepAddress(store);
  await address.open(location.hash);
  store.scene.forgetHistory();
  // From the event, since a write that was under way may already have replaced the address.
  addEventListener("hashchange", ({ newURL }) => address.open(new URL(newURL).hash).then(address.update));

  byId("start-up").hidden = true;
  mountViews(store);
  acceptDroppedScenarios(store);
  const share = byId("share", HTMLButtonElement);
  share.disabled = false;
  share.addEventListener("click", async () => (await import("./state/share.js")).openShareDialog(store));
}

/**
 * Keeps the address in step with the store. Only a change of view adds to the history.
 * @param {Store} store
 */
function keepAddress(store) {
  let [isStale, isWriting] = [false, false];
  /** Counts the links opened, since a write that began before one must not replace it. */
  let opened = 0;
  let addressedView = store.view;
  let stopWaiting = () => {};

  const update = async () => {
    isStale = true;
    if (store.view !== addressedView) stopWaiting();
    // An embedded page keeps its address, so that a reload resets it.
    if (isWriting || store.scene.isInGesture || store.isEmbedded) return;
    isWriting = true;
    while (isStale) {
      isStale = false;
      const [before, snapshot] = [opened, store.snapshot()];
      const hash = await writeLink(snapshot, false);
      if (before === opened) {
        history[snapshot.view === addressedView ? "replaceState" : "pushState"](null, "", hash);
        addressedView = snapshot.view;
      }
      if (store.view !== addressedView) continue;
      await new Promise((resolve) => setTimeout((stopWaiting = () => resolve(null)), ADDRESS_INTERVAL_MS));
    }
    isWriting = false;
  };

  /** @param {string} hash */
  const open = async (hash) => {
    const thisLink = ++opened;
    const view = hash.length < 2 ? "explore" : VIEWS.find((name) => hash === `#${name}`);
    try {
      store.isEmbedded = new URLSearchParams(hash.slice(1)).has("embed");
      const snapshot = view ? undefined : await readLink(hash);
      if (thisLink !== opened) return;
      if (snapshot) store.restore(snapshot);
      else if (view && view !== store.view) store.setView(view);
      addressedView = store.view;
    } catch (error) {
      say(`This link could not be opened: ${messageOf(error)}. The scene shown is unchanged.`);
    }
  };

  store.onChange(update);
  return { open, update };
}

/** @param {Store} store */
function mountViews(store) {
  const app = {
    say,
    /** @param {object} scenario */
    openInExplore(scenario) {
      try {
        store.open(JSON.stringify(scenario));
      } catch (error) {
        say(`Explore cannot open this scene: ${messageOf(error)}.`);
      }
    },
  };
  /** Each runs when its view is first shown. @type {Partial<Record<View, (root: HTMLElement) => Promise<unknown>>>} */
  const unmounted = {
    explore: async (root) => mountExplore(root, store),
    paper: async (root) => (await import("./paper/view.js")).mountPaper(root, store),
    data: async (root) => (await import("./data/view.js")).mount(root, app),
  };
  const tabs = document.querySelectorAll("nav[aria-label=Views] a");
  const show = () => {
    document.body.classList.toggle("embedded", store.isEmbedded);
    VIEWS.forEach((view, index) => {
      byId(`${view}-view`).hidden = view !== store.view;
      tabs[index].ariaCurrent = view === store.view ? "page" : null;
    });
    const mount = unmounted[store.view];
    delete unmounted[store.view];
    mount?.(byId(`${store.view}-view`)).catch((error) =>
      say(`This view did not load (${messageOf(error)}). Reload to try again.`),
    );
  };
  VIEWS.forEach((view, index) =>
    tabs[index].addEventListener("click", (event) => {
      event.preventDefault();
      store.setView(view);
    }),
  );
  store.onChange(show);
  show();
}
