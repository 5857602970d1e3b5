// The files that "Your data" exports, read back with other people's parsers.

import { gpx, kml } from "@tmcw/togeojson";
import { DOMParser, onWarningStopParsing } from "@xmldom/xmldom";
import {
  ANCHORS,
  MODEL,
  ROUTES,
  button,
  commandLine,
  degrees,
  enter,
  exported,
  field,
  movingTags,
  openFiles,
  positions,
  readings,
  unfold,
} from "./data-fixtures.js";
import { expect, test } from "./fixtures.js";

const LABELS = {
  csv: "Fixes as CSV",
  geojson: "Fixes as GeoJSON",
  "geojson-layers": "GeoJSON with lines, ellipses and anchors",
  kml: "KML, for Google Earth",
  gpx: "GPX, for a GPS",
};
const [GULL, OTHER] = Object.keys(ROUTES);

const xml = (text) => new DOMParser({ onError: onWarningStopParsing }).parseFromString(text, "text/xml");

function expectToFollow(route, coordinates, times) {
  expect(times.map((time) => (Date.parse(time) - Date.UTC(2024, 4, 1, 6)) / 1e3)).toEqual(
    route.map(([second]) => second),
  );
  expect(coordinates).toHaveLength(route.length);
  coordinates.forEach(([lon, lat], step) => {
    const [trueLat, trueLon] = degrees(route[step].slice(1));
    expect(Math.hypot(111e3 * (lat - trueLat), 69e3 * (lon - trueLon))).toBeLessThan(1.5);
  });
}

for (const [task, command] of [
  ["Tracks", "track"],
  ["Separate fixes", "locate"],
]) {
  test(`every export has the bytes of ${command} --format`, async ({ page }, info) => {
    const files = movingTags();
    await openFiles(page, files);
    await field(page, "Take the readings as").selectOption(task);
    await unfold(page, /^Tables/);
    await enter(page, "Group a log", 10);
    const words = `${command} --anchors anchors.csv --readings log.csv --model model.json --window 10`;
    for (const [format, label] of Object.entries(LABELS)) {
      // Excel needs the byte order mark to read accents.
      const mark = format === "csv" ? "\ufeff" : "";
      expect(await exported(page, label)).toBe(
        mark + commandLine(info, `${words} --format ${format}`, files),
      );
    }
  });
}

test("KML and GPX hold one track a tag, with its id as text, and follow the selection", async ({ page }) => {
  await openFiles(page, movingTags());
  const fromKml = xml(await exported(page, LABELS.kml));
  expect(fromKml.getElementsByTagName("gx:Track")).toHaveLength(2);
  for (const { features } of [kml(fromKml), gpx(xml(await exported(page, LABELS.gpx)))]) {
    expect(features.map(({ properties }) => properties.name)).toEqual([GULL, OTHER]);
    for (const { geometry, properties } of features) {
      const points = geometry.type === "MultiLineString" ? geometry.coordinates.flat() : geometry.coordinates;
      expectToFollow(ROUTES[properties.name], points, properties.coordinateProperties.times.flat());
    }
  }

  await button(page, OTHER).click();
  await expect(page.getByText("11 of 21 selected")).toBeVisible();
  await page.getByRole("slider", { name: "From" }).fill("7");
  await expect(page.getByText("4 of 21 selected")).toBeVisible();
  const [track, ...others] = gpx(xml(await exported(page, LABELS.gpx))).features;
  expect(others).toEqual([]);
  expectToFollow(
    ROUTES[OTHER].slice(7),
    track.geometry.coordinates,
    track.properties.coordinateProperties.times,
  );
  expect((await exported(page, LABELS.csv)).trim().split("\n")).toHaveLength(5);
});

test("a survey in metres is refused as KML, and warned of as GeoJSON", async ({ page }) => {
  await openFiles(page, {
    "a.csv": positions("anchor,x,y", ANCHORS),
    "r.csv": readings(),
    "model.json": MODEL,
  });
  const downloads = [];
  page.on("download", (file) => downloads.push(file.suggestedFilename()));
  await unfold(page, /^Export$/);
  await button(page, LABELS.kml).click();
  await expect(
    page.getByText("KML holds only latitude and longitude, and this survey is in metres"),
  ).toBeVisible();
  expect(JSON.parse(await exported(page, LABELS.geojson)).units).toBe("metres");
  await expect(page.getByText("a map must be told their coordinate system")).toBeVisible();
  expect(downloads).toEqual(["fixes.geojson"]);
});
