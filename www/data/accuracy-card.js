// How well each estimator did against the truth, and how well the model fits.

import { pageErrorChart, pageFitChart, pageMetres } from "../../pkg/rssi_locate.js";
import { chartFigure } from "../common/chart.js";
import { h, withSubscripts } from "../common/dom.js";
import { ESTIMATORS, refill, row, table } from "./parts.js";

/** @import { ModelView } from "./types.js" */

const CROSS_VALIDATED = "Cross-validated: each fix with truth is located by a model that has not seen it.";
const AS_GIVEN =
  "The fixes with truth, located with the model as given. This flatters a model that was fitted to them.";

export function accuracyCard() {
  const [errors, fit] = [chartFigure("errors"), chartFigure("fit")];
  const scores = h("div", { class: "stack" });
  const element = h(
    "section",
    { class: "card stack", hidden: true },
    h("h2", {}, "Accuracy"),
    scores,
    h("div", { class: "pair" }, errors.element, fit.element),
  );

  return {
    element,
    /** @param {ModelView} [view] */
    show(view) {
      element.hidden = !view?.scores.length && !view?.samples.length;
      if (!view) return;
      const rows = view.scores.map(([name, [fixes, median, rmse, coverage]]) =>
        row(h("span", { class: `key ${name}` }, ESTIMATORS[name]), [
          pageMetres(median),
          pageMetres(rmse),
          `${(100 * coverage).toFixed(0)} %`,
          String(fixes),
        ]),
      );
      refill(
        scores,
        h("p", { class: "muted" }, view.samples.length ? CROSS_VALIDATED : AS_GIVEN),
        table(
          "Accuracy of each estimator",
          ["Estimator", "Median error", "RMSE", "In 95 % ellipse", "Fixes"],
          rows,
        ),
        h("p", { class: "muted" }, ...withSubscripts(view.posterior)),
      );
      scores.hidden = errors.element.hidden = !rows.length;
      fit.element.hidden = !view.samples.length;
      const [circular, aware, posterior] = Object.keys(ESTIMATORS).map(
        (name) => new Float64Array(view.scores.find((score) => score[0] === name)?.[2] ?? []),
      );
      if (rows.length) errors.show(pageErrorChart(circular, aware, posterior));
      if (view.samples.length)
        fit.show(pageFitChart(new Float64Array(view.samples), view.figures[0], view.figures[1]));
    },
  };
}
