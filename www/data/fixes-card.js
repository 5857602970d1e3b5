// The search, and the list of the selected fixes, a page at a time.

import { pageMetres } from "../../pkg/rssi_locate.js";
import { iconButton, select } from "../common/controls.js";
import { h } from "../common/dom.js";
import { count } from "../common/format.js";
import { fixDetail } from "./fix-detail.js";
import { fill, fold, isBesideMap, refill, row, table } from "./parts.js";

/**
 * @import { Client } from "./client.js"
 * @import { Selection } from "./selection.js"
 * @import { Actions, Outcome, Row } from "./types.js"
 */

const PAGE_SIZE = 8;

/**
 * @param {Client} client
 * @param {Selection} selection
 * @param {Actions} actions
 */
export function fixesCard(client, selection, { fail }) {
  let [start, total, isWalk] = [0, 0, false];
  /** @type {HTMLInputElement} */
  const search = h("input", {
    type: "search",
    placeholder: "Find a tag or fix",
    "aria-label": "Find a tag or fix",
    oninput: () => selection.narrow({ text: search.value.trim() }),
  });
  const status = select(
    [
      ["", "Any status"],
      ["true", "Only ok"],
      ["false", "Only not ok"],
    ],
    (value) => selection.narrow({ isOk: value ? value === "true" : undefined }),
    { "aria-label": "Status" },
  );
  const filter = h("div", { class: "filter", role: "search", hidden: true }, search, status);
  const [list, range] = [h("div", { class: "fixes" }), h("span", { class: "muted push" })];
  const previous = iconButton("previous", "Earlier fixes", () => turnTo(start - PAGE_SIZE));
  const next = iconButton("next", "Later fixes", () => turnTo(start + PAGE_SIZE));
  const detail = h("section", { class: "stack chosen detail", "aria-label": "Selected fix", hidden: true });
  const { element, heading, gist } = fold(
    "Fixes",
    list,
    h("div", { class: "row" }, range, previous, next),
    detail,
  );
  [element.open, element.hidden] = [true, true];

  /** @param {Row} fix */
  function line({ fix, id, position, majorM, status }) {
    const isPicked = fix === selection.picked?.detail.row.fix;
    const name = h(
      "div",
      {},
      h("button", { class: "link", title: id, "aria-current": isPicked && "true" }, id),
      h("div", { class: "muted" }, position),
    );
    const cells = row(name, [
      majorM === null ? "" : `± ${pageMetres(majorM)}`,
      h("span", { class: status === "ok" ? "" : "badge" }, status),
    ]);
    cells.addEventListener("click", () => selection.pick(isPicked ? undefined : fix));
    return cells;
  }

  /** @param {number} first */
  async function turnTo(first) {
    const rows = await client.ask("rows", { start: first, count: PAGE_SIZE }).catch(fail);
    if (!rows) return;
    const selected = selection.fixes.length;
    start = first;
    refill(
      list,
      table("Located fixes", [isWalk ? "Transmitter" : "Fix", "95\u00a0%", "Status"], rows.map(line)),
    );
    range.textContent = selected
      ? `${count(start + 1)}–${count(start + rows.length)} of ${count(selected)}`
      : "None";
    gist.textContent = selected < total ? `${count(selected)} of ${count(total)} selected` : "";
    [previous.disabled, next.disabled] = [start === 0, start + PAGE_SIZE >= selected];
  }

  selection.addEventListener("select", () => {
    if (search.value.trim() !== selection.choices.text) fill(search, selection.choices.text);
    status.value = String(selection.choices.isOk ?? "");
    turnTo(0);
  });
  selection.addEventListener("pick", async () => {
    const picked = selection.picked?.detail;
    const place = picked ? selection.fixes.indexOf(picked.row.fix) : -1;
    await turnTo(place < 0 ? start : place - (place % PAGE_SIZE));
    detail.hidden = !picked;
    if (!picked) return;
    refill(detail, ...fixDetail(picked, () => selection.pick(undefined)));
    element.open = true;
    if (isBesideMap()) detail.scrollIntoView({ block: "nearest" });
  });

  return {
    element,
    filter,

    /** @param {Outcome} outcome */
    show({ overview, task }) {
      [total, isWalk, detail.hidden] = [overview?.fixes ?? 0, task === "walk", true];
      element.hidden = filter.hidden = !overview?.hasPositions;
      heading.textContent = isWalk ? "Transmitters" : "Fixes";
      search.placeholder = isWalk ? "Find a transmitter" : "Find a tag or fix";
    },
  };
}
