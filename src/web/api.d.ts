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

/** Tables are the text of CSV or JSON files, as the command line reads them. */
export interface Site {
  /** `anchor,x,y` or `anchor,lat,lon`. */
  anchors?: string;
  /** Packets are grouped into windows this long. Tracking chooses one if it is left out. */
  window_s?: number;
  /** The error in metres, on each axis, of anchors whose table gives none. */
  sigma_a?: number;
  /** The tags' height in metres. */
  node_z?: number;
  /** How many metres past the anchors a tag may be. */
  padding?: number;
}

export interface TestSurvey extends Site {
  readings: string;
  truth?: string;
}

export interface Warning {
  /** A name to match on, such as `chosen-speed` or `late`. */
  kind: string;
  message: string;
}

export interface Calibration {
  /** The text of a model file. */
  model: string;
  warnings: Warning[];
}

export interface Tracking extends Site {
  /** The text of a model file, or a model with no calibration. */
  model: string | { path_loss: PathLoss; sigma_p: number };
  /** The tags' usual speed. It is chosen from the readings if it is left out. */
  speed_m_per_s?: number;
  /** How many dB stronger than the model's test tag all tags are. It is estimated for each if it is left out. */
  power_shift_db?: number;
}

export interface Log extends Tracking {
  /** `tag,time,anchor,rssi`, or a device's log. */
  readings: string;
  /** Whether each position uses only the readings up to its own. */
  causal?: boolean;
}

export interface TrackerOptions extends Tracking {
  anchors: string;
  /** How long a window stays open after its end, for packets out of order: 0.5 unless given. */
  wait_s?: number;
}

export interface Packet {
  tag?: string;
  anchor: string;
  /** In dBm. */
  rssi: number;
  /** In seconds. Without it, the packet has the time of its arrival. */
  time?: number;
}

/** One window of one tag. It has a position even if only one anchor heard it. */
export interface TrackedFix extends Location {
  id: string;
  tag: string | null;
  /** The start of the window, in seconds. A date counts from 1970. */
  time: number | null;
  /** `null` unless the anchors are in degrees. `position` is then in metres from their centre. */
  lat: number | null;
  lon: number | null;
  power_shift_db: number;
}

export interface Tracks {
  fixes: TrackedFix[];
  /** `null` if each time of the log is a fix. */
  window_s: number | null;
  warnings: Warning[];
}
