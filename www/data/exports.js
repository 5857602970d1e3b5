// Taking the results elsewhere: to files, and to Explore.

import { download } from "../common/download.js";
import { sentence } from "./parts.js";

/**
 * @import { Client } from "./client.js"
 * @import { Keeper } from "./keeper.js"
 * @import { Selection } from "./selection.js"
 * @import { Actions } from "./types.js"
 * @import { App } from "./view.js"
 */

/** By the names of the command line's `--format`. */
export const FORMATS = {
  csv: { label: "Fixes as CSV", name: "fixes.csv", type: "text/csv" },
  geojson: { label: "Fixes as GeoJSON", name: "fixes.geojson", type: "application/geo+json" },
  "geojson-layers": {
    label: "GeoJSON with lines, ellipses and anchors",
    name: "layers.geojson",
    type: "application/geo+json",
  },
  kml: { label: "KML, for Google Earth", name: "fixes.kml", type: "application/vnd.google-earth.kml+xml" },
  gpx: { label: "GPX, for a GPS", name: "fixes.gpx", type: "application/gpx+xml" },
};

/** Without it, Excel reads UTF-8 as the system's own encoding. */
const BYTE_ORDER_MARK = "\ufeff";

/**
 * @param {Client} client
 * @param {Selection} selection
 * @param {Keeper} keeper
 * @param {App} app
 * @param {Actions} actions
 */
export function exportActions(client, selection, keeper, app, { fail }) {
  /** @param {string} name */
  const labelled = (name) => (keeper.project.isSample ? `simulated-${name}` : name);
  return {
    labelled,

    /** @param {keyof typeof FORMATS} format */
    async saveFixes(format) {
      const { blob, note } = (await client.ask("export", format).catch(fail)) ?? {};
      const { name, type } = FORMATS[format];
      if (note) app.say(sentence(note.text));
      if (blob) download(labelled(name), format === "csv" ? new Blob([BYTE_ORDER_MARK, blob]) : blob, type);
    },

    async saveModel() {
      const text = await client.ask("modelFile", undefined).catch(fail);
      if (text) download(labelled("model.json"), text, "application/json");
    },

    async openInExplore() {
      const opened = await client.ask("scenario", selection.picked?.detail.row.fix).catch(fail);
      if (!opened) return;
      if (opened.scenario.anchors.length < 3) return app.say("Explore needs at least three anchors.");
      const { picture } = keeper.project;
      const [left, bottom, ...size] = picture?.placement ?? [];
      const placement = [left + opened.shift.x, bottom + opened.shift.y, ...size];
      app.openInExplore(
        opened.scenario,
        picture && size.length ? { blob: picture.blob, placement } : undefined,
      );
    },
  };
}

/** @typedef {ReturnType<typeof exportActions>} Exports */
