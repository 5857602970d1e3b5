// The Share dialog: a link, and a frame for a course page.

import { button } from "../common/controls.js";
import { h } from "../common/dom.js";
import { addressOf } from "./address.js";
import { writeLink } from "./link.js";

/** @import { Store } from "./store.js" */

/** @param {Store} store */
function contentsOf({ view, tourStep, scene: { scenario, picture } }) {
  if (view === "tour") return `The link opens step ${tourStep} of the tour, and holds nothing else.`;
  const names = scenario.anchors.some(({ name }) => name) ? "names, " : "";
  return [
    `The link holds Explore's scene: the ${names}positions and errors of its ${scenario.anchors.length} anchors,`,
    scenario.origin && "where on Earth they are,",
    "the radio model, the settings and the seed. Anyone who has the link can read those.",
    picture && "It leaves the floor plan out.",
    "It holds no readings or fixes from Your data.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** @param {Store} store */
export async function openShareDialog(store) {
  const hashes = await Promise.all([addressOf(store), writeLink(store.snapshot(), true)]);
  const [link, embedded] = hashes.map((hash) => new URL(hash, location.href).href);
  const frame = h("iframe", {
    src: embedded,
    title: "rssi-locate",
    width: "100%",
    height: 560,
    frameborder: 0,
  });
  const status = h("p", { role: "status", class: "muted" });

  /** @type {(label: string, text: string) => HTMLElement} */
  const copyable = (label, text) => {
    const input = h("input", {
      readonly: true,
      value: text,
      "aria-label": label,
    });
    input.addEventListener("focus", () => input.select());
    const copy = async () => {
      try {
        await navigator.clipboard.writeText(text);
        status.textContent = `${label} copied.`;
      } catch {
        input.focus();
        status.textContent = "The browser did not allow copying. The text is selected: copy it with Ctrl+C.";
      }
    };
    return h("div", { class: "row" }, input, button(`Copy ${label.toLowerCase()}`, copy));
  };
  const close = h("button", { class: "push" }, "Close");
  const canEmbed = store.view !== "tour";
  const isLocal = ["localhost", "127.0.0.1"].includes(location.hostname);
  const dialog = h(
    "dialog",
    { "aria-label": "Share" },
    h("div", { class: "row" }, h("h2", {}, "Share"), close),
    h("p", {}, contentsOf(store)),
    copyable("Link", link),
    canEmbed && h("p", {}, "For a course page: Explore's field and headline figures alone."),
    canEmbed && copyable("Embed code", frame.outerHTML),
    isLocal &&
      h(
        "p",
        { class: "notice" },
        "This address works only on your computer. For others, publish the page (make dist), or send the scenario file.",
      ),
    status,
  );
  close.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
}
