// Setting where the user's floor plan or site picture lies.

import { button, labelled, select } from "../common/controls.js";
import { h } from "../common/dom.js";
import { numberField } from "../common/number-field.js";
import { refill } from "./parts.js";

/** A larger picture is scaled down to this many pixels on its longer side. */
const MAX_SIDE = 4096;
const FIELDS = [
  ["Left edge", "m"],
  ["Bottom edge", "m"],
  ["Picture width", "m"],
  ["Turn", "°"],
];

/** @param {Blob} blob */
export async function decodePicture(blob) {
  const bitmap = await createImageBitmap(blob).catch(() => {
    throw new Error("this browser cannot show it. Save it as PNG or JPEG");
  });
  const scale = Math.min(1, MAX_SIDE / Math.max(bitmap.width, bitmap.height));
  const canvas = h("canvas", {
    width: Math.ceil(scale * bitmap.width),
    height: Math.ceil(scale * bitmap.height),
  });
  canvas.getContext("2d")?.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  bitmap.close();
  return canvas;
}

/**
 * @param {object} on
 * @param {(placement: number[]) => void} on.place
 * @param {(points: number[], anchors: number[]) => void} on.match Two points on the picture, and their anchors.
 * @param {() => void} on.remove
 */
export function picturePanel({ place, match, remove }) {
  let placement = [0, 0, 1, 0];
  /** @type {string[]} */
  let names = [];
  /** The clicks so far, while the user is matching. @type {{ points: number[], anchors: number[] } | undefined} */
  let matching;

  const fields = FIELDS.map(([label], index) =>
    numberField(label, (value) => {
      if (Math.abs(value) > 1e8 || (index === 2 && value <= 0)) throw new Error("it is out of range");
      place(placement.with(index, value));
    }),
  );
  let anchor = h("select");
  const guide = h("div", { class: "row", "aria-live": "polite" });
  const element = h(
    "details",
    { class: "picture", hidden: true },
    h("summary", {}, "Scale and position of the picture"),
    guide,
    h(
      "div",
      { class: "row" },
      ...fields.map(({ input }, index) => labelled(FIELDS[index][0], input, FIELDS[index][1])),
    ),
  );

  /** @param {typeof matching} step */
  function guideTo(step) {
    matching = step;
    const start = () => guideTo({ points: [], anchors: [] });
    if (!step)
      return refill(guide, button("Match to two anchors", start), button("Remove the picture", remove));
    const others = names.map((name, index) => /** @type {[number, string]} */ ([index, name]));
    anchor = select(
      others.filter(([index]) => index !== step.anchors[0]),
      () => {},
    );
    const words = step.anchors.length
      ? "Now click where this one is:"
      : "Click on the picture where this anchor is:";
    refill(
      guide,
      labelled(h("strong", {}, words), anchor),
      button("Cancel", () => guideTo(undefined)),
    );
    anchor.focus();
  }
  guideTo(undefined);

  return {
    element,

    /**
     * @param {number[] | undefined} next
     * @param {string[]} anchorNames
     */
    show(next, anchorNames) {
      [element.hidden, placement, names] = [!next, next ?? placement, anchorNames];
      fields.forEach((field, index) => field.show(placement[index]));
      guideTo(undefined);
    },

    /**
     * Returns whether the click was meant for the picture.
     * @param {Iterable<number>} point In metres.
     */
    click(point) {
      if (!matching) return false;
      const [points, anchors] = [
        [...matching.points, ...point],
        [...matching.anchors, Number(anchor.value)],
      ];
      guideTo(anchors.length < 2 ? { points, anchors } : undefined);
      if (anchors.length === 2) match(points, anchors);
      return true;
    },
  };
}
