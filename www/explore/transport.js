// Playing, stepping and scrubbing through the iterations.

import { icon, iconButton, labelled, select } from "../common/controls.js";
import { h, setHidden, setText } from "../common/dom.js";
import { numberField } from "../common/number-field.js";
import { requireWhole } from "../state/settings.js";

const ITERATIONS_PER_SECOND = 5;
const SPEEDS = [0.25, 1, 4, 16, 64];

/**
 * @param {import("../state/store.js").Store} store
 * @param {ReturnType<typeof import("./intro.js").descentIntro>} intro
 * @returns {import("./types.js").Part}
 */
export function transport(store, intro) {
  let [horizon, speed, frame] = [0, 1, 0];
  const shown = () => intro.iteration() ?? store.show.iteration;
  const isPlaying = () => frame !== 0 || intro.iteration() !== null;
  const current = () => Math.min(shown() ?? horizon, horizon);
  /** @param {number} iteration */
  const goTo = (iteration) =>
    store.setShow({ iteration: iteration >= horizon ? null : Math.max(0, iteration) });

  /** @param {"Play" | "Pause"} label */
  const offer = (label) => {
    if (playButton.title === label) return;
    playButton.ariaLabel = playButton.title = label;
    playButton.replaceChildren(icon(label === "Play" ? "play" : "pause"));
  };
  const pause = () => {
    cancelAnimationFrame(frame);
    frame = 0;
    offer("Play");
  };
  const play = () => {
    if (current() >= horizon) goTo(0);
    let [position, before] = [current(), performance.now()];
    const advance = () => {
      const now = performance.now();
      // A tab that was hidden resumes where it was.
      position += (Math.min(now - before, 100) / 1000) * ITERATIONS_PER_SECOND * speed;
      before = now;
      if (store.show.iteration === null || store.view !== "explore") return pause();
      if (Math.floor(position) !== current() || position >= horizon) goTo(Math.floor(position));
      frame = requestAnimationFrame(advance);
    };
    frame = requestAnimationFrame(advance);
    offer("Pause");
  };
  /** @param {number} iteration */
  const jumpTo = (iteration) => {
    pause();
    goTo(iteration);
  };

  const playButton = iconButton("play", "Play", () => (isPlaying() ? jumpTo(current()) : play()), "primary");
  const slider = h("input", {
    type: "range",
    min: 0,
    "aria-label": "Iteration",
  });
  slider.addEventListener("input", () => jumpTo(slider.valueAsNumber));
  const position = h("span", { class: "position" });
  const speeds = select(
    SPEEDS.map((factor) => [factor, `${factor}×`]),
    (value) => (speed = Number(value)),
    { "aria-label": "Speed" },
  );
  speeds.value = String(speed);
  const trial = numberField("Trial shown", (value) => {
    requireWhole("trial", value, 1, store.scene.scenario.trials);
    store.setShow({ trial: value });
  });

  const element = h(
    "div",
    { class: "row transport", role: "group", "aria-label": "Playback" },
    iconButton("first", "Go to the start", () => jumpTo(0)),
    iconButton("previous", "Step back", () => jumpTo(current() - 1)),
    playButton,
    iconButton("next", "Step forward", () => jumpTo(current() + 1)),
    slider,
    position,
    speeds,
    labelled("Trial", trial.input),
  );
  return {
    element,
    update(readout) {
      // A slider that is at its end looks the same at any length, and a new length lays out the whole page.
      if (!store.scene.isInGesture || shown() !== null) horizon = readout.horizon;
      setHidden(element, store.isPlanning && store.show.layers.every((layer) => layer === "halos"));
      offer(isPlaying() ? "Pause" : "Play");
      if (slider.max !== String(horizon)) slider.max = String(horizon);
      if (slider.valueAsNumber !== current()) slider.valueAsNumber = current();
      setText(position, shown() === null ? "last iteration" : `iteration ${shown()}`);
      trial.show(Math.min(store.show.trial, store.scene.scenario.trials));
    },
  };
}
