// Planning: the area, the accuracy map's scale and target, and suggestions for one more anchor.

import { pageMetres } from "../../pkg/rssi_locate.js";
import { button, labelled, select } from "../common/controls.js";
import { h, setText, withSubscripts } from "../common/dom.js";
import { percent } from "../common/format.js";
import { numberField } from "../common/number-field.js";
import { addAnchor, AXES, spanOf } from "./nodes.js";

/** @import { Store } from "../state/store.js" */
/** @import { Part, Plan, Proposal } from "./types.js" */

/** @type {(proposal: Proposal | null, aim: string) => string} */
function describe(proposal, aim) {
  if (!proposal) return "One more anchor is not enough: the bound would stay unbounded wherever it went.";
  const { at, before, after, gain, stand_off } = proposal;
  const where = aim === "area" ? "over the area" : "at the node";
  const from = before === null ? "unbounded" : pageMetres(before);
  const by = gain === null ? "" : `, by ${percent(gain)}`;
  const kept = stand_off ? ` It keeps at least ${pageMetres(stand_off)} from the node.` : "";
  return `At (${at.x}, ${at.y}) it lowers the CRLB ${where} from ${from} to ${pageMetres(after)}${by}.${kept}`;
}

/** The colour scale, whose middle mark is the target. */
function colourScale() {
  const element = h("ol", { class: "scale", "aria-label": "Colour scale of the CRLB" });
  let shown = "";
  /** @param {Plan["scale"]} marks */
  const show = (marks) => {
    if (shown === (shown = marks.join())) return;
    const stops = marks.map(([, opacity], index) => {
      const at = (100 * (index + 0.5)) / marks.length;
      return `color-mix(in srgb, var(--accuracy) ${100 * opacity}%, var(--surface)) ${at}%`;
    });
    element.style.backgroundImage = `linear-gradient(90deg, ${stops})`;
    element.replaceChildren(...marks.map(([metres]) => h("li", {}, pageMetres(metres))));
  };
  return { element, show };
}

/**
 * @param {Store} store
 * @param {() => import("../../pkg/rssi_locate.js").PageExplore} solved
 * @param {() => void} redraw
 * @returns {Part & { suggestion: () => object | null }}
 */
export function planning(store, solved, redraw) {
  const { scene } = store;
  const noise = () => {
    const { sigma_a, sigma_p } = { ...scene.scenario.anchors.at(-1), ...store.show.new_anchor };
    return { sigma_a: sigma_a ?? 0, sigma_p: sigma_p ?? 0 };
  };
  /** A proposal holds only for the question that it answered. @type {{ question: string, proposal: Proposal | null } | undefined} */
  let answer;
  const question = () => JSON.stringify([scene.json, store.show.aim, store.show.surface, noise()]);
  const current = () => (store.show.suggested && answer?.question === question() ? answer : undefined);
  /** The store only says that a suggestion is wanted, so that a link can hold one. */
  const keepAnswer = () => {
    if (!store.show.suggested) answer = undefined;
    else if (!answer) {
      const proposal = solved().suggest(store.show.aim === "area", noise().sigma_a, noise().sigma_p);
      answer = { question: question(), proposal: /** @type {Proposal | null} */ (proposal) };
      redraw();
    } else if (!current()) store.setShow({ suggested: false });
  };

  const suggest = button("Suggest an anchor", () => {
    answer = undefined;
    store.setShow({ suggested: true });
  });
  suggest.className = "primary";
  const accept = button("Add it", () => {
    suggest.focus();
    addAnchor(scene, { ...current()?.proposal?.at, ...noise() });
  });
  const aims = Object.entries({ node: "the node", area: "the whole area" });
  const aim = select(aims, (value) => store.setShow({ aim: value }));
  const sigmas = /** @type {const} */ (["sigma_a", "sigma_p"]).map((sigma) => {
    const name = sigma.replace("sigma", "σ");
    /** @param {number} value */
    const commit = (value) => store.setShow({ new_anchor: { ...store.show.new_anchor, [sigma]: value } });
    const { input, show } = numberField(`${name} of the new anchor`, commit, { step: 0.5 });
    const element = labelled(h("span", {}, ...withSubscripts(name)), input, sigma === "sigma_a" ? "m" : "dB");
    return { element, update: () => show(noise()[sigma]) };
  });
  const target = numberField("Target accuracy (m)", (value) => store.setShow({ target: value }), {
    step: 0.5,
  });
  const share = h("output", { "aria-label": "Share of the area that meets the target", "aria-live": "off" });
  const [area, scale, verdict] = [h("span"), colourScale(), h("span", { role: "status" })];

  const element = h(
    "div",
    { class: "plan", role: "group", "aria-label": "Planning" },
    h(
      "div",
      { class: "row" },
      labelled("A CRLB of", target.input, "m"),
      h("span", {}, "is met in ", h("b", {}, share), area),
      scale.element,
    ),
    h(
      "div",
      { class: "row" },
      suggest,
      labelled("for", aim),
      "with",
      ...sigmas.map(({ element }) => element),
    ),
    h("div", { class: "proposal" }, verdict, accept),
  );
  return {
    element,
    suggestion: () => current()?.proposal?.at ?? null,
    update({ plan }) {
      const wasHidden = element.hidden;
      element.hidden = !plan;
      keepAnswer();
      if (!plan) return;
      if (store.show.target === null) store.setShow({ target: plan.target });
      target.show(plan.target);
      aim.value = store.show.aim;
      for (const { update } of sigmas) update();
      setText(share, percent(plan.share));
      setText(
        area,
        ` of the ${AXES.map((axis) => pageMetres(spanOf(scene.scenario.area[axis]).size)).join(" × ")} area`,
      );
      scale.show(plan.scale);
      const now = current();
      const key =
        "The map is the CRLB for a node at each place. Stronger colour is better, and meets the target within the heavy line.";
      setText(
        verdict,
        now
          ? describe(now.proposal, store.show.aim)
          : plan.share > 0
            ? key
            : "Nowhere in the area meets this target, so the map may be blank. Try a larger one.",
      );
      accept.hidden = !now?.proposal;
      if (wasHidden && !store.isEmbedded) element.scrollIntoView({ block: "nearest" });
    },
  };
}
