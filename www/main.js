// The page as a whole: its views, and the address that holds their state.

import { byId, messageOf } from "./common/dom.js";
import { loadEngine } from "./common/engine.js";
import { say, withdraw } from "./common/message.js";
import { mountExplore } from "./explore/view.js";
import { keepAddress } from "./state/address.js";
import { keepFloorPlan } from "./state/floor-plan.js";
import { acceptDropsAndPastes } from "./state/files.js";
import { shortName } from "./state/scene.js";
import { Store, VIEWS } from "./state/store.js";

/** @import { View } from "./state/types.js" */

export async function start() {
  await loadEngine();
  addEventListener("error", ({ message }) => {
    if (!message.startsWith("ResizeObserver"))
      say(`Something went wrong (${message}). Reloading keeps the scene.`);
  });

  const store = new Store();
  const address = keepAddress(store);
  await address.open(location.hash);
  await keepFloorPlan(store);
  store.scene.forgetHistory();
  // From the event, since a write that was under way may already have replaced the address.
  addEventListener("hashchange", ({ newURL }) => address.open(new URL(newURL).hash).then(address.update));

  byId("start-up").hidden = true;
  mountViews(store);
  acceptDropsAndPastes(store);
  const share = byId("share", HTMLButtonElement);
  share.disabled = false;
  share.addEventListener("click", async () => (await import("./state/share.js")).openShareDialog(store));
}

/** @typedef {{ anchors: { name?: string }[] }} SurveyScene A scenario, made from a survey. */

/** @type {(store: Store, scenario: SurveyScene, plan?: { blob: Blob, placement: number[] }) => Promise<void>} */
async function openSurvey(store, scenario, plan) {
  try {
    const canvas = plan && (await (await import("./common/picture.js")).decodePicture(plan.blob));
    const anchors = scenario.anchors.map((anchor) => ({
      ...anchor,
      name: anchor.name && shortName(anchor.name),
    }));
    store.open(JSON.stringify({ ...scenario, anchors }), { picture: canvas && { ...plan, canvas } });
  } catch (error) {
    say(`Explore cannot open this scene: ${messageOf(error)}.`);
  }
}

/** @param {Store} store */
function mountViews(store) {
  /** @type {{ say: typeof say, openInExplore: (scenario: any, plan?: { blob: Blob, placement: number[] }) => void }} */
  const app = { say, openInExplore: (scenario, plan) => openSurvey(store, scenario, plan) };
  /** Each runs when its view is first shown. @type {Partial<Record<View, (root: HTMLElement) => Promise<unknown>>>} */
  const unmounted = {
    tour: async (root) => (await import("./tour/view.js")).mountTour(root, store),
    explore: async (root) => mountExplore(root, store),
    paper: async (root) => (await import("./paper/view.js")).mountPaper(root, store),
    data: async (root) => (await import("./data/view.js")).mount(root, app),
  };
  const tabs = document.querySelectorAll("nav[aria-label=Views] a");
  /** @type {View | undefined} */
  let shownView;
  const show = () => {
    document.body.classList.toggle("embedded", store.isEmbedded);
    if (shownView === store.view) return;
    if (shownView) withdraw();
    shownView = store.view;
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
