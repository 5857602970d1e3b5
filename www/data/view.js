// The view "Your data": a map, and beside it the lists. Every change to the project runs it through the worker again.

import { h, messageOf } from "../common/dom.js";
import { loadEngine } from "../common/engine.js";
import { decodePicture } from "../common/picture.js";
import { loadStyles } from "../common/styles.js";
import { accuracyCard } from "./accuracy-card.js";
import { exportActions } from "./exports.js";
import { fixesCard } from "./fixes-card.js";
import {
  acceptDropsAndPastes,
  chooseFiles,
  contentOf,
  pastedFile,
  sampleProject,
  withoutClutter,
} from "./intake.js";
import { Keeper } from "./keeper.js";
import { mapCard } from "./map-card.js";
import { modelCard } from "./model-card.js";
import { isProjectFile, readProjectFile } from "./project-file.js";
import { emptyProject, newId } from "./project.js";
import { Runner } from "./runner.js";
import { Selection } from "./selection.js";
import { summaryCard } from "./summary-card.js";
import { tablesCard } from "./tables-card.js";
import { tagsCard } from "./tags-card.js";
import { pasteDialog, welcome } from "./welcome.js";

/** @import { Actions, Note, Outcome, Source } from "./types.js" */

/**
 * @typedef {object} App
 * @property {(scenario: object, picture?: { blob: Blob, placement: number[] }) => void} openInExplore
 * @property {(text: string) => void} say
 */

/**
 * @param {HTMLElement} root
 * @param {App} app
 */
export async function mount(root, app) {
  const keeper = new Keeper(() => {
    selection.clear();
    run();
  });
  const sheets = [new URL("./data.css", import.meta.url), new URL("./lists.css", import.meta.url)];
  await Promise.all([keeper.load(), loadEngine(), ...sheets.map(({ href }) => loadStyles(href))]);

  let runs = 0;

  /** @type {Actions} */
  const actions = {
    take,
    remedy,
    say: app.say,
    choose: () => chooseFiles(take, { multiple: true }),
    paste: () => dialog.showModal(),
    fail: (error) => void app.say(`The survey could not be worked out: ${messageOf(error)}.`),
    replace: (words, next) => keeper.replace(words, next),
    change(edit) {
      edit(keeper.project);
      keeper.keep();
      run();
    },
  };
  const takeText = (/** @type {string} */ text) => take([pastedFile(keeper.project, text)]);

  const runner = new Runner(() => {
    show({ reading: { previews: [] }, task: keeper.project.task });
    summary.showCancelled();
  });
  const selection = new Selection(runner.client, actions.fail);
  const exports = exportActions(runner.client, selection, keeper, app, actions);
  const dialog = pasteDialog(takeText);
  const start = welcome({
    ...actions,
    chooseFolder: () => chooseFiles(take, { webkitdirectory: true }),
    sample: (which) => keeper.replace("This is a sample.", sampleProject(which)),
  });
  const summary = summaryCard(actions, () => keeper.saveAsFile());
  const [tables, model] = [tablesCard(actions), modelCard(actions, exports.saveModel)];
  const [tags, fixes] = [tagsCard(selection, actions), fixesCard(runner.client, selection, actions)];
  const [map, accuracy] = [mapCard(runner.client, selection, keeper, exports, actions), accuracyCard()];
  const results = h(
    "div",
    { class: "stack results" },
    accuracy.element,
    fixes.filter,
    tags.element,
    fixes.element,
  );
  const lists = h("div", { class: "stack lists" }, summary.element, tables.element, model.element, results);
  const workspace = h("div", { class: "workspace" }, map.element, lists, runner.element);
  const view = h("div", { class: "your-data" }, start, workspace, dialog);
  root.append(view);
  acceptDropsAndPastes(view, {
    files: take,
    text: takeText,
    fail: (error) => app.say(`Nothing was added: ${messageOf(error)}.`),
  });
  run();

  async function run() {
    runs++;
    const { project } = keeper;
    const [hasSources, hadFocus] = [project.sources.length > 0, view.contains(document.activeElement)];
    const changesScreen = start.hidden !== hasSources;
    [start.hidden, workspace.hidden] = [hasSources, !hasSources];
    const home = hasSources ? lists : start;
    if (keeper.element.parentElement !== home) home.prepend(keeper.element);
    if (hadFocus && changesScreen)
      (hasSources
        ? summary.heading
        : /** @type {HTMLElement} */ (start.querySelector("button.primary"))
      ).focus();
    for (const card of [summary, tables, model, tags]) card.showChoices(project);
    selection.start();
    showBusy(true);
    // They can be removed or changed even if reading them is cancelled, or fails.
    if (tables.isStale()) tables.show();
    await show(await runner.run(project, tables.show).catch((error) => actions.fail(error)));
  }

  /** @param {Outcome} [outcome] */
  async function show(outcome = { reading: { previews: [] }, task: "" }) {
    const thisRun = runs;
    for (const card of [summary, model, map, tags, fixes, accuracy]) card.show(outcome);
    await selection.start(outcome.overview);
    if (outcome.task === "walk" && selection.fixes.length === 1) await selection.pick(selection.fixes[0]);
    await keeper.kept();
    if (thisRun === runs) showBusy(false);
  }

  /** @param {boolean} isBusy */
  function showBusy(isBusy) {
    workspace.ariaBusy = String(isBusy);
    map.element.inert = isBusy;
  }

  /** @param {File[]} files */
  async function take(files) {
    /** @type {{ tables: Source[], model?: Source, picture?: File }} */
    const taken = { tables: [] };
    const [runsBefore, wasBusy] = [runs, workspace.ariaBusy === "true"];
    showBusy(true);
    for (const file of files) {
      try {
        if (await isProjectFile(file)) keeper.replace(`${file.name} is open.`, await readProjectFile(file));
        else if (file.type.startsWith("image/")) taken.picture = await decodePicture(file).then(() => file);
        else {
          const content = await contentOf(file);
          taken.tables.push(...content.tables);
          taken.model = content.model ?? taken.model;
        }
      } catch (error) {
        app.say(`${file.name} was not added: ${messageOf(error)}.`);
      }
    }
    const { kept, passedOver } = await withoutClutter(taken.tables);
    if (kept.length || taken.model) add(kept, taken.model);
    if (passedOver.length)
      app.say(`Passed over ${passedOver.join(", ")}. To use one of those, add it by itself.`);
    if (taken.picture) await addPicture(taken.picture);
    if (runs === runsBefore && !wasBusy) showBusy(false);
  }

  /** The map places it, as soon as it has anchors to place it against. @param {File} file */
  async function addPicture(file) {
    const blob = new Blob([await file.arrayBuffer()]);
    keeper.project.picture = { id: newId(), name: file.name, blob, placement: [] };
    keeper.keep();
    await map.showPicture();
  }

  /**
   * A table replaces one of the same name, and the user's own tables replace a sample.
   * @param {Source[]} added
   * @param {Source} [modelFile]
   */
  function add(added, modelFile) {
    const before = keeper.project.isSample && added.length ? emptyProject() : keeper.project;
    const names = new Set(added.map(({ name }) => name));
    const kept = before.sources.filter(({ name }) => !names.has(name));
    const next = { ...before, sources: [...kept, ...added] };
    if (modelFile) next.model = { ...next.model, mode: "file", file: modelFile };
    if (kept.length < before.sources.length)
      return keeper.replace("A table of the same name was replaced.", next);
    if (added.length) selection.clear();
    actions.change(() => (keeper.project = next));
  }

  /** @param {Note} note */
  function remedy({ control, value }) {
    if (control === "notHeard")
      return actions.change(({ reading }) => (reading.notHeard += `${reading.notHeard && ", "}${value}`));
    if (control === "window" && value) return actions.change(({ reading }) => (reading.window = value));
    if (control === "task") return actions.change((project) => (project.task = "walk"));
    /** @type {Record<string, HTMLElement | undefined>} */
    const controls = { ...tables.controls, ...model.controls };
    const field = controls[control ?? ""];
    for (let box = field?.closest("details"); box; box = box.parentElement?.closest("details"))
      box.open = true;
    field?.focus();
  }
}
