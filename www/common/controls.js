// Icons, icon buttons and menus.

import { h } from "./dom.js";

const ICONS = {
  chevron: "M4.5 6.5 8 10l3.5-3.5",
  close: "M4 4l8 8M12 4l-8 8",
  download: "M8 2.5v8M4.5 7.5 8 11l3.5-3.5M3 13.5h10",
  first: "M4 3.5v9M12 3.5 6.5 8l5.5 4.5z",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  last: "M12 3.5v9M4 3.5 9.5 8 4 12.5z",
  minus: "M3.5 8h9",
  next: "M6 3.5 10.5 8 6 12.5",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  play: "M5 3l8 5-8 5z",
  plus: "M3.5 8h9M8 3.5v9",
  previous: "M10 3.5 5.5 8l4.5 4.5",
  redo: "M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3",
  region: "M2.5 5.5v-2h2M7 3.5h2M11.5 3.5h2v2M13.5 10.5v2h-2M9 12.5H7M4.5 12.5h-2v-2M8 8h.01",
  undo: "M5.5 3l-3 3 3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7",
};

/** @param {keyof typeof ICONS} name */
export function icon(name) {
  const SVG = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("class", "icon");
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", ICONS[name]);
  return svg;
}

/**
 * @param {keyof typeof ICONS} name
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {string} [classes]
 */
export function iconButton(name, label, onclick, classes = "") {
  return h("button", { class: `icon ${classes}`, "aria-label": label, title: label, onclick }, icon(name));
}

/**
 * @param {string} label
 * @param {() => unknown} onclick
 */
export function button(label, onclick) {
  return h("button", { onclick }, label);
}

/**
 * A list that opens under its label. It closes on Escape, on a click elsewhere, and when a button is chosen.
 * @param {string} label
 * @param {HTMLElement[]} items
 * @param {keyof typeof ICONS} [iconOnly] Shown in place of the label.
 */
export function menu(label, items, iconOnly) {
  const summary = iconOnly
    ? h("summary", { "aria-label": label, title: label }, icon(iconOnly))
    : h("summary", {}, label, icon("chevron"));
  const list = h("div", {}, ...items);
  const details = h("details", { class: iconOnly ? "menu quiet" : "menu" }, summary, list);
  const close = () => {
    details.open = false;
    summary.focus();
  };
  /** @param {Event} event */
  const closeFromOutside = ({ target }) => {
    if (!details.contains(/** @type {Node} */ (target))) details.open = false;
  };
  details.addEventListener("toggle", () => {
    const listen = details.open ? "addEventListener" : "removeEventListener";
    document[listen]("pointerdown", closeFromOutside, true);
    document[listen]("keyup", closeFromOutside, true);
    list.style.left = "0";
    const overhang = list.getBoundingClientRect().right - (document.documentElement.clientWidth - 8);
    if (details.open && overhang > 0) list.style.left = `${-overhang}px`;
  });
  details.addEventListener("keydown", ({ key }) => key === "Escape" && close());
  list.addEventListener("click", ({ target }) => target instanceof HTMLButtonElement && close());
  return details;
}

/**
 * A card that is closed until the user wants it.
 * @param {string} title
 * @param {string} classes
 * @param {() => void} toggled
 * @param {HTMLElement[]} content
 */
export function fold(title, classes, toggled, ...content) {
  return h(
    "details",
    { class: `card fold ${classes}`, ontoggle: toggled },
    h("summary", {}, title),
    ...content,
  );
}

/**
 * @param {[value: string | number, label: string][]} options
 * @param {(value: string) => unknown} choose
 * @param {import("./dom.js").Attributes} [attributes]
 */
export function select(options, choose, attributes = {}) {
  const element = h("select", attributes, ...options.map(([value, label]) => h("option", { value }, label)));
  element.addEventListener("change", () => choose(element.value));
  return element;
}

/** @param {import("./dom.js").Child[]} parts A control, with words before or after it. */
export function labelled(...parts) {
  return h("label", { class: "field" }, ...parts);
}
