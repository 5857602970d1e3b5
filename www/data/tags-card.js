// The list of tags, and for the one that is shown alone its power and its home range.

import { pageMetres } from "../../pkg/rssi_locate.js";
import { button } from "../common/controls.js";
import { h } from "../common/dom.js";
import { count } from "../common/format.js";
import { checkbox, counted, fill, fold, isBesideMap, optionalNumber, refill, signed } from "./parts.js";

/**
 * @import { Selection } from "./selection.js"
 * @import { Actions, HomeRange, LocateChoices, Outcome, Project, Tag } from "./types.js"
 */

/** Phones change their addresses, so a log can name thousands. The search finds the rest. */
const MAX_LISTED = 200;

/** In the unit that suits `largest`, so that areas side by side compare. @type {(squareMetres: number, largest: number) => string} */
function area(squareMetres, largest) {
  const [size, unit] = largest < 1e4 ? [1, "m²"] : largest < 1e6 ? [1e4, "ha"] : [1e6, "km²"];
  return `${(squareMetres / size).toLocaleString("en", { maximumSignificantDigits: 3 })} ${unit}`;
}

/** @param {HomeRange} [range] */
function homeRangeFigures(range) {
  if (!range) return [h("p", { class: "muted" }, "That needs at least five selected fixes that are ok.")];
  /** @type {(name: string, squareMetres: number) => HTMLElement} */
  const figure = (name, squareMetres) =>
    h("div", {}, h("dt", {}, name), h("dd", {}, area(squareMetres, range.rangeM2)));
  const method = `A kernel density of ${counted(range.fixes, "fix", "fixes")}, weighted by time, with a bandwidth of ${pageMetres(range.bandwidthM)}.`;
  return [
    h(
      "dl",
      { class: "figures" },
      figure("50 % of the time", range.coreM2),
      figure("95 % of the time", range.rangeM2),
    ),
    h("p", { class: "muted" }, `${method} That blur, and the fixes' own errors, make both areas larger.`),
  ];
}

/**
 * @param {Selection} selection
 * @param {Actions} actions
 */
export function tagsCard(selection, { change }) {
  /** @type {Tag[]} */
  let tags = [];
  /** @type {LocateChoices["tagPowers"]} */
  let fixedPowers = [];
  /** What the list was last built from, since a dragged time slider changes none of it. */
  let listed = "";

  const all = checkbox("All tags", (isOn) =>
    selection.narrow({ hiddenTags: new Set(isOn ? [] : tags.map(({ name }) => name)), onlyTag: undefined }),
  );
  const power = optionalNumber("Fix its power shift at", "dB", "auto", (shiftDb) =>
    change(({ locating }) => {
      const tag = selection.choices.onlyTag ?? "";
      locating.tagPowers = locating.tagPowers.filter((other) => other.tag !== tag);
      if (shiftDb !== undefined) locating.tagPowers.push({ tag, shiftDb });
    }),
  );
  const timeSpent = checkbox("Show where it spent its time", (wantsHomeRange) =>
    selection.narrow({ wantsHomeRange }).then(reveal),
  );
  const [title, about, areas] = [h("h3"), h("p", { class: "muted" }), h("div", { class: "stack" })];
  const header = h(
    "div",
    { class: "source" },
    title,
    button("Show the others", () => showAlone(undefined)),
  );
  const chosen = h(
    "section",
    { class: "stack chosen", "aria-label": "Chosen tag" },
    header,
    about,
    power.element,
    timeSpent.element,
    areas,
  );
  const [list, more] = [h("ul", { class: "tags", "aria-label": "Tags" }), h("p", { class: "muted" })];
  const allRow = h(
    "div",
    { class: "row" },
    all.element,
    h("span", { class: "muted push" }, "Choose a name to see it alone"),
  );
  const { element, heading, gist } = fold("Tags", allRow, list, more, chosen);
  [element.open, element.hidden] = [true, true];

  /** @param {string | undefined} onlyTag */
  function showAlone(onlyTag) {
    if (onlyTag === undefined && chosen.contains(document.activeElement)) all.input.focus();
    selection.narrow({ onlyTag }).then(reveal);
  }

  /** On a phone that would scroll the map away. */
  function reveal() {
    if (isBesideMap()) chosen.scrollIntoView({ block: "nearest" });
  }

  /** @param {string} name */
  function isShown(name) {
    const { hiddenTags, onlyTag } = selection.choices;
    return onlyTag === undefined ? !hiddenTags.has(name) : name === onlyTag;
  }

  /** @param {Tag} tag */
  function item({ name, colour, fixes, powerShiftDb }) {
    const isAlone = name === selection.choices.onlyTag;
    const toggle = () => {
      const hidden = tags.filter((tag) => (tag.name === name ? !box.checked : !isShown(tag.name)));
      selection.narrow({ hiddenTags: new Set(hidden.map((tag) => tag.name)), onlyTag: undefined });
    };
    /** @type {HTMLInputElement} */
    const box = h("input", {
      type: "checkbox",
      "aria-label": `Show ${name}`,
      checked: isShown(name),
      onchange: toggle,
    });
    const choose = () => showAlone(isAlone ? undefined : name);
    const line = h(
      "li",
      {},
      box,
      h("button", { class: "link", title: name, "aria-current": isAlone && "true", onclick: choose }, name),
      powerShiftDb !== 0 &&
        h("span", { class: "muted", title: "Its power shift" }, `${signed(powerShiftDb)} dB`),
      h("span", { class: "muted count" }, count(fixes)),
    );
    line.style.setProperty("--tag", colour);
    return line;
  }

  function showList() {
    const { text, hiddenTags, onlyTag } = selection.choices;
    const key = JSON.stringify([text, [...hiddenTags], onlyTag]);
    if (key === listed) return;
    listed = key;
    const named = tags.filter(({ name }) => name.toLowerCase().includes(text.toLowerCase()));
    // A search for a time or a status names no tag.
    const matching = named.length ? named : tags;
    refill(list, ...matching.slice(0, MAX_LISTED).map(item));
    more.hidden = matching.length <= MAX_LISTED;
    more.textContent = `${count(matching.length - MAX_LISTED)} more are on the map. Search for one to list it.`;
    const shown = tags.filter(({ name }) => isShown(name)).length;
    [all.input.checked, all.input.indeterminate] = [shown === tags.length, shown > 0 && shown < tags.length];
    gist.textContent = tags.length ? `${count(shown)} of ${count(tags.length)} shown` : "";
  }

  function showChosen() {
    const { onlyTag, wantsHomeRange } = selection.choices;
    const tag = tags.find(({ name }) => name === onlyTag);
    chosen.hidden = tags.length > 0 && !tag;
    header.hidden = about.hidden = power.element.hidden = !tag;
    timeSpent.input.checked = wantsHomeRange;
    refill(areas, ...(wantsHomeRange ? homeRangeFigures(selection.homeRange) : []));
    if (!tag) return;
    const shift = tag.powerShiftDb ? `${signed(tag.powerShiftDb)} dB from the model's` : "the model's";
    title.textContent = tag.name;
    about.textContent = `${counted(tag.fixes, "fix", "fixes")}, of which ${count(tag.fixes - tag.notOk)} ok. Its power is taken as ${shift}.`;
    fill(power.input, fixedPowers.find((fixed) => fixed.tag === onlyTag)?.shiftDb);
  }

  selection.addEventListener("select", () => {
    showList();
    showChosen();
  });

  return {
    element,

    /** @param {Project} project */
    showChoices({ locating }) {
      fixedPowers = locating.tagPowers;
    },

    /** @param {Outcome} outcome */
    show({ overview }) {
      [tags, listed] = [overview?.tags ?? [], ""];
      // A log with times and no tags is one tag.
      element.hidden = !overview?.hasPositions || (!tags.length && !overview.clock);
      allRow.hidden = list.hidden = !tags.length;
      heading.textContent = tags.length ? "Tags" : "Time spent";
    },
  };
}
