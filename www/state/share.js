// The Share dialog: a link, and a frame for a course page.

import { button } from "../common/controls.js";
import { h } from "../common/dom.js";
import { writeLink } from "./link.js";

/** @param {import("./store.js").Store} store */
export async function openShareDialog(store) {
  const [link, embedded] = await Promise.all(
    [false, true].map(
      async (isEmbedded) => new URL(await writeLink(store.snapshot(), isEmbedded), location.href).href,
    ),
  );
  const frame = h("iframe", {
    src: embedded,
    title: "rssi-locate",
    width: "100%",
    height: 560,
    frameborder: 0,
  });
  const status = h("p", { role: "status", class: "muted" }, "Your own data is never part of a link.");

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
  const isLocal = ["localhost", "127.0.0.1"].includes(location.hostname);
  const dialog = h(
    "dialog",
    { "aria-label": "Share" },
    h("div", { class: "row" }, h("h2", {}, "Share"), close),
    h(
      "p",
      {},
      "The link holds the scene, the settings and the seed, so it gives the same numbers wherever it opens.",
    ),
    copyable("Link", link),
    h("p", {}, "For a course page: Explore's field and headline figures alone."),
    copyable("Embed code", frame.outerHTML),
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
