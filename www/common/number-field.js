// A field for a number that never holds on to a bad one.

import { h, messageOf } from "./dom.js";
import { say, withdraw } from "./message.js";

/** The last refusal of any field, which the next good value takes away. */
let refusal = "";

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
  /** Some browsers drop a typed comma, and would turn 12,5 into 125. */
  let wasGivenComma = false;
  /** @param {string} text */
  const settle = (text) => {
    input.value = input.defaultValue = good = text;
    wasGivenComma = false;
    // A number that is cut off reads as another number.
    input.style.minWidth = text.length > 4 ? `${text.length + 2}ch` : "";
  };

  const take = () => {
    try {
      if (!Number.isFinite(input.valueAsNumber)) throw new Error("it needs a number");
      if (wasGivenComma && !input.value.includes("."))
        throw new Error("write it with a decimal point and no commas");
      commit(input.valueAsNumber);
      settle(input.value);
      withdraw(refusal);
    } catch (error) {
      // The engine names a field by its path in the file, and the label says it better.
      const cause = messageOf(error).replace(/^\S+ must/, "it must");
      refusal = `${label} stays ${good || "as it was"}: ${cause}.`;
      say(refusal);
      settle(good);
    }
  };
  input.addEventListener("change", take);
  input.addEventListener("beforeinput", ({ data, inputType }) => {
    wasGivenComma = inputType.startsWith("insert") && (wasGivenComma || Boolean(data?.includes(",")));
  });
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
      if (text !== good) settle(text);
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
