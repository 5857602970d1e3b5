// Sliders for the selected anchor's two errors, beside it on the field.

import { iconButton } from "../common/controls.js";
import { h, setText } from "../common/dom.js";
import { tidy } from "../common/number-field.js";
import { slider } from "../common/slider.js";
import { editOrSay, nameOf, spanOf } from "./nodes.js";

/** @import { Scene } from "../state/scene.js" */

const SIZE = { width: 236, height: 96 };
/** From the anchor's centre, and from any other handle's. */
const CLEARANCE_PX = 20;
const MOST_SIGMA_P_DB = 10;

/**
 * The corner beside `at` that keeps the panel on the field and covers the fewest handles.
 * @type {(at: number[], handles: number[][], field: number[]) => number[]}
 */
function cornerBeside([x, y], handles, [fieldWidth, fieldHeight]) {
  const { width, height } = SIZE;
  const lefts = [x + CLEARANCE_PX, x - CLEARANCE_PX - width, x - width / 2];
  const tops = [y - CLEARANCE_PX - height, y + CLEARANCE_PX, y - height / 2];
  const corners = lefts.flatMap((left) =>
    tops.map((top) => [
      Math.max(2, Math.min(left, fieldWidth - width - 2)),
      Math.max(2, Math.min(top, fieldHeight - height - 2)),
    ]),
  );
  /** @param {number[]} corner */
  const harm = ([left, top]) => {
    /** @param {number[]} point */
    const covers = ([across, down]) =>
      Math.abs(across - left - width / 2) < width / 2 + CLEARANCE_PX - 1 &&
      Math.abs(down - top - height / 2) < height / 2 + CLEARANCE_PX - 1;
    // The estimates gather at the blind node, which is the first handle, so further from it is better.
    const room = Math.hypot(left + width / 2 - handles[0][0], top + height / 2 - handles[0][1]);
    return handles.filter(covers).length + (covers([x, y]) ? handles.length : 0) - room / 1e4;
  };
  return corners.reduce((best, corner) => (harm(corner) < harm(best) ? corner : best));
}

/**
 * @param {Scene} scene
 * @param {() => void} close
 */
export function anchorInspector(scene, close) {
  let index = 0;
  /** @type {(name: string, sigma: "sigma_a" | "sigma_p", unit: string) => ReturnType<typeof slider>} */
  const sigmaSlider = (name, sigma, unit) => {
    const scale = {
      max: MOST_SIGMA_P_DB,
      step: 0.1,
      print: (value = 0) => `${Number(value.toPrecision(3))} ${unit}`,
    };
    const control = slider(name, scale, (value) => {
      scene.beginGesture();
      editOrSay(scene, ({ anchors }) => (anchors[index][sigma] = value));
    });
    for (const type of ["change", "pointerup", "blur"])
      control.input.addEventListener(type, () => scene.endGesture());
    return control;
  };
  const position = sigmaSlider("Position σ_a", "sigma_a", "m");
  const signal = sigmaSlider("Signal σ_p", "sigma_p", "dB");
  const title = h("b", { id: "inspector-title" });
  const element = h(
    "div",
    { class: "inspector", role: "group", "aria-labelledby": title.id },
    title,
    position.element,
    signal.element,
    iconButton("close", "Close the sliders", close, "quiet"),
  );
  Object.assign(element.style, { width: `${SIZE.width}px`, height: `${SIZE.height}px` });
  element.addEventListener("keydown", ({ key }) => key === "Escape" && close());

  return {
    element,
    /**
     * @param {number} anchor
     * @param {{ at: number[], handles: number[][], field: number[] }} pixels
     * @returns {number[]} Where its top left corner goes.
     */
    show(anchor, { at, handles, field }) {
      const { anchors, area } = scene.scenario;
      const { name, sigma_a, sigma_p } = anchors[(index = anchor)];
      setText(title, `Errors of ${name ?? nameOf(index).toLowerCase()}`);
      // Not while one is held, where a new end would move it under the pointer.
      if (!scene.isInGesture) {
        const side = Math.max(spanOf(area.x).size, spanOf(area.y).size);
        const unit = 10 ** Math.floor(Math.log10(side / 3));
        position.input.max = tidy(unit * Math.max(Math.floor(side / 3 / unit), Math.ceil(sigma_a / unit)));
        position.input.step = tidy(unit / (Number(position.input.max) > 3 * unit ? 10 : 100));
        signal.input.max = String(Math.max(MOST_SIGMA_P_DB, Math.ceil(sigma_p)));
      }
      position.show(sigma_a);
      signal.show(sigma_p);
      return cornerBeside(at, handles, field);
    },
  };
}
