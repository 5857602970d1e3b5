// How near the positions came to the truth, which fixes each figure counts, and how well the model fits.

import { pageErrorChart, pageFitChart, pageMetres } from "../../pkg/rssi_locate.js";
import { chartFigure } from "../common/chart.js";
import { h, withSubscripts } from "../common/dom.js";
import { ESTIMATOR_NAMES, count, percent } from "../common/format.js";
import { fold, refill, row, table } from "./parts.js";

/**
 * @import { Child } from "../common/dom.js"
 * @import { ModelView, Outcome, Score } from "./types.js"
 */

const HEADINGS = ["Median error", "RMSE", "In 95 % ellipse", "Fixes"];

/** @type {(name: Child, score: Score) => HTMLElement} */
const scoreRow = (name, { medianM, rmseM, coverage, fixes }) =>
  row(name, [pageMetres(medianM), pageMetres(rmseM), percent(coverage), count(fixes)]);

/** @type {(counted: number, known: number) => string} */
const share = (counted, known) =>
  counted === known
    ? `all ${count(known)} fixes with truth`
    : `${count(counted)} of the ${count(known)} fixes with truth`;

/**
 * @param {ModelView} model
 * @param {number} known
 */
function estimatorScores({ source, method, scores, posterior }, known) {
  const counted = Math.max(...scores.map(({ score }) => score.fixes));
  const how =
    source === "calibrated"
      ? `Each is located alone, by a model that has not seen it (${method}).`
      : "Each is located alone, with the model as it stands.";
  const why =
    counted < known ? " The rest repeat a place, got no position, or were left out to save time." : "";
  const rows = scores.map(({ estimator, score }) =>
    scoreRow(h("span", { class: `key ${estimator}` }, ESTIMATOR_NAMES[estimator]), score),
  );
  return [
    h("p", {}, `This counts ${share(counted, known)}. ${how}${why}`),
    table("Accuracy of each estimator", ["Estimator", ...HEADINGS], rows),
    h("p", { class: "muted" }, ...withSubscripts(posterior)),
  ];
}

/**
 * @param {Score} score
 * @param {number} known
 * @param {ModelView} [model]
 */
function shownScore(score, known, model) {
  const flatters = {
    calibrated: " The model was fitted to them, which flatters it.",
    given: " This flatters a model that was fitted to them.",
    rough: "",
  };
  const why = score.fixes < known ? " The rest got no position." : "";
  return [
    h(
      "p",
      {},
      `The positions on the map, for ${share(score.fixes, known)}.${why}${model ? flatters[model.source] : ""}`,
    ),
    table(
      "Accuracy of the positions on the map",
      ["Positions", ...HEADINGS],
      [scoreRow("On the map", score)],
    ),
  ];
}

export function accuracyCard() {
  const [errors, fit] = [chartFigure("errors"), chartFigure("fit")];
  const [heldOut, shown] = [h("div", { class: "stack" }), h("div", { class: "stack" })];
  const { element, gist } = fold("Accuracy", heldOut, errors.element, shown, fit.element);
  element.hidden = true;

  return {
    element,

    /** @param {Outcome} outcome */
    show({ model, overview, reading, task }) {
      const [known, scores, score] = [reading.survey?.known ?? 0, model?.scores ?? [], overview?.score];
      element.hidden = !score && !scores.length && !model?.fitPoints.length;
      refill(heldOut, ...(model && scores.length ? estimatorScores(model, known) : []));
      refill(shown, ...(score ? shownScore(score, known, model) : []));

      const own =
        model?.source === "calibrated" && scores.find(({ estimator }) => estimator === model.estimator);
      if (own)
        gist.textContent = `Median ${pageMetres(own.score.medianM)}, held out${task === "tracks" ? " and untracked" : ""}`;
      else
        gist.textContent =
          score && model?.source !== "calibrated" ? `Median error ${pageMetres(score.medianM)}` : "";

      [errors.element.hidden, fit.element.hidden] = [!scores.length, !model?.fitPoints.length];
      if (scores.length) errors.show(pageErrorChart(scores));
      if (model?.fitPoints.length)
        fit.show(pageFitChart(new Float64Array(model.fitPoints), model.p0, model.eta));
    },
  };
}
