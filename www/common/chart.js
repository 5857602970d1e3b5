// A chart from the engine, with its caption, legend and exports.

import { sharpCanvas } from "./canvas.js";
import { button, menu } from "./controls.js";
import { h, withSubscripts } from "./dom.js";
import { download, downloadPng } from "./download.js";

/** @import { PageChart } from "../../pkg/rssi_locate.js" */

const EXPORT_SIZE = { width: 640, height: 420 };

/**
 * @param {string} fileName Without an extension.
 * @param {{ legend?: boolean, caption?: string }} [options] `caption` stands in for a long title.
 * @returns {{ element: HTMLElement, show: (chart: PageChart) => void }} `show` takes the chart over.
 */
export function chartFigure(fileName, { legend = true, caption } = {}) {
  /** @type {PageChart | undefined} */
  let chart;
  let heading = "";
  const draw = () => chart?.draw(canvas, devicePixelRatio, false);
  const canvas = sharpCanvas("Chart", draw);
  const title = h("span");
  const keys = h("ul", { class: "legend" });
  const exports = menu(
    "Export the chart",
    [
      button("Chart as PNG", () =>
        downloadPng(`${fileName}.png`, EXPORT_SIZE, (sheet, ratio) => chart?.draw(sheet, ratio, true)),
      ),
      button("Chart as SVG", () => {
        if (chart)
          download(`${fileName}.svg`, chart.svg(EXPORT_SIZE.width, EXPORT_SIZE.height), "image/svg+xml");
      }),
      button("Figures as CSV", () => chart && download(`${fileName}.csv`, chart.csv(), "text/csv")),
    ],
    "download",
  );
  const element = h(
    "figure",
    { class: "chart" },
    h("figcaption", {}, title, exports),
    h("div", { class: "stage" }, canvas),
    legend && keys,
  );

  return {
    element,
    show(next) {
      chart?.free();
      chart = next;
      const [name, entries] = [caption ?? chart.title, legend ? chart.legend() : []];
      if (heading !== name + entries) {
        heading = name + entries;
        title.replaceChildren(...withSubscripts(name));
        canvas.setAttribute("aria-label", name);
        exports.firstElementChild?.setAttribute("aria-label", `Export: ${name}`);
        keys.replaceChildren(...entries.map(([label, look]) => h("li", { class: `key ${look}` }, label)));
      }
      draw();
    },
  };
}
