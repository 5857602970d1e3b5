// What the view shows before it has a table, and the dialog for pasting one.

import { button } from "../common/controls.js";
import { h } from "../common/dom.js";

const EXAMPLES = [
  ["Anchors", "Where each receiver or beacon is, in metres or as lat, lon.", "anchor,x,y\nA1,0,0\nA2,58,-3"],
  ["Readings", "What was heard. A log with tag and time works too.", "fix,anchor,rssi\nP1,A1,-71\nP1,A2,-88"],
  [
    "Truth (optional)",
    "Known positions of some fixes, to calibrate on.",
    "fix,x,y\nP1,11.2,5.4\nP2,25.0,4.1",
  ],
];

/**
 * @param {object} on
 * @param {() => void} on.choose
 * @param {() => void} on.chooseFolder
 * @param {() => void} on.paste
 * @param {(which: "survey" | "moving" | "walk") => void} on.sample
 */
export function welcome({ choose, chooseFolder, paste, sample }) {
  return h(
    "section",
    { class: "card welcome" },
    h("h2", {}, "Locate your own radios"),
    h(
      "p",
      { class: "muted" },
      "Get positions and tracks, or find a transmitter from a walk, each with a 95 % ellipse. Your data stays in this browser.",
    ),
    h(
      "div",
      { class: "drop" },
      h("p", {}, "Drop CSV, xlsx, a device's log, a folder or a saved project here"),
      h(
        "div",
        { class: "row" },
        h("button", { class: "primary", onclick: choose }, "Choose files"),
        button("Choose a folder", chooseFolder),
        button("Paste a table", paste),
      ),
    ),
    h(
      "div",
      { class: "row samples", role: "group", "aria-label": "Simulated samples" },
      h("span", { class: "muted" }, "Or try a simulated sample:"),
      button("A survey", () => sample("survey")),
      button("Moving tags", () => sample("moving")),
      button("A walk", () => sample("walk")),
    ),
    h(
      "div",
      { class: "examples" },
      ...EXAMPLES.map(([name, about, text]) =>
        h("div", {}, h("h3", {}, name), h("p", { class: "muted" }, about), h("pre", {}, text)),
      ),
    ),
  );
}

/** @param {(text: string) => void} take */
export function pasteDialog(take) {
  const text = h("textarea", {
    rows: 10,
    "aria-label": "The table, with its header row",
    spellcheck: "false",
  });
  const add = () => {
    dialog.close();
    if (text.value.trim()) take(text.value);
    text.value = "";
  };
  /** @type {HTMLDialogElement} */
  const dialog = h(
    "dialog",
    { "aria-label": "Paste a table" },
    h("h2", {}, "Paste a table"),
    h("p", { class: "muted" }, "Copy it with its header row, from a spreadsheet or a text file."),
    text,
    h(
      "div",
      { class: "row" },
      h("button", { class: "primary push", onclick: add }, "Add the table"),
      button("Cancel", () => dialog.close()),
    ),
  );
  return dialog;
}
