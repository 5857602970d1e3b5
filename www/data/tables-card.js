// The tables: how each column was understood, and what there is to say about the rows.

import { button, iconButton, select } from "../common/controls.js";
import { h } from "../common/dom.js";
import { fill, notice, optionalNumber, refill, sentence, setting, table } from "./parts.js";

/** @import { Note, Preview, Project, Reading, Source } from "./types.js" */
/** @import { Actions } from "./view.js" */

/** @type {[string, string][]} */
const KINDS = [
  ["anchors", "Anchors"],
  ["readings", "Readings"],
  ["truth", "Truth"],
];

/** @param {Actions} actions */
export function tablesCard({ change, remedy, choose, paste, clear }) {
  /** @param {Partial<Project["reading"]>} options */
  const read = (options) => change((project) => Object.assign(project.reading, options));
  /** @type {HTMLInputElement} */
  const notHeard = h("input", {
    placeholder: "-101, 100",
    onchange: () => read({ notHeard: notHeard.value }),
  });
  const timeWindow = optionalNumber("Group a log into windows of", "s", "none", (window) => read({ window }));
  const units = select(
    [
      ["", "metres, with a check"],
      ["metres", "metres"],
      ["degrees", "longitude, latitude"],
    ],
    (units) => read({ units }),
  );
  const sign = select(
    [
      ["", "dBm with no sign"],
      ["keep", "larger is stronger"],
    ],
    (value) => read({ keepPositive: value !== "" }),
  );
  const [sources, outcome] = [h("div", { class: "stack" }), h("div", { class: "stack" })];
  const sample = h("span", { class: "badge" }, "Simulated sample");
  const element = h(
    "section",
    { class: "card stack" },
    h("div", { class: "row" }, h("h2", { tabindex: -1 }, "Tables"), sample),
    outcome,
    sources,
    h(
      "div",
      { class: "row" },
      button("Add files", choose),
      button("Paste a table", paste),
      h("button", { class: "quiet push", onclick: clear }, "Start again"),
    ),
    h(
      "details",
      {},
      h("summary", {}, "Not heard, time window and units"),
      setting("RSSI that means not heard", notHeard),
      timeWindow.element,
      setting("x and y are", units),
      setting("All-positive RSSI is", sign),
    ),
  );

  /**
   * @param {Source} source
   * @param {Preview | { refusal: Note }} preview
   */
  function sourceBlock(source, preview) {
    const remove = () =>
      change((project) => (project.sources = project.sources.filter((other) => other !== source)));
    const heading = h(
      "div",
      { class: "source" },
      h("h3", { title: source.name }, source.name),
      iconButton("close", `Remove ${source.name}`, remove, "quiet"),
    );
    if ("refusal" in preview) return h("div", {}, heading, notice(preview.refusal, remedy, true));

    const kind = select(KINDS, (kind) => change(() => Object.assign(source, { kind, roles: [] })), {
      "aria-label": `What ${source.name} holds`,
    });
    kind.value = preview.kind;
    heading.prepend(kind);
    /** @type {[string, string][]} */
    const choices = preview.roles.map((role) => [role, role.replace("-", " ")]);
    const headings = preview.columns.map(({ name, role }, column) => {
      const assign = (/** @type {string} */ chosen) => {
        const isTaken = chosen !== "ignore" && chosen !== "wide-rssi";
        source.roles = Array.from(source.roles, (other) => (isTaken && other === chosen ? "" : other));
        source.roles[column] = chosen;
      };
      const menu = select(choices, (chosen) => change(() => assign(chosen)), {
        "aria-label": `Column ${column + 1} of ${source.name}, ${name}`,
        class: role === "ignore" ? "ignored" : "",
      });
      menu.value = role;
      return h("div", {}, menu, h("span", { title: name }, name || `column ${column + 1}`));
    });
    const rows = preview.columns[0].cells.map((_, row) =>
      h("tr", {}, ...preview.columns.map(({ cells }) => h("td", {}, cells[row].slice(0, 60)))),
    );
    const more = preview.width - preview.columns.length;
    return h(
      "div",
      { class: "preview" },
      heading,
      table(`First rows of ${source.name}`, headings, rows),
      more > 0 && h("p", { class: "muted" }, `${more} more columns are read, but not shown.`),
    );
  }

  return {
    element,
    controls: { notHeard, window: timeWindow.input, units, keepPositive: sign },

    /** @param {Project} project */
    showChoices({ reading, isSample }) {
      sample.hidden = !isSample;
      fill(notHeard, reading.notHeard);
      fill(timeWindow.input, reading.window);
      units.value = reading.units;
      sign.value = reading.keepPositive ? "keep" : "";
    },

    /**
     * @param {Source[]} read
     * @param {Reading} reading
     */
    show(read, { previews, refusal, survey }) {
      const scrolls = [...sources.querySelectorAll(".table-scroll")].map((box) => box.scrollLeft);
      refill(sources, ...read.map((source, index) => sourceBlock(source, previews[index])));
      sources
        .querySelectorAll(".table-scroll")
        .forEach((box, index) => (box.scrollLeft = scrolls[index] ?? 0));
      refill(
        outcome,
        survey && h("p", {}, sentence(survey.summary)),
        refusal && notice(refusal, remedy, true),
        ...(survey?.notes ?? []).map((note) => notice(note, remedy)),
      );
    },
  };
}
