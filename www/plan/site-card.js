// The user's own site: its anchors in and out, and its floor plan.

import { pagePictureBounds } from "../../pkg/rssi_locate.js";
import { button } from "../common/controls.js";
import { h, setHidden, setText } from "../common/dom.js";
import { picturePanel } from "../common/picture-panel.js";
import { between, editOrSay, nameOf, spanOf } from "../explore/nodes.js";
import { fileChooser, openFiles, pastedFile } from "../state/files.js";
import { exportAnchors } from "./site.js";

/** @import { Store } from "../state/store.js" */
/** @import { Scene } from "../state/scene.js" */

/** @param {Scene} scene */
function fitAreaToPicture(scene) {
  if (!scene.picture) return;
  const bounds = pagePictureBounds(scene.picture.canvas, new Float64Array(scene.picture.placement)) ?? [];
  const [left, bottom, right, top] = [...bounds].map((metres) => Math.round(100 * metres) / 100);
  editOrSay(scene, (draft) =>
    Object.assign(draft.area, { x: between(left, right), y: between(bottom, top) }),
  );
}

/**
 * A phone has no Ctrl+V, and pastes only into a field.
 * @param {Store} store
 */
function askForText(store) {
  const text = h("textarea", {
    rows: 8,
    "aria-label": "Table of anchors",
    placeholder: "id,x,y\nLobby,2.5,10\n…",
    autofocus: true,
  });
  const use = h("button", { class: "primary" }, "Use these anchors");
  /** @type {HTMLDialogElement} */
  const dialog = h(
    "dialog",
    { class: "paste-anchors", "aria-label": "Paste anchors" },
    h("h2", {}, "Paste a table of anchors"),
    text,
    h(
      "div",
      { class: "row" },
      use,
      button("Cancel", () => dialog.close()),
    ),
  );
  use.addEventListener("click", () => {
    dialog.close();
    openFiles(store, [pastedFile(text.value)]);
  });
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
}

/**
 * @param {Store} store
 * @param {import("../explore/field.js").Field} field
 */
export function siteCard(store, { canvas, viewport }) {
  const { scene } = store;
  const anchorChooser = fileChooser(store, "Anchors file", "");
  const pictureChooser = fileChooser(store, "Floor plan file", "image/*");
  const panel = picturePanel(canvas, viewport, {
    place: (placement) => scene.setPicture(scene.picture && { ...scene.picture, placement }),
    remove: () => scene.setPicture(undefined),
  });
  const fitArea = button("Fit the area to the picture", () => fitAreaToPicture(scene));
  panel.element.append(
    h("div", { class: "row" }, fitArea, h("span", { class: "muted" }, "A link leaves the picture out.")),
  );
  const origin = h("p", { class: "muted" });
  /** @type {{ json: string, picture: Scene["picture"] } | undefined} */
  let shown;

  return {
    element: h(
      "section",
      { class: "card" },
      h("h2", {}, "Your site"),
      h(
        "div",
        { class: "row" },
        button("Open anchors", () => anchorChooser.click()),
        button("Paste anchors", () => askForText(store)),
        button("Add a floor plan", () => pictureChooser.click()),
        button("Export anchors (CSV)", () => exportAnchors(store)),
        anchorChooser,
        pictureChooser,
      ),
      h("p", { class: "muted" }, "Or drop a table (id, x, y or id, lat, lon) or a picture on the page."),
      origin,
      panel.element,
    ),
    click: panel.click,
    update() {
      panel.placePins();
      const { json, picture, scenario } = scene;
      if (scene.isInGesture || (json === shown?.json && picture === shown.picture)) return;
      if (picture && picture.blob !== shown?.picture?.blob) panel.element.open = true;
      shown = { json, picture };
      const anchors = scenario.anchors.map(({ name, x, y }, index) => ({
        name: name ?? nameOf(index),
        x: spanOf(x).centre,
        y: spanOf(y).centre,
      }));
      panel.show(picture?.placement, anchors);
      if (scenario.origin) {
        const { lat, lon } = scenario.origin;
        setText(
          origin,
          `The field is in metres east and north of latitude ${lat}, longitude ${lon}. Anchors are exported in degrees.`,
        );
      }
      setHidden(origin, !scenario.origin);
    },
  };
}
