// The bound under the pointer, or where the map was tapped.

import { pageMetres } from "../../pkg/rssi_locate.js";
import { h, setHidden, setText } from "../common/dom.js";
import { tidy } from "../common/number-field.js";

/**
 * @param {import("../state/store.js").Store} store
 * @param {import("../explore/field.js").Field} field
 * @param {() => import("../../pkg/rssi_locate.js").PageExplore} solved
 */
export function probe(store, { canvas, viewport, size }, solved) {
  const element = h("output", {
    class: "probe",
    "aria-label": "CRLB under the pointer",
    "aria-live": "off",
    hidden: true,
  });
  /** @type {[number, number] | undefined} */
  let pixel;

  function update() {
    setHidden(element, !pixel || !store.isPlanning);
    if (!pixel || !store.isPlanning) return;
    const grain = viewport.roundLength(1);
    const [x, y] = viewport.toMetres(...pixel).map((value) => Math.round(value / grain) * grain);
    const bound = solved().boundAt(x, y);
    setText(element, `${bound === undefined ? "Unbounded" : pageMetres(bound)} at (${tidy(x)}, ${tidy(y)})`);
    const [across, down] = [
      pixel[0] > size[0] / 2 ? "- 100% - 10px" : "+ 14px",
      pixel[1] > 40 ? "- 32px" : "+ 18px",
    ];
    element.style.translate = `calc(${pixel[0]}px ${across}) calc(${pixel[1]}px ${down})`;
  }
  /** @param {typeof pixel} at */
  function moveTo(at) {
    pixel = at;
    update();
  }
  canvas.addEventListener("pointermove", ({ offsetX, offsetY, buttons }) =>
    moveTo(buttons ? undefined : [offsetX, offsetY]),
  );
  // A finger leaves as it lifts, and its tap should stay.
  canvas.addEventListener("pointerleave", ({ pointerType }) => pointerType !== "touch" && moveTo(undefined));
  canvas.after(element);
  return { moveTo, update };
}
