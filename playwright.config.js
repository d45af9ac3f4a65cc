import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "tests/browser",
  // The page and its workers already fill two cores.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  use: { viewport: { width: 1440, height: 900 }, actionTimeout: 15_000, launchOptions: { executablePath: process.env.CHROMIUM } },
});
