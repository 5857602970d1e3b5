// The tables: how each was understood, and the choices for reading them. It folds away once they are read.

import { button, iconButton, select } from "../common/controls.js";
import { h } from "../common/dom.js";
import { counted, fill, fold, notice, optionalNumber, refill, sentence, setting, table } from "./parts.js";
import { emptyProject } from "./project.js";

/** @import { Actions, Note, Preview, Project, ReadChoices, Reading, Source } from "./types.js" */

/** @type {[string, string][]} */
const KINDS = [
  ["anchors", "Anchors"],
  ["readings", "Readings"],
  ["truth", "Truth"],
  ["route", "Route"],
];
/** The roles that several columns may have. Those of a tag, or of an anchor, make one id together. */
const SHARED_ROLES = ["ignore", "wide-rssi", "tag", "anchor"];
/** Past this many, as from a folder, a table is listed without its columns. */
const MAX_PREVIEWS = 12;

/** @param {Project} project */
const idsOf = ({ sources }) => sources.map(({ id }) => id).join();

/** @param {Actions} actions */
export function tablesCard({ change, replace, remedy, paste }) {
  let project = emptyProject();
  /** The files that were last read, so that the card folds only when they change. */
  let readIds = "";

  /** @param {Partial<ReadChoices>} choices */
  const read = (choices) => change(({ reading }) => Object.assign(reading, choices));
  /** @type {(key: "notHeard" | "zone" | "where", placeholder: string) => HTMLInputElement} */
  const textField = (key, placeholder) =>
    h("input", { placeholder, onchange: ({ target }) => read({ [key]: target.value.trim() }) });
  const notHeard = textField("notHeard", "-101, 100");
  const [zone, where] = [textField("zone", "Europe/Berlin"), textField("where", "Type=WIFI")];
  const timeWindow = optionalNumber("Group a log into windows of", "s", "auto", (window) => read({ window }));
  const units = select(
    [
      ["", "metres, with a check"],
      ["metres", "metres"],
      ["degrees", "longitude, latitude"],
    ],
    (units) => read({ units }),
  );
  const dates = select(
    [
      ["", "as the file shows"],
      ["day-first", "day first"],
      ["month-first", "month first"],
      ["year-first", "year first"],
    ],
    (dates) => read({ dates }),
  );
  const sign = select(
    [
      ["", "dBm with no sign"],
      ["keep", "larger is stronger"],
    ],
    (value) => read({ keepPositive: value !== "" }),
  );
  const [summary, sources] = [h("p"), h("div", { class: "stack", tabindex: -1 })];
  const { element, gist } = fold(
    "Tables",
    summary,
    sources,
    h("div", { class: "row" }, button("Paste a table", paste)),
    h(
      "div",
      {},
      timeWindow.element,
      setting("RSSI that means not heard", notHeard),
      setting("Keep only rows where", where),
      setting("Zone of times that have none", zone),
      setting("Dates are", dates),
      setting("x and y are", units),
      setting("All-positive RSSI is", sign),
    ),
  );

  /**
   * @param {Source} source
   * @param {Preview} preview
   */
  function columnsOf(source, { roles, columns, width }) {
    /** @type {[string, string][]} */
    const choices = roles.map((role) => [role, role.replace("-", " ")]);
    const headings = columns.map(({ name, role }, column) => {
      const assign = (/** @type {string} */ chosen) => {
        const isTaken = !SHARED_ROLES.includes(chosen);
        const length = Math.max(source.roles.length, column + 1);
        const others = Array.from({ length }, (_, other) => source.roles[other] ?? "");
        source.roles = others.map((other) => (isTaken && other === chosen ? "" : other)).with(column, chosen);
      };
      const menu = select(choices, (chosen) => change(() => assign(chosen)), {
        "aria-label": `Column ${column + 1} of ${source.name}, ${name}`,
        class: role === "ignore" ? "ignored" : "",
      });
      menu.value = role;
      return h("div", {}, menu, h("span", { title: name }, name || `column ${column + 1}`));
    });
    const rows = (columns[0]?.cells ?? []).map((_, row) =>
      h("tr", {}, ...columns.map(({ cells }) => h("td", {}, cells[row]?.slice(0, 60)))),
    );
    const more = width - columns.length;
    return [
      columns.length > 0 && table(`First rows of ${source.name}`, headings, rows),
      more > 0 && h("p", { class: "muted" }, `${more} more columns are read, but not shown.`),
    ];
  }

  /**
   * @param {Source} source
   * @param {Preview | { refusal: Note } | undefined} preview
   * @param {boolean} showsColumns
   */
  function sourceBlock(source, preview, showsColumns) {
    const remove = () =>
      replace(`${source.name} is removed.`, {
        ...project,
        sources: project.sources.filter((other) => other !== source),
      });
    const heading = h(
      "div",
      { class: "source" },
      h("h3", { title: source.name }, source.name),
      iconButton("close", `Remove ${source.name}`, remove, "quiet"),
    );
    if (!preview) return heading;
    if ("refusal" in preview) return h("div", {}, heading, notice(preview.refusal, remedy, true));

    const kind = select(KINDS, (kind) => change(() => Object.assign(source, { kind, roles: [] })), {
      "aria-label": `What ${source.name} holds`,
    });
    kind.value = preview.kind;
    heading.prepend(kind);
    return h(
      "div",
      { class: "preview" },
      heading,
      preview.format && h("p", { class: "muted" }, `Recognised as ${preview.format}.`),
      preview.anchor && h("p", { class: "muted" }, `Its name gives its anchor, ${preview.anchor}.`),
      ...(showsColumns ? columnsOf(source, preview) : []),
    );
  }

  return {
    element,
    controls: {
      columns: sources,
      notHeard,
      window: timeWindow.input,
      units,
      keepPositive: sign,
      zone,
      dates,
      filters: where,
    },

    /** @param {Project} shown */
    showChoices(shown) {
      const { reading } = (project = shown);
      fill(notHeard, reading.notHeard);
      fill(timeWindow.input, reading.window);
      fill(zone, reading.zone);
      fill(where, reading.where);
      [units.value, dates.value, sign.value] = [
        reading.units,
        reading.dates ?? "",
        reading.keepPositive ? "keep" : "",
      ];
    },

    /** Whether it lists other files than the project's. */
    isStale: () => idsOf(project) !== readIds,

    /** @param {Reading} [reading] Without it, the files are only named. */
    show(reading) {
      const { previews = [], survey } = reading ?? {};
      const scrolls = [...sources.querySelectorAll(".table-scroll")].map((box) => box.scrollLeft);
      refill(
        sources,
        ...project.sources.map((source, index) => sourceBlock(source, previews[index], index < MAX_PREVIEWS)),
      );
      sources
        .querySelectorAll(".table-scroll")
        .forEach((box, index) => (box.scrollLeft = scrolls[index] ?? 0));

      const formats = new Set(previews.flatMap((preview) => ("format" in preview && preview.format) || []));
      const window = survey?.window && `${survey.window} s windows`;
      gist.textContent = [counted(project.sources.length, "table"), ...formats, window]
        .filter(Boolean)
        .join(" · ");
      [summary.hidden, summary.textContent] = [!survey, survey ? sentence(survey.summary) : ""];
      timeWindow.input.placeholder = String(survey?.window ?? "auto");

      if (!reading) return void (readIds = "");
      if (!survey) element.open = true;
      else if (idsOf(project) !== readIds) element.open = false;
      readIds = idsOf(project);
    },
  };
}
