// The table of nodes: where each is, how noisy, and how much it counts.

import { fold, icon, iconButton } from "../common/controls.js";
import { h, setHidden, setText, withSubscripts } from "../common/dom.js";
import { DESCENTS, percent } from "../common/format.js";
import { numberField } from "../common/number-field.js";
import { isRegion } from "../state/scene.js";
import { anchorEffects, effectText } from "./effects.js";
import {
  addAnchor,
  AXES,
  coordinateOf,
  nameOf,
  nodeOf,
  removeAnchor,
  resizeList,
  spanOf,
  toggleRegion,
} from "./nodes.js";

/** @import { Scene } from "../state/scene.js" */
/** @import { NodeId } from "./nodes.js" */
/** @import { AnchorRow, Part } from "./types.js" */

/** Hundreds of rows of fields would take the browser several frames to paint, in every frame of a drag. */
const PAGE_SIZE = 16;
/** So many letters at the end of a name always show. */
const NAME_END = 4;
const SIGMAS = /** @type {const} */ (["sigma_a", "sigma_p"]);
const SIGMA_LABELS = { sigma_a: "σ_a", sigma_p: "σ_p" };

/** @param {import("../common/dom.js").Child[]} content */
const cell = (...content) => h("td", {}, ...content);

/**
 * The position fields of any node, and a second row for the size of its region.
 * @param {Scene} scene
 * @param {NodeId} id
 */
function placeFields(scene, id) {
  const name = nameOf(id);
  /** @type {(part: "centre" | "size", labels: readonly string[]) => import("../common/number-field.js").NumberField[]} */
  const fields = (part, labels) =>
    AXES.map((axis, index) =>
      numberField(`${labels[index]} of ${name.toLowerCase()} (m)`, (value) =>
        scene.edit((draft) => {
          const place = nodeOf(draft, id);
          place[axis] = coordinateOf({ ...spanOf(place[axis]), [part]: value });
        }),
      ),
    );
  const [centres, sizes] = [fields("centre", AXES), fields("size", ["Width", "Height"])];
  const toggle = iconButton(
    "region",
    `Place ${name.toLowerCase()} at random in a region`,
    () => toggleRegion(scene, id),
    "quiet",
  );
  const sizeRow = h(
    "tr",
    { class: "size" },
    h("th", { scope: "row" }, "size"),
    ...sizes.map(({ input }) => cell(input)),
  );
  return {
    cells: centres.map(({ input }) => cell(input)),
    toggle,
    sizeRow,
    /** @param {import("../state/types.js").Place} place */
    show(place) {
      AXES.forEach((axis, index) => {
        const { centre, size } = spanOf(place[axis]);
        centres[index].show(centre);
        sizes[index].show(size);
      });
      sizeRow.hidden = !isRegion(place);
      toggle.ariaPressed = String(isRegion(place));
    },
  };
}

/** @param {string} look */
function weightCell(look) {
  const element = h("td", { class: `weight ${look}` });
  return {
    element,
    /** @param {number | undefined} share */
    show(share) {
      const text = share === undefined ? "–" : percent(share);
      if (element.textContent === text) return;
      element.textContent = text;
      element.style.backgroundSize = `${100 * (share ?? 0)}% 18px`;
    },
  };
}

/** @type {(scene: Scene, index: number, removed: () => void) => { element: HTMLElement, update: (row: AnchorRow, effect: import("./effects.js").Effect) => void }} */
function anchorRows(scene, index, removed) {
  const name = nameOf(index).toLowerCase();
  const place = placeFields(scene, index);
  const enabled = h("input", { type: "checkbox", "aria-label": `Use ${name}` });
  enabled.addEventListener("change", () =>
    scene.edit(({ anchors }) => (anchors[index].enabled = enabled.checked)),
  );
  const sigmas = SIGMAS.map((sigma) =>
    numberField(
      `${SIGMA_LABELS[sigma]} of ${name}`,
      (value) => scene.edit(({ anchors }) => (anchors[index][sigma] = value)),
      { step: 0.5 },
    ),
  );
  const weights = DESCENTS.map((descent) => ({ descent, ...weightCell(descent) }));
  const [ifRemoved, ifSurveyed] = [0, 1].map(() => h("td", { class: "effect" }));
  const givenName = h("span", { class: "name" });
  const remove = iconButton(
    "close",
    `Remove ${name}`,
    () => removeAnchor(scene, index) && removed(),
    "quiet",
  );
  const row = h(
    "tr",
    {},
    h("th", { scope: "row" }, h("label", { class: "field" }, enabled, String(index + 1), givenName)),
    ...place.cells,
    ...sigmas.map(({ input }) => cell(input)),
    ...weights.map(({ element }) => element),
    ifRemoved,
    ifSurveyed,
    h("td", { class: "actions" }, place.toggle, remove),
  );
  let shown = "";
  return {
    element: h("tbody", {}, row, place.sizeRow),
    update({ weights: shares }, { now, if_removed, if_surveyed }) {
      const anchor = scene.scenario.anchors[index];
      for (const { descent, show } of weights) show(shares?.[descent]);
      setText(ifRemoved, effectText(if_removed, now));
      setText(ifSurveyed, effectText(if_surveyed, now));
      if (shown === (shown = JSON.stringify(anchor))) return;
      place.show(anchor);
      const letters = [...(givenName.title = anchor.name ?? "")];
      const parts = [letters.slice(0, -NAME_END), letters.slice(-NAME_END)];
      givenName.replaceChildren(...parts.map((part) => h("span", {}, part.join(""))));
      enabled.checked = anchor.enabled;
      row.classList.toggle("off", !anchor.enabled);
      SIGMAS.forEach((sigma, column) => sigmas[column].show(anchor[sigma]));
    },
  };
}

/** @type {(scene: Scene, id: "blind" | "start") => { element: HTMLElement, update: () => void }} */
function otherRows(scene, id) {
  const place = placeFields(scene, id);
  const name = h("th", { scope: "row" }, id === "blind" ? "Node" : "Guess");
  const rest = h("td", { colspan: 4 });
  const row = h("tr", {}, name, ...place.cells, rest, h("td", { class: "actions" }, place.toggle));
  return {
    element: h("tbody", { class: id }, row, place.sizeRow),
    update: () => place.show(scene.scenario[id]),
  };
}

/** @param {HTMLElement} effectsTitle */
function heading(effectsTitle) {
  /** @type {(text: string, title: string, attributes?: object) => HTMLElement} */
  const column = (text, title, attributes) =>
    h("th", { scope: "col", title, ...attributes }, ...withSubscripts(text));
  const tall = { rowspan: 2 };
  return h(
    "thead",
    {},
    h(
      "tr",
      {},
      column("Anchor", "Untick an anchor to switch it off", tall),
      column("x (m)", "True position", tall),
      column("y (m)", "True position", tall),
      column("σ_a (m)", "Error of the position that the anchor reports, on each axis", tall),
      column("σ_p (dB)", "Noise of the anchor's readings", tall),
      column("Weight in this trial", "Each anchor's share of the weight, at the iteration shown", {
        colspan: 2,
        class: "group weighing",
      }),
      effectsTitle,
      h("td", tall),
    ),
    h(
      "tr",
      {},
      column("Circular", "", { class: "circular" }),
      column("Aware", "Anchor-aware", { class: "anchor-aware" }),
      column("without it", "Without this anchor", { class: "effect" }),
      column("if surveyed", "With this anchor's position surveyed exactly", { class: "effect" }),
    ),
  );
}

/**
 * @param {import("../state/store.js").Store} store
 * @param {() => import("../../pkg/rssi_locate.js").PageExplore} solved
 * @param {() => void} redraw
 * @returns {Part & { turnTo: (index: number) => void }}
 */
export function nodeTable(store, solved, redraw) {
  const { scene } = store;
  /** An anchor on the page that is wanted, and the first on the page that is shown. */
  let [wanted, first] = [0, 0];
  /** @param {number} index */
  const turnTo = (index) => {
    wanted = Math.max(0, index);
    redraw();
  };
  const range = h("span", { class: "muted" });
  const pager = h(
    "div",
    { class: "row pager" },
    iconButton("previous", "Earlier anchors", () => turnTo(first - PAGE_SIZE)),
    iconButton("next", "Later anchors", () => turnTo(first + PAGE_SIZE)),
    range,
  );
  const add = h(
    "button",
    { onclick: () => addAnchor(scene) && turnTo(Infinity) },
    icon("plus"),
    "Add anchor",
  );
  const common = SIGMAS.map((sigma) =>
    numberField(
      `${SIGMA_LABELS[sigma]} of all anchors`,
      (value) => scene.edit(({ anchors }) => anchors.forEach((anchor) => (anchor[sigma] = value))),
      { step: 0.5, placeholder: "mixed" },
    ),
  );
  const allRow = h(
    "tr",
    {},
    h("th", { scope: "row", colspan: 3 }, "All anchors"),
    ...common.map(({ input }) => cell(input)),
    h("td", { colspan: 3 }, add),
  );
  const all = h("tbody", { class: "all" }, allRow);
  const others = [otherRows(scene, "blind"), otherRows(scene, "start")];
  const effectsTitle = h("th", { scope: "col", colspan: 2, class: "group effect" });
  const table = h(
    "table",
    { "aria-label": "Anchors" },
    heading(effectsTitle),
    all,
    ...others.map(({ element }) => element),
  );
  /** @type {ReturnType<typeof anchorRows>[]} */
  const anchors = [];
  /** @param {number} row */
  const create = (row) => {
    const index = first + row;
    // The last row goes, whichever anchor was removed, and must not take the focus with it.
    return anchorRows(scene, index, () => index === scene.scenario.anchors.length && add.focus());
  };

  const effects = anchorEffects(store, solved);
  const element = fold(
    "Table of anchors: positions, errors and weights",
    "",
    redraw,
    h("div", { class: "nodes table-scroll" }, table, pager),
  );

  return {
    element,
    turnTo,
    update(readout) {
      if (!element.open && scene.isInGesture) return;
      const total = readout.anchors.length;
      wanted = Math.min(wanted, total - 1);
      if (first !== (first = wanted - (wanted % PAGE_SIZE)))
        for (const { element } of anchors.splice(0)) element.remove();
      const page = readout.anchors.slice(first, first + PAGE_SIZE);
      resizeList(anchors, page.length, create, (element) => others[0].element.before(element));
      const effectOf = effects(element.open && store.isPlanning);
      anchors.forEach((rows, row) => rows.update(page[row], effectOf(first + row)));
      setText(effectsTitle, store.show.aim === "node" ? "CRLB at the node" : "CRLB over the area");
      setHidden(pager, total <= PAGE_SIZE);
      setText(range, `Anchors ${first + 1} to ${first + page.length} of ${total}`);
      for (const rows of others) rows.update();
      SIGMAS.forEach((sigma, column) => {
        const values = new Set(scene.scenario.anchors.map((anchor) => anchor[sigma]));
        common[column].show(values.size === 1 ? [...values][0] : null);
      });
    },
  };
}
