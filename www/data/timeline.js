// The time slider. It steps through the moments that have a fix, so it skips the nights that have none.

import { button, icon, select } from "../common/controls.js";
import { h, setText } from "../common/dom.js";

/**
 * @import { Selection } from "./selection.js"
 * @import { Overview } from "./types.js"
 */

/** At the usual speed the range takes about this long, within the limits below. */
const PLAY_S = 30;
const MIN_STEPS_PER_S = 4;
const MAX_STEPS_PER_S = 60;

/**
 * @param {number} seconds
 * @param {Overview["clock"]} clock
 */
function spell(seconds, clock) {
  if (clock === "elapsed") return `${seconds.toLocaleString("en", { maximumFractionDigits: 3 })} s`;
  const text = new Date(Math.round(1e3 * seconds))
    .toISOString()
    .replace("T", " ")
    .replace(/(\.000)?Z$/, "");
  return clock === "utc" ? `${text} UTC` : text;
}

/**
 * @param {Selection} selection
 * @param {() => void} redraw
 */
export function timeline(selection, redraw) {
  /** @type {Overview["clock"]} */
  let clock = null;
  /** The moment that is shown, as a place among the slider's stops. None while all are. @type {number | undefined} */
  let now;
  /** @type {number | undefined} */
  let shownSeconds;
  let [frame, speed] = [0, 1];

  /** @type {(label: string, oninput: () => void) => HTMLInputElement} */
  const slider = (label, oninput) => h("input", { type: "range", "aria-label": label, min: 0, oninput });
  const time = slider("Time", () => {
    pause();
    goTo(time.valueAsNumber);
  });
  const from = slider("From", () =>
    pickRange(Math.min(from.valueAsNumber, to.valueAsNumber), to.valueAsNumber),
  );
  const to = slider("To", () =>
    pickRange(from.valueAsNumber, Math.max(from.valueAsNumber, to.valueAsNumber)),
  );
  const playButton = h("button", { class: "icon primary", onclick: () => (frame ? pause() : play()) });
  const speeds = select(
    [0.25, 1, 4, 16].map((factor) => [factor, `${factor}×`]),
    (factor) => (speed = Number(factor)),
    { "aria-label": "Speed of play" },
  );
  speeds.value = "1";
  const showAll = button("Show all", () => {
    pause();
    goTo(undefined);
    playButton.focus();
  });
  const [timeText, rangeText] = ["Time shown", "Range of time"].map((name) =>
    h("output", { "aria-label": name, "aria-live": "off" }),
  );
  const range = h("div", { class: "range" }, from, to);
  const element = h(
    "div",
    { class: "timeline", role: "group", "aria-label": "Time slider", hidden: true },
    h("div", { class: "row" }, playButton, speeds),
    time,
    h("div", { class: "row" }, timeText, showAll),
    h("span", { class: "muted" }, "Range"),
    range,
    rangeText,
  );
  pause();

  /** @type {(first: number, last: number) => void} */
  function pickRange(first, last) {
    const { moments } = selection;
    showRange(first, last);
    selection.narrow({
      fromS: first > 0 ? moments[first] : undefined,
      toS: last < moments.length - 1 ? moments[last] : undefined,
    });
  }

  /** @type {(first: number, last: number) => void} */
  function showRange(first, last) {
    const { moments } = selection;
    [from.valueAsNumber, to.valueAsNumber] = [first, last];
    [from.ariaValueText, to.ariaValueText] = [first, last].map((stop) => spell(moments[stop], clock));
    const day = from.ariaValueText.match(/^\S+-\d\d /)?.[0] ?? "";
    setText(rangeText, `${from.ariaValueText.replace(" UTC", "")} to ${to.ariaValueText.replace(day, "")}`);
    range.style.setProperty("--from", String(first / Number(to.max)));
    range.style.setProperty("--to", String(last / Number(to.max)));
    // With both thumbs at the end, only the first can move, so it must be on top.
    from.classList.toggle("on-top", first === moments.length - 1);
  }

  /** @param {number | undefined} stop */
  function goTo(stop) {
    now = stop === undefined ? stop : Math.max(from.valueAsNumber, Math.min(to.valueAsNumber, stop));
    time.valueAsNumber = Math.floor(now ?? from.valueAsNumber);
    shownSeconds = now === undefined ? undefined : selection.moments[Math.floor(now)];
    time.ariaValueText = shownSeconds === undefined ? "All times" : spell(shownSeconds, clock);
    setText(timeText, time.ariaValueText);
    showAll.hidden = now === undefined;
    redraw();
  }

  function play() {
    let before = performance.now();
    const step = () => {
      const [at, last] = [performance.now(), to.valueAsNumber];
      const rate = Math.max(MIN_STEPS_PER_S, Math.min(MAX_STEPS_PER_S, (last - from.valueAsNumber) / PLAY_S));
      // A tab that was in the background goes on from where it was.
      goTo((now ?? 0) + (speed * rate * Math.min(at - before, 250)) / 1e3);
      before = at;
      if (now === last || element.offsetParent === null) pause();
      else frame = requestAnimationFrame(step);
    };
    if (now === undefined || now >= to.valueAsNumber) goTo(0);
    frame = requestAnimationFrame(step);
    showButton("pause", "Pause");
  }

  function pause() {
    cancelAnimationFrame(frame);
    frame = 0;
    showButton("play", "Play");
  }

  /** @type {(name: "play" | "pause", label: string) => void} */
  function showButton(name, label) {
    playButton.replaceChildren(icon(name));
    playButton.ariaLabel = playButton.title = label;
  }

  selection.addEventListener("select", () => {
    const { moments, choices } = selection;
    element.hidden = !clock || !moments.length;
    if (element.hidden) return goTo(undefined);
    /** The first stop at or after a time, or else the last. @param {number} seconds */
    const stopAt = (seconds) =>
      (moments.findIndex((moment) => moment >= seconds) + moments.length) % moments.length;
    for (const input of [time, from, to]) input.max = String(moments.length - 1);
    showRange(stopAt(choices.fromS ?? -Infinity), stopAt(choices.toS ?? Infinity));
    goTo(shownSeconds === undefined ? undefined : stopAt(shownSeconds));
  });

  return {
    element,

    /** The moment that the map should show, if it is not to show them all. */
    seconds: () => shownSeconds,

    /** @param {Overview} [overview] */
    show(overview) {
      clock = overview?.hasPositions ? overview.clock : null;
      element.hidden = !clock;
      pause();
      goTo(undefined);
    },
  };
}
