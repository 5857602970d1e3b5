// Above the field: presets, layers, files and undo.

import { pageFreshSeed } from "../../pkg/rssi_locate.js";
import { button, iconButton, menu } from "../common/controls.js";
import { h, setText, withSubscripts } from "../common/dom.js";
import { saveScenario, scenarioChooser } from "../state/files.js";
import { presets } from "../state/presets.js";
import { DEFAULT_SHOW, LAYERS, SURFACES } from "../state/settings.js";

/** @import { Store } from "../state/store.js" */
/** @import { Part } from "./types.js" */

const OWN_SCENE_NOTE =
  "Drag anything, or type its coordinates. Triangles are anchors, and the star is the blind node.";

/** @param {Store} store */
function presetChooser(store) {
  const edited = h("option", { value: "", hidden: true });
  const element = h("select", { "aria-label": "Preset" }, edited);
  for (const [label, members] of Map.groupBy(Object.entries(presets()), ([, { group }]) => group)) {
    element.append(
      h("optgroup", { label }, ...members.map(([value, { title }]) => h("option", { value }, title))),
    );
  }
  element.addEventListener("change", () => store.open(presets()[element.value].json, element.value));
  const note = h("p", { class: "note muted" });
  /** @type {string | undefined} */
  let noted;
  return {
    element,
    note,
    update() {
      const { preset: name, json, scenario } = store.scene;
      const preset = presets()[name];
      setText(edited, preset ? `Edited · ${preset.title}` : "Your scene");
      element.value = preset?.json === json ? name : "";
      // On another site, the preset's hint no longer holds.
      const text =
        preset && String(Object.values(scenario.area)) === preset.area ? preset.note : OWN_SCENE_NOTE;
      if (noted !== (noted = text)) note.replaceChildren(...withSubscripts(text));
    },
  };
}

/** @param {Store} store */
function layerMenu(store) {
  /** @type {(legend: string, type: string, choices: Record<string, string>) => HTMLElement} */
  const group = (legend, type, choices) =>
    h(
      "fieldset",
      {},
      h("legend", {}, legend),
      ...Object.entries(choices).map(([value, label]) =>
        h(
          "label",
          {},
          h("input", { type, name: `layer-${type}`, value }),
          h("span", {}, ...withSubscripts(label)),
        ),
      ),
    );
  const element = menu("Layers", [group("Draw", "checkbox", LAYERS), group("Map behind", "radio", SURFACES)]);
  const inputs = [...element.querySelectorAll("input")];
  element.addEventListener("change", () => {
    const chosen = inputs.filter(({ checked }) => checked).map(({ value }) => value);
    store.setShow({ layers: chosen.slice(0, -1), surface: chosen.at(-1) });
  });
  const update = () => {
    const chosen = [...store.show.layers, store.show.surface];
    for (const input of inputs) input.checked = chosen.includes(input.value);
  };
  return { element, update };
}

/**
 * @param {Store} store
 * @param {() => void} exportField
 * @returns {Part}
 */
export function toolbar(store, exportField) {
  const { scene } = store;
  const [preset, layers, chooser] = [presetChooser(store), layerMenu(store), scenarioChooser(store)];
  /** Planning needs no trial, so it puts those layers away and brings them back afterwards. */
  let putAway = { layers: DEFAULT_SHOW.layers, surface: DEFAULT_SHOW.surface };
  const plan = button("Plan", () => {
    const { layers, surface } = store.show;
    if (surface === "accuracy") return store.setShow(putAway);
    putAway = { layers, surface };
    store.setShow({ surface: "accuracy", layers: ["halos"] });
  });
  plan.title = "Map the accuracy, and find where another anchor helps most";
  /** @param {string} figure */
  const sweep = (figure) => () => {
    store.setPaper({ figure });
    store.setView("paper");
  };
  const scenes = menu("Scene", [
    button("Open a scenario…", () => chooser.click()),
    button("Save the scenario (JSON)", () => saveScenario(store)),
    button("Export the field (PNG)", exportField),
    ...["p", "a"].map((index) =>
      h(
        "button",
        { onclick: sweep(`sigma_${index}`) },
        h("span", {}, ...withSubscripts(`Sweep it over σ_${index}`)),
      ),
    ),
  ]);
  const undo = iconButton("undo", "Undo", () => scene.undo());
  const redo = iconButton("redo", "Redo", () => scene.redo());

  addEventListener("keydown", (event) => {
    const field = event.target instanceof HTMLInputElement && event.target.type === "number" && event.target;
    const isTyping = field && field.value !== field.defaultValue;
    if (store.view !== "explore" || isTyping || !(event.ctrlKey || event.metaKey)) return;
    const key = event.key.toLowerCase();
    if (key === "y" || (key === "z" && event.shiftKey)) scene.redo();
    else if (key === "z") scene.undo();
    else return;
    event.preventDefault();
  });

  const newNoise = button("New noise", () => scene.edit((draft) => (draft.seed = pageFreshSeed())));
  const row = h(
    "div",
    { class: "row" },
    preset.element,
    newNoise,
    layers.element,
    plan,
    scenes,
    undo,
    redo,
    chooser,
  );
  return {
    element: h("div", { class: "toolbar" }, row, preset.note),
    update() {
      preset.update();
      layers.update();
      plan.ariaPressed = String(store.show.surface === "accuracy");
      // Not `disabled`, which would drop the keyboard's focus at the last step.
      undo.ariaDisabled = String(!scene.canUndo);
      redo.ariaDisabled = String(!scene.canRedo);
    },
  };
}
