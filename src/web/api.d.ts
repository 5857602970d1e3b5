/** A position in metres. */
export interface Point {
  x: number;
  y: number;
}

/** In square metres. */
export interface Covariance {
  xx: number;
  xy: number;
  yy: number;
}

/** Semi-axes, and the direction of the longer one, clockwise from +y. */
export interface Ellipse {
  major_m: number;
  minor_m: number;
  bearing_deg: number;
}

/** The mean power is `p0_dbm` at `d0_m` (1 m unless given), and falls by 10 `eta` dB at ten times the distance. */
export interface PathLoss {
  p0_dbm: number;
  eta: number;
  d0_m?: number;
}

export interface Noise {
  /** Standard deviation of the anchor's position on each axis, in metres. */
  sigma_a: number;
  /** Standard deviation of its readings, in dB. */
  sigma_p: number;
}

/** What a node hears in one place. */
export interface Fix {
  path_loss: PathLoss;
  /** `rssi` is in dBm, and `dz` is how many metres the anchor is above the node. */
  anchors: (Point & Noise & { rssi: number; dz?: number })[];
}

export interface Location {
  /** `null` if anchors in fewer than three places were heard. */
  position: Point | null;
  /** The 95 % ellipse about `position`. */
  ellipse: Ellipse | null;
  /** The other position that fits, with the status `mirror-ambiguity`. */
  mirror: Point | null;
  anchors_used: number;
  /** Later releases may name further troubles. */
  status:
    "ok" | "too-few-anchors" | "mirror-ambiguity" | "ranges-disagree" | "ranges-too-long" | (string & {});
}

export type Estimator = "circular" | "anchor-aware" | "posterior";

/** Each coordinate is a number, or `[low, high]` for uniform placement in each trial. */
export interface Placement {
  x: number | [number, number];
  y: number | [number, number];
}

/** The same as a scenario file. */
export interface Scenario {
  version: 1;
  anchors: (Placement & Noise & { enabled?: boolean })[];
  blind: Placement;
  start: Placement;
  path_loss?: Partial<PathLoss>;
  area?: { x: [number, number]; y: [number, number] };
  solver?: { step?: "safe" | number; iterations?: number; tolerance?: number };
  trials?: number;
  seed?: number;
}

/** The statistics of error leave out diverged trials, and are `null` if all diverged. */
export interface Figures {
  rmse: number | null;
  rmse_se: number | null;
  bias: Point | null;
  covariance: Covariance | null;
  diverged: number;
  unconverged: number;
  /** For the posterior, the share of trials whose 95 % region held the truth. */
  coverage_95?: number;
}

/** The same as the output of `rssi-locate simulate --json`. */
export interface Summary {
  version: number;
  trials: number;
  seed: number;
  /** `null` where the bound is unbounded. */
  crlb_rmse: number | null;
  crlb_covariance: Covariance | null;
  crlb_ellipse_95: Ellipse | null;
  /** The fall in RMSE from `circular` to `anchor-aware`, as a share of the first. */
  gain: number | null;
  estimators: Partial<Record<Estimator, Figures>>;
}
