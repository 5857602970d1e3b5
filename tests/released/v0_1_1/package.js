// The exports that release 0.1.1 added to the npm package, and the fields of what they give.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

/** @param {string} name */
const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");

const FIX = {
  ...{ id: "string", tag: "string", time: "number", lat: "number", lon: "number", power_shift_db: "number" },
  ...{ position: "object", ellipse: "object", mirror: "object", anchors_used: "number", status: "string" },
};
const WARNING = { kind: "string", message: "string" };

/** @type {(items: Record<string, unknown>[], types: Record<string, string>) => void} */
function assertEachHas(items, types) {
  assert(items.length > 0);
  for (const item of items)
    for (const [key, type] of Object.entries(types)) assert.equal(typeof item[key], type, key);
}

/**
 * Each fix is within a fifth of its ellipse's shorter semi-axis of where that release's command line put it.
 * @type {(fixes: any[], stored: string) => void}
 */
function assertSameTrack(fixes, stored) {
  const [, ...rows] = fixture(`0.1.1/positions/${stored}.csv`).trim().split("\n");
  assertEachHas(fixes, FIX);
  assert.equal(fixes.length, rows.length);
  for (const [id, lat, lon, , minor] of rows.map((row) => row.split(","))) {
    const fix = fixes.find((fix) => fix.id === id);
    const moved = Math.hypot(111_273 * (fix.lat - Number(lat)), 68_215 * (fix.lon - Number(lon)));
    assert(moved < Number(minor) / 5, `${stored}: ${id} moved by ${moved} m`);
  }
}

/** @param {any} engine The package's module, with its wasm loaded. */
export function assertReleasedExports({ calibrate, track, Tracker }) {
  const [anchors, readings, model] = ["anchors.csv", "log.csv", "model.json"].map((name) =>
    fixture(`0.1.1/${name}`),
  );
  const log = { anchors, readings, model, window_s: 10, speed_m_per_s: 0.5 };
  assertSameTrack(track(log).fixes, "track");
  assertSameTrack(track({ ...log, causal: true }).fixes, "track-causal");
  assert.throws(() => track({ ...log, speed_m_per_s: "slow" }), /speed_m_per_s/);

  const heights = { sigma_a: 1, node_z: 0, padding: 20 };
  const typed = { path_loss: { p0_dbm: -40, eta: 2.5 }, sigma_p: 4 };
  const chosen = track({ anchors, readings, model: typed, window_s: 20, power_shift_db: 2, ...heights });
  assertEachHas(chosen.warnings, WARNING);
  assert(chosen.warnings.some((/** @type {any} */ { kind }) => kind === "chosen-speed"));
  assert.deepEqual([chosen.window_s, chosen.fixes[0].power_shift_db], [20, 2]);

  const fitted = calibrate({
    anchors,
    readings,
    truth: fixture("0.1.1/truth.csv"),
    window_s: 10,
    ...heights,
  });
  assert(Array.isArray(fitted.warnings));
  assertEachHas(track({ ...log, model: fitted.model }).fixes, FIX);

  const options = { anchors, model, window_s: 10, speed_m_per_s: 0.5, wait_s: 0.5, power_shift_db: 0 };
  const [lines, packets] = [new Tracker(options), new Tracker({ ...options, ...heights })];
  const live = readings.split("\n").flatMap((line) => lines.pushLine(line, 0));
  live.push(...lines.finish());
  assertEachHas(live, FIX);
  const ids = (/** @type {any[]} */ fixes) => fixes.map(({ id }) => id).sort();
  assert.deepEqual(ids(live), ids(track(log).fixes));

  const start = Date.UTC(2025, 4, 1) / 1000;
  assert.deepEqual(packets.push({ tag: "fox", anchor: "N1", rssi: -80, time: start }, start), []);
  assert.deepEqual(packets.push({ tag: "fox", anchor: "N2", rssi: -85 }, start + 1), []);
  const [fix, ...others] = [...packets.tick(start + 600), ...packets.finish()];
  assert.deepEqual([fix.tag, fix.time, fix.anchors_used, others], ["fox", start, 2, []]);
  packets.push({ tag: "fox", anchor: "N3", rssi: -80, time: start }, start + 601);
  packets.finish();
  const warnings = packets.takeWarnings();
  assertEachHas(warnings, WARNING);
  assert(warnings.some((/** @type {any} */ { kind }) => kind === "late"));
  for (const tracker of [lines, packets]) tracker.free();
}
