import { defineConfig } from "@playwright/test";

export default defineConfig({
  outputDir: "../../test-results",
  timeout: 180_000,
  expect: { timeout: 30_000 },
  workers: 2,
  fullyParallel: true,
  forbidOnly: true,
  reporter: "list",
  use: {
    viewport: { width: 1280, height: 720 },
    // The opening descent would make pictures depend on timing. Its own tests switch motion on.
    contextOptions: { reducedMotion: "reduce" },
    launchOptions: { executablePath: process.env.CHROME, args: ["--disable-gpu", "--disable-quic"] },
  },
});
