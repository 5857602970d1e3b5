// Reading the map of "Your data" from its canvas.

import { ROUTES, degrees, mapOf } from "./data-fixtures.js";

export const [GULL, OTHER] = Object.keys(ROUTES);
export const COLOURS = { [GULL]: [0x2f, 0x7e, 0xd8], [OTHER]: [0xe8, 0x71, 0x0a] };

/** Keeps the box of each text in the map's last frame, in `window.texts`. */
export function recordTexts() {
  const { fillText, setTransform } = CanvasRenderingContext2D.prototype;
  const isMap = ({ canvas }) => canvas.ariaLabel?.startsWith("Map of");
  CanvasRenderingContext2D.prototype.setTransform = function (...matrix) {
    if (isMap(this)) window.texts = [];
    setTransform.apply(this, matrix);
  };
  CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
    const { actualBoundingBoxLeft: left, actualBoundingBoxRight: right } = this.measureText(text);
    if (isMap(this)) window.texts.push({ text, x, y, left: x - left, right: x + right });
    fillText.call(this, text, x, y);
  };
}

export async function texts(page) {
  await page.evaluate(
    () => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))),
  );
  return page.evaluate(() => window.texts);
}

/** From the axes' labels: the pixel of a place, given in metres on the test's site. */
export async function pixelFinder(page) {
  const ticks = (await texts(page)).filter(({ text }) => text.endsWith("°"));
  const along = (isAxis, key) => {
    const [first, last] = [0, -1].map((end) => ticks.filter(({ text }) => isAxis(parseFloat(text))).at(end));
    const slope = (last[key] - first[key]) / (parseFloat(last.text) - parseFloat(first.text));
    return (value) => first[key] + slope * (value - parseFloat(first.text));
  };
  const [across, down] = [along((value) => value < 10, "x"), along((value) => value > 10, "y")];
  return (place) => [across(degrees(place)[1]), down(degrees(place)[0])];
}

/** The number of the map's pixels that have a colour, within `reach` of a pixel or else anywhere. */
export function inked(page, colour, [x, y] = [0, 0], reach = 2000) {
  return mapOf(page).evaluate(
    (canvas, [colour, x, y, reach]) => {
      const [left, top] = [Math.max(0, x - reach), Math.max(0, y - reach)];
      const { data } = canvas
        .getContext("2d")
        .getImageData(left, top, Math.min(2 * reach, canvas.width), Math.min(2 * reach, canvas.height));
      let count = 0;
      for (let at = 0; at < data.length; at += 4)
        count += colour.every((part, channel) => Math.abs(data[at + channel] - part) < 45);
      return count;
    },
    [colour, x, y, reach],
  );
}
