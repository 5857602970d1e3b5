// The list of fixes, a page at a time, and what is behind the selected one.

import { iconButton, labelled } from "../common/controls.js";
import { h } from "../common/dom.js";
import { refill, row, table } from "./parts.js";

/** @import { Client } from "./client.js" */
/** @import { Actions } from "./view.js" */

const PAGE_SIZE = 8;
const MAX_READINGS_SHOWN = 300;

/** @type {Record<string, string | undefined>} */
const TROUBLES = {
  "too-few-anchors": "Anchors in fewer than three places heard it, which cannot fix a position.",
  "mirror-ambiguity": "A second position fits about as well, as when the anchors are on a line.",
  "ranges-disagree": "No position fits these ranges within their noise, so the ellipse is widened.",
  "ranges-too-long": "The ranges dwarf the layout. Is p₀ the RSSI at 1 m, and not the transmit power?",
  "outside-area": "The readings point outside the posterior's box. Widen it, or use another estimator.",
};

/**
 * @param {Client} client
 * @param {Actions} actions
 */
export function fixesCard(client, { select, narrowTo, fail }) {
  let start = 0;
  /** @type {number | undefined} */
  let selected;
  const search = h("input", {
    type: "search",
    placeholder: "Find a fix or tag",
    "aria-label": "Find a fix",
    oninput: filter,
  });
  const onlyTrouble = h("input", { type: "checkbox", onchange: filter });
  const [list, range] = [h("div", { class: "fixes" }), h("span", { class: "muted" })];
  const previous = iconButton("previous", "Earlier fixes", () => turnTo(start - PAGE_SIZE));
  const next = iconButton("next", "Later fixes", () => turnTo(start + PAGE_SIZE));
  const detail = h("section", { class: "card stack detail", "aria-label": "Selected fix", hidden: true });
  const element = h(
    "section",
    { class: "card stack", hidden: true },
    h(
      "div",
      { class: "row" },
      h("h2", {}, "Fixes"),
      search,
      labelled(onlyTrouble, "Only those not ok"),
      h("div", { class: "row push" }, range, previous, next),
    ),
    list,
  );

  /** @returns {string} */
  function wanted() {
    return onlyTrouble.checked ? "!" : search.value.trim();
  }

  /** The map shows what the list does. @returns {Promise<void>} */
  async function filter() {
    await turnTo(0);
    narrowTo(wanted() ? await client.ask("matches", wanted()).catch(fail) : undefined);
  }

  /**
   * @param {number} first
   * @param {number} [fix] Shows the page that has this one.
   */
  async function turnTo(first, fix) {
    search.disabled = onlyTrouble.checked;
    const query = {
      text: wanted(),
      start: first,
      size: PAGE_SIZE,
      fix,
    };
    const page = await client.ask("list", query).catch(fail);
    if (!page) return;
    start = page.start;
    const rows = page.rows.map(({ fix, cells: [name, ...cells] }) => {
      const isSelected = fix === selected;
      const status = h("span", { class: cells[4] === "ok" ? "" : "badge" }, cells[4]);
      const line = row(h("button", { class: "link", "aria-current": isSelected && "true" }, name), [
        ...cells.slice(0, 4),
        status,
      ]);
      line.addEventListener("click", () => select(isSelected ? undefined : fix));
      return line;
    });
    refill(
      list,
      table("Located fixes", ["Fix", "Position", "95 % semi-axes", "Anchors", "Error", "Status"], rows),
    );
    range.textContent = page.total
      ? `${start + 1}–${start + rows.length} of ${page.total.toLocaleString("en")}`
      : "None";
    [previous.disabled, next.disabled] = [start === 0, start + PAGE_SIZE >= page.total];
  }

  return {
    element,
    detail,

    /** @param {boolean} hasFixes */
    async reset(hasFixes) {
      [selected, detail.hidden] = [undefined, true];
      if (hasFixes) await filter();
      element.hidden = !hasFixes;
    },

    /**
     * @param {number | undefined} fix
     * @param {{ cells: string[], rows: string[][] }} [about]
     */
    showSelected(fix, about) {
      [selected, detail.hidden] = [fix, !about];
      turnTo(start, fix);
      if (!about) return;
      const [name, position, axes, , error, status] = about.cells;
      const rows = about.rows.slice(0, MAX_READINGS_SHOWN).map(([anchor, ...cells]) => row(anchor, cells));
      const more = about.rows.length - rows.length;
      refill(
        detail,
        h(
          "div",
          { class: "source" },
          h("h2", {}, name),
          iconButton("close", "Deselect the fix", () => select(undefined), "quiet"),
        ),
        position &&
          h(
            "p",
            {},
            `At ${position}, within ${axes} (95 % semi-axes).`,
            error && ` The truth is ${error} away.`,
          ),
        TROUBLES[status] && h("p", { class: "notice" }, TROUBLES[status]),
        table(
          "Readings of the selected fix",
          ["Anchor", "RSSI (dBm)", "Packets", "Range", "Distance", "Residual (dB)"],
          rows,
        ),
        more > 0 && h("p", { class: "muted" }, `${more} more anchors are used, but not shown.`),
      );
      detail.scrollIntoView({ block: "nearest" });
    },
  };
}
