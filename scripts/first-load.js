// The size of the page's first load, which a test limits and the benchmark reports.

import { gzipSync } from "node:zlib";

export const MAX_FIRST_LOAD_BYTES = 300_000;

/**
 * Counts all that is fetched until the page is drawn and the network is quiet, each file gzipped.
 * @param {import("@playwright/test").Page} page
 * @param {string} url
 * @returns {Promise<{ bytes: number, addresses: string[] }>}
 */
export async function firstLoad(page, url) {
  const addresses = new Set();
  page.on("request", (request) => addresses.add(request.url()));
  await page.goto(url, { waitUntil: "networkidle" });
  await page.locator('output[aria-label="CRLB"]').filter({ hasText: /\d/ }).waitFor();
  let bytes = 0;
  for (const address of addresses) bytes += gzipSync(await (await fetch(address)).arrayBuffer()).length;
  return { bytes, addresses: [...addresses] };
}
