// Small pieces that the view's cards share.

import { h, withSubscripts } from "../common/dom.js";
import { count } from "../common/format.js";

/** @import { Child } from "../common/dom.js" */
/** @import { Note } from "./types.js" */

/** What the button beside a note says, by the control that answers the note. @type {Record<string, string>} */
const REMEDIES = {
  columns: "Show the columns",
  units: "Choose the units",
  window: "Set a window",
  keepPositive: "Change this",
  nodeZ: "Give its height",
  sigmaA: "Give their error",
  padding: "Widen the box",
  tagPower: "Change this",
  drift: "Change this",
  speed: "Set the speed",
  task: "Take it as a walk",
  zone: "Give the zone",
  dates: "Choose the order",
  filters: "Choose the rows",
};

/** Whether a note only tells of a choice, which the Model card shows, and is no warning. @param {Note} note */
export const isChoice = ({ kind }) => kind === "chosen-speed";

/**
 * The engine's messages start with a file's name or in lower case, as on the command line.
 * @param {string} text
 */
export function sentence(text) {
  const capitalised = /^(left|the|a|an|most|only|in|no|not|calibration) /.test(text);
  return (capitalised ? text[0].toUpperCase() + text.slice(1) : text) + (/[.?]$/.test(text) ? "" : ".");
}

/**
 * @param {Note} note
 * @param {(note: Note) => void} remedy
 * @param {boolean} [isRefusal]
 */
export function notice(note, remedy, isRefusal = false) {
  const { text, control, value } = note;
  const oneClick = control === "notHeard" ? `Treat ${value} as not heard` : `Use windows of ${value} s`;
  const label = value === null ? REMEDIES[control ?? ""] : oneClick;
  return h(
    "div",
    { class: isRefusal ? "notice refusal" : "notice", role: isRefusal && "alert" },
    h("p", {}, ...withSubscripts(sentence(text))),
    label && h("button", { onclick: () => remedy(note) }, label),
  );
}

/**
 * A number that may be left blank.
 * @param {string} label
 * @param {string} unit
 * @param {string} placeholder
 * @param {(value: number | undefined) => void} commit
 */
export function optionalNumber(label, unit, placeholder, commit) {
  // As text, since a number field drops a typed comma in some browsers, and turns 12,5 into 125.
  const input = h("input", { class: "number", placeholder });
  input.addEventListener("change", () => {
    const text = input.value.trim().replace("−", "-");
    const isValid = Number.isFinite(Number(text));
    input.ariaInvalid = String(!isValid);
    input.setCustomValidity(isValid ? "" : "Write a number, with a decimal point and no commas.");
    if (input.reportValidity()) commit(text === "" ? undefined : Number(text));
  });
  return { input, element: setting(label, input, unit) };
}

/**
 * Shows a value in a field, unless the user is typing there.
 * @param {HTMLInputElement} input
 * @param {number | string | undefined} value
 */
export function fill(input, value) {
  if (document.activeElement === input) return;
  [input.value, input.ariaInvalid] = [String(value ?? ""), null];
  input.setCustomValidity("");
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [unit]
 */
export function setting(label, control, unit = "") {
  return h(
    "label",
    { class: "setting" },
    h("span", {}, ...withSubscripts(label)),
    control,
    h("span", {}, unit),
  );
}

/**
 * A table that scrolls by keyboard too.
 * @param {string} label
 * @param {Child[]} headings
 * @param {HTMLElement[]} rows
 */
export function table(label, headings, rows) {
  const head = h("thead", {}, h("tr", {}, ...headings.map((heading) => h("th", { scope: "col" }, heading))));
  return h(
    "div",
    { class: "table-scroll", tabindex: 0, role: "group", "aria-label": label },
    h("table", {}, head, h("tbody", {}, ...rows)),
  );
}

/**
 * @param {Child} heading
 * @param {Child[]} cells
 */
export function row(heading, cells) {
  return h("tr", {}, h("th", { scope: "row" }, heading), ...cells.map((cell) => h("td", {}, cell)));
}

/**
 * Replaces what is in `element`. If that had the focus, it goes to the new control of the same name.
 * @param {HTMLElement} element
 * @param {Child[]} children
 */
export function refill(element, ...children) {
  /** @param {Element} control */
  const nameOf = (control) => control.getAttribute("aria-label") ?? control.textContent;
  const focused = element.contains(document.activeElement) && document.activeElement;
  element.replaceChildren(...children.filter((child) => child instanceof Node));
  if (!focused) return;
  const controls = /** @type {NodeListOf<HTMLElement>} */ (element.querySelectorAll(focused.tagName));
  [...controls].find((control) => nameOf(control) === nameOf(focused))?.focus();
}

/**
 * A card that folds away to its title and one line.
 * @param {string} title
 * @param {Child[]} children
 */
export function fold(title, ...children) {
  const [heading, gist] = [h("h2", {}, title), h("span", { class: "muted gist" })];
  const element = h(
    "details",
    { class: "card fold" },
    h("summary", {}, heading, gist),
    h("div", { class: "stack" }, ...children),
  );
  return { element, heading, gist };
}

/**
 * @param {string} label
 * @param {(isChecked: boolean) => void} change
 */
export function checkbox(label, change) {
  const input = h("input", { type: "checkbox" });
  input.addEventListener("change", () => change(input.checked));
  return { input, element: h("label", { class: "field" }, input, label) };
}

/** @type {(number: number, one: string, many?: string) => string} Such as "1 fix" or "2,500 fixes". */
export const counted = (number, one, many = `${one}s`) => `${count(number)} ${number === 1 ? one : many}`;

/** With a true minus. @type {(value: number, decimals: number) => string} */
export const decimal = (value, decimals) =>
  value
    .toFixed(decimals)
    .replace(/^-(?=[0.]*$)/, "")
    .replace("-", "−");

/** @param {number} decibels */
export const signed = (decibels) => (decibels >= 0.05 ? "+" : "") + decimal(decibels, 1);

/** Whether the lists scroll beside the map, and not under it. */
export const isBesideMap = () => matchMedia("(min-width: 900px)").matches;
