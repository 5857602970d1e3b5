// A program that uses every type that release 0.1.1 added to the npm package. The check is that it compiles.

import { Tracker, calibrate, track } from "rssi-locate";
import type * as Api from "rssi-locate";

export const noSite: Api.Site = {};
const site = { anchors: "", window_s: 10, sigma_a: 1, node_z: 1, padding: 5 } satisfies Api.Site;
const survey: Api.TestSurvey = { ...site, readings: "", truth: "" };
calibrate({ readings: "" });
const calibration: Api.Calibration = calibrate(survey);

const tracking: Api.Tracking = { ...site, model: calibration.model, speed_m_per_s: 1, power_shift_db: 0 };
const log: Api.Log = { ...tracking, readings: "", causal: true };
track({ readings: "", model: { path_loss: { p0_dbm: -40, eta: 2 }, sigma_p: 2 } });
const tracks: Api.Tracks = track(log);

const options: Api.TrackerOptions = { ...tracking, anchors: "", wait_s: 1 };
const packet: Api.Packet = { tag: "", anchor: "", rssi: -70, time: 0 };
new Tracker({ anchors: "", model: "" }).free();
const tracker = new Tracker(options);
const [[fix]]: Api.TrackedFix[][] = [
  ...[tracks.fixes, tracker.push(packet, 0), tracker.push({ anchor: "", rssi: -70 })],
  ...[tracker.pushLine("", 0), tracker.pushLine(""), tracker.tick(0), tracker.tick(), tracker.finish()],
];
const [[warning]]: Api.Warning[][] = [calibration.warnings, tracks.warnings, tracker.takeWarnings()];

export const location: Api.Location = fix;
export const texts: string[] = [calibration.model, fix.id, warning.kind, warning.message];
export const tag: string | null = fix.tag;
export const shift: number = fix.power_shift_db;
export const orNull: (number | null)[] = [fix.time, fix.lat, fix.lon, tracks.window_s];
