// OpenStreetMap's tiles under the map. Nothing is requested until the user has agreed.
//
// The tile usage policy (operations.osmfoundation.org/policies/tiles) asks for a visible credit, a Referer,
// the browser's own caching, and no fetching ahead. So only tiles in view are asked for, once the view rests.

import { button } from "../common/controls.js";
import { h } from "../common/dom.js";
import { checkbox } from "./parts.js";

/** @typedef {{ zoom: number, x: number, y: number }} TileId */
/** @typedef {TileId & { topLeft: number[], topRight: number[], bottomLeft: number[] }} Tile */

export const CREDIT = "© OpenStreetMap contributors";
const SERVER = "tile.openstreetmap.org";
const TILE_PX = 256;
const REST_MS = 200;
const MAX_KEPT = 400;
/** Until a tile comes, part of one up to this many zooms out stands in for it. */
const MAX_STAND_IN = 4;

/** @param {TileId} tile */
const addressOf = ({ zoom, x, y }) => `https://${SERVER}/${zoom}/${x}/${y}.png`;

/** @param {{ redraw: () => void, say: (text: string) => void }} on */
export function baseMap({ redraw, say }) {
  /** In the order of their last use. @type {Map<string, HTMLImageElement>} */
  const images = new Map();
  let [isAgreed, isOn, hasFailed, timer, waitingFor] = [false, false, false, 0, ""];

  const toggle = checkbox("Base map (OpenStreetMap)", (isWanted) => {
    toggle.input.checked = isWanted && isAgreed;
    if (isWanted && !isAgreed) dialog.showModal();
    else turn(isWanted);
  });
  const agree = () => {
    dialog.close();
    isAgreed = true;
    turn(true);
  };
  /** @type {HTMLDialogElement} */
  const dialog = h(
    "dialog",
    { "aria-label": "Show a base map?" },
    h("h2", {}, "Show a base map?"),
    h(
      "p",
      {},
      `Its pictures come from ${SERVER}. That server then learns which area you look at, your IP address and this page's site. `,
      "If the place is sensitive, such as a nest or a den, leave it off.",
    ),
    h("p", { class: "muted" }, "Your files and positions are not sent. It is off again when you reload."),
    h(
      "div",
      { class: "row" },
      h("button", { class: "push", onclick: () => dialog.close() }, "Leave it off"),
      button("Show the base map", agree),
    ),
  );
  const link = { href: "https://www.openstreetmap.org/copyright", target: "_blank", rel: "noopener" };
  const credit = h("a", { class: "credit", hidden: true, ...link }, CREDIT);

  /** @param {boolean} isWanted */
  function turn(isWanted) {
    [isOn, toggle.input.checked, credit.hidden, hasFailed, waitingFor] = [
      isWanted,
      isWanted,
      !isWanted,
      false,
      "",
    ];
    clearTimeout(timer);
    images.clear();
    redraw();
  }

  /** @param {string} address */
  function request(address) {
    const onerror = () => {
      if (isOn && !hasFailed)
        say("Some of the base map could not be loaded. Everything else works without it.");
      hasFailed = true;
    };
    // Anonymous, so that no cookie is sent and the map can still be saved as a picture.
    const image = h("img", { crossorigin: "anonymous", referrerpolicy: "origin", onload: redraw, onerror });
    image.src = address;
    images.set(address, image);
    if (images.size > MAX_KEPT) images.delete(images.keys().next().value ?? "");
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Tile} tile
   */
  function drawTile(context, { zoom, x, y, topLeft, topRight, bottomLeft }) {
    for (let out = 0; out <= Math.min(zoom, MAX_STAND_IN); out++) {
      const address = addressOf({ zoom: zoom - out, x: x >> out, y: y >> out });
      const image = images.get(address);
      if (!image?.complete || !image.naturalWidth) continue;
      images.delete(address);
      images.set(address, image);
      const [side, parts] = [TILE_PX >> out, 1 << out];
      const [across, down] = [topRight, bottomLeft].map((corner) => [
        corner[0] - topLeft[0],
        corner[1] - topLeft[1],
      ]);
      // Half a pixel of overlap hides the seams.
      const overlap = 1 + 0.5 / Math.hypot(...across);
      context.save();
      context.transform(across[0], across[1], down[0], down[1], topLeft[0], topLeft[1]);
      context.drawImage(image, (x % parts) * side, (y % parts) * side, side, side, 0, 0, overlap, overlap);
      context.restore();
      return;
    }
  }

  return {
    toggle: toggle.element,
    dialog,
    credit,
    isOn: () => isOn,

    /** The user agreed for one site, and is asked again for another. */
    reset() {
      isAgreed = false;
      turn(false);
    },

    /**
     * @param {CanvasRenderingContext2D} context Cleared to the page's colour, which is still its fill.
     * @param {Tile[]} tiles
     */
    draw(context, tiles) {
      for (const tile of tiles) drawTile(context, tile);
      // A wash of the page's colour keeps the tracks in front.
      context.globalAlpha = matchMedia("(prefers-color-scheme: dark)").matches ? 0.7 : 0.35;
      context.fillRect(0, 0, context.canvas.width * 4, context.canvas.height * 4);
      context.globalAlpha = 1;
      const missing = tiles.map(addressOf).filter((address) => !images.has(address));
      if (String(missing) === waitingFor) return;
      waitingFor = String(missing);
      clearTimeout(timer);
      timer = setTimeout(() => missing.forEach(request), REST_MS);
    },
  };
}
