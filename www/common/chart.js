// A chart from the engine, with its caption, legend and exports.

import { sharpCanvas } from "./canvas.js";
import { button, menu } from "./controls.js";
import { h, withSubscripts } from "./dom.js";
import { download, downloadPng } from "./download.js";

/** @import { PageChart } from "../../pkg/rssi_locate.js" */

const EXPORT_SIZE = { width: 640, height: 420 };

/**
 * @param {string} fileName Without an extension.
 * @param {{ legend?: boolean, provenance?: () => { name: string, note: string } }} [options]
 *   `provenance` says where an export came from, for its file's name and for its title.
 * @returns {{ element: HTMLElement, show: (chart: PageChart) => void }} `show` takes the chart over.
 */
export function chartFigure(fileName, { legend = true, provenance } = {}) {
  /** @type {PageChart | undefined} */
  let chart;
  let heading = "";
  const draw = () => chart?.draw(canvas, devicePixelRatio, false);
  const canvas = sharpCanvas("Chart", draw);
  const title = h("span");
  const keys = h("ul", { class: "legend" });
  /** @type {(label: string, save: (chart: PageChart, name: string) => void) => HTMLElement} */
  const exporter = (label, save) =>
    button(label, () => {
      const { name, note } = provenance?.() ?? {};
      const copy = chart?.noted(note ?? "");
      if (copy) save(copy, name ? `${name}_${fileName}` : fileName);
      copy?.free();
    });
  const { width, height } = EXPORT_SIZE;
  const exports = menu(
    "Export the chart",
    [
      exporter("Chart as PNG", (copy, name) =>
        downloadPng(`${name}.png`, EXPORT_SIZE, (sheet, ratio) => copy.draw(sheet, ratio, true)),
      ),
      exporter("Chart as SVG", (copy, name) =>
        download(`${name}.svg`, copy.svg(width, height), "image/svg+xml"),
      ),
      exporter("Figures as CSV", (copy, name) => download(`${name}.csv`, copy.csv(), "text/csv")),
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
      const [name, entries] = [chart.title, legend ? chart.legend() : []];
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
