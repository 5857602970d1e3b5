// Playing the descent once, unasked. It changes nothing that a link holds.

const DURATION_MS = 3000;

/** @param {() => void} redraw */
export function descentIntro(redraw) {
  /** How much of it has played, from 0 to 1, or `null` when it is over. @type {number | null} */
  let progress = null;
  let [horizon, frame, before] = [0, 0, 0];

  const stop = () => {
    cancelAnimationFrame(frame);
    progress = null;
  };
  /** @param {number} now */
  const advance = (now) => {
    // A tab that was hidden resumes where it was.
    progress = (progress ?? 1) + Math.min(now - (before || now), 250) / DURATION_MS;
    before = now;
    const was = shown;
    if (progress < 1) frame = requestAnimationFrame(advance);
    else stop();
    // The first steps are the long ones, so they get most of the time.
    shown = progress === null ? 0 : Math.floor((1 + horizon) ** progress - 0.5);
    if (progress === null || shown !== was) redraw();
  };
  let shown = 0;

  return {
    start() {
      stop();
      if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
      [progress, shown, before] = [0, 0, 0];
      frame = requestAnimationFrame(advance);
      redraw();
    },
    stop,
    /** The iteration to show, or `null` when it is not playing. */
    iteration: () => (progress === null ? null : shown),
    /** @param {number} last The iteration to end at. */
    runTo(last) {
      horizon = last;
    },
  };
}
