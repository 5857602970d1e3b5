// The view "Your data". Every change to the project runs it through the worker again.

import { h, messageOf } from "../common/dom.js";
import { download } from "../common/download.js";
import { loadEngine } from "../common/engine.js";
import { accuracyCard } from "./accuracy-card.js";
import { Client } from "./client.js";
import { fixesCard } from "./fixes-card.js";
import { addFile, pastedFile, sampleProject } from "./intake.js";
import { mapCard } from "./map-card.js";
import { modelCard } from "./model-card.js";
import { chooseFiles } from "./parts.js";
import { emptyProject, loadProject, saveProject } from "./store.js";
import { tablesCard } from "./tables-card.js";
import { pasteDialog, welcome } from "./welcome.js";

/** @import { Note, Project } from "./types.js" */

/**
 * @typedef {object} Actions What the cards can ask for.
 * @property {(edit: (project: Project) => unknown) => void} change
 * @property {(files: File[]) => Promise<void>} take
 * @property {() => void} choose
 * @property {() => void} paste
 * @property {() => void} clear
 * @property {(note: Note) => void} remedy
 * @property {(fix: number | undefined) => void} select
 * @property {(fixes: Uint32Array | undefined) => void} narrowTo
 * @property {(format: "csv" | "geojson" | "model") => void} save
 * @property {() => void} explore
 * @property {(picture: Project["picture"]) => void} keepPicture
 * @property {(text: string) => void} say
 * @property {(error: unknown) => undefined} fail
 */

const EXPORTS = {
  csv: ["fixes.csv", "text/csv"],
  geojson: ["fixes.geojson", "application/geo+json"],
  model: ["model.json", "application/json"],
};

/**
 * @param {HTMLElement} root
 * @param {{ openInExplore: (scenario: object) => void, say: (text: string) => void }} app
 */
export async function mount(root, app) {
  let [project] = await Promise.all([loadProject(), loadEngine(), loadStyles()]);
  /** @type {number | undefined} */
  let selected;
  let hasFixes = false;
  let runs = 0;

  const [stageName, bar] = [h("span"), h("progress", { "aria-label": "Progress" })];
  const working = h("div", { class: "card working", role: "status", hidden: true }, stageName, bar);
  const client = new Client((share) => (bar.value = share));

  /** @type {Actions} */
  const actions = {
    say: app.say,
    narrowTo: (only) => map.showOnly(only),
    choose: () => chooseFiles("", actions.take),
    paste: () => dialog.showModal(),
    fail: (error) => void app.say(`The survey could not be worked out: ${messageOf(error)}.`),
    change(edit) {
      edit(project);
      keep();
      run();
    },
    clear() {
      client.abandon(true);
      actions.change(() => (project = emptyProject()));
      start.querySelector("button")?.focus();
    },
    async take(files) {
      for (const file of files) {
        try {
          if (file.type.startsWith("image/")) await map.addPicture(file);
          else await addFile(project, file);
        } catch (error) {
          app.say(`${file.name} was not added: ${messageOf(error)}.`);
        }
      }
      if (files.some((file) => !file.type.startsWith("image/"))) actions.change(() => {});
    },
    keepPicture(picture) {
      project.picture = picture;
      keep();
    },
    remedy([, control, value]) {
      if (control === "notHeard") {
        return actions.change(({ reading }) => (reading.notHeard += `${reading.notHeard && ", "}${value}`));
      }
      const field = Object.entries({ ...tables.controls, ...model.controls }).find(
        ([name]) => name === control,
      )?.[1];
      field?.closest("details")?.setAttribute("open", "");
      field?.focus();
    },
    async select(fix) {
      if (!hasFixes) return;
      const about = fix === undefined ? undefined : await client.ask("detail", fix).catch(actions.fail);
      selected = fix;
      map.showSelected(fix, about);
      fixes.showSelected(fix, about);
    },
    async save(format) {
      const [name, type] = EXPORTS[format];
      const blob = hasFixes && (await client.ask("export", format).catch(actions.fail));
      if (blob) download((project.isSample ? "simulated-" : "") + name, blob, type);
      else if (!hasFixes) app.say("Wait until the fixes are located.");
    },
    async explore() {
      const scenario = await client.ask("scenario", selected).catch(actions.fail);
      if (scenario?.anchors.length < 3) app.say("Explore needs at least three anchors.");
      else if (scenario) app.openInExplore(scenario);
    },
  };

  const dialog = pasteDialog((text) => actions.take([pastedFile(project, text)]));
  const start = welcome({ ...actions, sample: () => actions.change(() => (project = sampleProject())) });
  const [tables, model, map] = [tablesCard(actions), modelCard(actions), mapCard(actions)];
  const [fixes, accuracy] = [fixesCard(client, actions), accuracyCard()];
  const results = h(
    "div",
    { class: "stack results" },
    map.element,
    fixes.detail,
    fixes.element,
    accuracy.element,
  );
  const workspace = h(
    "div",
    { class: "workspace" },
    h("div", { class: "stack" }, tables.element, model.element),
    results,
  );
  const view = h("div", { class: "your-data" }, start, workspace, working, dialog);
  root.append(view);
  acceptDropsAndPastes(view, actions.take, (text) => actions.take([pastedFile(project, text)]));
  run();

  function keep() {
    saveProject(project).catch(() =>
      app.say("This browser would not store the survey, so a reload will lose it."),
    );
  }

  /** @param {string} [name] None when the work is done. */
  function showStage(name) {
    [working.hidden, results.inert, stageName.textContent] = [!name, !!name, name ?? ""];
    workspace.ariaBusy = String(!!name);
    bar.removeAttribute("value");
  }

  async function run() {
    const thisRun = ++runs;
    client.abandon();
    [selected, hasFixes] = [undefined, false];
    const hadFocus = start.contains(document.activeElement);
    [start.hidden, workspace.hidden] = [project.sources.length > 0, project.sources.length === 0];
    if (hadFocus && start.hidden) tables.element.querySelector("h2")?.focus();
    tables.showChoices(project);
    model.showChoices(project);
    map.restorePicture(project.picture).catch(actions.fail);
    try {
      const { sources, reading: options } = project;
      showStage(sources.length ? "Reading the tables" : undefined);
      const reading = sources.length
        ? await client.ask("read", { sources, reading: options })
        : { previews: [] };
      tables.show(sources, reading);
      if (reading.survey) showStage(project.model.mode === "calibrate" ? "Calibrating" : "Trying the model");
      const fitted = reading.survey && (await client.ask("model", project.model));
      model.show(fitted);
      accuracy.show(fitted?.view);
      if (fitted) showStage("Locating");
      const scene =
        fitted && (await client.ask("locate", project.estimator || (fitted.view?.estimator ?? "")));
      map.show(scene, !!fitted?.view);
      await fixes.reset(!!fitted?.view);
      hasFixes = !!fitted?.view;
    } catch (error) {
      actions.fail(error);
      map.show();
      accuracy.show();
      fixes.reset(false);
    }
    if (thisRun === runs) showStage();
  }
}

function loadStyles() {
  return new Promise((settle) => {
    const href = new URL("./data.css", import.meta.url).href;
    document.head.append(h("link", { rel: "stylesheet", href, onload: settle, onerror: settle }));
  });
}

/**
 * Anywhere in the window, while the view shows.
 * @param {HTMLElement} view
 * @param {(files: File[]) => void} takeFiles
 * @param {(text: string) => void} takeText
 */
function acceptDropsAndPastes(view, takeFiles, takeText) {
  const isShowing = () => view.offsetParent !== null;
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(type, (event) => {
      if (!isShowing() || !event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      view.classList.toggle("dragging", type === "dragover");
      if (type === "drop") takeFiles([...event.dataTransfer.files]);
    });
  }
  document.addEventListener("paste", ({ target, clipboardData }) => {
    if (!isShowing() || !clipboardData || (target instanceof Element && target.closest("input, textarea")))
      return;
    // A spreadsheet puts a picture of the cells on the clipboard too.
    const text = clipboardData.getData("text/plain");
    if (/[\r\n]./.test(text)) takeText(text);
    else takeFiles([...clipboardData.files]);
  });
}
