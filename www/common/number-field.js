// A field for a number that never holds on to a bad one.

import { h, messageOf } from "./dom.js";
import { say, withdraw } from "./message.js";

/**
 * @typedef {object} NumberField
 * @property {HTMLInputElement} input
 * @property {(value: number | null) => void} show Sets the last good value. `null` leaves the field blank.
 */

/**
 * @param {string} label
 * @param {(value: number) => void} commit Throws if the value is refused.
 * @param {{ step?: number, placeholder?: string }} [options] `step` is what an arrow key adds.
 * @returns {NumberField}
 */
export function numberField(label, commit, { step = 1, placeholder } = {}) {
  const input = h("input", { type: "number", step: "any", "aria-label": label, placeholder });
  let good = "";
  let refusal = "";

  const take = () => {
    try {
      if (!Number.isFinite(input.valueAsNumber)) throw new Error("it needs a number");
      commit(input.valueAsNumber);
      good = input.value;
      withdraw(refusal);
    } catch (error) {
      // The engine names a field by its path in the file, and the label says it better.
      const cause = messageOf(error).replace(/^\S+ must/, "it must");
      refusal = `${label} stays ${good || "as it was"}: ${cause}.`;
      say(refusal);
      input.value = good;
    }
  };
  input.addEventListener("change", take);
  // A blank field that gets no number fires no change.
  input.addEventListener("blur", () => input.validity.badInput && take());
  input.addEventListener("keydown", (event) => {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!direction || input.value === "") return;
    event.preventDefault();
    input.value = tidy(input.valueAsNumber + direction * step);
    take();
  });

  return {
    input,
    show(value) {
      const text = value === null ? "" : tidy(value);
      if (text !== good) input.value = good = text;
    },
  };
}

/**
 * Without the tail that binary fractions leave.
 * @param {number} value
 */
export function tidy(value) {
  return String(Number(value.toPrecision(13)));
}
