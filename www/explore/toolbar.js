// Above the field: presets, layers, files and undo.

import { pageFreshSeed } from "../../pkg/rssi_locate.js";
import { button, iconButton, menu } from "../common/controls.js";
import { h, setAttribute, setText, withSubscripts } from "../common/dom.js";
import { fileChooser, saveScenario } from "../state/files.js";
import { presets } from "../state/presets.js";
import { LAYERS, SURFACES } from "../state/settings.js";
import { caption } from "./caption.js";

/** @import { Store } from "../state/store.js" */
/** @import { Part } from "./types.js" */

/** @type {(store: Store, chose: () => void) => { element: HTMLElement, update: () => void }} */
function presetChooser(store, chose) {
  // It is in the list only while it is the choice, since Safari shows a hidden option.
  const edited = h("option", { value: "" });
  const element = h("select", { "aria-label": "Preset" });
  for (const [label, members] of Map.groupBy(Object.entries(presets()), ([, { group }]) => group)) {
    element.append(
      h("optgroup", { label }, ...members.map(([value, { title }]) => h("option", { value }, title))),
    );
  }
  element.addEventListener("change", () => {
    if (!element.value) return;
    store.open(presets()[element.value].json, { preset: element.value });
    chose();
  });
  return {
    element,
    update() {
      const { preset: name, json } = store.scene;
      const preset = presets()[name];
      const value = preset?.json === json ? name : "";
      setText(edited, preset ? `Edited · ${preset.title}` : "Your scene");
      if (value) edited.remove();
      else if (!edited.parentNode) element.prepend(edited);
      if (element.value !== value) element.value = value;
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
  /** @type {Store["show"] | undefined} */
  let shown;
  const update = () => {
    // Even a write that changes nothing makes the browser save the state of all fields, once a second.
    if (shown === (shown = store.show)) return;
    const chosen = [...store.show.layers, store.show.surface];
    for (const input of inputs) input.checked = chosen.includes(input.value);
  };
  return { element, update };
}

/**
 * @param {Store} store
 * @param {{ exportField: () => void, chosePreset: () => void }} on
 * @returns {Part}
 */
export function toolbar(store, { exportField, chosePreset }) {
  const { scene } = store;
  const [preset, layers, note] = [presetChooser(store, chosePreset), layerMenu(store), caption(store)];
  const chooser = fileChooser(store, "Scenario file", "");
  const plan = button("Plan", () => store.setPlanning(!store.isPlanning));
  plan.title = "Map the accuracy of your own site, and find where more anchors help most";
  /** @param {string} figure */
  const sweep = (figure) => () => {
    store.setPaper({ figure });
    store.setView("paper");
  };
  const scenes = menu("Scene", [
    button("Open a scenario, anchors or a floor plan…", () => chooser.click()),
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
    element: h("div", { class: "toolbar" }, row, note.element),
    update(readout) {
      note.update(readout);
      preset.update();
      layers.update();
      setAttribute(plan, "aria-pressed", store.isPlanning);
      // Not `disabled`, which would drop the keyboard's focus at the last step.
      setAttribute(undo, "aria-disabled", !scene.canUndo);
      setAttribute(redo, "aria-disabled", !scene.canRedo);
    },
  };
}
