// Setting where the user's floor plan or site picture lies: from two points on it, or by numbers.

import { pagePictureCarried } from "../../pkg/rssi_locate.js";
import { button, labelled, select } from "./controls.js";
import { h } from "./dom.js";
import { say } from "./message.js";
import { numberField } from "./number-field.js";

/** @typedef {{ name: string, x: number, y: number }} Landmark An anchor that the picture can be matched to. */

const FIELDS = [
  ["Left edge", "m"],
  ["Bottom edge", "m"],
  ["Picture width", "m"],
  ["Turn", "°"],
];

/** @param {{ place: (placement: number[]) => void, remove: () => void }} on */
export function picturePanel({ place, remove }) {
  let placement = [0, 0, 1, 0];
  /** @type {Landmark[]} */
  let anchors = [];
  /** Takes the next click on the field, while one is asked for. @type {((point: number[]) => void) | undefined} */
  let takeClick;

  const fields = FIELDS.map(([label], index) =>
    numberField(label, (value) => {
      if (Math.abs(value) > 1e8 || (index === 2 && value <= 0)) throw new Error("it is out of range");
      place(placement.with(index, value));
    }),
  );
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

  /** @type {(next: typeof takeClick, ...parts: HTMLElement[]) => void} */
  function offer(next, ...parts) {
    const hadFocus = guide.contains(document.activeElement);
    takeClick = next;
    guide.replaceChildren(...parts);
    if (hadFocus) /** @type {HTMLElement | null} */ (guide.querySelector("select, input, button"))?.focus();
  }

  function offerChoices() {
    offer(
      undefined,
      button("Match to two anchors", () => askForAnchor()),
      button("Scale from a known length", askForLength),
      button("Remove the picture", remove),
    );
  }

  /** @type {(from: number[], to: number[]) => void} */
  function carry(from, to) {
    const carried = pagePictureCarried(
      new Float64Array(placement),
      new Float64Array(from),
      new Float64Array(to),
    );
    offerChoices();
    if (carried) place([...carried]);
    else say("The picture stays as it was: the two points must be apart, on the picture and on the site.");
  }

  /** @param {{ point: number[], anchor: Landmark }} [first] */
  function askForAnchor(first) {
    const others = anchors.filter((anchor) => anchor !== first?.anchor);
    const choice = select(
      others.map(({ name }, index) => [index, name]),
      () => {},
    );
    /** @param {number[]} point */
    const take = (point) => {
      const anchor = others[Number(choice.value)];
      if (!first) return askForAnchor({ point, anchor });
      carry([...first.point, ...point], [first.anchor.x, first.anchor.y, anchor.x, anchor.y]);
    };
    const words = first ? "Now click where this one is:" : "Click on the picture where this anchor is:";
    offer(take, labelled(h("strong", {}, words), choice), button("Cancel", offerChoices));
  }

  function askForLength() {
    const cancel = button("Cancel", offerChoices);
    /** @type {(first: number[], second: number[]) => void} */
    const askForMetres = ([x, y], second) => {
      const [right, up] = [second[0] - x, second[1] - y];
      const { input } = numberField("Length between the two points (m)", (metres) => {
        if (metres <= 0) throw new Error("it must be more than 0");
        const scale = metres / Math.hypot(right, up);
        // Later, since taking the field away while it commits would make it commit again.
        setTimeout(() => carry([x, y, ...second], [x, y, x + scale * right, y + scale * up]));
      });
      offer(undefined, labelled(h("strong", {}, "That length is"), input, "m"), cancel);
      input.focus();
    };
    /** @param {number[]} first */
    const askForOtherEnd = (first) =>
      offer((second) => askForMetres(first, second), h("strong", {}, "Now click its other end."), cancel);
    offer(askForOtherEnd, h("strong", {}, "Click one end of a wall or scale bar of known length."), cancel);
  }
  offerChoices();

  return {
    element,

    /** Whether the next click on the field is meant for the picture. */
    wantsClick: () => takeClick !== undefined,

    /**
     * @param {number[] | undefined} next
     * @param {Landmark[]} landmarks
     */
    show(next, landmarks) {
      [element.hidden, placement, anchors] = [!next, next ?? placement, landmarks];
      fields.forEach((field, index) => field.show(placement[index]));
      offerChoices();
    },

    /**
     * Returns whether the click was meant for the picture.
     * @param {Iterable<number>} point In metres.
     */
    click(point) {
      const take = takeClick;
      take?.([...point]);
      return take !== undefined;
    },
  };
}
