// Planning: the accuracy map's scale and target, and suggestions for one more anchor.

import { pageMetres } from "../../pkg/rssi_locate.js";
import { button, labelled, select } from "../common/controls.js";
import { h, setText, withSubscripts } from "../common/dom.js";
import { percent } from "../common/format.js";
import { numberField } from "../common/number-field.js";
import { checked } from "../state/scene.js";
import { addAnchor } from "./nodes.js";

/** @import { Part, Proposal } from "./types.js" */

/** @type {(proposal: Proposal | null, aim: string) => string} */
function describe(proposal, aim) {
  if (!proposal) return "One more anchor is not enough: the bound would stay unbounded wherever it went.";
  const { at, before, after, gain, stand_off } = proposal;
  const [where, from] = [
    aim === "area" ? "over the area" : "at the node",
    before === null ? "unbounded" : pageMetres(before),
  ];
  const by = gain === null ? "" : `, by ${percent(gain)}`;
  const kept = stand_off ? ` It keeps at least ${pageMetres(stand_off)} from the node.` : "";
  return `At (${at.x}, ${at.y}) it lowers the CRLB ${where} from ${from} to ${pageMetres(after)}${by}.${kept}`;
}

/**
 * @param {import("../state/store.js").Store} store
 * @param {() => import("../../pkg/rssi_locate.js").PageExplore} solved
 * @param {() => void} redraw
 * @returns {Part & { suggestion: () => object | null }}
 */
export function planning(store, solved, redraw) {
  const { scene } = store;
  /** The new anchor's noise, where the user has set it. @type {{ sigma_a?: number, sigma_p?: number }} */
  let chosen = {};
  const noise = () => {
    const { sigma_a, sigma_p } = { ...scene.scenario.anchors[scene.scenario.anchors.length - 1], ...chosen };
    return { sigma_a, sigma_p };
  };
  /** A proposal holds only for the question that it answered. @type {{ question: string, proposal: Proposal | null } | undefined} */
  let answer;
  const question = () => JSON.stringify([scene.json, store.show.aim, store.show.surface, noise()]);
  const current = () => (answer?.question === question() ? answer : undefined);

  const suggest = button("Suggest an anchor", () => {
    const { sigma_a, sigma_p } = noise();
    const proposal = solved().suggest(store.show.aim === "area", sigma_a, sigma_p);
    answer = { question: question(), proposal: /** @type {Proposal | null} */ (proposal) };
    redraw();
  });
  suggest.className = "primary";
  const accept = button("Add it", () => {
    suggest.focus();
    addAnchor(scene, { ...current()?.proposal?.at, ...noise() });
  });
  const aim = select(
    [
      ["node", "the node"],
      ["area", "the whole area"],
    ],
    (value) => store.setShow({ aim: value }),
  );
  const sigmas = /** @type {const} */ (["sigma_a", "sigma_p"]).map((sigma) => {
    const name = sigma.replace("sigma", "σ");
    const field = numberField(
      `${name} of the new anchor`,
      (value) => {
        const { anchors } = scene.scenario;
        checked(
          JSON.stringify({
            ...scene.scenario,
            anchors: anchors.map((anchor) => ({ ...anchor, [sigma]: value })),
          }),
        );
        chosen = { ...chosen, [sigma]: value };
        redraw();
      },
      { step: 0.5 },
    );
    return {
      element: labelled(
        h("span", {}, ...withSubscripts(name)),
        field.input,
        sigma === "sigma_a" ? "m" : "dB",
      ),
      update: () => field.show(noise()[sigma]),
    };
  });
  const target = numberField("Target accuracy (m)", (value) => store.setShow({ target: value }), {
    step: 0.5,
  });
  const share = h("output", { "aria-label": "Share of the area that meets the target", "aria-live": "off" });
  const scale = h("ol", { class: "scale", "aria-label": "Colour scale of the CRLB" });
  const verdict = h("span", { role: "status" });

  const element = h(
    "div",
    { class: "plan", role: "group", "aria-label": "Planning" },
    h(
      "div",
      { class: "row" },
      labelled("A CRLB of", target.input, "m"),
      h("span", {}, "is met in ", h("b", {}, share), " of the area"),
      scale,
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
  let scaled = 0;
  return {
    element,
    suggestion: () => current()?.proposal?.at ?? null,
    update({ plan }) {
      element.hidden = !plan;
      if (!plan) return;
      target.show(store.show.target);
      aim.value = store.show.aim;
      for (const { update } of sigmas) update();
      setText(share, percent(plan.share));
      const now = current();
      setText(
        verdict,
        now
          ? describe(now.proposal, store.show.aim)
          : "The map is the CRLB for a node at each place. The heavy line is the target.",
      );
      accept.hidden = !now?.proposal;
      if (scaled === (scaled = store.show.target)) return;
      scale.replaceChildren(
        ...plan.scale.map(([metres, opacity]) => {
          const mark = h("li", {}, pageMetres(metres));
          mark.style.setProperty("--strength", `${100 * opacity}%`);
          return mark;
        }),
      );
    },
  };
}
