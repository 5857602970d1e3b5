// What the survey is, in one line; its warnings, in another; and what can be done with the project as a whole.

import { button, select } from "../common/controls.js";
import { h } from "../common/dom.js";
import { counted, isChoice, notice, refill } from "./parts.js";
import { emptyProject } from "./project.js";

/** @import { Actions, Outcome, Project } from "./types.js" */

/** @type {[string, string][]} */
const TASKS = [
  ["fixes", "Separate fixes"],
  ["tracks", "Tracks"],
  ["walk", "A walk"],
];

/** @type {Record<string, string>} */
const MEANINGS = {
  fixes: "Each fix is located by itself.",
  tracks: "Each tag is followed through time.",
  walk: "One receiver moved round transmitters that stood still.",
};

/** @param {Outcome} outcome */
function headline({ task, overview, reading, model }) {
  if (reading.survey?.ranged && model) return "A model, from distances";
  if (!overview?.hasPositions) return "Nothing is located yet";
  const fixes = counted(overview.fixes, "fix", "fixes");
  if (task === "walk") return counted(overview.fixes, "transmitter");
  return overview.tags.length ? `${counted(overview.tags.length, "tag")}, ${fixes}` : fixes;
}

/**
 * @param {Actions} actions
 * @param {() => void} saveProject
 */
export function summaryCard({ change, replace, choose, remedy }, saveProject) {
  const heading = h("h2", { tabindex: -1 });
  const sample = h("span", { class: "badge" }, "Simulated sample");
  const rough = h("span", { class: "badge", hidden: true }, "Rough");
  const task = select(TASKS, (task) => change((project) => (project.task = task)), {
    "aria-label": "Take the readings as",
  });
  const meaning = h("span", { class: "muted" });
  const taskRow = h("div", { class: "task", hidden: true }, task, meaning);
  const [refusals, warningCount, warningList] = [
    h("div", { class: "stack" }),
    h("summary"),
    h("div", { class: "stack" }),
  ];
  const warnings = h("details", { class: "warnings", hidden: true }, warningCount, warningList);
  const element = h(
    "section",
    { class: "card stack", "aria-label": "Summary" },
    h("div", { class: "row" }, heading, sample, rough),
    taskRow,
    refusals,
    warnings,
    h(
      "div",
      { class: "row" },
      button("Add files", choose),
      button("Save project", saveProject),
      h(
        "button",
        { class: "quiet push", onclick: () => replace("The earlier survey was cleared.", emptyProject()) },
        "Start again",
      ),
    ),
  );

  return {
    element,
    heading,

    /** @param {Project} project */
    showChoices({ isSample }) {
      sample.hidden = !isSample;
      heading.textContent ||= "Your survey";
    },

    showCancelled() {
      const resume = button("Work it out again", () => change(() => {}));
      refill(refusals, h("div", { class: "notice" }, h("p", {}, "Cancelled. The files are kept."), resume));
    },

    /** @param {Outcome} outcome */
    show(outcome) {
      const { reading, model, overview } = outcome;
      heading.textContent = headline(outcome);
      rough.hidden = model?.source !== "rough";
      [taskRow.hidden, task.value, meaning.textContent] = [
        !outcome.task,
        outcome.task,
        MEANINGS[outcome.task],
      ];
      const refusal = reading.refusal ?? outcome.refusal;
      refill(refusals, refusal && notice(refusal, remedy, true));
      const unread = reading.previews.flatMap((preview) => ("refusal" in preview ? preview.refusal : []));
      const notes = [
        unread,
        reading.survey?.notes,
        model?.notes,
        overview?.notes.filter((note) => !isChoice(note)),
      ].flatMap((some) => some ?? []);
      [warnings.hidden, warningCount.textContent] = [!notes.length, counted(notes.length, "warning")];
      refill(warningList, ...notes.map((note) => notice(note, remedy)));
    },
  };
}
