// A slider with its name and its value in words.

import { h, setText, withSubscripts } from "./dom.js";

/**
 * @param {string} name
 * @param {{ min?: number, max: number, step: number, print: (value: number) => string }} scale
 * @param {(value: number) => void} change
 */
export function slider(name, { min = 0, max, step, print }, change) {
  const input = h("input", { type: "range", min, max, step, "aria-label": name });
  input.addEventListener("input", () => change(input.valueAsNumber));
  const value = h("span", { class: "value", "aria-hidden": "true" });
  return {
    element: h("label", { class: "slider" }, h("span", {}, ...withSubscripts(name)), input, value),
    input,
    /** @param {number} now */
    show(now) {
      if (input.valueAsNumber !== now) input.valueAsNumber = now;
      if (value.textContent !== print(now)) input.ariaValueText = print(now);
      setText(value, print(now));
    },
  };
}
