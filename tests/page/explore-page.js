// Explore as a user meets it: by names, pointer and pixels.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { download, expect } from "./fixtures.js";

const inCheckout = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const COLOURS = {
  circular: [194, 74, 0],
  aware: [7, 99, 196],
  ink: [24, 33, 48],
  posterior: [6, 119, 90],
  miss: [208, 24, 79],
  range: [122, 63, 196],
};

export const readText = (path) => readFileSync(inCheckout(path), "utf8");
export const layout = (name) => JSON.parse(readText(`scenarios/${name}.json`));

export const linkTo = (snapshot) => `#v=1&s=${deflateSync(JSON.stringify(snapshot)).toString("base64url")}`;
export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

export function commandLine(parameters, input) {
  return execFileSync(inCheckout("target/debug/rssi-locate"), parameters, {
    input,
    encoding: "utf8",
    stdio: "pipe",
  });
}

export function simulate(scenario, ...flags) {
  return JSON.parse(commandLine(["simulate", "-", "--json", ...flags], JSON.stringify(scenario)));
}

/** The places of a PNG's pixels that are near a colour. */
export function pixelsOf(image, [red, green, blue], tolerance = 30) {
  const { data, width } = PNG.sync.read(image);
  const found = [];
  for (let at = 0; at < data.length; at += 4) {
    const distance = Math.hypot(data[at] - red, data[at + 1] - green, data[at + 2] - blue);
    if (distance < tolerance) found.push({ x: (at / 4) % width, y: Math.floor(at / 4 / width) });
  }
  return found;
}

export function centroid(points) {
  const mean = (axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return { x: mean("x"), y: mean("y") };
}

export class Explore {
  constructor(page) {
    this.page = page;
    this.field = page.getByRole("img", { name: /^The field/ });
    this.notices = page.getByRole("status", { name: "Notices" });
    this.message = page.locator("#message");
  }

  /** With the table and the settings unfolded. */
  static async open(page, address = "./") {
    const explore = await Explore.firstScreen(page, address);
    await explore.unfold();
    return explore;
  }

  static async firstScreen(page, address = "./") {
    await page.goto(address);
    const explore = new Explore(page);
    await expect(explore.figure("CRLB")).not.toBeEmpty();
    return explore;
  }

  button = (name) => this.page.getByRole("button", { name, exact: true });
  input = (name) => this.page.getByLabel(name, { exact: true });
  figure = (name) => this.page.getByRole("status", { name, exact: true });
  frame = () =>
    this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

  async unfold() {
    await expect(this.figure("CRLB")).not.toBeEmpty();
    await this.page.locator(".fold").evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));
    await this.frame();
  }

  async drop(...files) {
    const dataTransfer = await this.page.evaluateHandle(
      (files) => {
        const transfer = new DataTransfer();
        for (const [name, bytes] of files) transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      files.map(([name, content]) => [name, [...Buffer.from(content)]]),
    );
    await this.field.dispatchEvent("drop", { dataTransfer });
    await expect(this.message).toContainText(files.at(-1)[0]);
    await this.frame();
  }

  async headline() {
    await this.frame();
    await expect(this.page.locator('.headline [aria-busy="true"]:visible')).toHaveCount(0, {
      timeout: 60_000,
    });
    return Promise.all(
      ["Circular RMSE", "Anchor-aware RMSE", "CRLB"].map((name) => this.figure(name).textContent()),
    );
  }

  async type(name, value) {
    await this.input(name).fill(String(value));
    await this.input(name).press("Enter");
    await this.frame();
  }

  async choose(menu, item) {
    await this.page.locator("summary", { hasText: menu }).click();
    await this.button(item).click();
  }

  async setLayers(choices) {
    await this.page.locator("summary", { hasText: "Layers" }).click();
    for (const [name, isOn] of Object.entries(choices)) await this.input(name).setChecked(isOn);
    await this.page.keyboard.press("Escape");
    await this.frame();
  }

  async centre(name) {
    await this.frame();
    const { x, y, width, height } = await this.button(name).boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  }

  /** Presses on a handle and moves, and leaves the button down. */
  async grabAndMove(name, right, down) {
    const { x, y } = await this.centre(name);
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + right, y + down, { steps: 5 });
    await this.frame();
  }

  async drag(name, right, down) {
    await this.grabAndMove(name, right, down);
    await this.page.mouse.up();
  }

  async load(scenario) {
    const buffer = Buffer.from(typeof scenario === "string" ? scenario : JSON.stringify(scenario));
    await this.input("Scenario file").setInputFiles({
      name: "scene.json",
      mimeType: "application/json",
      buffer,
    });
    await expect(this.message).toContainText("scene.json");
    await this.frame();
  }

  async shared(label) {
    await this.button("Share").click();
    const text = await this.input(label).inputValue();
    await this.page.keyboard.press("Escape");
    return text;
  }

  async save() {
    return JSON.parse(await download(this.page, () => this.choose("Scene", "Save the scenario (JSON)")));
  }

  /** The canvas alone, without what lies over it. */
  async picture(canvas = this.field) {
    await this.frame();
    return Buffer.from((await canvas.evaluate((element) => element.toDataURL())).split(",")[1], "base64");
  }

  /** Where a place on the field is in the window, from two anchors that differ in x. */
  async pixelAt({ x, y }, scenario) {
    const [[a, b], from, to] = [
      scenario.anchors,
      await this.centre("Anchor 1"),
      await this.centre("Anchor 2"),
    ];
    const scale = (to.x - from.x) / (b.x - a.x);
    return { x: from.x + scale * (x - a.x), y: from.y - scale * (y - a.y) };
  }

  /** A handle's centre, in the pixels of `picture`. */
  async onCanvas(name) {
    const [{ x, y }, box] = [await this.centre(name), await this.field.boundingBox()];
    return { x: x - box.x, y: y - box.y };
  }
}

/** As the headline prints a summary's figures, where they are from 1 to 100 m. */
export function printed({ estimators, crlb_rmse }) {
  return [estimators.circular.rmse, estimators["anchor-aware"].rmse, crlb_rmse].map(
    (value) => `${value.toPrecision(3)} m`,
  );
}
