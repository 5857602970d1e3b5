// Setting where the user's floor plan or site picture lies: from two points on it, or by numbers.

import { pagePictureCarried } from "../../pkg/rssi_locate.js";
import { button, labelled, select } from "./controls.js";
import { h } from "./dom.js";
import { say, withdraw } from "./message.js";
import { numberField } from "./number-field.js";

/** @typedef {{ name: string, x: number, y: number }} Landmark An anchor that the picture can be matched to. */

const FIRST_CLICK = "Click on the picture where this anchor is:";
const FIELDS = [
  ["Left edge", "m"],
  ["Bottom edge", "m"],
  ["Picture width", "m"],
  ["Turn", "°"],
];

/**
 * @param {HTMLElement} field Where the picture is drawn.
 * @param {import("../../pkg/rssi_locate.js").PageViewport} viewport
 * @param {{ place: (placement: number[]) => void, remove: () => void }} on
 */
export function picturePanel(field, viewport, { place, remove }) {
  let placement = [0, 0, 1, 0];
  /** @type {Landmark[]} */
  let anchors = [];
  /** Takes the next click on the field, while one is asked for. @type {((point: number[]) => void) | undefined} */
  let takeClick;
  /** The points clicked so far, in metres. @type {{ point: number[], element: HTMLElement }[]} */
  const pins = [];

  const fields = FIELDS.map(([label], index) =>
    numberField(label, (value) => {
      if (Math.abs(value) > 1e8 || (index === 2 && value <= 0)) throw new Error("it is out of range");
      place(placement.with(index, value));
    }),
  );
  const guide = h("div", { class: "row guide", "aria-live": "polite" });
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
    guide.classList.toggle("asking", guide.querySelector("strong") !== null);
    if (hadFocus) /** @type {HTMLElement | null} */ (guide.querySelector("select, input, button"))?.focus();
    if (!next) return;
    withdraw();
    field.scrollIntoView({ block: "nearest" });
  }

  function placePins() {
    for (const { point, element } of pins) {
      const [x, y] = viewport.toPixel(point[0], point[1]);
      element.style.translate = `${x}px ${y}px`;
    }
  }

  function offerChoices() {
    for (const { element } of pins.splice(0)) element.remove();
    offer(
      undefined,
      button("Match to two anchors", askForTwoAnchors),
      button("Scale from a known length", askForLength),
      button("Move to one anchor", askForPlace),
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

  /** @type {(words: string, choices: Landmark[], take: (point: number[], anchor: Landmark) => void) => void} */
  function askForAnchor(words, choices, take) {
    const choice = select(
      choices.map(({ name }, index) => [index, name]),
      () => {},
    );
    const prompt = labelled(h("strong", {}, words), choice);
    offer((point) => take(point, choices[Number(choice.value)]), prompt, button("Cancel", offerChoices));
  }

  function askForTwoAnchors() {
    askForAnchor(FIRST_CLICK, anchors, (point, first) => {
      // The farthest comes first, since a slip of the click then matters least.
      const apart = (/** @type {Landmark} */ { x, y }) => Math.hypot(x - first.x, y - first.y);
      const others = anchors.filter((anchor) => anchor !== first).sort((a, b) => apart(b) - apart(a));
      askForAnchor("Now click where this one is:", others, (second, { x, y }) =>
        carry([...point, ...second], [first.x, first.y, x, y]),
      );
    });
  }

  function askForPlace() {
    askForAnchor(FIRST_CLICK, anchors, ([x, y], to) => carry([x, y, x + 1, y], [to.x, to.y, to.x + 1, to.y]));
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
      offer(undefined, labelled(h("strong", {}, "That length is"), input, "m, then Enter"), cancel);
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

    /** Call it when the view has moved. */
    placePins,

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
      if (!takeClick) return false;
      const element = h("span", {
        class: "pin",
        role: "img",
        "aria-label": `Clicked point ${pins.length + 1}`,
      });
      field.after(element);
      pins.push({ point: [...point], element });
      placePins();
      takeClick([...point]);
      return true;
    },
  };
}
