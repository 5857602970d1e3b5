// The exports of the npm package of release 0.1.0, and the fields of what they give.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const fixture = (name) => JSON.parse(readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8"));

/** Every member of `then` is in `now` with the same type. */
function assertHasShape(now, then, path) {
  assert.equal(typeof now, typeof then, path);
  if (typeof then !== "object" || then === null) return;
  for (const [key, member] of Object.entries(then)) assertHasShape(now[key], member, `${path}.${key}`);
}

/** `engine` is the package's module, with its wasm loaded. */
export function assertReleasedExports(engine) {
  for (const name of ["default", "initSync", "locate", "simulate"])
    assert.equal(typeof engine[name], "function", name);

  const path_loss = { p0_dbm: -33.44, eta: 3.567, d0_m: 1 };
  const anchors = [
    { x: 0, y: 0, rssi: -72.2, sigma_a: 1, sigma_p: 2, dz: 0 },
    { x: 30, y: 0, rssi: -80.75, sigma_a: 1, sigma_p: 2 },
    { x: 10, y: 25, rssi: -78.2, sigma_a: 5, sigma_p: 2 },
  ];
  const found = engine.locate({ anchors, path_loss });
  assertHasShape(found, { ellipse: { major_m: 0, minor_m: 0, bearing_deg: 0 } }, "location");
  assert.deepEqual([found.status, found.anchors_used, found.mirror], ["ok", 3, null]);
  assert(Math.hypot(found.position.x - 10, found.position.y - 7) < 0.05);

  const lost = engine.locate({ anchors: anchors.slice(1), path_loss });
  assert.deepEqual([lost.status, lost.position, lost.ellipse], ["too-few-anchors", null, null]);
  assert.throws(() => engine.locate({ anchors, path_loss: { ...path_loss, eta: 0 } }), /eta/);

  const scenario = { ...fixture("scenario.json"), trials: 20 };
  const all = ["circular", "anchor-aware", "posterior"];
  assertHasShape(engine.simulate(scenario, all), fixture("summary.json"), "summary");
  assert.deepEqual(Object.keys(engine.simulate(scenario).estimators).sort(), ["anchor-aware", "circular"]);
}
