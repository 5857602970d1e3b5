// A program that uses every type of the npm package of release 0.1.0. The check is that it compiles.

import init, { initSync, locate, simulate } from "rssi-locate";
import type * as Api from "rssi-locate";

export const loaded: Promise<Api.InitOutput> = init();
export const loadFrom = (module_or_path: Api.InitInput) => init({ module_or_path });
export const loadNow = (module: Api.SyncInitInput): Api.InitOutput => initSync({ module });

const point: Api.Point = { x: 0, y: 0 };
const noise: Api.Noise = { sigma_a: 1, sigma_p: 2 };
const path_loss: Api.PathLoss = { p0_dbm: -40, eta: 2, d0_m: 1 };
const fix: Api.Fix = {
  path_loss: { p0_dbm: -40, eta: 2 },
  anchors: [
    { ...point, ...noise, rssi: -70 },
    { x: 1, y: 1, sigma_a: 1, sigma_p: 2, rssi: -70, dz: 1 },
  ],
};
const location: Api.Location = locate(fix);
const ellipse: Api.Ellipse | null = location.ellipse;
export const places: (Api.Point | null)[] = [location.position, location.mirror];
export const status: string = location.status;

const region: Api.Placement = { x: [0, 1], y: 2 };
const least: Api.Scenario = { version: 1, anchors: [{ ...region, ...noise }], blind: region, start: point };
const most: Api.Scenario = {
  ...least,
  anchors: [{ x: 0, y: [0, 1], sigma_a: 1, sigma_p: 2, enabled: false }],
  path_loss,
  area: { x: [0, 1], y: [0, 1] },
  solver: { step: "safe", iterations: 1, tolerance: 0 },
  trials: 1,
  seed: 1,
};
const estimators: Api.Estimator[] = ["circular", "anchor-aware", "posterior"];
simulate({ ...least, path_loss: {}, solver: { step: 0.1 } });
const summary: Api.Summary = simulate(most, estimators);
const figures: Api.Figures = summary.estimators["anchor-aware"]!;
const covariance: Api.Covariance = (summary.crlb_covariance ?? figures.covariance)!;

export const numbers: number[] = [
  ...[location.anchors_used, ellipse!.major_m, ellipse!.minor_m, ellipse!.bearing_deg],
  ...[summary.version, summary.trials, summary.seed, summary.crlb_ellipse_95!.major_m],
  ...[figures.diverged, figures.unconverged, figures.bias!.x, figures.coverage_95!],
  ...[covariance.xx, covariance.xy, covariance.yy],
];
export const orNull: (number | null)[] = [summary.crlb_rmse, summary.gain, figures.rmse, figures.rmse_se];
