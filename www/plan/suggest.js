// Asking where new anchors should go, and adding them.

import { pageMetres } from "../../pkg/rssi_locate.js";
import { button, labelled, select } from "../common/controls.js";
import { h, messageOf, setHidden, setText, withSubscripts } from "../common/dom.js";
import { percent } from "../common/format.js";
import { numberField } from "../common/number-field.js";
import { editOrSay } from "../explore/nodes.js";
import { MAX_SUGGESTED } from "../state/settings.js";
import { shareText } from "./target.js";
import { inWorker } from "./tasks.js";

/** @import { Proposal, Question } from "../explore/types.js" */

const AIMS = {
  area: "Best over the whole area",
  node: "Best at the blind node",
  target: "As few as meet the target",
};

/** @type {(proposal: Proposal | null, question: Question) => string} */
function describe(proposal, { aim, count, target, share: wanted }) {
  /** @param {number} number */
  const anchors = (number) => `${number} more anchor${number === 1 ? "" : "s"}`;
  if (!proposal) return `With ${anchors(count)} the bound would stay unbounded, wherever they went.`;
  const { positions, before, after, gain, stand_off, share } = proposal;
  const met = `${pageMetres(target)} is met in ${shareText(share)} of the area`;
  if (aim === "target") {
    if (positions.length === 0) return `No anchor is added: ${met}.`;
    if (share >= wanted) return `With ${anchors(positions.length)}, the fewest found, ${met}.`;
    return `The target was not reached: with ${anchors(positions.length)}, ${met}. Try a larger target, or smaller errors.`;
  }
  const [{ x, y }, ...others] = positions;
  const subject = others.length
    ? `Together, ${anchors(positions.length)} lower`
    : `At (${x}, ${y}) it lowers`;
  const where = aim === "area" ? "over the area" : "at the node";
  const from = before === null ? "unbounded" : pageMetres(before);
  const by = gain === null ? "" : `, by ${percent(gain)}`;
  const then = stand_off ? `None may be within ${pageMetres(stand_off)} of the node.` : `Then ${met}.`;
  return `${subject} the CRLB ${where} from ${from} to ${pageMetres(after)}${by}. ${then}`;
}

/**
 * @param {import("../state/store.js").Store} store
 * @param {() => void} redraw
 */
export function suggester(store, redraw) {
  const { scene } = store;
  const noise = () => {
    const { sigma_a, sigma_p } = { ...scene.scenario.anchors.at(-1), ...store.show.new_anchor };
    return { sigma_a: sigma_a ?? 0, sigma_p: sigma_p ?? 0 };
  };
  /** @returns {Question} */
  const question = () => {
    const { aim, new_count, target, coverage: share } = store.show;
    return {
      aim,
      count: aim === "target" ? MAX_SUGGESTED : new_count,
      ...noise(),
      target: target ?? 1,
      share,
    };
  };
  /** An answer holds only for the scene and the question that it was sought for. */
  const subject = () => JSON.stringify([scene.json, store.isPlanning, question()]);
  /** @type {{ subject: string, stop: AbortController, verdict?: string, proposal?: Proposal | null } | undefined} */
  let search;
  const proposed = () =>
    (store.show.suggested && search?.subject === subject() && search.proposal?.positions) || [];

  async function startSearch() {
    const asked = question();
    const ours = (search = /** @type {NonNullable<typeof search>} */ ({
      subject: subject(),
      stop: new AbortController(),
    }));
    try {
      ours.proposal = /** @type {Proposal | null} */ (
        await inWorker("suggest", [scene.json, asked], ours.stop.signal)
      );
      ours.verdict = describe(ours.proposal, asked);
    } catch (error) {
      ours.verdict = `There is no suggestion: ${messageOf(error)}.`;
    }
    redraw();
  }

  /** The store only says that a suggestion is wanted, so that a link can hold one. */
  function followStore() {
    if (search && (!store.show.suggested || search.subject !== subject())) {
      search.stop.abort();
      search = undefined;
      if (store.show.suggested) store.setShow({ suggested: false });
    } else if (!search && store.show.suggested && store.isPlanning) startSearch();
  }

  const isSearching = () => search !== undefined && search.verdict === undefined;
  const suggest = button("Suggest", () => {
    const wasSearching = isSearching();
    search?.stop.abort();
    search = undefined;
    store.setShow({ suggested: !wasSearching });
  });
  suggest.className = "primary";
  const accept = button("Add it", () => {
    const added = proposed().map((at) => ({ ...at, ...noise(), enabled: true }));
    suggest.focus();
    editOrSay(scene, ({ anchors }) => anchors.push(...added));
  });
  const aim = select(Object.entries(AIMS), (value) => store.setShow({ aim: value }), { "aria-label": "Aim" });
  const count = numberField("Number of new anchors", (value) => store.setShow({ new_count: value }));
  const coverage = numberField(
    "Share of the area to cover (%)",
    (value) => store.setShow({ coverage: value / 100 }),
    { step: 5 },
  );
  const [countField, coverageField] = [
    labelled(count.input, "more"),
    labelled("in", coverage.input, "% of the area"),
  ];
  const sigmas = /** @type {const} */ (["sigma_a", "sigma_p"]).map((sigma) => {
    const name = sigma.replace("sigma", "σ");
    /** @param {number} value */
    const commit = (value) => store.setShow({ new_anchor: { ...store.show.new_anchor, [sigma]: value } });
    const { input, show } = numberField(`${name} of the new anchor`, commit, { step: 0.5 });
    const element = labelled(h("span", {}, ...withSubscripts(name)), input, sigma === "sigma_a" ? "m" : "dB");
    return { element, update: () => show(noise()[sigma]) };
  });
  const verdict = h("span", { role: "status" });

  return {
    element: h(
      "section",
      { class: "card" },
      h("h2", {}, "Where should more anchors go?"),
      h("div", { class: "row" }, aim, countField, coverageField),
      h("div", { class: "row" }, "Each with", ...sigmas.map(({ element }) => element), suggest),
      h("div", { class: "proposal" }, verdict, accept),
    ),
    proposed,
    update() {
      followStore();
      const { show } = store;
      if (aim.value !== show.aim) aim.value = show.aim;
      count.show(show.new_count);
      coverage.show(100 * show.coverage);
      setHidden(countField, show.aim === "target");
      setHidden(coverageField, show.aim !== "target");
      for (const { update } of sigmas) update();
      setText(suggest, isSearching() ? "Cancel" : "Suggest");
      setText(verdict, isSearching() ? "Searching…" : (search?.verdict ?? ""));
      setText(accept, proposed().length > 1 ? "Add them" : "Add it");
      setHidden(accept, proposed().length === 0);
    },
  };
}
